#include "plan/auto/routes/packing.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace troth::plan::automatic {

std::vector<std::int32_t> group_leaders(const Problem& problem) {
  std::map<std::string_view, std::int32_t> first;
  std::vector<std::int32_t> leaders;
  for (const Order& order : problem.orders) {
    const auto self = static_cast<std::int32_t>(leaders.size());
    leaders.push_back(order.partial || order.group.empty() ? self : first.try_emplace(order.group, self).first->second);
  }
  return leaders;
}

Packing::Packing(const Timetable& table, bool keeps_leftovers)
    : table_(table),
      problem_(table.layout.problem),
      grain_(table.layout.grain().value()),
      stays_(table.supplies.size()),
      free_(table.capacity),
      period_of_(problem_.orders.size()),
      leader_(group_leaders(problem_)),
      may_open_(table.layout.chain.settings.max_open),
      change_(free_.size()) {
  for (const Need& need : problem_.needs) short_.push_back(need.quantity.value());
  for (std::int32_t supply = 0; supply < stays_.size(); ++supply) {
    unused_.push_back(table.supplies[supply].quantity);
    if (keeps_leftovers) stays_[supply] = staying(table, supply);
    if (!stays_[supply]) continue;
    for (const Weighted& use : stays_[supply]->cells) free_[use.index] -= use.weight * unused_[supply];
  }
}

void Packing::weigh(const Route& route) {
  for (const std::int32_t cell : touched_) change_[cell] = 0;
  touched_.clear();
  const auto count = [&](const Route& counted, double units) {
    for (const Weighted& use : counted.cells) {
      for (std::int32_t cell = use.index, end = table_.end_of(cell); cell < end; ++cell) {
        change_[cell] += use.weight * units;
        touched_.push_back(cell);
      }
    }
  };
  count(route, 1);
  for (const Weighted& use : route.supplies) {
    if (stays_[use.index]) count(*stays_[use.index], -use.weight);
  }
}

std::pair<std::set<SiteId>, std::map<std::string, int>> Packing::openings(const Route& route) const {
  std::pair<std::set<SiteId>, std::map<std::string, int>> after{{}, may_open_};
  for (const Weighted& use : route.cells) {
    const Gauge& gauge = table_.gauge_of(use.index);
    if (gauge.kind != Gauge::Kind::site || open_.contains(gauge.id) || !after.first.insert(gauge.id).second) continue;
    if (const auto left = after.second.find(table_.layout.chain.sites[gauge.id].kind); left != after.second.end())
      --left->second;
  }
  return after;
}

void Packing::load(const Route& route, double units) {
  if (!may_open_.empty()) {
    auto [opened, left] = openings(route);
    open_.merge(opened);
    may_open_ = std::move(left);
  }
  weigh(route);
  for (const std::int32_t cell : touched_) free_[cell] -= std::exchange(change_[cell], 0) * units;
  for (const Weighted& use : route.supplies) unused_[use.index] -= use.weight * units;
  if (route.need != kNone) {
    short_[route.need] -= units;
    period_of_[leader_[problem_.needs[route.need].order]] = route.period;
  }
  loaded_.push_back({route, units});
}

double Packing::room(const Route& route) {
  if (route.need != kNone) {
    const std::int32_t order = problem_.needs[route.need].order;
    const Period settled = period_of_[leader_[order]];
    if (!problem_.orders[order].partial && settled != 0 && settled != route.period) return 0;
  }
  if (!may_open_.empty()) {
    const std::map<std::string, int> left = openings(route).second;
    if (std::any_of(left.begin(), left.end(), [](const auto& kind) { return kind.second < 0; })) return 0;
  }
  weigh(route);
  double most = route.need == kNone ? kInfinity : short_[route.need];
  for (const Weighted& use : route.supplies) most = std::min(most, unused_[use.index] / use.weight);
  for (const std::int32_t cell : touched_) {
    if (change_[cell] > 1e-12) most = std::min(most, free_[cell] / change_[cell]);
  }
  return std::max(0.0, std::floor((most + 1e-7) / grain_) * grain_);
}

Loaded Packing::fit(Route route, double most) {
  double units = std::min(most, room(route));
  if (table_.layout.traits.has_odd_amounts && route.need == kNone &&
      !std::all_of(route.rides.begin(), route.rides.end(),
                   [](const Route::Ride& ride) { return ride.units == std::floor(ride.units); }))
    units = 0;
  for (; table_.layout.traits.has_odd_amounts && route.need != kNone && units > 0; units = std::floor(0.9 * units)) {
    route = in_whole_units(table_, route, units);
    if (room(route) >= units) break;
  }
  if (units > 0) load(route, units);
  return {std::move(route), units};
}

void Packing::close_what_is_full(const Route& route, Prices& prices) {
  if (!may_open_.empty()) {
    auto [opened, left] = openings(route);
    for (const Weighted& use : route.cells) {
      const Gauge& gauge = table_.gauge_of(use.index);
      if (gauge.kind != Gauge::Kind::site || opened.erase(gauge.id) == 0) continue;
      const auto kind = left.find(table_.layout.chain.sites[gauge.id].kind);
      if (kind == left.end() || kind->second++ >= 0) continue;
      for (std::size_t cell = use.index % table_.gauges.size(); cell < free_.size(); cell += table_.gauges.size()) {
        prices.cells[cell] = kInfinity;
      }
    }
  }
  weigh(route);
  for (const Weighted& use : route.supplies) {
    if (unused_[use.index] / use.weight + 1e-7 < grain_) prices.supplies[use.index] = kInfinity;
  }
  for (const std::int32_t full : touched_) {
    if (change_[full] <= 1e-12 || free_[full] / change_[full] + 1e-7 >= grain_) continue;
    for (std::int32_t cell = full; cell >= 0 && table_.end_of(cell) > full; --cell) prices.cells[cell] = kInfinity;
  }
}

/// False once there is no more to be done for the need.
bool Packing::serve(std::int32_t need, const RouteFinder& finder, Prices& prices) {
  const Need& own = problem_.needs[need];
  const Order& order = problem_.orders[own.order];

  const Period settled = order.partial ? 0 : period_of_[leader_[own.order]];
  const Period when = finder.best_period(need, [&](Period period) { return settled == 0 || settled == period; }).second;
  if (when == 0) return false;
  const Route route = finder.delivering(need, when);
  Money cost = route.cost;
  for (const Weighted& use : route.supplies) cost -= stays_[use.index] ? use.weight * stays_[use.index]->cost : 0;
  if (own.window.may_stay_unmet && settled == 0 && cost >= unmet_cost(table_.layout.chain, order)) return false;
  const Loaded tried = fit(route, kInfinity);
  // What rounding up leaves over may not fit where the search for routes sees nothing in the way.
  if (tried.units == 0 && table_.layout.traits.has_odd_amounts && std::exchange(last_refused_[need], route) == route)
    return false;
  if (short_[need] + 1e-7 < grain_) return false;
  close_what_is_full(tried.route, prices);
  return true;
}

void Packing::fill(Prices prices, const Deadline& deadline) {
  RouteFinder finder(table_);
  for (const bool is_optional : {false, true}) {
    std::vector<std::vector<std::int32_t>> open;
    for (const Family& family : table_.families) {
      std::vector<std::int32_t>& needs = open.emplace_back(family.needs);
      std::erase_if(needs, [&](std::int32_t need) {
        return problem_.needs[need].window.may_stay_unmet != is_optional || short_[need] + 1e-7 < grain_;
      });
      std::stable_sort(needs.begin(), needs.end(), [&](std::int32_t a, std::int32_t b) {
        return problem_.orders[problem_.needs[a].order].due < problem_.orders[problem_.needs[b].order].due;
      });
    }
    // Each pass closes a cell or a supply for every need that it leaves open, so the passes end.
    for (bool again = true; again;) {
      again = false;
      for (std::size_t family = 0; family < open.size() && !deadline.passed(); ++family) {
        if (open[family].empty()) continue;
        finder.search(table_.families[family], prices);
        std::erase_if(open[family], [&](std::int32_t need) { return !serve(need, finder, prices); });
        again = true;
      }
    }
  }
  drop_part_orders();
}

void Packing::drop_part_orders() {
  std::erase_if(loaded_, [&](const Loaded& loaded) {
    const std::int32_t need = loaded.route.need;
    return need != kNone && !problem_.orders[problem_.needs[need].order].partial && short_[need] > 1e-5;
  });
}

}  // namespace troth::plan::automatic
