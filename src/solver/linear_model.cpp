#include "solver/linear_model.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>

namespace troth::solver {

int LinearModel::add_column(Column column, std::span<const Term> terms) {
  const int index = static_cast<int>(columns.size());
  columns.push_back(column);
  for (const Term& term : terms) add(term.index, index, term.value);
  return index;
}

int LinearModel::add_row(Row row, std::span<const Term> terms) {
  const int index = static_cast<int>(rows.size());
  rows.push_back(row);
  for (const Term& term : terms) add(index, term.index, term.value);
  return index;
}

double LinearModel::objective_of(std::span<const double> values) const {
  double total = constant;
  for (std::size_t n = 0; n < columns.size(); ++n) total += columns[n].cost * values[n];
  return total;
}

bool LinearModel::allows(std::span<const double> values, double tolerance) const {
  if (values.size() != columns.size()) return false;
  const auto inside = [&](double value, double lower, double upper) {
    const double slack = tolerance + 1e-12 * std::abs(value);
    return value >= lower - slack && value <= upper + slack;
  };
  for (std::size_t n = 0; n < columns.size(); ++n) {
    if (!inside(values[n], columns[n].lower, columns[n].upper)) return false;
    if (columns[n].is_integer && std::abs(values[n] - std::round(values[n])) > tolerance) return false;
  }
  std::vector<double> sums(rows.size());
  for (const Entry& entry : entries) sums[entry.row] += entry.value * values[entry.column];
  for (std::size_t n = 0; n < rows.size(); ++n) {
    if (!inside(sums[n], rows[n].lower, rows[n].upper)) return false;
  }
  return true;
}

PackedColumns::PackedColumns(const LinearModel& model) : starts(model.columns.size() + 1) {
  std::vector<int> ends(model.columns.size() + 1);
  for (const Entry& entry : model.entries) ++ends[entry.column + 1];
  std::partial_sum(ends.begin(), ends.end(), ends.begin());
  std::vector<Term> terms(model.entries.size());
  for (const Entry& entry : model.entries) terms[ends[entry.column]++] = {entry.row, entry.value};
  rows.reserve(terms.size());
  values.reserve(terms.size());
  auto term = terms.begin();
  for (std::size_t column = 0; column < model.columns.size(); ++column) {
    const auto end = terms.begin() + ends[column];
    std::sort(term, end, [](const Term& a, const Term& b) { return a.index < b.index; });
    while (term != end) {
      Term sum{term->index, 0};
      for (; term != end && term->index == sum.index; ++term) sum.value += term->value;
      if (sum.value == 0) continue;
      rows.push_back(sum.index);
      values.push_back(sum.value);
    }
    starts[column + 1] = static_cast<int>(rows.size());
  }
}

}  // namespace troth::solver
