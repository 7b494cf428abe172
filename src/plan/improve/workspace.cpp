#include "plan/improve/workspace.hpp"

#include <algorithm>

namespace troth::plan {
namespace {

/// More than rounding up what a move takes of a component can add, for each unit.
constexpr double kRoundingMargin = 2e-6;
constexpr double kWorkBetweenLooks = 3e5;

/// The dual simplex method needs a bound on whatever it may set free.
void bound_amounts(const exact::Formulation& form, solver::LinearModel& model) {
  const auto cap = [&](int column, double most) {
    model.columns[column].upper = std::min(model.columns[column].upper, std::ceil(most));
  };
  std::size_t share = form.timed.moves.size();
  for (int index = 0; index < form.timed.moves.size(); ++index) {
    const TimedMove& move = form.timed.moves[index];
    const double most = form.scope.most(*move.arc, 0);
    cap(index, most);
    if (move.arc->takes_resources()) cap(index, units_of(form.scope.network.largest_lot(*move.arc, move.start)));
    if (move.arc->spread != 0) cap(form.amounts[share++], most);
  }
  for (const exact::Formulation::Handover& handover : form.handovers)
    cap(handover.column, form.problem.needs[handover.need].quantity.value());
}

void add_margins(const exact::Formulation& form, solver::LinearModel& model) {
  for (int index = 0; index < form.timed.moves.size(); ++index) {
    const TimedMove& move = form.timed.moves[index];
    for (std::size_t n = 0; n < move.arc->inputs.size(); ++n) {
      const network::PerUnit each = move.arc->inputs[n].per_unit;
      if (!each.is_decimal())
        model.add(form.timed.tails(move)[n], index, -kRoundingMargin * std::max(1.0, each.value()));
    }
  }
}

/// One for each node at which goods must leave. Where arrivals spread, rounding loses goods at every node, and may
/// bring a customer more than it can take. They start shut.
void add_shortfalls(const exact::Formulation& form, solver::LinearModel& model) {
  const TimedNetwork& timed = form.timed;
  std::vector<bool> must_give(timed.nodes.size());
  Money dearest = 1;
  for (const exact::Formulation::Handover& handover : form.handovers) {
    const Need& need = form.problem.needs[handover.need];
    dearest = std::max(dearest, model.columns[handover.column].cost / handover.units);
    if (handover.period == 0 || need.window.may_stay_unmet) continue;
    must_give[timed.delivery_node(form.scope.place_of(form.problem.orders[need.order]), handover.period)] = true;
  }
  for (int move = 0; move < timed.moves.size(); ++move) dearest = std::max(dearest, model.columns[move].cost);
  for (const Place* place : form.scope.places) {
    const Money cost = std::isfinite(place->least_cost) ? place->least_cost : 0;
    dearest = std::max(dearest, cost + place->holding * form.scope.chain.periods());
  }
  for (int node = 0; node < must_give.size(); ++node) {
    if (must_give[node] || form.scope.spreads || timed.nodes[node].given < 0)
      model.add(node, model.add_column({30 * dearest, 0, 0}), 1);
    if (form.scope.spreads && timed.place_of(timed.nodes[node]).is_customer)
      model.add(node, model.add_column({30 * dearest, 0, 0}), -1);
  }
}

/// A part has a row for every shift of every resource, though it uses few.
void drop_empty_rows(solver::LinearModel& model) {
  std::vector<int> kept(model.rows.size(), kNone);
  std::vector<solver::Row> rows;
  for (const solver::Entry& entry : model.entries) kept[entry.row] = 0;
  for (std::size_t row = 0; row < kept.size(); ++row) {
    const solver::Row& own = model.rows[row];
    if (kept[row] == kNone && own.lower <= 0 && own.upper >= 0) continue;
    kept[row] = static_cast<int>(rows.size());
    rows.push_back(own);
  }
  for (solver::Entry& entry : model.entries) entry.row = kept[entry.row];
  model.rows = std::move(rows);
}

solver::LinearModel model_to_search(const exact::Formulation& form) {
  solver::LinearModel model = form.model;
  bound_amounts(form, model);
  if (form.rounds_components()) add_margins(form, model);
  add_shortfalls(form, model);
  drop_empty_rows(model);
  return model;
}

}  // namespace

Workspace::Workspace(const exact::Formulation& form, std::uint64_t seed)
    : calendar(form.scope.network.calendar()),
      choices(form),
      model(model_to_search(form)),
      random(seed),
      lp(model),
      dive(choices, lp, random),
      own_columns_(form.model.columns.size()) {
  for (const Tier tier : {Tier::charges, Tier::runs, Tier::units}) {
    for (int choice = 0; choice < choices.size() && (tiers.empty() || tiers.back() != tier); ++choice) {
      if (choices[choice].tier == tier) tiers.push_back(tier);
    }
  }
}

void Workspace::hold(const Choice& choice) {
  const double value = nearest_whole(lp.value(choice.column));
  lp.set_bounds(choice.column, value, value);
}

void Workspace::release(const Choice& choice) {
  lp.set_bounds(choice.column, model.columns[choice.column].lower, model.columns[choice.column].upper);
}

void Workspace::allow_shortfalls(bool is_allowed) {
  constexpr double kMostShort = 100;
  for (auto column = static_cast<int>(own_columns_); column < model.columns.size(); ++column)
    lp.set_bounds(column, 0, is_allowed ? kMostShort : 0);
}

bool Workspace::has_shortfall() const {
  const std::span<const double> shortfalls = lp.values().subspan(own_columns_);
  return std::any_of(shortfalls.begin(), shortfalls.end(), [](double value) { return value > 0.4 * kRoundingMargin; });
}

void Workspace::note_solution(Tier whole_to) {
  if ((!tiers.empty() && whole_to != tiers.back()) || lp.objective() >= best.cost || has_shortfall()) return;
  const std::span<const double> values = lp.values().first(own_columns_);
  best.values.assign(values.begin(), values.end());
  best.cost = lp.objective();
}

void Progress::spend(std::size_t work) {
  deadline_.spend(work);
  spent_ += static_cast<double>(work);
  if (spent_ < next_look_ && spent_ < work_) return;
  next_look_ = spent_ + std::min(kWorkBetweenLooks, work_ / 50);
  // The clock counts only once a third of the time has gone, so that a stage with time to spare does not depend on it.
  const double by_clock = std::isfinite(seconds_) ? 1 - 1.5 * deadline_.seconds_left() / seconds_ : 0;
  share_ = deadline_.passed() ? 1 : std::max(spent_ / work_, by_clock);
}

}  // namespace troth::plan
