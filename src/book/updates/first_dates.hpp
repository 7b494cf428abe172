// Dates the rows of `demand` for a new book.
#pragma once

#include "book/updates/extract.hpp"
#include "promise/engine.hpp"

namespace troth::book {

struct FirstDates {
  std::unique_ptr<promise::PromiseEngine> engine;
  Plan plan;
  std::vector<Promise> promises;  // one for each row; its lines may cover only part of it, or none
};

/// Where every row can be met inside its window, this is the plan that quoting starts from. Otherwise rows get the
/// earliest dates left, by priority and then by due date. Throws NoPlanError where stock and receipts alone break a
/// rule.
FirstDates date_demand(const Extract& extract, std::vector<Finding>& warnings);

}  // namespace troth::book
