// The cheapest way to have a unit at each node of the timed network, when limits and stock carry prices.
#pragma once

#include "plan/exact/network.hpp"
#include "solver/linear_model.hpp"

namespace troth::prove {

/// What a limit allows up to one minute. Where it accrues, a load also counts in the later cells of its period.
struct Cell {
  int first = 0;  // the cells of its limit and period
  int end = 0;
  double allowance = 0;
};

/// All that goes into one unit at a node. It branches where making takes components.
struct Route {
  Money cost = 0;
  std::vector<solver::Term> arcs;
  std::vector<solver::Term> cells;
  std::vector<solver::Term> supplies;
};

struct Prices {
  std::vector<double> cells;  // 0 or more
  std::vector<double> supplies;
  double cost_weight = 0;  // how much the tables' own costs count
};

/// Knows nothing of fixed charges, `max_open` or arrivals that spread.
class Pricing {
 public:
  Pricing(const Chain& chain, const plan::exact::Network& timed);

  /// One pass forward in time. The next four speak of the last pass; a price is infinite where nothing leads.
  void search(const Prices& prices);
  double price_at(int node) const { return price_[node]; }
  Route route_to(int node) const;
  /// The same for a unit that is still in stock after the horizon, at the last node of a place.
  double price_to_keep(int node) const { return price_[node] + holding_price(node); }
  Route route_to_keep(int node) const;
  /// A supply that stays where it is; none at a customer.
  std::optional<Route> staying(int supply) const;

  const plan::exact::Network& network;
  std::vector<Cell> cells;
  std::vector<int> supplies;    // the nodes at which stock is given
  std::vector<int> last_nodes;  // by item, then place
  Money dearest_step = 0;

 private:
  static constexpr int kHeld = -1;  // as a way into a node; below it, -2 - supply; above, an arc

  /// Moves along an arc, or holds a node's stock until its next.
  struct Step {
    int arc = kHeld;
    int from = kNone;  // kNone for none, or for several
    int to = 0;
    bool is_instant = false;
    Minute minute = 0;
  };

  void add_cells(const Chain& chain);
  void add_steps();
  std::span<const solver::Term> loads_of(int holder) const;
  double price_of(int holder) const;
  double holding_price(int node) const { return price_of(static_cast<int>(network.arcs.size()) + node); }
  bool take(const Step& step);
  void charge(Route& route, int holder, double units) const;

  std::vector<Step> steps_;
  // A holder is an arc or, after all arcs, a node's stock.
  std::vector<Money> costs_;  // by holder; infinite where no stock may stay
  std::vector<int> first_load_;
  std::vector<solver::Term> loads_;
  std::vector<double> load_prices_;  // by cell, with the later cells of its period summed in
  double cost_weight_ = 0;
  std::vector<double> price_;
  std::vector<Money> cost_;  // of the route behind each price, which settles ties
  std::vector<int> way_in_;
};

}  // namespace troth::prove
