// Moves, stock and deliveries.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "plan/exact/builder.hpp"

namespace troth::plan::exact {
namespace {

/// A fractional promise is written to six decimals, so promises that were kept may no longer quite fit.
constexpr double kRoundingRoom = 1e-5;
constexpr double kRoundingCost = 1e4;

void add_moves(Builder& b) {
  for (const Arc& arc : b.network.arcs) {
    const Way& way = b.scope.ways[arc.way];
    const int move = b.column({b.network.unit_cost(arc)}, [&] {
      return fmt::format("{}({},{})", name_of(way.operation.activity), b.way_name(way), b.time_name(arc.start));
    });
    b.form.amounts.push_back(move);
    b.model.add(b.network.late_head(arc), move, 1);
    for (int n = 0; n < way.inputs.size(); ++n)
      b.model.add(b.network.tails[arc.tails + n], move, -way.inputs[n].quantity);
  }
}

/// Under `proportional`: the share that arrives a period sooner, rounded down.
void add_early_shares(Builder& b) {
  for (int move = 0; move < b.network.arcs.size(); ++move) {
    const Arc& arc = b.network.arcs[move];
    const Way& way = b.way_of(move);
    if (way.over == 0) continue;
    const auto name = [&] { return fmt::format("({},{})", b.way_name(way), b.time_name(arc.start)); };
    const int early = b.column({-b.chain.carrying_cost(way.operation)}, [&] { return "early" + name(); });
    b.form.amounts.push_back(early);
    b.model.add(arc.head, early, 1);
    b.model.add(b.network.late_head(arc), early, -1);
    const int common = std::gcd(way.over, b.calendar.minutes);
    const int parts = b.calendar.minutes / common;
    const int row = b.row({0, b.chain.settings.whole ? parts - 1.0 : 0}, [&] { return "share" + name(); });
    const Minute late_parts = way.over / common;
    b.model.add(row, move, parts - late_parts);
    b.model.add(row, early, -parts);
    b.form.share_rows.push_back(row);
  }
}

void add_stock(Builder& b) {
  for (int index = 0; index < b.network.nodes.size(); ++index) {
    const Node& node = b.network.nodes[index];
    const Place& place = b.scope.places[node.place];
    const bool is_barred = b.chain.sites[place.site].customer && node.after > node.first;
    const int left =
        b.column({b.chain.holding_cost(place.site, place.item) * (node.after - node.first), 0,
                  is_barred && !b.options.may_overflow ? 0 : kInfinity},
                 [&] { return fmt::format("stock({},{})", b.place_name(node.place), b.time_name(node.minute)); });
    if (is_barred && b.options.may_overflow) b.form.overflows.push_back(left);
    b.form.stock.push_back(left);
    b.model.add(index, left, -1);
    if (!b.network.is_last(index)) b.model.add(index + 1, left, 1);
  }
}

void add_need(Builder& b, int index) {
  const Need& need = b.problem.needs[index];
  const Order& order = b.problem.orders[need.order];
  const int place = b.scope.place_of(order.site, order.item);
  const double quantity = need.quantity.value();
  const bool is_choice = !order.partial && !need.is_promised;
  const double units = is_choice ? quantity : 1;
  const int row = b.row({quantity / units, quantity / units}, [&] { return fmt::format("order({})", order.id); });
  b.form.need_rows.push_back(row);
  const auto add = [&](Period period, Money cost) {
    const int column = b.column({cost * units, 0, is_choice ? 1 : kInfinity, is_choice}, [&] {
      return period == 0 ? fmt::format("unmet({})", order.id) : fmt::format("deliver({},p{})", order.id, period);
    });
    b.model.add(row, column, 1);
    if (period != 0) b.model.add(b.network.delivery_node(place, period), column, -units);
    if (!is_choice) b.form.amounts.push_back(column);
    b.form.handovers.push_back({index, period, column, units});
  };
  for (Period period = need.window.first; period <= need.window.last; ++period)
    add(period, delivery_cost(order, period));
  if (need.window.may_stay_unmet) add(0, unmet_cost(b.chain, order));
  if (b.chain.settings.whole || !need.is_promised) return;
  for (const double sign : {1, -1}) {
    if (sign < 0 && b.problem.started.empty()) continue;
    b.form.roundings.push_back(
        b.column({kRoundingCost, 0, kRoundingRoom}, [&] { return fmt::format("rounding({})", order.id); }));
    b.model.add(row, b.form.roundings.back(), sign);
  }
}

/// The lines of a group that have `partial = no` come in one period.
void add_groups(Builder& b) {
  std::map<std::string_view, std::vector<const Formulation::Handover*>> groups;
  for (const Formulation::Handover& handover : b.form.handovers) {
    const Need& need = b.problem.needs[handover.need];
    const Order& order = b.problem.orders[need.order];
    if (order.partial || order.group.empty() || need.is_promised || handover.period == 0) continue;
    groups[order.group].push_back(&handover);
  }
  for (const auto& group : groups) {
    if (group.second.front()->need == group.second.back()->need) continue;
    const int once = b.row({.upper = 1}, [&] { return fmt::format("group({})", group.first); });
    std::map<Period, int> chosen;
    for (const Formulation::Handover* handover : group.second) {
      const auto name = [&] { return fmt::format("({},p{})", group.first, handover->period); };
      const auto [at, is_new] = chosen.try_emplace(handover->period);
      if (is_new) b.model.add(once, at->second = b.column({}, [&] { return "group" + name(); }), 1);
      const int row = b.row({.upper = 0}, [&] { return "together" + name(); });
      b.model.add(row, handover->column, 1);
      b.model.add(row, at->second, -1);
    }
  }
}

/// For each move and stock column, the node that it leaves; kNone for a source without bounds, or what only one feeds.
std::vector<int> origins(const Builder& b) {
  std::vector<int> feeds(b.network.nodes.size());  // a source counts 1 and anything else more
  for (int node = 0; node < feeds.size(); ++node) {
    if (b.network.nodes[node].given != 0) feeds[node] += 2;
    if (!b.network.is_last(node) && b.model.columns[b.form.stock[node]].upper > 0) feeds[node + 1] += 2;
  }
  for (const Arc& arc : b.network.arcs) {
    feeds[arc.head] += b.scope.ways[arc.way].inputs.empty() && b.scope.ways[arc.way].limits.empty() ? 1 : 2;
  }
  std::vector<int> origin(b.model.columns.size(), kNone);
  for (int move = 0; move < b.network.arcs.size(); ++move) {
    if (b.way_of(move).inputs.empty()) continue;
    const int tail = b.network.tails[b.network.arcs[move].tails];
    if (feeds[tail] != 1) origin[move] = tail;
  }
  for (int node = 0; node < feeds.size(); ++node) origin[b.form.stock[node]] = node;
  return origin;
}

/// Once the decisions are made, the rest is a plain network, and so has a whole optimum, if each move turns one unit
/// into one, and each limit bundles flows that leave one node, inside or apart from each other bundle.
bool comes_out_whole(Builder& b) {
  const auto is_plain = [](const Way& way) {
    return way.over == 0 && (way.inputs.empty() || (way.inputs.size() == 1 && way.inputs[0].quantity == 1));
  };
  if (!b.network.stock_is_whole || b.has_nested_limits) return false;
  if (!std::all_of(b.scope.ways.begin(), b.scope.ways.end(), is_plain)) return false;
  std::vector<int> owner = origins(b);
  std::stable_sort(b.bundles.begin(), b.bundles.end(),
                   [](const Bundle& x, const Bundle& y) { return x.loads.size() > y.loads.size(); });
  int next_owner = static_cast<int>(b.network.nodes.size());
  for (const Bundle& bundle : b.bundles) {
    const double weight = bundle.loads[0].weight;
    const int shared = owner[bundle.loads[0].column];
    if (std::abs(std::remainder(bundle.room, weight)) > 1e-9) return false;
    for (const Load& load : bundle.loads) {
      if (load.weight != weight || owner[load.column] != shared) return false;
      owner[load.column] = next_owner;
    }
    ++next_owner;
  }
  return true;
}

}  // namespace

Formulation::Formulation(const Problem& asked, const FormulationOptions& options, const Deadline& deadline)
    : problem(asked), network(asked, {}, deadline) {
  Builder b(*this, options, deadline);
  model.constant = network.scope.started_cost;
  for (const Node& node : network.nodes) {
    b.row({-node.given, -node.given},
          [&] { return fmt::format("balance({},{})", b.place_name(node.place), b.time_name(node.minute)); });
  }
  add_moves(b);
  add_early_shares(b);
  add_stock(b);
  for (int need = 0; need < problem.needs.size(); ++need) add_need(b, need);
  add_groups(b);
  add_open_sites(b);
  add_limits(b);
  if (options.with_charges) {
    add_setups(b);
    add_containers(b);
  }
  if (options.with_charges && options.is_strong) {
    add_lot_assignments(b);
    add_container_cuts(b);
  }
  if (b.chain.settings.whole && !comes_out_whole(b)) {
    for (const int column : amounts) model.columns[column].is_integer = true;
  }
}

double Builder::most(int first, int end) const {
  const Way& way = way_of(first);
  const bool is_one_finish = finish_period(first) == finish_period(end - 1);
  double most = scope.most(way, scope.places[way.to].is_dead_end && !is_one_finish ? 0 : finish_period(first));
  for (const LimitUse& use : way.limits) {
    double allowed = 0;
    for (int arc = first; arc < end; ++arc) {
      if (arc + 1 < end && start_period(arc + 1) == start_period(arc)) continue;
      allowed += network.allowance(use.limit, network.counted_at(use.limit, network.arcs[arc].start));
    }
    most = std::min(most, allowed / use.weight.value());
  }
  return chain.settings.whole ? std::floor(most + 1e-6) : most;
}

std::string Builder::place_name(int place) const {
  return chain.site_names[scope.places[place].site] + "," + chain.item_names[scope.places[place].item];
}

std::string Builder::way_name(const Way& way) const {
  return (way.operation.activity == Activity::ship ? chain.site_names[way.operation.site] + "," : "") +
         place_name(way.to);
}

std::string Builder::time_name(Minute minute) const {
  const Period period = calendar.period_of(minute);
  if (minute == calendar.end_of(period)) return fmt::format("p{}", period);
  return fmt::format("p{}+{}m", period, minute - calendar.end_of(period - 1));
}

}  // namespace troth::plan::exact
