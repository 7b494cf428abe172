// What is paid once, whatever the quantity: open sites, set-ups and containers.
#include <algorithm>

#include <cmath>
#include <set>
#include <tuple>

#include "plan/exact/model_builder.hpp"

namespace troth::plan::exact {
namespace {

/// A run of moves carries nothing unless the column is at least 1.
void gate(ModelBuilder& b, int first, int end, double most, int column, const char* kind) {
  const int row = b.row({.upper = 0}, [&] {
    return fmt::format("needs_{}({},{})", kind, b.arc_name(b.arc_of(first)), b.time_name(b.timed.moves[first].start));
  });
  for (int move = first; move < end; ++move) b.model.add(row, move, 1);
  b.model.add(row, column, -most);
}

void add_site_columns(ModelBuilder& b) {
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
    if (b.scope.taken().opens(site)) b.model.fix(b.form.open[site], 1);
  }
}

}  // namespace

/// Each arc has its own bound, for the whole horizon and, where that is tighter, for each period.
void add_open_sites(ModelBuilder& b) {
  add_site_columns(b);
  const auto gate_sites = [&](int first, int end, double most) {
    const Operation& operation = b.arc_of(first).operation;
    for (const SiteId site : b.scope.network.sites_opened(operation)) {
      if (site == kNone || b.form.open[site] == kNone || b.model.columns[b.form.open[site]].lower == 1) continue;
      gate(b, first, end, most, b.form.open[site], site == operation.site ? "origin" : "destination");
    }
  };
  if (std::all_of(b.form.open.begin(), b.form.open.end(), [](int column) { return column == kNone; })) return;
  std::vector<double> in_all(b.scope.arc_indices());
  b.for_each_run(
      [](int) { return 0; },
      [&](int first, int end) { gate_sites(first, end, in_all[b.arc_of(first).index] = b.most(first, end)); });
  if (!b.options.is_strong) return;
  const auto is_dead_end = [&](int move) { return b.scope.at(*b.arc_of(move).to).is_dead_end; };
  b.for_each_run([&](int move) { return is_dead_end(move) ? b.finish_period(move) : b.start_period(move); },
                 [&](int first, int end) {
                   const double most = b.most(first, end);
                   const double share = is_dead_end(first) ? 1 : 0.6;
                   if (most < share * in_all[b.arc_of(first).index]) gate_sites(first, end, most);
                 });
}

void add_setups(ModelBuilder& b) {
  std::set<std::pair<OperationId, Period>> paid;
  for (const Move& move : b.problem.started) {
    const Operation operation = b.chain.operation_of(move).value();
    if (paid.emplace(operation.id, b.calendar.period_of(move.start)).second) b.model.constant += operation.setup_cost;
  }
  b.for_each_run([&](int move) { return b.start_period(move); },
                 [&](int first, int end) {
                   const Arc& arc = b.arc_of(first);
                   const Operation& make = arc.operation;
                   const Period period = b.start_period(first);
                   if (make.setup_cost == 0 || paid.contains({make.id, period})) return;
                   const int setup = b.column({make.setup_cost, 0, 1, true},
                                              [&] { return fmt::format("setup({},p{})", b.arc_name(arc), period); });
                   b.form.setups.push_back({make.id, make.item, period, setup});
                   for (int move = first; move < end; ++move) b.form.setups.back().moves.push_back(move);
                   gate(b, first, end, b.most(first, end), setup, "setup");
                 });
}

void add_containers(ModelBuilder& b) {
  std::map<std::pair<LaneId, Minute>, std::vector<solver::Term>> departures;
  for (int move = 0; move < b.timed.moves.size(); ++move) {
    const Operation& ship = b.arc_of(move).operation;
    if (ship.lane == kNone || ship.load.is_zero()) continue;
    const Lane& lane = b.chain.lanes[ship.lane];
    if (lane.container_size.is_zero() || lane.container_cost == 0) continue;
    departures[{ship.lane, b.timed.moves[move].start}].push_back({move, ship.load.value()});
  }
  for (auto& [departure, loads] : departures) {
    const Lane& lane = b.chain.lanes[departure.first];
    const Minute start = departure.second;
    const auto name = [&] {
      return fmt::format("({},{}{}{},{})", b.chain.site_names[lane.from], b.chain.site_names[lane.to],
                         lane.mode.empty() ? "" : ",", lane.mode, b.time_name(start));
    };
    const double size = lane.container_size.value();
    double most = 0;
    for (const solver::Term& load : loads) most += load.value * b.most(load.index, load.index + 1);
    const int count =
        b.column({lane.container_cost, 0, std::ceil(most / size), true}, [&] { return "containers" + name(); });
    b.form.containers.push_back({departure.first, start, count});
    const double left = b.scope.taken().room_left(departure.first, start);
    const int row = b.row({.upper = left}, [&] { return "room" + name(); });
    b.model.add(row, count, -std::min(size, most));
    for (const solver::Term& load : loads) {
      b.model.add(row, load.index, load.value);
      b.form.containers.back().moves.push_back(load.index);
      const double own = b.most(load.index, load.index + 1);
      if (b.options.is_strong && left == 0 && own * load.value < std::min(size, most)) {
        gate(b, load.index, load.index + 1, own, count, "container");
      }
    }
    b.has_nested_limits |= left > 0;
    b.bundles.push_back({std::move(loads), size});
  }
}

}  // namespace troth::plan::exact
