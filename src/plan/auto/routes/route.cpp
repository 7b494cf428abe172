#include "plan/auto/routes/route.hpp"

#include <algorithm>
#include <cmath>

namespace troth::plan::automatic {
namespace {

constexpr std::int32_t kWaits = -1;

void hold(const Timetable& table, PlaceId place, Period period, double units, Route& route) {
  route.cost += units * table.layout.places[place].holding_cost;
  for (const Weighted& use : table.stored[place])
    route.cells.push_back({table.cell(use.index, period), units * use.weight});
}

/// Works out a route's cost, rides and loads from its turns.
struct Follower {
  const Timetable& table;
  Route& route;
  double lot = 0;  // where above 0, components are rounded up for this many units
  std::size_t next = 0;

  void follow(std::int32_t slot, Period period, double units) {
    const Route::Turn turn = route.turns[next++];
    for (; slot != turn.slot || period != turn.period; slot = table.slots[slot].before) {
      if (table.slots[slot].is_first) hold(table, table.slots[slot].place, --period, units, route);
    }
    if (turn.way < kWaits) {
      const std::int32_t supply = kWaits - 1 - turn.way;
      const auto known = std::find_if(route.supplies.begin(), route.supplies.end(),
                                      [&](const Weighted& use) { return use.index == supply; });
      (known != route.supplies.end() ? *known : route.supplies.emplace_back(Weighted{supply})).weight += units;
      return;
    }
    const Leg& leg = table.legs[turn.way];
    const Period start = period - leg.periods;
    route.rides.push_back({turn.way, start, units});
    route.cost += units * leg.cost;
    for (const Weighted& use : leg.gauges) route.cells.push_back({table.cell(use.index, start), units * use.weight});
    if (const double share = table.early_share(table.layout.steps[leg.step]); share > 0) {
      for (const Weighted& use : table.stored[table.slots[slot].place]) {
        route.cells.push_back({table.cell(use.index, period - 1), share * units * use.weight});
      }
    }
    for (const Weighted& input : leg.inputs) {
      const double used = units * input.weight;
      const double brought = lot > 0 ? std::ceil(used * lot - 1e-9) / lot : used;
      for (Period later = start; brought > used + 1e-12 && later <= table.periods; ++later) {
        hold(table, table.slots[input.index].place, later, brought - used, route);
      }
      follow(input.index, start, brought);
    }
  }
};

Route delivery_along(const Timetable& table, std::int32_t need, Period period, std::vector<Route::Turn> turns,
                     double lot) {
  const Layout& layout = table.layout;
  Route route{need, period, delivery_cost(layout.problem.orders[layout.problem.needs[need].order], period),
              std::move(turns)};
  Follower{table, route, lot}.follow(table.last_slot[layout.place_of_need[need]], period, 1);
  return route;
}

}  // namespace

Route in_whole_units(const Timetable& table, const Route& route, double units) {
  return delivery_along(table, route.need, route.period, route.turns, units);
}

std::optional<Route> staying(const Timetable& table, std::int32_t supply) {
  const PlaceId place = table.slots[table.supplies[supply].slot].place;
  if (!table.layout.places[place].may_hold) return std::nullopt;
  Route route{.period = table.periods, .supplies = {{supply, 1}}};
  for (Period period = table.supplies[supply].period; period <= table.periods; ++period)
    hold(table, place, period, 1, route);
  return route;
}

Window route_window(const Timetable& table, std::int32_t need) {
  const Layout& layout = table.layout;
  Window window = layout.problem.needs[need].window;
  const Place& place = layout.places[layout.place_of_need[need]];
  // A customer must be able to take the share that comes a period early.
  const auto spreads = [&](StepId step) { return table.early_share(layout.steps[step]) > 0; };
  if (!place.may_hold && window.first > 1 && std::any_of(place.steps_in.begin(), place.steps_in.end(), spreads)) {
    window.first = std::min(window.first + 1, window.last);
  }
  return window;
}

void RouteFinder::search(const Family& family, const Prices& prices) {
  prices_ = &prices;
  first_ = family.first_slot;
  width_ = family.end_slot - first_;
  cost_.assign(width_ * (table_.periods + 1), kInfinity);
  way_.assign(cost_.size(), kWaits);
  for (const std::int32_t id : family.supplies) {
    const std::size_t here = at(table_.supplies[id].slot, table_.supplies[id].period);
    if (prices.supplies[id] >= cost_[here]) continue;
    cost_[here] = prices.supplies[id];
    way_[here] = kWaits - 1 - id;
  }
  for (Period period = 1; period <= table_.periods; ++period) {
    for (bool again = true; again; again &= family.has_loop) {
      again = false;
      for (std::int32_t slot = first_; slot < family.end_slot; ++slot) again |= improve(slot, period);
    }
  }
}

Money RouteFinder::cost_to_hold(PlaceId place, Period period) const {
  const Place& own = table_.layout.places[place];
  if (!own.may_hold || period == 0) return kInfinity;
  Money cost = cost_[at(table_.last_slot[place], period)] + own.holding_cost;
  for (const Weighted& use : table_.stored[place]) cost += use.weight * prices_->cells[table_.cell(use.index, period)];
  return cost;
}

bool RouteFinder::improve(std::int32_t id, Period period) {
  const Slot& slot = table_.slots[id];
  Money best = slot.is_first ? cost_to_hold(slot.place, period - 1) : cost_[at(slot.before, period)];
  std::int32_t way = kWaits;
  for (std::int32_t n = slot.first_leg; n < slot.end_leg; ++n) {
    const Leg& leg = table_.legs[n];
    const Period start = period - leg.periods;
    if (start < 1) continue;
    Money cost = leg.cost;
    for (const Weighted& input : leg.inputs) cost += input.weight * cost_[at(input.index, start)];
    if (cost >= best) continue;
    const Money* prices = prices_->cells.data() + table_.cell(0, start);
    for (const Weighted& use : leg.gauges) cost += use.weight * prices[use.index];
    if (table_.spreads_arrivals && table_.early_share(table_.layout.steps[leg.step]) > 0) {
      for (const Weighted& use : table_.stored[slot.place]) {
        cost += table_.early_share(table_.layout.steps[leg.step]) * use.weight *
                prices_->cells[table_.cell(use.index, period - 1)];
      }
    }
    if (cost < best) std::tie(best, way) = std::pair(cost, n);
  }
  const std::size_t here = at(id, period);
  if (best >= cost_[here]) return false;
  cost_[here] = best;
  way_[here] = way;
  return true;
}

Money RouteFinder::cost_to_deliver(std::int32_t need, Period period) const {
  const Layout& layout = table_.layout;
  return cost_[at(table_.last_slot[layout.place_of_need[need]], period)] +
         delivery_cost(layout.problem.orders[layout.problem.needs[need].order], period);
}

Money RouteFinder::cost_to_leave(PlaceId place) const { return cost_to_hold(place, table_.periods); }

Route RouteFinder::delivering(std::int32_t need, Period period) const {
  std::vector<Route::Turn> turns;
  trace(table_.last_slot[table_.layout.place_of_need[need]], period, turns);
  return delivery_along(table_, need, period, std::move(turns), 0);
}

Route RouteFinder::leaving(PlaceId place) const {
  Route route{.period = table_.periods};
  trace(table_.last_slot[place], table_.periods, route.turns);
  hold(table_, place, table_.periods, 1, route);
  Follower{table_, route}.follow(table_.last_slot[place], table_.periods, 1);
  return route;
}

void RouteFinder::trace(std::int32_t slot, Period period, std::vector<Route::Turn>& turns) const {
  for (; way_[at(slot, period)] == kWaits; slot = table_.slots[slot].before)
    period -= table_.slots[slot].is_first ? 1 : 0;
  const std::int32_t way = way_[at(slot, period)];
  turns.push_back({slot, period, way});
  if (way < kWaits) return;
  for (const Weighted& input : table_.legs[way].inputs) trace(input.index, period - table_.legs[way].periods, turns);
}

}  // namespace troth::plan::automatic
