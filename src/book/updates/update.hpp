// The decisions that bear on the whole book: its making, new tables, and earlier dates.
#pragma once

#include "book/open_book.hpp"
#include "book/updates/extract.hpp"

namespace troth::book {

struct Updated {
  UpdateReport report;
  ChainPtr chain;  // that its periods refer to
};

/// Writes a new book's first decision, with `demand` planned, and returns the warnings. Throws NoPlanError.
std::vector<Finding> found_book(Store& store, const Extract& extract);

Updated update(OpenBook& open_book, Given given, const UpdateOptions& options);
Updated improve(OpenBook& open_book, bool accept, const std::vector<std::string>& orders);

}  // namespace troth::book
