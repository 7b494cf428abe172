// The tables and their columns.
#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace troth::io {

struct ColumnSchema {
  std::string name;
  bool required = false;
  std::string meaning;
};

struct TableSchema {
  std::string name;
  std::vector<ColumnSchema> columns;
};

const std::vector<TableSchema>& schemas();
/// A file of orders has the columns of "demand".
const TableSchema& schema_of(std::string_view table);

}  // namespace troth::io
