// Takes out of an update's moves those that its tables can't carry out, beside the started and firm ones that stand.
#pragma once

#include "book/updates/under_way.hpp"

namespace troth::book {

class PlanFitter {
 public:
  /// `supply` is the new one. The plan must be in its terms whenever a method is called.
  PlanFitter(const State& state, const Supply& supply, DraftPlan& plan)
      : state_(state), supply_(supply), chain_(*supply.chain), plan_(plan), now_(engine_minute(state.now(), supply)) {}

  /// Those that have started or are firm; with `and_frozen`, also those in a frozen zone.
  std::vector<Move> committed_moves(bool and_frozen = false) const;
  /// Accounts for a move that the caller takes out.
  void drop(const Move& move);
  void drop_impossible_moves();
  /// A lot may hold planned units beside a firm move's. Only the firm ones may overload anything.
  void drop_planned_overloads();
  /// Takes out some of the committed moves that the engine's cut has lessened: first those that were only being tried,
  /// as the others may have lost to them. False where there are none.
  bool take_out_lost(const promise::PromiseEngine& engine, const std::vector<Move>& committed,
                     const std::vector<Move>& old_moves, bool has_overloads);

 private:
  bool is_possible(const Move& move) const;
  std::set<LotKey> firm_lots(const FirmMoves& moves) const;
  void block(const Move& lot, const std::vector<Move>& old_moves);

  const State& state_;
  const Supply& supply_;
  const Chain& chain_;
  DraftPlan& plan_;
  Minute now_;  // from the new start
};

}  // namespace troth::book
