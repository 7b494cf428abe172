// The pricing step of column generation: the search for routes that would lower the cost of an LP over routes, and the
// Lagrangian bound that comes with it.
#pragma once

#include "plan/columns/route.hpp"

namespace troth::plan {

/// What one more unit of each would save, or for a need cost.
struct Duals {
  std::vector<Money> cells;  // 0 or more
  std::vector<Money> supplies;
  std::vector<Money> needs;
};

/// A row of the LP: so much to deliver at one place, inside one window.
struct RouteNeed {
  const Order* order = nullptr;  // for its place and its costs
  const Place* place = nullptr;
  Window window;
  double quantity = 0;
  std::vector<bool> allowed;  // by period, T + 1 standing for unmet; empty for its whole window
  bool is_probed = false;     // it may take more than its quantity, so it is priced even where that is 0

  bool allows(Period period) const { return allowed.empty() || allowed[period]; }
};

/// It also holds the LP's terms: needs, tolls, and the penalty on what no route carries.
class Pricer {
 public:
  using Take = std::function<void(Route)>;

  explicit Pricer(const TimedNetwork& of);

  /// The order must outlive the pricer.
  void add_need(const Order& order, Window window, double quantity);
  Duals zero_duals() const;
  /// A good first guess, with no price on any limit: a supply is worth what it would cost to replace, where its family
  /// needs all that it has.
  Duals first_duals(const Deadline& deadline);
  Prices prices_at(const Duals& duals) const;

  /// Hands over each need's best route where it beats the need's dual, and returns a bound on the LP's optimum over all
  /// routes; none if stopped. Without `take`, it gives only the bound.
  std::optional<Money> price(const Duals& duals, const Deadline& deadline, const Take& take);
  /// Searches every family; false if stopped.
  bool search(const Prices& prices, const Deadline& deadline);
  /// After a search at these duals' prices: what all limits and supplies are worth. No plan's deliveries, each at the
  /// price of its node, come to more than this and the plan's own weighted cost.
  Money worth(const Duals& duals, const Prices& prices) const;

  /// After a search of its family: a need's cheapest price, and its period among those allowed; 0 where there is none.
  template <typename Allowed>
  std::pair<Money, Period> best_period(const RouteNeed& need, const Allowed& is_allowed) const {
    std::pair<Money, Period> best{kInfinity, 0};
    for (Period period = need.window.first; period <= need.window.last; ++period) {
      Money price = finder.price_at(timed.delivery_node(*need.place, period));
      if (price >= best.first || !is_allowed(period)) continue;
      price += cost_weight() * delivery_cost(*need.order, period);
      if (price < best.first) best = {price, period};
    }
    return best;
  }
  Route delivering(int need, Period period);

  /// What the LP pays for a unit on the route, and for a unit of the need that no route carries.
  Money cost_of(const Route& route) const;
  Money shortfall_cost(int need) const;
  bool may_stay_unmet(int need) const;

  const TimedNetwork& timed;
  RouteFinder finder;
  std::vector<RouteNeed> needs;
  std::vector<Money> tolls;  // by move: costs that stand in for fixed charges; may be empty
  Money penalty = 0;         // at first, well above what a unit is likely to be worth
  /// Without costs the LP only finds out what fits, which is much quicker. They then just settle ties between routes.
  bool weighs_costs = true;

 private:
  std::vector<Money> bounds_by_family(const Duals& duals, const Prices& prices) const;
  double cost_weight() const { return weighs_costs ? 1 : 1e-9 / (1 + finder.dearest_step); }

  std::vector<double> most_kept_;  // by item: the most units that can be, or hold, something that is given
};

}  // namespace troth::plan
