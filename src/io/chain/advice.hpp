// Warnings about tables that are valid but unlikely to mean what they say.
#pragma once

#include "io/chain/origins.hpp"
#include "model/chain.hpp"

namespace troth::io {

void advise(const Chain& chain, const Origins& origins, std::vector<Finding>& findings);

}  // namespace troth::io
