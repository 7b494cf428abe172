// The best answer to an order on a tiny chain, by trying every route for every unit and asking the checker.
#pragma once

#include "model/chain.hpp"
#include "troth/check.hpp"

namespace troth::testing {

/// Lead times must be multiples of half a period and components needed one for one; lanes must not form a cycle, and
/// no site with a store limit may have stock or receipts. Then a fault, once there, stays as more units are added.
/// Empty for a refusal.
std::vector<Line> best_by_brute_force(const Chain& chain, const std::vector<Promise>& promises, const Order& order);
/// On such a chain, whether any plan keeps all the promises.
bool can_be_kept(const Chain& chain, const std::vector<Promise>& promises);
/// Every promise for the whole order inside its window, the best first.
std::vector<std::vector<Line>> possible_answers(const Chain& chain, const Order& order);

/// Every set of moves of a tiny factory that keeps its rules. It asks nothing but the checker: even the starts are
/// found by trying each hour.
class EveryPlan {
 public:
  /// No operation moves more than `most` in one move.
  EveryPlan(const Chain& chain, int most);

  /// No order may come early. Empty for a refusal.
  std::vector<Line> best_answer(std::vector<Promise> promises, const Order& order) const;
  /// For the chain's own demand, which must have no `max_early` and may stay unmet.
  Money least_cost() const;

 private:
  void extend(std::size_t next, Plan& plan);

  const Chain& chain_;
  int most_;
  std::vector<Move> starts_;
  std::vector<std::vector<Move>> plans_;
};

/// What answers are ranked by: the complete period (beyond any for a refusal), then the unit-periods late.
std::pair<Period, double> rank_of(const Order& order, const std::vector<Line>& lines);

}  // namespace troth::testing
