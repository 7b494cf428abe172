#include "solver/reduced_model.hpp"

#include <algorithm>
#include <cmath>

namespace troth::solver {
namespace {

constexpr double kFixingTolerance = 1e-9;

struct RowActivity {
  double fixed = 0;
  double least = 0, most = 0;  // of the free columns
  int free = 0;
};

std::vector<RowActivity> activities(std::size_t rows, const PackedColumns& packed, const std::vector<Column>& columns) {
  std::vector<RowActivity> all(rows);
  for (std::size_t n = 0; n < columns.size(); ++n) {
    const Column& column = columns[n];
    if (column.lower == 0 && column.upper == 0) continue;
    for (int at = packed.starts[n]; at < packed.starts[n + 1]; ++at) {
      RowActivity& row = all[packed.rows[at]];
      const double value = packed.values[at];
      if (column.lower == column.upper) {
        row.fixed += value * column.lower;
        continue;
      }
      row.least += value * (value > 0 ? column.lower : column.upper);
      row.most += value * (value > 0 ? column.upper : column.lower);
      ++row.free;
    }
  }
  return all;
}

/// Narrows the column by a row that it alone is free in, or that leaves its columns no choice.
void narrow(Column& column, double value, const Row& row, const RowActivity& activity) {
  const double lower = row.lower - activity.fixed;
  const double upper = row.upper - activity.fixed;
  if (activity.free == 1) {
    double least = (value > 0 ? lower : upper) / value;
    double most = (value > 0 ? upper : lower) / value;
    if (column.is_integer) std::tie(least, most) = std::pair(std::ceil(least - 1e-6), std::floor(most + 1e-6));
    column.lower = std::clamp(least, column.lower, column.upper);
    column.upper = std::clamp(most, column.lower, column.upper);
    if (column.upper - column.lower < kFixingTolerance) column.upper = column.lower;
  } else if (activity.least >= upper - kFixingTolerance) {
    column.lower = column.upper = value > 0 ? column.lower : column.upper;
  } else if (activity.most <= lower + kFixingTolerance) {
    column.lower = column.upper = value > 0 ? column.upper : column.lower;
  }
}

}  // namespace

ReducedModel::ReducedModel(const LinearModel& whole, const PackedColumns& packed, std::vector<Column> columns) {
  constexpr int kMostPasses = 12;
  std::vector<RowActivity> rows = activities(whole.rows.size(), packed, columns);
  for (int pass = 0, changes = 1; pass < kMostPasses && changes > 0; ++pass) {
    changes = 0;
    for (std::size_t n = 0; n < columns.size(); ++n) {
      Column& column = columns[n];
      const Column was = column;
      for (int at = packed.starts[n]; at < packed.starts[n + 1] && column.lower < column.upper; ++at) {
        narrow(column, packed.values[at], whole.rows[packed.rows[at]], rows[packed.rows[at]]);
      }
      changes += static_cast<int>(column.lower != was.lower || column.upper != was.upper);
    }
    if (changes > 0) rows = activities(whole.rows.size(), packed, columns);
  }
  std::vector<int> row_of(rows.size(), -1);
  for (std::size_t n = 0; n < rows.size(); ++n) {
    const Row left{whole.rows[n].lower - rows[n].fixed, whole.rows[n].upper - rows[n].fixed};
    if (rows[n].least >= left.lower - 1e-6 && rows[n].most <= left.upper + 1e-6) continue;
    row_of[n] = model.add_row(left);
    is_infeasible = is_infeasible || rows[n].free == 0;
  }
  model.constant = whole.constant;
  for (int n = 0; n < columns.size(); ++n) {
    fixed_.push_back(columns[n].lower);
    if (columns[n].lower == columns[n].upper) {
      model.constant += columns[n].cost * columns[n].lower;
      continue;
    }
    kept.push_back(n);
    const int column = model.add_column(columns[n]);
    for (int at = packed.starts[n]; at < packed.starts[n + 1]; ++at) {
      if (row_of[packed.rows[at]] >= 0) model.add(row_of[packed.rows[at]], column, packed.values[at]);
    }
  }
  if (model.columns.empty()) model.add_column({.upper = 0});  // solvers want one
}

std::vector<double> ReducedModel::part_of(std::span<const double> whole) const {
  std::vector<double> part(model.columns.size());
  for (std::size_t n = 0; n < kept.size(); ++n) part[n] = whole[kept[n]];
  return part;
}

std::vector<double> ReducedModel::whole_of(std::span<const double> part) const {
  std::vector<double> whole = fixed_;
  for (std::size_t n = 0; n < kept.size(); ++n) whole[kept[n]] = part[n];
  return whole;
}

}  // namespace troth::solver
