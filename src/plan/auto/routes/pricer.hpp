// The search for routes that would lower the cost of an LP over routes, and the Lagrangian bound that comes with it.
#pragma once

#include <functional>
#include <span>

#include "model/deadline.hpp"
#include "plan/auto/routes/route.hpp"

namespace troth::plan::automatic {

/// What one more unit of each would save, or for a need cost.
struct Duals {
  explicit Duals(const Timetable& table)
      : cells(table.capacity.size()), supplies(table.supplies.size()), needs(table.layout.problem.needs.size()) {}
  std::vector<Money> cells;  // 0 or more
  std::vector<Money> supplies;
  std::vector<Money> needs;
};

/// It also holds the LP's terms: tolls, the periods allowed, and the penalty on what no route carries.
class Pricer {
 public:
  /// SlopeScaling are costs by cell that stand in for fixed charges.
  Pricer(const Timetable& table, std::vector<Money> first_tolls);

  /// Hands over each need's best route where it beats the need's dual, and returns a bound on the LP's optimum over all
  /// routes; none if stopped.
  std::optional<Money> price(const Duals& duals, const Deadline& deadline, const std::function<void(Route)>& take);
  Prices prices_at(const Duals& duals) const;

  Money tolled_cost(const Route& route) const;
  bool is_allowed(std::int32_t need, Period period) const { return allowed[need].empty() || allowed[need][period]; }
  bool may_stay_unmet(std::int32_t need) const;
  Money shortfall_cost(std::int32_t need) const;

  std::vector<Money> tolls;
  std::vector<std::vector<bool>> allowed;  // by need and period, T + 1 standing for unmet; empty for its whole window
  Money penalty = 0;

 private:
  Money price_needs(const Family& family, const Duals& duals, const std::function<void(Route)>& take) const;
  Money price_leftovers(const Family& family, const std::function<void(Route)>& take) const;

  const Timetable& table_;
  const Problem& problem_;
  RouteFinder finder_;
  std::vector<double> tied_;  // by item: the most units that can be, or hold, something that is in stock
};

/// By cell: the load that counts there.
std::vector<double> loads_of(const Timetable& table, const std::vector<Loaded>& loaded);
/// Turns the loads that start in each cell into those that count there.
void accrue(const Timetable& table, std::span<double> loads);
/// Turns the price of each cell into that of a load that starts there.
void sum_later(const Timetable& table, std::span<Money> prices);

}  // namespace troth::plan::automatic
