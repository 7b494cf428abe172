#include "solver/verified_search.hpp"

#include <cmath>

namespace troth::solver {
namespace {

/// The nodes that a search may take, times the size of its model; a few seconds' work.
constexpr std::size_t kNodesTimesSize = 10'000'000;
/// A sum below this share of its terms' sizes is rounding, and counts as nothing.
constexpr long double kRounding = 1e-13;

/// The least of the Lagrangian with these prices, less what rounding may have added; minus infinity where it has none.
double lagrangian_bound(const LinearModel& model, const std::vector<Column>& columns, std::span<const double> duals,
                        bool with_costs) {
  long double bound = with_costs ? model.constant : 0;
  long double size = 0;
  const auto add = [&](long double price, double lower, double upper) {
    const long double term = price * (price > 0 ? lower : upper);
    bound += term;
    size += std::abs(term);
  };
  std::vector<double> prices(duals.begin(), duals.end());
  for (std::size_t n = 0; n < prices.size(); ++n) {
    const Row& row = model.rows[n];
    if (std::isinf(prices[n] > 0 ? row.lower : row.upper)) prices[n] = 0;
    if (prices[n] != 0) add(prices[n], row.lower, row.upper);
  }
  std::vector<long double> priced(columns.size());
  std::vector<long double> sizes(columns.size());
  for (const Entry& entry : model.entries) {
    const long double term = static_cast<long double>(entry.value) * prices[entry.row];
    priced[entry.column] += term;
    sizes[entry.column] += std::abs(term);
  }
  for (std::size_t n = 0; n < columns.size(); ++n) {
    const Column& column = columns[n];
    const long double reduced = (with_costs ? column.cost : 0) - priced[n];
    const bool is_endless = std::isinf(reduced > 0 ? column.lower : column.upper);
    if (reduced == 0 || (is_endless && std::abs(reduced) <= kRounding * (1 + sizes[n]))) continue;
    if (is_endless) return -kInfinity;
    add(reduced, column.lower, column.upper);
  }
  // The model's own numbers were rounded to doubles.
  return static_cast<double>(bound - (with_costs ? 0 : 1e-15L * size));
}

LinearModel with_elastic_rows(LinearModel model) {
  model.constant = 0;
  for (Column& column : model.columns) column.cost = 0;
  for (int row = 0; row < model.rows.size(); ++row) {
    if (model.rows[row].lower > -kInfinity) model.add(row, model.add_column({.cost = 1}), 1);
    if (model.rows[row].upper < kInfinity) model.add(row, model.add_column({.cost = 1}), -1);
  }
  return model;
}

/// A yes or no comes before a quantity, and then what is furthest from whole. -1 where all are whole.
int column_to_split(const std::vector<Column>& columns, const std::vector<double>& values) {
  int chosen = -1;
  std::pair<bool, double> best{false, 0};
  for (int n = 0; n < columns.size(); ++n) {
    const std::pair rank{columns[n].upper - columns[n].lower <= 1, std::abs(values[n] - std::round(values[n]))};
    if (!columns[n].is_integer || rank.second == 0 || rank <= best) continue;
    chosen = n;
    best = rank;
  }
  return chosen;
}

}  // namespace

VerifiedSearch::VerifiedSearch(const MipJob& job, const MipProgress& progress)
    : model_(job.model),
      progress_(progress),
      lp_(job.model),
      open_{{-kInfinity, {}}},
      least_gain_(least_gain(job.model)),
      least_(job.settings.cutoff) {
  if (!job.start.empty()) offer(job.start);
}

void VerifiedSearch::offer(std::vector<double> values) {
  for (std::size_t n = 0; n < values.size(); ++n) {
    if (model_.columns[n].is_integer) values[n] = std::round(values[n]);
  }
  if (!model_.allows(values, kSolutionTolerance) || model_.objective_of(values) >= least_) return;
  least_ = model_.objective_of(values);
  has_solution_ = true;
  progress_.on_solution(values);
}

bool VerifiedSearch::may_hold_better(double bound) const {
  if (!has_solution_) return bound < least_;
  const double size = std::abs(least_);
  return bound < least_ - std::max(least_gain_, std::min(1e-10 * size, 1e-3) + 1e-15 * size);
}

std::optional<MipStatus> VerifiedSearch::search(int nodes) {
  const std::size_t allowed = kNodesTimesSize / (1000 + model_.entries.size());
  std::size_t left = 1 + (nodes < 0 ? allowed : std::min<std::size_t>(nodes, allowed));
  for (; left > 0 && !open_.empty() && may_hold_better(open_.begin()->first); --left) {
    // Among equal bounds the newest goes first, which leads down to a solution.
    const auto node = open_.extract(std::prev(open_.upper_bound(open_.begin()->first)));
    explore(node.key(), node.mapped());
  }
  const double bound = std::min(unsettled_, open_.empty() ? kInfinity : open_.begin()->first);
  if (!may_hold_better(bound)) return has_solution_ ? MipStatus::optimal : MipStatus::infeasible;
  progress_.on_bound(bound);
  return {};
}

void VerifiedSearch::explore(double bound, const Branches& branches) {
  std::vector<Column> columns = model_.columns;
  for (const Branch& branch : branches) {
    columns[branch.column].lower = branch.lower;
    columns[branch.column].upper = branch.upper;
  }
  const std::optional<double> own = proven_bound(lp_, columns, true);
  if (!own) {
    if (!is_proven_infeasible(columns)) unsettled_ = std::min(unsettled_, bound);
    return;
  }
  bound = std::max(bound, *own);
  std::vector<double> values(lp_.values().begin(), lp_.values().end());
  for (std::size_t n = 0; n < values.size(); ++n) values[n] = std::clamp(values[n], columns[n].lower, columns[n].upper);
  offer(values);
  if (!may_hold_better(bound)) return;
  const int column = column_to_split(columns, values);
  if (column < 0) {
    unsettled_ = std::min(unsettled_, bound);
    return;
  }
  const double below = std::floor(values[column]);
  for (const Branch half : {Branch{column, columns[column].lower, below}, {column, below + 1, columns[column].upper}})
    open_.emplace(bound, branches)->second.push_back(half);
}

/// Empty where Clp finds no optimum.
std::optional<double> VerifiedSearch::proven_bound(Lp& lp, const std::vector<Column>& columns, bool with_costs) {
  for (int n = 0; n < columns.size(); ++n) {
    if (columns[n].is_integer) lp.set_bounds(n, columns[n].lower, columns[n].upper);
  }
  LpStatus status = lp.solve();
  // The dual simplex puts bounds of its own on columns that have none, and large values can reach them.
  if (status != LpStatus::optimal) status = lp.solve({}, Lp::Algorithm::primal);
  if (status != LpStatus::optimal) return {};
  return lagrangian_bound(model_, columns, lp.duals(), with_costs);
}

bool VerifiedSearch::is_proven_infeasible(const std::vector<Column>& columns) {
  if (!elastic_) elastic_.emplace(with_elastic_rows(model_));
  return proven_bound(*elastic_, columns, false).value_or(0) > kSolutionTolerance;
}

}  // namespace troth::solver
