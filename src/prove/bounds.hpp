// What an LP over routes shows of a new order: how much of it can fit at most, and a plan that brings it.
//
// Any prices on limits and stock give an inequality, a cut, that every plan keeps: the deliveries, each at the price of
// its cheapest route, are worth no more than the limits and the stock. The LP finds prices under which the promises
// leave little of that worth. The cut then bounds later orders too, at the cost of a division.
#pragma once

#include <list>
#include <tuple>

#include "plan/columns/master.hpp"
#include "prove/prover.hpp"

namespace troth::prove {

/// It knows nothing of fixed charges or `max_open`, which only loosens its bounds, nor of arrivals that spread.
class RouteBounds {
 public:
  /// For orders of these items. The problem may gain promises of them later. Throws plan::Abandoned.
  RouteBounds(const Problem& problem, std::span<const ItemId> items, std::size_t most_moves, const Deadline& deadline);

  std::size_t moves() const { return timed_.moves.size(); }
  /// No plan gives the order more than this in the window. It is the LP's own bound, or else at most `enough`.
  /// Throws plan::Abandoned.
  double most(const Order& order, Window window, double enough, const Deadline& deadline, Prover::Counts& counts);
  /// A plan, not yet checked, that also keeps these promises; none where none was found. It is the cheapest but for
  /// rounding to whole units, unless the deadline allows too little work to make it so.
  std::optional<Plan> plan_with(std::span<const Promise> promises, const Deadline& deadline);

 private:
  struct Cut {
    std::vector<double> prices;  // of a delivery, by place, then period
    double worth = 0;            // what the needs taken so far leave of it
    std::size_t needs_taken = 0;
  };
  /// One promise's part of an LP row.
  struct Claim {
    int row = 0;
    std::string order;
    double quantity = 0;
  };

  int row_of(const Order& order, Window window);
  void add_claim(const Order& order, Window window, Quantity quantity);
  void change(int row, double quantity);
  void catch_up();
  Cut cut_from_duals(const Deadline& deadline);
  double price_of(const Cut& cut, const Order& order, Window window) const;
  double bound(Cut& cut, const Order& order, Window window) const;
  void weigh_costs(bool weighs);
  bool fits(const Deadline& deadline);
  bool lower_cost(const Deadline& deadline);
  bool make_whole(const Deadline& deadline);
  Plan read_plan() const;

  const Problem& problem_;
  const Chain& chain_;
  plan::Scope scope_;
  plan::TimedNetwork timed_;
  plan::Pricer pricer_;
  plan::MasterLp master_;
  /// Needs that are alike but for their size share a row. By place, window and delivery costs: an order like theirs,
  /// and the row.
  std::map<std::tuple<int, Period, Period, Period, Money, Money, Money>, std::pair<Order, int>> rows_;
  std::vector<Claim> claims_;  // one for each need of the problem, as far as they have been taken in
  std::list<Cut> cuts_;        // the last one used comes first
};

}  // namespace troth::prove
