// Matches what an extract says is under way, or released, with the receipts and moves that the book has.
#pragma once

#include "book/state/moves.hpp"
#include "book/updates/draft.hpp"
#include "book/updates/overloads.hpp"

namespace troth::book {

/// The plan's moves while an update works on them, before an engine holds them.
struct DraftPlan {
  std::vector<Move> moves;  // summed; in the terms of the old tables until `carry_over`
  FirmMoves firm;
  /// Goods that no longer have the use that they were planned for, in the terms of the new tables.
  std::vector<Stock> spare;
  std::vector<Move> received;  // those that receipts now stand for, in the terms of the old tables
  std::size_t undone = 0;      // started moves that the new tables rule out
  /// Only quantities seem to have changed, so `moves` has just the fixed ones. See narrow.hpp.
  bool is_narrow = false;
};

/// Adds what the move would take, and a little more for rounding.
void add_inputs(const Chain& chain, const Move& move, std::vector<Stock>& spare);

/// Gives the new receipts the minutes that the book knows, takes out the moves that they replace, and under
/// `as_planned` adds those that the tables leave out. In under_way.cpp.
void match_receipts(const State& state, Extract& extract, Draft& draft, DraftPlan& plan, bool as_planned);

/// Closes the extract's resources for the time that those receipts still take of them. In work_in_process.cpp.
void keep_work_in_process(const State& state, Extract& extract, const DraftPlan& plan);

/// Puts the moves in the terms of the new tables, without those that a count covers or whose operation is gone. The
/// rest are in released.cpp.
void carry_over(const State& state, const Extract& extract, DraftPlan& plan);
/// Applies the table `released`, and sees that every firm move that the tables allow is among the moves.
void match_released(const State& state, Extract& extract, DraftPlan& plan);

/// Warns of those that are blocked, overload something or have an odd size. In firm_warnings.cpp.
void warn_of_firm_moves(Extract& extract, const FirmMoves& moves, const Overloads& overloads, Minute now);

using LinesByPlace = std::map<std::pair<SiteId, ItemId>, Lines>;
struct CarriedRecords {
  std::vector<std::size_t> shipped;  // those with shipments since the count
  LinesByPlace known_stranded;       // the deliveries that the old plan made to no open order
};
/// Unsettles the records that do not stand as they are under the new tables. In carry_records.cpp.
CarriedRecords carry_records(const State& state, const Extract& extract, Draft& draft, DraftPlan& plan);

/// A customer holds no stock, so each unit that is bound to reach one must go to an order: late, early or stranded.
/// In customers.cpp.
void receive_at_customers(Extract& extract, Draft& draft, const std::vector<Move>& fixed,
                          const std::vector<Move>& moves, LinesByPlace known_stranded);

}  // namespace troth::book
