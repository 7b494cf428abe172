#include "plan/auto/lots/lot_problem.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "model/deadline.hpp"

namespace troth::plan::automatic {
namespace {

Period periods_of(const Layout& layout, const Step* step) {
  return step == nullptr ? 0 : step->operation.lead / layout.chain.calendar().minutes;
}

Period delivery_period(const Problem& problem, const Need& need) {
  return std::clamp(problem.orders[need.order].due, need.window.first, need.window.last);
}

bool cannot_store(const Chain& chain, const Place& place) {
  return !place.may_hold || std::any_of(place.limits.begin(), place.limits.end(), [&](const LimitUse& use) {
    const std::vector<Quantity>& limit = chain.limits[use.limit].by_period;
    return !use.weight.is_zero() && std::all_of(limit.begin() + 1, limit.end(), [](Quantity q) { return q.is_zero(); });
  });
}

/// False unless the place's one way in is making from nothing, there or one lane away, without limits.
bool find_steps(const Layout& layout, const Place& place, LotItem& item, LotProblem& lots) {
  if (place.steps_in.size() != 1 || !place.may_hold || !place.limits.empty()) return false;
  item.make = &layout.steps[place.steps_in[0]];
  if (item.make->operation.activity == Activity::ship) {
    item.ship = item.make;
    const Place& origin = layout.places[item.ship->inputs[0].place];
    if (origin.steps_in.size() != 1 || !origin.given.empty() || !origin.needs.empty() || !item.ship->limits.empty()) {
      return false;
    }
    item.make = &layout.steps[origin.steps_in[0]];
    lots.is_whole_story &= cannot_store(layout.chain, origin);
  }
  return item.make->inputs.empty() && item.make->limits.empty();
}

/// False where some demand comes before any lot can.
bool net_demand(const Layout& layout, const Place& place, LotItem& item, LotProblem& lots) {
  std::vector<Quantity> change(lots.periods + 1);
  for (const Line& line : place.given) change[std::max(1, line.period)] += line.quantity;
  for (const std::int32_t id : place.needs) {
    const Need& need = layout.problem.needs[id];
    const Period period = delivery_period(layout.problem, need);
    change[period] -= need.quantity;
    lots.sunk_cost += need.quantity.value() * delivery_cost(layout.problem.orders[need.order], period);
    lots.is_whole_story &= need.window.first == need.window.last && !need.window.may_stay_unmet;
  }
  item.demand.assign(lots.periods + 2, 0);
  item.moment = item.demand;
  Quantity stock;
  for (Period period = 1; period <= lots.periods; ++period) {
    stock += change[period];
    lots.sunk_cost += place.holding_cost * std::max(0.0, stock.value());
    if (stock >= Quantity()) continue;
    const Period sets_out = period - periods_of(layout, item.ship);
    if (sets_out < item.first) return false;
    item.demand[sets_out + 1] = -stock.value();
    item.moment[sets_out + 1] = -stock.value() * sets_out;
    stock = {};
  }
  std::partial_sum(item.demand.begin(), item.demand.end(), item.demand.begin());
  std::partial_sum(item.moment.begin(), item.moment.end(), item.moment.begin());
  for (const Step* step : {item.make, item.ship}) {
    if (step == nullptr) continue;
    lots.sunk_cost += item.demand.back() * (step->operation.unit_cost + step->carrying_cost * periods_of(layout, step));
  }
  return true;
}

}  // namespace

std::optional<LotProblem> LotProblem::of(const Layout& layout) {
  const Traits& traits = layout.traits;
  if (traits.has_site_choices || traits.has_part_periods || traits.has_odd_amounts) return std::nullopt;
  LotProblem lots{.layout = &layout, .periods = layout.chain.periods()};
  std::vector<bool> is_used(layout.steps.size());
  LaneId shared = kNone;
  for (const Place& place : layout.places) {
    if (place.needs.empty() && place.given.empty()) continue;
    LotItem item{.holding_cost = place.holding_cost};
    if (!find_steps(layout, place, item, lots) || is_used[item.make - layout.steps.data()]) return std::nullopt;
    is_used[item.make - layout.steps.data()] = true;
    item.setup_cost = item.make->operation.setup_cost;
    item.first = 1 + (item.ship != nullptr ? periods_of(layout, item.make) : 0);
    if (item.ship != nullptr) {
      is_used[item.ship - layout.steps.data()] = true;
      const Lane& lane = layout.chain.lanes[item.ship->operation.lane];
      if (!lane.container_size.is_zero() && lane.container_cost > 0) {
        if (shared != kNone && shared != item.ship->operation.lane) return std::nullopt;
        shared = item.ship->operation.lane;
        item.size = item.ship->operation.load.value();
        lots.container_size = lane.container_size.value();
        lots.container_cost = lane.container_cost;
      }
    } else {
      item.first += periods_of(layout, item.make);
    }
    if (!net_demand(layout, place, item, lots)) return std::nullopt;
    if (item.demand.back() > 0) lots.items.push_back(std::move(item));
  }
  lots.is_whole_story &= std::find(is_used.begin(), is_used.end(), false) == is_used.end();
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
  const double grain = layout->grain().value();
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
  const Calendar& calendar = layout->chain.calendar();
  for (std::size_t item = 0; item < items.size(); ++item) {
    for (Period period = 1; period <= periods; ++period) {
      const Quantity lot = Quantity::nearest(lots[item][period]);
      if (lot.is_zero()) continue;
      const Operation& make = items[item].make->operation;
      plan.moves.push_back(make.move(calendar.end_of(period) - make.lead, lot));
      if (items[item].ship != nullptr)
        plan.moves.push_back(items[item].ship->operation.move(calendar.end_of(period), lot));
    }
  }
  for (const Need& need : layout->problem.needs) {
    plan.deliveries.push_back(
        {layout->problem.orders[need.order].id, delivery_period(layout->problem, need), need.quantity});
  }
  return plan;
}

}  // namespace troth::plan::automatic
