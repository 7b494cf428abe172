// Moves, stock and deliveries.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "network/rules.hpp"
#include "plan/exact/model_builder.hpp"

namespace troth::plan::exact {
namespace {

/// A fractional promise is written to six decimals, so promises that were kept may no longer quite fit.
constexpr double kRoundingRoom = 1e-5;
constexpr double kRoundingCost = 1e4;

void add_moves(ModelBuilder& b) {
  for (const TimedMove& move : b.timed.moves) {
    const Arc& arc = *move.arc;
    const int column = b.column({b.scope.network.unit_cost(arc, move.start)}, [&] {
      return fmt::format("{}({},{})", name_of(arc.operation.activity), b.arc_name(arc), b.time_name(move.start));
    });
    b.form.amounts.push_back(column);
    b.model.add(move.late_head, column, 1);
    const std::span<const int> tails = b.timed.tails(move);
    for (std::size_t n = 0; n < tails.size(); ++n) b.model.add(tails[n], column, -arc.inputs[n].per_unit.value());
  }
}

/// Under `proportional`: the share that arrives a period sooner, rounded down.
void add_early_shares(ModelBuilder& b) {
  for (int column = 0; column < b.timed.moves.size(); ++column) {
    const TimedMove& move = b.timed.moves[column];
    const Arc& arc = *move.arc;
    if (arc.spread == 0) continue;
    const auto name = [&] { return fmt::format("({},{})", b.arc_name(arc), b.time_name(move.start)); };
    const int early = b.column({-arc.carrying}, [&] { return "early" + name(); });
    b.form.amounts.push_back(early);
    b.model.add(move.head, early, 1);
    b.model.add(move.late_head, early, -1);
    const int common = std::gcd(arc.spread, b.calendar.minutes);
    const int parts = b.calendar.minutes / common;
    const int row = b.row({0, b.chain.settings.whole ? parts - 1.0 : 0}, [&] { return "share" + name(); });
    const Minute late_parts = arc.spread / common;
    b.model.add(row, column, parts - late_parts);
    b.model.add(row, early, -parts);
    b.form.share_rows.push_back(row);
  }
}

void add_stock(ModelBuilder& b) {
  for (int index = 0; index < b.timed.nodes.size(); ++index) {
    const StockNode& node = b.timed.nodes[index];
    const Place& place = b.timed.place_of(node);
    const bool is_barred = place.is_customer && node.after > node.first;
    const int left =
        b.column({place.holding * (node.after - node.first), 0, is_barred && !b.options.may_overflow ? 0 : kInfinity},
                 [&] { return fmt::format("stock({},{})", b.place_name(place), b.time_name(node.minute)); });
    if (is_barred && b.options.may_overflow) b.form.overflows.push_back(left);
    b.form.stock.push_back(left);
    b.model.add(index, left, -1);
    if (!b.timed.is_last(index)) b.model.add(index + 1, left, 1);
  }
}

void add_need(ModelBuilder& b, int index) {
  const Need& need = b.problem.needs[index];
  const Order& order = b.problem.orders[need.order];
  const Place& place = b.scope.place_of(order);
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
    if (period != 0) b.model.add(b.timed.delivery_node(place, period), column, -units);
    if (!is_choice) b.form.amounts.push_back(column);
    b.form.handovers.push_back({index, period, column, units});
  };
  for (Period period = need.window.first; period <= need.window.last; ++period) {
    if (b.scope.network.delivers_in(place, period)) add(period, delivery_cost(order, period));
  }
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
void add_groups(ModelBuilder& b) {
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

/// For each move and stock column, the node that it leaves. It is kNone where that node is no constraint: the move
/// takes nothing, or takes from a node that is fed only by making without inputs or limits.
std::vector<int> origins(const ModelBuilder& b) {
  std::vector<int> feeds(b.timed.nodes.size());  // such making counts 1, and anything else more
  for (int node = 0; node < feeds.size(); ++node) {
    if (b.timed.nodes[node].given != 0) feeds[node] += 2;
    if (!b.timed.is_last(node) && b.model.columns[b.form.stock[node]].upper > 0) feeds[node + 1] += 2;
  }
  for (const TimedMove& move : b.timed.moves)
    feeds[move.head] += move.arc->inputs.empty() && move.arc->uses.empty() ? 1 : 2;
  std::vector<int> origin(b.model.columns.size(), kNone);
  for (int move = 0; move < b.timed.moves.size(); ++move) {
    if (b.arc_of(move).inputs.empty()) continue;
    const int tail = b.timed.tails(b.timed.moves[move])[0];
    if (feeds[tail] != 1) origin[move] = tail;
  }
  for (int node = 0; node < feeds.size(); ++node) origin[b.form.stock[node]] = node;
  return origin;
}

/// Once the decisions are made, the rest is a plain network, and so has a whole optimum, if each move turns one unit
/// into one, and each limit bundles flows that leave one node, inside or apart from each other bundle.
bool comes_out_whole(ModelBuilder& b) {
  const auto is_plain = [](const Arc* arc) {
    return arc->spread == 0 && arc->batching == nullptr &&
           (arc->inputs.empty() || (arc->inputs.size() == 1 && arc->inputs[0].per_unit.is_one()));
  };
  if (!b.scope.stock_is_whole || b.has_nested_limits) return false;
  if (!std::all_of(b.scope.arcs.begin(), b.scope.arcs.end(), is_plain)) return false;
  std::vector<int> owner = origins(b);
  std::stable_sort(b.bundles.begin(), b.bundles.end(),
                   [](const Bundle& x, const Bundle& y) { return x.loads.size() > y.loads.size(); });
  int next_owner = static_cast<int>(b.timed.nodes.size());
  for (const Bundle& bundle : b.bundles) {
    const double weight = bundle.loads[0].value;
    const int shared = owner[bundle.loads[0].index];
    if (std::abs(std::remainder(bundle.room, weight)) > 1e-9) return false;
    for (const solver::Term& load : bundle.loads) {
      if (load.value != weight || owner[load.index] != shared) return false;
      owner[load.index] = next_owner;
    }
    ++next_owner;
  }
  return true;
}

}  // namespace

Formulation::Formulation(const Problem& asked, const FormulationOptions& options, const Deadline& deadline)
    : problem(asked), scope(asked, deadline, {}, options.part), timed(scope, deadline, options.starts) {
  ModelBuilder b(*this, options, deadline);
  model.constant = scope.started_cost;
  for (const StockNode& node : timed.nodes) {
    b.row({-node.given, -node.given},
          [&] { return fmt::format("balance({},{})", b.place_name(timed.place_of(node)), b.time_name(node.minute)); });
  }
  add_moves(b);
  add_early_shares(b);
  add_stock(b);
  for (int need = 0; need < problem.needs.size(); ++need) add_need(b, need);
  add_groups(b);
  add_open_sites(b);
  add_limits(b);
  add_lots_and_resources(b);
  if (options.allows_for_rounding) add_roundings(b);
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

bool Formulation::rounds_components() const {
  const auto is_rounded = [](const network::Input& input) { return !input.per_unit.is_decimal(); };
  return scope.chain.settings.whole && std::any_of(scope.arcs.begin(), scope.arcs.end(), [&](const Arc* arc) {
           return std::any_of(arc->inputs.begin(), arc->inputs.end(), is_rounded);
         });
}

double ModelBuilder::most(int first, int end) const {
  const Arc& arc = arc_of(first);
  const bool is_one_finish = finish_period(first) == finish_period(end - 1);
  double most = scope.most(arc, scope.at(*arc.to).is_dead_end && !is_one_finish ? 0 : finish_period(first));
  for (std::size_t use = 0; use < arc.uses.size(); ++use) {
    double allowed = 0;
    for (int move = first; move < end; ++move) {
      if (move + 1 < end && start_period(move + 1) == start_period(move)) continue;
      const int cell = timed.cells_of(timed.moves[move])[use];
      allowed += cell == kNone ? kInfinity : timed.cells[cell].allowance;
    }
    most = std::min(most, allowed / units_of(arc.uses[use].weight));
  }
  if (arc.takes_resources()) {
    double fits = 0;
    for (int move = first; move < end; ++move)
      fits += units_of(scope.network.largest_lot(arc, timed.moves[move].start));
    most = std::min(most, fits);
  }
  return chain.settings.whole ? std::floor(most + 1e-6) : most;
}

std::string ModelBuilder::place_name(const Place& place) const {
  return chain.site_names[place.site] + "," + chain.item_names[place.item];
}

std::string ModelBuilder::arc_name(const Arc& arc) const {
  const std::string& way = chain.recipe_or_mode(arc.operation);
  return (arc.ships() ? chain.site_names[arc.operation.site] + "," : "") + place_name(*arc.to) +
         (way.empty() ? "" : "," + way);
}

std::string ModelBuilder::time_name(Minute minute) const {
  const Period period = calendar.period_of(minute);
  if (minute == calendar.end_of(period)) return fmt::format("p{}", period);
  return fmt::format("p{}+{}m", period, minute - calendar.end_of(period - 1));
}

}  // namespace troth::plan::exact
