// An update that changes only quantities need not go through the whole plan. It starts from the fixed moves alone, and
// leaves the others on the book's engine; as soon as anything else turns out to have changed, it takes them all up.
#pragma once

#include "book/updates/under_way.hpp"

namespace troth::book {

/// False where the extract has a count, or rows that may name a planned move.
bool may_be_narrow(const State& state, const Extract& extract);
/// The plan's started, frozen and firm moves, by start.
std::vector<Move> fixed_moves(State& state);
/// Whether customers may now get goods that no delivery takes: their receipts have changed, or the draft's deliveries.
bool upsets_customers(const Draft& draft, const Chain& chain);

}  // namespace troth::book
