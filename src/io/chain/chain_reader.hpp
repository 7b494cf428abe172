// Turns tables into a chain, finding every problem on the way.
#pragma once

#include "io/tables/table.hpp"
#include "troth/tables.hpp"

namespace troth::io {

/// `findings` holds what reading the files has found so far.
LoadedChain read_chain(const Tables& tables, const LoadOptions& options, std::vector<Finding> findings = {});

}  // namespace troth::io
