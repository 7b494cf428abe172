#include "solver/trial_lp.hpp"

#include <algorithm>
#include <numeric>

#include "model/random.hpp"

namespace troth::solver {
namespace {

constexpr int kNotBasic = -1;
constexpr double kBoundTolerance = 1e-7;
constexpr double kCostTolerance = 1e-9;
constexpr double kLeastEntry = 1e-7;  // of a pivot
/// Costs are raised by up to this share at random, so that ties can't send the method round in circles.
constexpr double kPerturbation = 1e-6;
constexpr int kMostPivotsInATrial = 250;
constexpr int kMostPivotsForARow = 15;
constexpr int kPivotsBetweenKeeps = 40;

/// As `Deadline` counts it.
constexpr std::size_t kWorkOfATerm = 14;
constexpr std::size_t kWorkOfAStep = 600;
constexpr std::size_t kWorkToRefreshARow = 150;

}  // namespace

TrialLp::TrialLp(const LinearModel& model)
    : columns_(static_cast<int>(model.columns.size())),
      constant_(model.constant),
      basis_(static_cast<int>(model.rows.size())),
      column_(model.rows.size()),
      row_(model.columns.size() + model.rows.size()),
      suspects_(model.rows.size()),
      entries_(model.columns.size() + model.rows.size()) {
  const PackedColumns packed(model);
  std::vector<double> row_scales(model.rows.size(), 0);
  for (std::size_t at = 0; at < packed.rows.size(); ++at)
    row_scales[packed.rows[at]] = std::max(row_scales[packed.rows[at]], std::abs(packed.values[at]));
  for (double& scale : row_scales) scale = scale == 0 ? 1 : std::exp2(-std::round(std::log2(scale)));
  Random random(1);
  for (int n = 0; n < columns_; ++n) {
    const Column& column = model.columns[n];
    for (int at = packed.starts[n]; at < packed.starts[n + 1]; ++at)
      matrix_.add(packed.rows[at], packed.values[at] * row_scales[packed.rows[at]]);
    matrix_.end_list();
    costs_.push_back(column.cost + kPerturbation * (1 + std::abs(column.cost)) * (0.1 + random.fraction()));
    lower_.push_back(column.lower);
    upper_.push_back(column.upper);
  }
  scales_.assign(columns_, 1);
  for (int row = 0; row < model.rows.size(); ++row) {
    matrix_.add(row, -row_scales[row]);
    matrix_.end_list();
    scales_.push_back(row_scales[row]);
    lower_.push_back(model.rows[row].lower);
    upper_.push_back(model.rows[row].upper);
  }
  rows_.transpose(matrix_, model.rows.size());
  for (std::vector<double>* numbers : {&costs_, &values_, &reduced_costs_}) numbers->resize(matrix_.size());
  start_afresh();
}

/// From the basis of the rows' own variables, which is never singular.
void TrialLp::start_afresh() {
  basic_.resize(rows_.size());
  std::iota(basic_.begin(), basic_.end(), columns_);
  for (int column = 0; column < columns_; ++column)
    values_[column] = costs_[column] < 0 && upper_[column] != kInfinity ? upper_[column] : lower_[column];
  std::fill(costs_.begin() + columns_, costs_.end(), 0);
  refresh();
}

/// Factorises the basis, and works out all values and reduced costs afresh.
bool TrialLp::refresh() {
  work_ += kWorkToRefreshARow * basic_.size();
  spent_on_updates_ = 0;
  if (!basis_.factorise(matrix_, basic_)) {
    start_afresh();
    return false;
  }
  position_of_.assign(matrix_.size(), kNotBasic);
  for (int position = 0; position < basic_.size(); ++position) {
    position_of_[basic_[position]] = position;
    values_[basic_[position]] = 0;
    column_.set(position, costs_[basic_[position]]);
  }
  basis_.solve_transposed(column_);
  reduced_costs_ = costs_;
  column_.drain([&](int position, double price) {
    for (const Term& term : rows_[basis_.row_at(position)]) reduced_costs_[term.index] -= price * term.value;
  });
  for (int variable = 0; variable < values_.size(); ++variable) {
    if (values_[variable] != 0) add_column(variable, -values_[variable]);
  }
  basis_.solve(column_);
  column_.drain([&](int position, double value) { values_[basic_[position]] = value; });
  suspects_.clear();
  for (int position = 0; position < basic_.size(); ++position) {
    const int variable = basic_[position];
    reduced_costs_[variable] = 0;
    if (values_[variable] < lower_[variable] || values_[variable] > upper_[variable]) suspects_.set(position, 1);
  }
  objective_ = constant_;
  for (int column = 0; column < columns_; ++column) objective_ += costs_[column] * values_[column];
  return std::isfinite(objective_);
}

void TrialLp::add_column(int variable, double times) {
  for (const Term& term : matrix_[variable]) column_.add(basis_.position_of(term.index), times * term.value);
}

/// A variable outside the basis stays at the bound that its reduced cost favours, which keeps the basis dual feasible.
void TrialLp::set_bounds(int variable, double lower, double upper) {
  if (lower == lower_[variable] && upper == upper_[variable]) return;
  const double cost = reduced_costs_[variable];
  const bool was_up = values_[variable] > lower_[variable];
  change(lower_[variable], lower);
  change(upper_[variable], upper);
  if (position_of_[variable] != kNotBasic) return suspects_.set(position_of_[variable], 1);
  const bool is_up = upper != kInfinity && (cost < -kCostTolerance || (was_up && cost <= kCostTolerance));
  const double value = is_up ? upper : lower;
  if (value == values_[variable]) return;
  objective_ += cost * (value - values_[variable]);
  add_column(variable, value - values_[variable]);
  move(variable, value);
  has_moves_ = true;
}

/// By so many times `column_`, which it empties.
void TrialLp::move_basics(double times) {
  column_.drain([&](int position, double rate) {
    const int variable = basic_[position];
    const double value = values_[variable] - times * rate;
    move(variable, value);
    if (value < lower_[variable] || value > upper_[variable]) suspects_.set(position, 1);
  });
}

void TrialLp::pass_on_moves() {
  if (!std::exchange(has_moves_, false)) return;
  basis_.solve(column_);
  move_basics(1);
}

/// That of the basic variable which is furthest out of bounds; `kNotBasic` where none is.
int TrialLp::leaving_position() {
  Term worst{kNotBasic, 0};
  suspects_.drain([&](int position, double) {
    const int variable = basic_[position];
    const double value = values_[variable];
    const double distance = std::max(lower_[variable] - value, value - upper_[variable]);
    if (distance <= kBoundTolerance + 1e-13 * std::abs(value)) return;
    suspects_.set(position, 1);
    if (scales_[variable] * distance > worst.value) worst = {position, scales_[variable] * distance};
  });
  return worst.index;
}

/// Harris's ratio test: of the candidates that are nearly the first to lose their sign, the largest entry.
int TrialLp::entering_variable(std::span<const Term> candidates, double sign) const {
  const auto room = [&](const Term& term) {
    if (std::abs(term.value) < kLeastEntry || lower_[term.index] == upper_[term.index]) return kInfinity;
    const double direction = values_[term.index] == lower_[term.index] ? 1 : -1;
    return direction * sign * term.value > 0 ? std::max(0.0, direction * reduced_costs_[term.index]) : kInfinity;
  };
  double longest = kInfinity;
  int best = kNotBasic;
  for (int n = 0; n < candidates.size(); ++n) {
    const double size = std::abs(candidates[n].value);
    const double own = room(candidates[n]);
    if (own + kCostTolerance >= longest * size) continue;
    longest = (own + kCostTolerance) / size;
    best = n;
  }
  for (int n = 0; n < candidates.size() && best != kNotBasic; ++n) {
    const double size = std::abs(candidates[n].value);
    if (size > std::abs(candidates[best].value) && room(candidates[n]) <= longest * size) best = n;
  }
  return best;
}

TrialLp::Step TrialLp::pivot(double cutoff) {
  const int position = leaving_position();
  if (position == kNotBasic) return Step::solved;
  const int leaving = basic_[position];
  const double bound = values_[leaving] < lower_[leaving] ? lower_[leaving] : upper_[leaving];
  const double excess = values_[leaving] - bound;

  column_.set(position, 1);
  basis_.solve_transposed(column_);
  column_.drain([&](int at, double price) {
    for (const Term& term : rows_[basis_.row_at(at)]) row_.add(term.index, price * term.value);
  });
  std::size_t count = 0;
  row_.drain([&](int variable, double value) {
    entries_[count].index = variable;
    entries_[count].value = value;
    count += position_of_[variable] == kNotBasic ? 1 : 0;
  });
  const std::span<const Term> candidates = std::span(entries_).first(count);
  spent_on_updates_ += basis_.update_terms();
  work_ += kWorkOfAStep + kWorkOfATerm * candidates.size() + basis_.update_terms() + values_.size() / 16;
  const int chosen = entering_variable(candidates, excess > 0 ? 1 : -1);
  if (chosen == kNotBasic) return Step::infeasible;
  const auto [entering, entry] = candidates[chosen];
  const double step = excess * reduced_costs_[entering] / entry > 0 ? reduced_costs_[entering] / entry : 0;
  if (objective_ + step * excess >= cutoff) return Step::infeasible;

  add_column(entering, 1);
  basis_.solve(column_);
  if (std::abs(column_[position] - entry) > 1e-6 * std::abs(entry)) {
    column_.clear();
    return Step::unstable;
  }
  objective_ += step * excess;
  if (step == 0) change(costs_[entering], costs_[entering] - reduced_costs_[entering]);  // it is within the tolerance
  for (const Term& term : step == 0 ? std::span<const Term>() : candidates)
    change(reduced_costs_[term.index], reduced_costs_[term.index] - step * term.value);
  change(reduced_costs_[entering], 0);
  change(reduced_costs_[leaving], -step);
  basis_.update(position, column_);
  const std::size_t moves = moves_.size();
  move_basics(excess / entry);
  work_ += kWorkOfATerm * (moves_.size() - moves);
  move(leaving, bound);
  move(entering, values_[entering] + excess / entry);
  pivots_.push_back({position, leaving});
  position_of_[leaving] = kNotBasic;
  position_of_[basic_[position] = entering] = position;
  suspects_.set(position, 1);
  return Step::done;
}

bool TrialLp::solve(double cutoff) {
  if (objective_ >= cutoff) return false;
  pass_on_moves();
  Step step = Step::done;
  for (int count = 0; count < kMostPivotsInATrial && step == Step::done; ++count) step = pivot(cutoff);
  return step == Step::solved;
}

bool TrialLp::solve_and_keep(const Deadline& deadline) {
  pass_on_moves();
  for (std::size_t count = 1; count < kMostPivotsInATrial + kMostPivotsForARow * basic_.size(); ++count) {
    const Step step = pivot(kInfinity);
    if (step == Step::done && count % kPivotsBetweenKeeps != 0) continue;
    // Only fresh factors are believed when they say that nothing fits.
    const bool is_doubtful = step == Step::infeasible || step == Step::unstable;
    const bool is_final = step == Step::solved || (is_doubtful && basis_.updates() == 0);
    if (!keep() || (is_doubtful && !refresh())) return false;
    deadline.spend(take_work());
    if (is_final || deadline.passed()) return step == Step::solved;
  }
  keep();
  return false;
}

void TrialLp::undo(const Mark& mark) {
  for (; changes_.size() > mark.changes; changes_.pop_back()) *changes_.back().number = changes_.back().was;
  for (; moves_.size() > mark.moves; moves_.pop_back()) values_[moves_.back().index] = moves_.back().value;
  basis_.keep_first(basis_.updates() - (pivots_.size() - mark.pivots));
  for (; pivots_.size() > mark.pivots; pivots_.pop_back()) {
    const auto [position, left] = pivots_.back();
    position_of_[basic_[position]] = kNotBasic;
    position_of_[basic_[position] = left] = position;
  }
  objective_ = mark.objective;
  if (std::exchange(has_moves_, false)) column_.clear();
  suspects_.clear();
}

/// It factorises again once the updates have cost a good part of what that would.
bool TrialLp::keep() {
  pass_on_moves();
  changes_.clear();
  moves_.clear();
  pivots_.clear();
  return spent_on_updates_ < kWorkToRefreshARow * basic_.size() / 3 || refresh();
}

}  // namespace troth::solver
