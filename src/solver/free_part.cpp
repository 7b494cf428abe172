#include "solver/free_part.hpp"

#include <cmath>

namespace troth::solver {
namespace {

constexpr double kRowTolerance = 1e-6;

/// What is left of each row once the fixed columns are taken out.
struct Remainder {
  explicit Remainder(const LinearModel& whole)
      : columns(whole.columns), rows(whole.rows), packed(whole), counts(rows.size()), index_sums(rows.size()) {
    for (int column = 0; column < columns.size(); ++column) {
      for (int at = packed.starts[column]; at < packed.starts[column + 1]; ++at) {
        ++counts[packed.rows[at]];
        index_sums[packed.rows[at]] += column;
      }
    }
  }

  /// Takes a fixed column out of its rows, and adds to `lonely` those that it leaves with one column.
  void take_out(int column, std::vector<int>& lonely) {
    for (int at = packed.starts[column]; at < packed.starts[column + 1]; ++at) {
      const int row = packed.rows[at];
      rows[row].lower -= packed.values[at] * columns[column].lower;
      rows[row].upper -= packed.values[at] * columns[column].lower;
      index_sums[row] -= column;
      if (--counts[row] == 1) lonely.push_back(row);
    }
  }

  double coefficient(int row, int column) const {
    const auto begin = packed.rows.begin();
    return packed
        .values[std::lower_bound(begin + packed.starts[column], begin + packed.starts[column + 1], row) - begin];
  }

  std::vector<Column> columns;
  std::vector<Row> rows;
  PackedColumns packed;
  std::vector<int> counts;
  std::vector<std::int64_t> index_sums;  // of a row's free columns: with one left, that column
};

}  // namespace

FreePart::FreePart(const LinearModel& whole) : fixed_(whole.columns.size()) {
  Remainder rest(whole);
  const auto is_fixed = [&](int column) { return rest.columns[column].lower == rest.columns[column].upper; };
  std::vector<int> lonely;
  for (int column = 0; column < fixed_.size(); ++column) {
    if (is_fixed(column)) rest.take_out(column, lonely);
  }
  // A row with one free column bounds it. Only a bound that fixes it is used: a closed site closes its lanes.
  while (!lonely.empty()) {
    const int row = lonely.back();
    lonely.pop_back();
    if (rest.counts[row] != 1) continue;
    const auto index = static_cast<int>(rest.index_sums[row]);
    Column& column = rest.columns[index];
    const double weight = rest.coefficient(row, index);
    const double lower = std::max(column.lower, (weight > 0 ? rest.rows[row].lower : rest.rows[row].upper) / weight);
    const double upper = std::min(column.upper, (weight > 0 ? rest.rows[row].upper : rest.rows[row].lower) / weight);
    if (lower != upper || (column.is_integer && lower != std::round(lower))) continue;
    column.lower = column.upper = lower;
    rest.take_out(index, lonely);
  }
  std::vector<int> new_rows(rest.rows.size());
  for (int row = 0; row < rest.rows.size(); ++row) {
    if (rest.counts[row] > 0) {
      new_rows[row] = model.add_row(rest.rows[row]);
    } else if (rest.rows[row].lower > kRowTolerance || rest.rows[row].upper < -kRowTolerance) {
      is_infeasible = true;
    }
  }
  model.constant = whole.constant;
  for (int column = 0; column < fixed_.size(); ++column) {
    if (is_fixed(column)) {
      fixed_[column] = rest.columns[column].lower;
      model.constant += rest.columns[column].cost * fixed_[column];
      continue;
    }
    origins_.push_back(column);
    const int index = model.add_column(rest.columns[column]);
    for (int at = rest.packed.starts[column]; at < rest.packed.starts[column + 1]; ++at) {
      model.add(new_rows[rest.packed.rows[at]], index, rest.packed.values[at]);
    }
  }
}

std::vector<double> FreePart::part_of(std::span<const double> whole_values) const {
  std::vector<double> values;
  if (whole_values.size() != fixed_.size()) return values;
  values.reserve(origins_.size());
  for (const int column : origins_) values.push_back(whole_values[column]);
  return values;
}

std::vector<double> FreePart::whole_of(std::span<const double> part_values) const {
  std::vector<double> values = fixed_;
  for (std::size_t n = 0; n < origins_.size(); ++n) values[origins_[n]] = part_values[n];
  return values;
}

}  // namespace troth::solver
