// The tables and their columns.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace troth::io {

struct ColumnSchema {
  /// A `detail` tells apart rows that are otherwise alike. A `span` is a whole number of periods.
  enum Kind : std::uint8_t { text, word, detail, period, amount, money, integer, duration, span };

  std::string name;
  Kind kind = text;
  bool required = false;
  std::string meaning;

  bool holds_numbers() const { return kind >= amount; }
};

struct TableSchema {
  std::string name;
  std::vector<ColumnSchema> columns;

  const ColumnSchema* find(std::string_view column) const;
  /// The column that may be spread over one column a period; null where the table can't be wide.
  const ColumnSchema* wide_column() const;
  /// "site, kind, fixed_cost".
  std::string column_list() const;
};

/// The tables of DATA.
const std::vector<TableSchema>& schemas();
/// Also "orders", which has the columns of "demand", and a plan's "moves" and "deliveries".
const TableSchema& schema_of(std::string_view table);
/// The number of an order's line. It becomes part of the id as the file is read.
const ColumnSchema& line_column();

}  // namespace troth::io
