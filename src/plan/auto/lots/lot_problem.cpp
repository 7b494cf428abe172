#include "plan/auto/lots/lot_problem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/deadline.hpp"

namespace troth::plan::automatic {
namespace {

Period periods_of(const Scope& scope, const Arc* arc) {
  return arc == nullptr ? 0 : network::periods_taken(scope.chain, arc->operation);
}

Period delivery_period(const Problem& problem, const Need& need) {
  return std::clamp(problem.orders[need.order].due, need.window.first, need.window.last);
}

bool cannot_store(const Place& place) {
  return place.is_customer || std::any_of(place.stores.begin(), place.stores.end(), [&](const network::Use& use) {
           const std::vector<Quantity>& limit = use.capacity->limit->by_period;
           return std::all_of(limit.begin() + 1, limit.end(), [](Quantity q) { return q.is_zero(); });
         });
}

/// False unless the place's one way in is making from nothing, there or one lane away, without limits.
bool find_arcs(const Scope& scope, const Place& place, LotItem& item, LotProblem& lots) {
  if (scope.at(place).arcs_in.size() != 1 || place.is_customer || !place.stores.empty()) return false;
  item.make = scope.at(place).arcs_in[0];
  if (item.make->operation.activity == Activity::ship) {
    item.ship = item.make;
    const Place& origin = *item.ship->inputs[0].place;
    if (scope.at(origin).arcs_in.size() != 1 || !scope.at(origin).given.empty() || !scope.at(origin).needs.empty() ||
        !item.ship->uses.empty()) {
      return false;
    }
    item.make = scope.at(origin).arcs_in[0];
    lots.is_exact &= cannot_store(origin);
  }
  return item.make->inputs.empty() && item.make->uses.empty();
}

/// False where some demand comes before any lot can.
bool net_demand(const Scope& scope, const Place& place, LotItem& item, LotProblem& lots) {
  std::vector<Quantity> change(lots.periods + 1);
  for (const network::Arrival& given : scope.at(place).given) {
    change[std::max(1, scope.chain.calendar().period_of(given.minute))] += Quantity::from_millionths(given.amount);
  }
  for (const std::int32_t id : scope.at(place).needs) {
    const Need& need = scope.problem.needs[id];
    const Period period = delivery_period(scope.problem, need);
    change[period] -= need.quantity;
    lots.sunk_cost += need.quantity.value() * delivery_cost(scope.problem.orders[need.order], period);
    lots.is_exact &= need.window.first == need.window.last && !need.window.may_stay_unmet;
  }
  item.demand.assign(lots.periods + 2, 0);
  item.moment = item.demand;
  Quantity stock;
  for (Period period = 1; period <= lots.periods; ++period) {
    stock += change[period];
    lots.sunk_cost += place.holding * std::max(0.0, stock.value());
    if (stock >= Quantity()) continue;
    const Period sets_out = period - periods_of(scope, item.ship);
    if (sets_out < item.first) return false;
    item.demand[sets_out + 1] = -stock.value();
    item.moment[sets_out + 1] = -stock.value() * sets_out;
    stock = {};
  }
  std::partial_sum(item.demand.begin(), item.demand.end(), item.demand.begin());
  std::partial_sum(item.moment.begin(), item.moment.end(), item.moment.begin());
  for (const Arc* arc : {item.make, item.ship}) {
    if (arc == nullptr) continue;
    lots.sunk_cost += item.demand.back() * (arc->operation.unit_cost + arc->carrying * periods_of(scope, arc));
  }
  return true;
}

}  // namespace

std::optional<LotProblem> LotProblem::of(const Scope& scope, const Shape& shape) {
  if (shape.has_site_choices || !shape.is_by_period) return std::nullopt;
  LotProblem lots{.scope = &scope, .periods = scope.chain.periods()};
  std::vector<bool> is_used(scope.arc_indices());
  LaneId shared = kNone;
  for (const Place& place : scope.network.places()) {
    if (scope.at(place).needs.empty() && scope.at(place).given.empty()) continue;
    LotItem item{.holding_cost = place.holding};
    if (scope.at(place).needs.empty() && scope.at(place).arcs_in.empty() && !place.is_customer &&
        place.stores.empty()) {
      net_demand(scope, place, item, lots);  // its stock only pays holding
      continue;
    }
    if (!find_arcs(scope, place, item, lots) || is_used[item.make->index]) return std::nullopt;
    is_used[item.make->index] = true;
    item.setup_cost = item.make->operation.setup_cost;
    item.first = 1 + (item.ship != nullptr ? periods_of(scope, item.make) : 0);
    if (item.ship != nullptr) {
      is_used[item.ship->index] = true;
      const Lane& lane = scope.chain.lanes[item.ship->operation.lane];
      if (!lane.container_size.is_zero() && lane.container_cost > 0) {
        if (shared != kNone && shared != item.ship->operation.lane) return std::nullopt;
        shared = item.ship->operation.lane;
        item.size = item.ship->operation.load.value();
        lots.container_size = lane.container_size.value();
        lots.container_cost = lane.container_cost;
      }
    } else {
      item.first += periods_of(scope, item.make);
    }
    if (!net_demand(scope, place, item, lots)) return std::nullopt;
    if (item.demand.back() > 0) lots.items.push_back(std::move(item));
  }
  lots.is_exact &= std::count(is_used.begin(), is_used.end(), true) == std::ssize(scope.arcs);
  return lots;
}

Setups LotProblem::separate_lots() const {
  Setups setups;
  for (const LotItem& item : items) {
    std::vector<Money> cost(periods + 2, kInfinity);  // of meeting all demand before the period
    std::vector<Period> last(periods + 2);
    for (Period until = 1; until <= periods + 1; ++until) {
      if (item.demand[until] == 0) cost[until] = 0;
      for (Period from = until - 1; from >= item.first; --from) {
        const Money own = item.setup_cost + item.holding(from, until);
        if (own >= cost[until]) break;
        if (cost[from] + own < cost[until]) std::tie(cost[until], last[until]) = std::pair(cost[from] + own, from);
      }
    }
    setups.emplace_back(periods + 2);
    for (Period period = last[periods + 1]; period > 0; period = last[period]) setups.back()[period] = 1;
  }
  return setups;
}

Money LotProblem::cost_of(const Setups& setups) const {
  Money cost = 0;
  for (std::size_t item = 0; item < items.size(); ++item) {
    for (Period period = periods, until = periods + 1; period > 0; --period) {
      if (setups[item][period] == 0) continue;
      cost += items[item].setup_cost + items[item].holding(period, until);
      until = period;
    }
  }
  return cost;
}

Money LotProblem::least_freight() const {
  double volume = 0;
  for (const LotItem& item : items) volume += item.size * item.demand.back();
  return container_cost * std::ceil(volume / container_size - 1e-6);
}

Plan LotProblem::plan(const Setups& setups, const std::vector<double>& carried) const {
  std::vector<std::vector<double>> lots(items.size(), std::vector<double>(periods + 1));
  for (std::size_t item = 0; item < items.size(); ++item) {
    for (Period period = periods, until = periods + 1; period > 0; --period) {
      if (setups[item][period] != 0) lots[item][period] = items[item].lot(period, std::exchange(until, period));
    }
  }
  std::vector<std::size_t> carriers(items.size());
  std::iota(carriers.begin(), carriers.end(), 0);
  std::erase_if(carriers, [&](std::size_t item) { return items[item].size == 0; });
  std::stable_sort(carriers.begin(), carriers.end(), [&](std::size_t a, std::size_t b) {
    return items[a].holding_cost / items[a].size < items[b].holding_cost / items[b].size;
  });
  const double grain = units_of(scope->network.grain());
  double surplus = 0;  // whole units may carry a little more than was asked
  for (Period period = periods; period > 1; --period) {
    double left = carried[period] > 0 ? carried[period] + surplus : 0;
    for (const std::size_t item : carriers) {
      if (left <= 1e-9 || setups[item][period - 1] == 0) continue;
      const double units = std::min(lots[item][period], std::ceil((left - 1e-9) / items[item].size / grain) * grain);
      lots[item][period] -= units;
      lots[item][period - 1] += units;
      left -= units * items[item].size;
    }
    surplus = carried[period] > 0 ? surplus - left : 0;
  }

  Plan plan;
  const Calendar& calendar = scope->chain.calendar();
  for (std::size_t item = 0; item < items.size(); ++item) {
    for (Period period = 1; period <= periods; ++period) {
      const Quantity lot = Quantity::nearest(lots[item][period]);
      if (lot.is_zero()) continue;
      const Operation& make = items[item].make->operation;
      plan.moves.push_back(make.move(scope->network.latest_start(*items[item].make, calendar.end_of(period)), lot));
      if (items[item].ship != nullptr)
        plan.moves.push_back(items[item].ship->operation.move(calendar.end_of(period), lot));
    }
  }
  for (const Need& need : scope->problem.needs) {
    plan.deliveries.push_back(
        {scope->problem.orders[need.order].id, delivery_period(scope->problem, need), need.quantity});
  }
  return plan;
}

}  // namespace troth::plan::automatic
