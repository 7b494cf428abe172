// Turns tables into a chain, finding every problem on the way.
#pragma once

#include "io/tables/table.hpp"
#include "troth/tables.hpp"

namespace troth::io {

/// `findings` holds what reading the files has found so far. Tables that update a book are read beside its `earlier`
/// chain, so that a site or an item keeps the name that it has there.
LoadedChain read_chain(const Tables& tables, const LoadOptions& options, std::vector<Finding> findings = {},
                       const Chain* earlier = nullptr);

}  // namespace troth::io
