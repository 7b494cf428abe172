#include "plan/auto/routes/packing.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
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

Packing::Packing(Pricer& pricer, bool keeps_leftovers)
    : pricer_(pricer),
      timed_(pricer.timed),
      chain_(timed_.scope.chain),
      problem_(timed_.scope.problem),
      grain_(units_of(timed_.scope.network.grain())),
      rounds_components_(chain_.settings.whole && !timed_.scope.stock_is_whole),
      stays_(pricer.finder.supplies.size()),
      period_of_(problem_.orders.size()),
      leader_(group_leaders(problem_)),
      may_open_(chain_.settings.max_open),
      change_(timed_.cells.size()) {
  for (const CapacityCell& cell : timed_.cells) free_.push_back(cell.allowance);
  for (const Need& need : problem_.needs) short_.push_back(need.quantity.value());
  for (std::int32_t supply = 0; supply < stays_.size(); ++supply) {
    unused_.push_back(pricer.finder.supplies[supply].quantity);
    if (keeps_leftovers) stays_[supply] = pricer.finder.staying(supply);
    if (!stays_[supply]) continue;
    for (const solver::Term& use : stays_[supply]->cells) free_[use.index] -= use.value * unused_[supply];
  }
}

void Packing::weigh(const Route& route) {
  for (const std::int32_t cell : touched_) change_[cell] = 0;
  touched_.clear();
  const auto count = [&](const Route& counted, double units) {
    for (const solver::Term& use : counted.cells) {
      for (std::int32_t cell = use.index, end = timed_.cells[cell].end; cell < end; ++cell) {
        change_[cell] += use.value * units;
        touched_.push_back(cell);
      }
    }
  };
  count(route, 1);
  for (const solver::Term& use : route.supplies) {
    if (stays_[use.index]) count(*stays_[use.index], -use.value);
  }
}

std::vector<SiteId> Packing::open_sites(const Route& route, std::set<SiteId>& open,
                                        std::map<std::string, int>& may_open) const {
  std::vector<SiteId> beyond;
  for (const Route::Source& source : route.sources) {
    if (source.move == kNone || may_open.empty()) continue;
    for (const SiteId site : timed_.scope.network.sites_opened(timed_.moves[source.move].arc->operation)) {
      const auto left = site == kNone ? may_open.end() : may_open.find(chain_.sites[site].kind);
      if (left != may_open.end() && open.insert(site).second && --left->second < 0) beyond.push_back(site);
    }
  }
  return beyond;
}

std::vector<SiteId> Packing::sites_beyond_caps(const Route& route) const {
  std::set<SiteId> open = open_;
  std::map<std::string, int> may_open = may_open_;
  return open_sites(route, open, may_open);
}

void Packing::load(const Route& route, double units) {
  open_sites(route, open_, may_open_);
  weigh(route);
  for (const std::int32_t cell : touched_) free_[cell] -= std::exchange(change_[cell], 0) * units;
  for (const solver::Term& use : route.supplies) unused_[use.index] -= use.value * units;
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
  if (!sites_beyond_caps(route).empty()) return 0;
  weigh(route);
  double most = route.need == kNone ? kInfinity : short_[route.need];
  for (const solver::Term& use : route.supplies) most = std::min(most, unused_[use.index] / use.value);
  for (const std::int32_t cell : touched_) {
    if (change_[cell] > 1e-12) most = std::min(most, free_[cell] / change_[cell]);
  }
  return std::max(0.0, std::floor((most + 1e-7) / grain_) * grain_);
}

LoadedRoute Packing::fit(Route route, double most) {
  double units = std::min(most, room(route));
  const auto is_whole = [](const Route::Source& source) { return source.units == std::floor(source.units); };
  if (rounds_components_ && route.need == kNone && !std::all_of(route.sources.begin(), route.sources.end(), is_whole))
    units = 0;
  for (; rounds_components_ && route.need != kNone && units > 0; units = std::floor(0.9 * units)) {
    route = pricer_.finder.in_whole_units(std::move(route), units);
    if (room(route) >= units) break;
  }
  if (units > 0) load(route, units);
  return {std::move(route), units};
}

void Packing::close_what_is_full(const Route& route, Prices& prices) {
  for (const SiteId site : sites_beyond_caps(route)) prices.close(timed_, site);
  weigh(route);
  for (const solver::Term& use : route.supplies) {
    if (unused_[use.index] / use.value + 1e-7 < grain_) prices.supplies[use.index] = kInfinity;
  }
  for (const std::int32_t full : touched_) {
    if (change_[full] <= 1e-12 || free_[full] / change_[full] + 1e-7 >= grain_) continue;
    for (std::int32_t cell = timed_.cells[full].first; cell <= full; ++cell) prices.cells[cell] = kInfinity;
  }
}

/// False once there is no more to be done for the need.
bool Packing::serve(std::int32_t need, Prices& prices) {
  const Need& own = problem_.needs[need];
  const Order& order = problem_.orders[own.order];

  const Period settled = order.partial ? 0 : period_of_[leader_[own.order]];
  const Period when =
      pricer_.best_period(pricer_.needs[need], [&](Period period) { return settled == 0 || settled == period; }).second;
  if (when == 0) return false;
  const Route route = pricer_.delivering(need, when);
  Money cost = route.cost;
  for (const solver::Term& use : route.supplies) cost -= stays_[use.index] ? use.value * stays_[use.index]->cost : 0;
  if (own.window.may_stay_unmet && settled == 0 && cost >= unmet_cost(chain_, order)) return false;
  const LoadedRoute tried = fit(route, kInfinity);
  // What rounding up leaves over may not fit where the search for routes sees nothing in the way.
  if (tried.units == 0 && rounds_components_ && std::exchange(last_refused_[need], route) == route) return false;
  if (short_[need] + 1e-7 < grain_) return false;
  close_what_is_full(tried.route, prices);
  return true;
}

void Packing::fill(Prices prices, const Deadline& deadline) {
  RouteFinder& finder = pricer_.finder;
  std::vector<std::int32_t> by_due(short_.size());
  std::iota(by_due.begin(), by_due.end(), 0);
  std::stable_sort(by_due.begin(), by_due.end(), [&](std::int32_t a, std::int32_t b) {
    return pricer_.needs[a].order->due < pricer_.needs[b].order->due;
  });
  for (const bool is_optional : {false, true}) {
    std::vector<std::vector<std::int32_t>> open(finder.families.size());
    for (const std::int32_t need : by_due) {
      if (problem_.needs[need].window.may_stay_unmet != is_optional || short_[need] + 1e-7 < grain_) continue;
      open[finder.family_of[pricer_.needs[need].place->item]].push_back(need);
    }
    // Each pass closes a cell or a supply for every need that it leaves open, so the passes end.
    for (bool again = true; again;) {
      again = false;
      for (std::size_t family = 0; family < open.size() && !deadline.passed(); ++family) {
        if (open[family].empty()) continue;
        finder.search(finder.families[family], prices);
        std::erase_if(open[family], [&](std::int32_t need) { return deadline.passed() || !serve(need, prices); });
        again = true;
      }
    }
  }
  drop_part_orders();
}

void Packing::drop_part_orders() {
  std::erase_if(loaded_, [&](const LoadedRoute& loaded) {
    const std::int32_t need = loaded.route.need;
    return need != kNone && !problem_.orders[problem_.needs[need].order].partial && short_[need] > 1e-5;
  });
}

}  // namespace troth::plan::automatic
