// The tables and their columns.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace troth::io {

struct ColumnSchema {
  /// A `detail` tells apart rows that are otherwise alike. `days` are weekdays or dates. A `span` is a whole number of
  /// periods, and a `share` may be a percentage.
  enum Kind : std::uint8_t { text, word, detail, period, days, amount, money, integer, duration, span, share };

  std::string name;
  Kind kind = text;
  bool required = false;
  std::string meaning;
  bool has_default = false;  // it is required, yet a row that lacks it can often be read

  bool holds_numbers() const { return kind >= amount; }
};

struct TableSchema {
  std::string name;
  std::vector<ColumnSchema> columns;
  /// Columns of an ERP's export that say how much of a row counts. They are folded into its quantity on reading.
  std::vector<ColumnSchema> qualifiers;

  /// A column or a qualifier.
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

}  // namespace troth::io
