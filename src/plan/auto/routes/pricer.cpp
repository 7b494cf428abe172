#include "plan/auto/routes/pricer.hpp"

#include <algorithm>
#include <cmath>

namespace troth::plan::automatic {
namespace {

constexpr double kLeastGain = 1e-6;

std::vector<double> tied_units(const Layout& layout) {
  std::vector<double> given(layout.chain.items.size());
  for (const Place& place : layout.places) {
    for (const Line& line : place.given) given[place.item] += line.quantity.value();
  }
  std::vector<double> tied(given.size(), -1);
  const std::function<double(ItemId)> work_out = [&](ItemId item) {
    if (tied[item] >= 0) return tied[item];
    double units = given[item];
    for (const Component& part : layout.chain.items[item].components) {
      if (!part.quantity.is_zero()) units += work_out(part.item) / part.quantity.value();
    }
    return tied[item] = units;
  };
  for (ItemId item = 0; item < given.size(); ++item) work_out(item);
  return tied;
}

/// Well above what a unit is likely to be worth.
Money first_penalty(const Timetable& table, const std::vector<Money>& tolls) {
  Money dearest = 1;
  for (const Leg& leg : table.legs) dearest = std::max(dearest, leg.cost);
  for (const Money toll : tolls) dearest = std::max(dearest, toll);
  for (const Place& place : table.layout.places) dearest = std::max(dearest, place.holding_cost * table.periods);
  for (const Order& order : table.layout.problem.orders)
    dearest = std::max(dearest, unmet_cost(table.layout.chain, order));
  return 20 * dearest;
}

}  // namespace

std::vector<double> loads_of(const Timetable& table, const std::vector<Loaded>& loaded) {
  std::vector<double> loads(table.capacity.size());
  for (const auto& [route, units] : loaded) {
    for (const Weighted& use : route.cells) loads[use.index] += use.weight * units;
  }
  accrue(table, loads);
  return loads;
}

void accrue(const Timetable& table, std::span<double> loads) {
  for (std::size_t first = 0; first < loads.size(); first += table.gauges.size()) {
    for (std::int32_t gauge = 0; gauge < table.gauges.size(); ++gauge) {
      if (gauge + 1 < table.gauges[gauge].end) loads[first + gauge + 1] += loads[first + gauge];
    }
  }
}

void sum_later(const Timetable& table, std::span<Money> prices) {
  for (std::size_t first = 0; first < prices.size(); first += table.gauges.size()) {
    for (auto gauge = static_cast<std::int32_t>(table.gauges.size()); gauge-- > 0;) {
      if (gauge + 1 < table.gauges[gauge].end) prices[first + gauge] += prices[first + gauge + 1];
    }
  }
}

Pricer::Pricer(const Timetable& table, std::vector<Money> first_tolls)
    : tolls(std::move(first_tolls)),
      allowed(table.layout.problem.needs.size()),
      penalty(first_penalty(table, tolls)),
      table_(table),
      problem_(table.layout.problem),
      finder_(table),
      tied_(tied_units(table.layout)) {}

bool Pricer::may_stay_unmet(std::int32_t need) const {
  return problem_.needs[need].window.may_stay_unmet && is_allowed(need, table_.periods + 1);
}

Money Pricer::shortfall_cost(std::int32_t need) const {
  return may_stay_unmet(need) ? unmet_cost(table_.layout.chain, problem_.orders[problem_.needs[need].order]) : penalty;
}

Money Pricer::tolled_cost(const Route& route) const {
  Money cost = route.cost;
  for (const Weighted& use : route.cells) cost += use.weight * tolls[use.index];
  return cost;
}

Prices Pricer::prices_at(const Duals& duals) const {
  Prices prices{duals.cells, duals.supplies};
  sum_later(table_, prices.cells);
  for (std::size_t cell = 0; cell < tolls.size(); ++cell) prices.cells[cell] += tolls[cell];
  return prices;
}

Money Pricer::price_needs(const Family& family, const Duals& duals, const std::function<void(Route)>& take) const {
  Money bound = 0;
  for (const std::int32_t need : family.needs) {
    const auto [cost, period] = finder_.best_period(need, [&](Period when) { return is_allowed(need, when); });
    bound += problem_.needs[need].quantity.value() * std::min(cost, shortfall_cost(need));
    if (cost < duals.needs[need] - kLeastGain - 1e-10 * std::abs(duals.needs[need]))
      take(finder_.delivering(need, period));
  }
  return bound;
}

Money Pricer::price_leftovers(const Family& family, const std::function<void(Route)>& take) const {
  std::map<ItemId, Money> least;
  for (std::int32_t slot = family.first_slot; slot < family.end_slot; ++slot) {
    if (table_.slots[slot].offset > 0) continue;
    const PlaceId place = table_.slots[slot].place;
    const Money cost = finder_.cost_to_leave(place);
    if (cost >= 0) continue;
    Money& own = least[table_.layout.places[place].item];
    own = std::min(own, cost);
    if (cost < -kLeastGain - 1e-12 * penalty) take(finder_.leaving(place));
  }
  Money bound = 0;
  for (const auto& [item, cost] : least) bound += cost * tied_[item];
  return bound;
}

std::optional<Money> Pricer::price(const Duals& duals, const Deadline& deadline,
                                   const std::function<void(Route)>& take) {
  const Prices prices = prices_at(duals);
  Money bound = 0;
  for (std::size_t cell = 0; cell < duals.cells.size(); ++cell) {
    if (duals.cells[cell] > 0) bound -= duals.cells[cell] * table_.capacity[cell];
  }
  for (std::size_t id = 0; id < duals.supplies.size(); ++id) bound -= duals.supplies[id] * table_.supplies[id].quantity;
  for (const Family& family : table_.families) {
    if (deadline.passed()) return std::nullopt;
    finder_.search(family, prices);
    bound += price_needs(family, duals, take);
    bound += price_leftovers(family, take);
  }
  return bound;
}

}  // namespace troth::plan::automatic
