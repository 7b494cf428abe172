// Finds a grid's header, and which of a table's columns each title means.
#pragma once

#include "io/files/grid.hpp"
#include "io/tables/synonyms.hpp"
#include "troth/model.hpp"

namespace troth::io {

struct Header {
  struct Column {
    const ColumnSchema* schema = nullptr;
    std::size_t at = 0;
    std::string unit;  // of its bare numbers, where it holds lengths of time
  };

  std::size_t number = 0;     // the row as a spreadsheet shows it; 0 where the titles stand apart from the rows
  std::size_t first_row = 0;  // the grid's first row of data
  std::vector<std::string> titles;
  std::vector<Column> columns;  // only details (a lot, a line) may have more than one
  /// In a wide table, the columns whose titles are periods. Each holds the quantity or the limit.
  std::vector<Column> periods;
  bool is_complete = false;  // it has every required column
  std::vector<Finding> findings;

  const Column* find(std::string_view name) const;
};

Header find_header(const Grid& grid, const Spelling& spelling);

}  // namespace troth::io
