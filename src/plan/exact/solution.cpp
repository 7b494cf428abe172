// From a formulation to solutions in whole units, and between solutions and plans.
#include <algorithm>
#include <cmath>
#include <set>
#include <tuple>

#include "plan/exact/formulation.hpp"

namespace troth::plan::exact {
namespace {

using solver::LinearModel;
using solver::MipOptions;
using solver::MipResult;
using solver::MipStatus;

/// Enough to round a solution whose decisions stand, which is nearly whole already.
constexpr int kRoundingNodes = 50;

/// Where moves cost nothing, as in a quote, those after the new order's last delivery need only fit. Else forever.
Minute last_minute_in_question(const Formulation& form, const LinearModel& model) {
  const std::span<const solver::Column> moves = std::span(model.columns).first(form.timed.moves.size());
  if (std::any_of(moves.begin(), moves.end(), [](const solver::Column& move) { return move.cost != 0; }))
    return network::kForever;
  Period last = 0;
  for (const Formulation::Handover& handover : form.handovers) {
    if (!form.problem.needs[handover.need].is_promised && model.columns[handover.column].upper > 0)
      last = std::max(last, handover.period);
  }
  return last == form.problem.chain->periods() ? network::kForever : form.problem.chain->calendar().end_of(last);
}

/// The model with fewer columns whole, to search first; empty where that would not help. As a rule only the decisions
/// stay whole. But whole units are just what is hard about filling shifts, so there only what comes late is let go.
std::optional<LinearModel> loosened(const Formulation& form, LinearModel model) {
  const auto loosen = [&](int column) { model.columns[column].is_integer = false; };
  if (!network::has_batches(form.scope.chain)) {
    std::for_each(form.amounts.begin(), form.amounts.end(), loosen);
    std::for_each(form.stock.begin(), form.stock.end(), loosen);
    const auto is_decision = [](const solver::Column& own) { return own.is_integer && own.lower < own.upper; };
    return std::any_of(model.columns.begin(), model.columns.end(), is_decision) ? std::optional(std::move(model))
                                                                                : std::nullopt;
  }
  const Minute until = last_minute_in_question(form, model);
  if (until == network::kForever) return {};
  for (int move = 0; move < form.timed.moves.size(); ++move) {
    if (form.timed.moves[move].start > until) loosen(move);
  }
  for (int node = 0; node < form.stock.size(); ++node) {
    if (form.timed.nodes[node].minute > until) loosen(form.stock[node]);
  }
  for (const Formulation::LotColumns& lot : form.lots) {
    for (const int column : {lot.runs, lot.steps, lot.so_far}) {
      if (column != kNone && form.timed.moves[lot.move].start > until) loosen(column);
    }
  }
  return model;
}

/// Branches on what is whole in `loose` alone, as the rest mostly comes out so, and rounds each solution in which it
/// doesn't. The result is `failed` where that leaves a gap.
MipResult decide_first(const LinearModel& loose, const LinearModel& whole, const MipOptions& options) {
  MipResult best;
  const auto take = [&](std::span<const double> values, double objective) {
    if (objective >= best.objective) return;
    best = {.has_solution = true, .values = {values.begin(), values.end()}, .objective = objective};
    if (options.on_solution) options.on_solution(values, objective);
  };
  MipOptions first = options;
  first.on_solution = [&](std::span<const double> values, double objective) {
    if (whole.allows(values, 1e-5)) return take(values, objective);
    LinearModel decided = whole;
    for (int column = 0; column < values.size(); ++column) {
      if (loose.columns[column].is_integer) decided.fix(column, values[column]);
    }
    solver::solve_mip(decided, {.deadline = options.deadline,
                                .cutoff = std::min(best.objective, options.cutoff),
                                .node_limit = kRoundingNodes,
                                .is_brief = options.is_brief,
                                .on_solution = take});
  };
  const MipResult found = solver::solve_mip(loose, first);
  best.bound = found.bound;
  const bool has_gap = best.objective > found.objective + 1e-6 + 1e-10 * std::abs(found.objective);
  best.status = found.status == MipStatus::optimal && has_gap ? MipStatus::failed : found.status;
  const bool is_open = found.status == MipStatus::stopped || found.status == MipStatus::out_of_range;
  if (is_open && !best.has_solution) best.status = MipStatus::failed;
  return best;
}

/// An order's deliveries go to its needs in turn, as those are in the order of their periods.
void set_deliveries(const Formulation& form, const Plan& plan, std::vector<double>& values) {
  std::map<std::pair<std::string_view, Period>, double> delivered;
  for (const Delivery& delivery : plan.deliveries)
    delivered[{delivery.order, delivery.period}] += delivery.quantity.value();
  std::vector<double> served(form.problem.needs.size());
  for (const Formulation::Handover& handover : form.handovers) {
    const Need& need = form.problem.needs[handover.need];
    double quantity = need.quantity.value() - served[handover.need];
    if (handover.period != 0) {
      const auto found = delivered.find({form.problem.orders[need.order].id, handover.period});
      if (found == delivered.end()) continue;
      quantity = std::min(quantity, found->second);
      found->second -= quantity;
    }
    served[handover.need] += quantity;
    values[handover.column] = quantity / handover.units;
  }
}

void set_stock(const Formulation& form, std::vector<double>& values) {
  const TimedNetwork& timed = form.timed;
  std::vector<double> changes(timed.nodes.size());
  for (const solver::Entry& entry : form.model.entries) {
    if (entry.row < changes.size()) changes[entry.row] += entry.value * values[entry.column];
  }
  double level = 0;
  for (int node = 0; node < changes.size(); ++node) {
    level += timed.nodes[node].given + changes[node];
    values[form.stock[node]] = level;
    if (timed.is_last(node)) level = 0;
  }
}

}  // namespace

MipResult Formulation::solve(LinearModel changed, const MipOptions& options) const {
  if (!problem.chain->settings.whole) return solver::solve_mip(changed, options);
  for (const int column : amounts) changed.columns[column].is_integer = true;
  // Whole stock tells the solver in what steps the cost moves.
  for (const int column : stock) changed.columns[column].is_integer = scope.stock_is_whole;
  const std::optional<LinearModel> loose = scope.spreads ? std::nullopt : loosened(*this, changed);
  if (!loose) return solver::solve_mip(changed, options);

  MipResult first = decide_first(*loose, changed, options);
  if (first.status != MipStatus::failed) return first;
  MipOptions again = options;
  if (first.has_solution) again.start = first.values;
  MipResult second = solver::solve_mip(changed, again);
  if (first.bound <= second.objective) second.bound = std::max(second.bound, first.bound);
  if (second.has_solution || !first.has_solution) return second;
  first.status = MipStatus::stopped;
  return first;
}

LinearModel Formulation::without_costs() const {
  LinearModel copy = model;
  copy.constant = 0;
  for (solver::Column& column : copy.columns) column.cost = 0;
  for (const int column : roundings) copy.columns[column].cost = model.columns[column].cost;
  return copy;
}

Plan Formulation::plan_of(std::span<const double> values, Rounding rounding) const {
  const auto amount = [&](double value) {
    return problem.chain->settings.whole ? Quantity::units(std::llround(value)) : Quantity::nearest(value);
  };
  Plan plan{.moves = problem.started};
  for (std::size_t n = 0; n < timed.moves.size(); ++n) {
    const Quantity quantity = amount(values[n] - (rounding == Rounding::down ? 4.9e-7 : 0));
    const TimedMove& move = timed.moves[n];
    if (quantity > Quantity()) plan.moves.push_back(move.arc->operation.move(move.start, quantity));
  }
  std::stable_sort(plan.moves.begin(), plan.moves.end(),
                   [](const Move& a, const Move& b) { return a.start < b.start; });
  std::map<std::pair<int, Period>, double> delivered;
  for (const Handover& handover : handovers) {
    if (handover.period == 0 || values[handover.column] <= 0) continue;
    delivered[{problem.needs[handover.need].order, handover.period}] += values[handover.column] * handover.units;
  }
  for (const auto& [key, value] : delivered) {
    if (amount(value) > Quantity())
      plan.deliveries.push_back({problem.orders[key.first].id, key.second, amount(value)});
  }
  return plan;
}

std::vector<double> Formulation::values_of(const Plan& plan) const {
  const Chain& chain = *problem.chain;
  std::vector<double> values(model.columns.size());
  std::map<std::tuple<OperationId, ItemId, Minute>, double> moved;
  std::set<std::pair<OperationId, Period>> made;
  for (const Move& move : plan.moves) {
    const Operation operation = chain.operation_of(move).value();
    moved[{operation.id, move.item, move.start}] += move.quantity.value();
    made.emplace(operation.id, chain.calendar().period_of(move.start));
    if (open[move.site] != kNone) values[open[move.site]] = 1;
    if (open[move.to] != kNone && !chain.sites[move.to].customer) values[open[move.to]] = 1;
  }
  for (const Setup& setup : setups) values[setup.column] = made.contains({setup.operation, setup.period}) ? 1 : 0;
  for (const int column : open) {
    if (column != kNone) values[column] = std::max(values[column], model.columns[column].lower);
  }
  std::size_t early_share = timed.moves.size();
  for (std::size_t n = 0; n < timed.moves.size(); ++n) {
    const Arc& arc = *timed.moves[n].arc;
    const Operation& operation = arc.operation;
    const auto found = moved.find({operation.id, operation.item, timed.moves[n].start});
    if (found != moved.end()) values[n] = found->second;
    if (arc.spread == 0) continue;
    const double share = values[n] * (chain.calendar().minutes - arc.spread) / chain.calendar().minutes;
    values[early_share++] = chain.settings.whole ? std::floor(share + 1e-9) : share;
  }
  for (const Containers& count : containers) {
    double size = -scope.taken().room_left(count.lane, count.start) - (chain.settings.whole ? 1e-6 : 1e-4);
    for (const int move : count.moves) size += values[move] * timed.moves[move].arc->operation.load.value();
    values[count.column] = std::ceil(std::max(0.0, size) / chain.lanes[count.lane].container_size.value());
  }
  std::map<const Arc*, double> steps;
  for (const LotColumns& lot : lots) {
    if (lot.runs != kNone) values[lot.runs] = values[lot.move] > 0 ? 1 : 0;
    if (lot.steps != kNone)
      values[lot.steps] = std::ceil(values[lot.move] / units_of(timed.moves[lot.move].arc->batching->lot.step) - 1e-6);
    if (lot.so_far != kNone)
      values[lot.so_far] = steps[timed.moves[lot.move].arc] += values[lot.steps != kNone ? lot.steps : lot.runs];
  }
  set_deliveries(*this, plan, values);
  set_stock(*this, values);
  return values;
}

}  // namespace troth::plan::exact
