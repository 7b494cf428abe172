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

/// A row of `demand` gets its dates without an answer. Its reasons are those of a quote for the part that is late.
void find_reasons(promise::PromiseEngine& engine, const Supply& supply, Record& record);

UpdateReport apply_extract(Transaction& transaction, Extract extract);
Updated update(OpenBook& open_book, Given given, const UpdateOptions& options);
/// An update from the book's own tables: it rolls the horizon, and gives a firm move back to the plan.
UpdateReport refresh(Transaction& transaction, const std::string& unreleased = "");
Updated improve(OpenBook& open_book, bool accept, const std::vector<std::string>& orders);

}  // namespace troth::book
