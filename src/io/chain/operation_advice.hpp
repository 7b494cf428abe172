// Warnings about calendars, recipes and lanes that can never be used.
#pragma once

#include "io/chain/origins.hpp"
#include "network/reach.hpp"

namespace troth::io {

/// Gives one warning for all the rows that have the same mend.
void advise_on_operations(const Chain& chain, Reach& reach, const Origins& origins, std::vector<Finding>& findings);

}  // namespace troth::io
