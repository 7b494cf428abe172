// The decisions that bear on the whole book: its making, new tables, and earlier dates.
#pragma once

#include "book/open_book.hpp"
#include "book/updates/row_edits.hpp"

namespace troth::book {

struct Updated {
  UpdateReport report;
  ChainPtr chain;  // that its periods refer to
};

/// Writes a new book's first decision, with `demand` planned, and returns the warnings. Throws NoPlanError.
std::vector<Finding> found_book(Store& store, const Extract& extract);

/// A row of `demand` gets its dates without an answer. Its reasons are those of a quote for the part that is late.
void find_reasons(promise::PromiseEngine& engine, const Supply& supply, Record& record);

/// Without a transaction, it only reports. Of the options, it heeds as_planned, offers and improve.
Updated apply_extract(State& state, Transaction* transaction, Extract extract, const UpdateOptions& options = {},
                      const Deadline& deadline = {});
Updated update(OpenBook& open_book, Given given, const UpdateOptions& options);
/// The edits are made to the tables as they stand when its turn comes.
Updated edit_rows(OpenBook& open_book, const TableEdits& edits, const UpdateOptions& options);
/// An update from the book's own tables: it rolls the horizon, and gives a firm move back to the plan.
UpdateReport refresh(Transaction& transaction, const std::string& unreleased = "");
/// For the orders named, or else for all that are late.
Updated improve(OpenBook& open_book, bool accept, const std::vector<std::string>& orders,
                std::optional<double> time_limit = {});

}  // namespace troth::book
