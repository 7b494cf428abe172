#include "prove/dates/dive.hpp"

#include <algorithm>
#include <cmath>

namespace troth::prove {
namespace {

constexpr double kNearlyWhole = 1e-6;
/// An LP can answer each rounding with another fraction for ever. A dive ends at this depth, and more for each choice.
constexpr std::size_t kDeepestDive = 1'000;

}  // namespace

DateDive::DateDive(const DateModel& of) : model_(of), lp_(of.model), columns_(of.model.columns) {
  std::vector<Whole> by_column(columns_.size(), {Kind::charge, 0, 0});
  for (const int column : of.form.amounts) by_column[column].kind = Kind::amount;
  for (const plan::exact::Formulation::LotColumns& lot : of.form.lots) {
    for (const int column : {lot.runs, lot.steps}) {
      if (column != kNone) by_column[column].kind = Kind::lot;
    }
  }
  for (const DateModel::Choice& choice : of.choices) {
    for (const int column : choice.columns) by_column[column] = {Kind::choice, 0, choice.units};
  }
  for (int column = 0; column < columns_.size(); ++column) {
    by_column[column].column = column;
    if (columns_[column].is_integer) wholes_.push_back(by_column[column]);
  }
  std::stable_sort(wholes_.begin(), wholes_.end(), [](const Whole& a, const Whole& b) { return a.kind < b.kind; });
}

void DateDive::aim_at(const DateModel::Terms& first, const DateModel::Terms& second, double weight) {
  std::vector<double> costs;
  for (const solver::Column& column : model_.model.columns) costs.push_back(column.cost);
  for (const solver::Term& term : first) costs[term.index] += term.value;
  for (const solver::Term& term : second) costs[term.index] += weight * term.value;
  for (int column = 0; column < costs.size(); ++column) {
    if (costs[column] != columns_[column].cost) lp_.set_cost(column, columns_[column].cost = costs[column]);
  }
}

void DateDive::hold(std::size_t aim, double most) { lp_.set_row_bounds(model_.aim_rows[aim], -kInfinity, most); }

void DateDive::fix(const DateModel::Choice& choice, std::span<const double> values) {
  for (const int column : choice.columns) set_bounds(column, std::round(values[column]), std::round(values[column]));
}

void DateDive::free(const DateModel::Choice& choice) {
  for (const int column : choice.columns) set_bounds(column, 0, 1);
}

void DateDive::refuse(const DateModel::Choice& choice) {
  free(choice);
  if (choice.refusal != kNone) set_bounds(choice.refusal, 1, 1);
}

void DateDive::set_bounds(int column, double lower, double upper) {
  if (columns_[column].lower == lower && columns_[column].upper == upper) return;
  lp_.set_bounds(column, columns_[column].lower = lower, columns_[column].upper = upper);
}

/// Large orders are decided first, so that small ones fill what they leave. Lots and charges are rounded up, from the
/// one that is nearest to that, and amounts to the nearest unit.
std::optional<DateDive::Branch> DateDive::next_branch() const {
  const std::span<const double> values = lp_.values();
  const Whole* chosen = nullptr;
  double most = 0;
  for (const Whole& whole : wholes_) {
    if (chosen != nullptr && whole.kind != chosen->kind) break;
    const double part = values[whole.column] - std::floor(values[whole.column]);
    if (part < kNearlyWhole || part > 1 - kNearlyWhole) continue;
    const double rank = whole.kind == Kind::amount ? std::max(part, 1 - part) : whole.units + part;
    if (rank <= most) continue;
    chosen = &whole;
    most = rank;
  }
  if (chosen == nullptr) return {};
  const double below = std::floor(values[chosen->column]);
  const bool is_up = chosen->kind == Kind::lot || chosen->kind == Kind::charge || values[chosen->column] - below > 0.5;
  return Branch{chosen->column, columns_[chosen->column], below, is_up};
}

void DateDive::take(const Branch& branch) {
  set_bounds(branch.column, branch.is_up ? branch.below + 1 : branch.before.lower,
             branch.is_up ? branch.before.upper : branch.below);
}

std::optional<DateDive::Solution> DateDive::search(double cutoff, double step, int turns, const Deadline& deadline) {
  std::optional<Solution> best;
  std::vector<Branch> path;
  const auto step_back = [&] {
    set_bounds(path.back().column, path.back().before.lower, path.back().before.upper);
    path.pop_back();
  };
  for (solver::LpStatus status = lp_.solve(deadline); status != solver::LpStatus::stopped;
       status = lp_.solve(deadline, solver::Lp::Algorithm::dual)) {
    if (status == solver::LpStatus::optimal && lp_.objective() < cutoff) {
      if (const std::optional<Branch> branch = next_branch()) {
        if (path.size() > kDeepestDive + model_.choices.size()) break;
        take(path.emplace_back(*branch));
        continue;
      }
      best = {{lp_.values().begin(), lp_.values().end()}, lp_.objective()};
      for (const Whole& whole : wholes_) best->values[whole.column] = std::round(best->values[whole.column]);
      cutoff = best->objective - step;
    }
    // The other side of the last branch is part of the dive. Only going further back counts as a turn.
    if ((path.empty() || path.back().is_second || best) && turns-- == 0) break;
    while (!path.empty() && path.back().is_second) step_back();
    if (path.empty()) break;
    path.back().is_second = true;
    path.back().is_up = !path.back().is_up;
    take(path.back());
  }
  while (!path.empty()) step_back();
  return best;
}

}  // namespace troth::prove
