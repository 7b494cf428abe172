// The decisions that bear on the whole book: its making, new tables, and earlier dates.
#pragma once

#include "book/extract.hpp"
#include "book/keeper.hpp"

namespace troth::book {

struct Updated {
  UpdateReport report;
  ChainPtr chain;  // that its periods refer to
};

/// Writes a new book's first decision, with `demand` planned, and returns the warnings. Throws NoPlanError.
std::vector<Finding> found_book(Store& store, const Extract& extract);

Updated update(Keeper& keeper, Given given, const UpdateOptions& options);
Updated improve(Keeper& keeper, bool accept, const std::vector<std::string>& orders);

}  // namespace troth::book
