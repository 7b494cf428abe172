// What is paid once, whatever the quantity: open sites, set-ups and containers.
#include <algorithm>
#include <array>
#include <cmath>
#include <set>
#include <tuple>

#include "plan/exact/builder.hpp"

namespace troth::plan::exact {
namespace {

/// A run of arcs carries nothing unless the column is at least 1.
void gate(Builder& b, int first, int end, double most, int column, const char* kind) {
  const int row = b.row({.upper = 0}, [&] {
    return fmt::format("needs_{}({},{})", kind, b.way_name(b.way_of(first)), b.time_name(b.network.arcs[first].start));
  });
  for (int move = first; move < end; ++move) b.model.add(row, move, 1);
  b.model.add(row, column, -most);
}

std::array<SiteId, 2> sites_opened(const Chain& chain, SiteId site, SiteId to) {
  return {site, to == site || chain.sites[to].customer ? kNone : to};
}

void add_site_columns(Builder& b) {
  std::map<std::string, int> count;
  for (const Site& site : b.chain.sites) ++count[site.kind];
  std::map<std::string, int> caps;
  for (const auto& cap : b.chain.settings.max_open) {
    if (count[cap.first] <= cap.second) continue;
    caps[cap.first] = b.row({.upper = 1.0 * cap.second}, [&] { return "max_open_" + cap.first; });
  }
  b.form.open.assign(b.chain.sites.size(), kNone);
  for (SiteId site = 0; site < b.chain.sites.size(); ++site) {
    const Money cost = b.options.with_charges ? b.chain.sites[site].fixed_cost : 0;
    const auto cap = caps.find(b.chain.sites[site].kind);
    if (cost == 0 && cap == caps.end()) continue;
    b.form.open[site] = b.column({cost, 0, 1, true}, [&] { return "open(" + b.chain.site_names[site] + ")"; });
    if (cap != caps.end()) b.model.add(cap->second, b.form.open[site], 1);
  }
  for (const Move& move : b.problem.started) {
    for (const SiteId site : sites_opened(b.chain, move.site, move.to)) {
      if (site != kNone && b.form.open[site] != kNone) b.model.fix(b.form.open[site], 1);
    }
  }
}

}  // namespace

/// Each way has its own bound, for the whole horizon and, where that is tighter, for each period.
void add_open_sites(Builder& b) {
  add_site_columns(b);
  const auto gate_sites = [&](int first, int end, double most) {
    const Operation& operation = b.way_of(first).operation;
    for (const SiteId site : sites_opened(b.chain, operation.site, operation.to)) {
      if (site == kNone || b.form.open[site] == kNone || b.model.columns[b.form.open[site]].lower == 1) continue;
      gate(b, first, end, most, b.form.open[site], site == operation.site ? "origin" : "destination");
    }
  };
  if (std::all_of(b.form.open.begin(), b.form.open.end(), [](int column) { return column == kNone; })) return;
  std::vector<double> in_all(b.scope.ways.size());
  b.for_each_run(
      [](int) { return 0; },
      [&](int first, int end) { gate_sites(first, end, in_all[b.network.arcs[first].way] = b.most(first, end)); });
  if (!b.options.is_strong) return;
  const auto is_dead_end = [&](int arc) { return b.scope.places[b.way_of(arc).to].is_dead_end; };
  b.for_each_run([&](int arc) { return is_dead_end(arc) ? b.finish_period(arc) : b.start_period(arc); },
                 [&](int first, int end) {
                   const double most = b.most(first, end);
                   const double share = is_dead_end(first) ? 1 : 0.6;
                   if (most < share * in_all[b.network.arcs[first].way]) gate_sites(first, end, most);
                 });
}

void add_setups(Builder& b) {
  std::set<std::tuple<SiteId, ItemId, Period>> paid;
  for (const Move& move : b.problem.started) {
    if (move.activity == Activity::make &&
        paid.emplace(move.site, move.item, b.calendar.period_of(move.start)).second) {
      b.model.constant += b.chain.operation_of(move)->setup_cost;
    }
  }
  b.for_each_run([&](int arc) { return b.start_period(arc); },
                 [&](int first, int end) {
                   const Way& way = b.way_of(first);
                   const Operation& make = way.operation;
                   const Period period = b.start_period(first);
                   if (make.setup_cost == 0 || paid.contains({make.site, make.item, period})) return;
                   const int setup = b.column({make.setup_cost, 0, 1, true},
                                              [&] { return fmt::format("setup({},p{})", b.way_name(way), period); });
                   b.form.setups.push_back({make.site, make.item, period, setup});
                   gate(b, first, end, b.most(first, end), setup, "setup");
                 });
}

void add_containers(Builder& b) {
  std::map<std::pair<LaneId, Minute>, std::vector<Load>> departures;
  for (int move = 0; move < b.network.arcs.size(); ++move) {
    const Operation& ship = b.way_of(move).operation;
    if (ship.lane == kNone || ship.load.is_zero()) continue;
    const Lane& lane = b.chain.lanes[ship.lane];
    if (lane.container_size.is_zero() || lane.container_cost == 0) continue;
    departures[{ship.lane, b.network.arcs[move].start}].push_back({0, move, ship.load.value()});
  }
  for (auto& [departure, loads] : departures) {
    const Lane& lane = b.chain.lanes[departure.first];
    const Minute start = departure.second;
    const auto name = [&] {
      return fmt::format("({},{},{})", b.chain.site_names[lane.from], b.chain.site_names[lane.to], b.time_name(start));
    };
    const double size = lane.container_size.value();
    double most = 0;
    for (const Load& load : loads) most += load.weight * b.most(load.column, load.column + 1);
    const int count =
        b.column({lane.container_cost, 0, std::ceil(most / size), true}, [&] { return "containers" + name(); });
    b.form.containers.push_back({departure.first, start, count});
    const int row = b.row({.upper = 0}, [&] { return "room" + name(); });
    b.model.add(row, count, -std::min(size, most));
    for (const Load& load : loads) {
      b.model.add(row, load.column, load.weight);
      const double own = b.most(load.column, load.column + 1);
      if (b.options.is_strong && own * load.weight < std::min(size, most)) {
        gate(b, load.column, load.column + 1, own, count, "container");
      }
    }
    b.bundles.push_back({std::move(loads), size});
  }
}

}  // namespace troth::plan::exact
