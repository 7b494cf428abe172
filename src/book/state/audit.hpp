// Checks and copies a book from what is stored, without the engine that made its decisions.
#pragma once

#include "book/storage/store.hpp"

namespace troth::book {

/// The image's moves must be netted. Throws std::logic_error if the checker rejects the plan.
Plan plan_of(const Image& image);
/// The part of its cost that rows of `demand` pay for units without a date.
Money unplanned_cost(const Image& image);
Money unplanned_cost(const Record& record, const Supply& supply);
/// The orders that this plan delivers to, each for as much as it delivers, for the checker and for reports.
std::vector<Promise> promises_of(const Image& image);
/// Plays the whole log, compares it with the snapshot, and has the checker go over the plan that it ends in.
/// Damage is a violation; a book that can't be read just now throws UnavailableError.
AuditReport audit(Store& store);
/// Copies the decisions committed so far to a new book; returns how many.
Sequence back_up(Store& store, const std::string& address);

}  // namespace troth::book
