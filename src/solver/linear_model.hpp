// A linear or mixed-integer programme as plain data. It is always minimised.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "model/deadline.hpp"

namespace troth::solver {

struct Column {
  double cost = 0;
  double lower = 0;
  double upper = kInfinity;
  bool is_integer = false;
};

struct Row {
  double lower = -kInfinity;
  double upper = kInfinity;
};

/// A coefficient in a row, where `index` is a column; or in a column, where it is a row.
struct Term {
  int index = 0;
  double value = 0;

  bool operator==(const Term&) const = default;
};

struct Entry {
  int row = 0;
  int column = 0;
  double value = 0;
};

struct LinearModel {
  std::vector<Column> columns;
  std::vector<Row> rows;
  std::vector<Entry> entries;  // in any order; those of one row and column add up
  double constant = 0;         // part of the objective
  /// For `mps_text` alone; where there are too few, numbers stand in.
  std::vector<std::string> column_names, row_names;

  int add_column(Column column, std::span<const Term> terms = {});
  int add_row(Row row, std::span<const Term> terms = {});
  void add(int row, int column, double value) { entries.push_back({row, column, value}); }
  void fix(int column, double value) { columns[column].lower = columns[column].upper = value; }

  double objective_of(std::span<const double> values) const;
  /// Whether the values keep every bound, row and integer column, to within the tolerance.
  bool allows(std::span<const double> values, double tolerance = 1e-6) const;
};

/// The entries column by column, summed and without zeros.
struct PackedColumns {
  explicit PackedColumns(const LinearModel& model);
  std::vector<int> starts;  // one more than there are columns
  std::vector<int> rows;
  std::vector<double> values;
};

/// Free-format MPS. Names are made safe for it, and distinct.
std::string mps_text(const LinearModel& model);

}  // namespace troth::solver
