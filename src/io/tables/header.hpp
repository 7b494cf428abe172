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
  std::vector<Column> columns;  // a detail (a lot, a line, a status) or `blocked` may have several
  /// In a wide table, the columns whose titles are periods. Each holds the quantity or the limit.
  std::vector<Column> periods;
  std::vector<std::size_t> unread;  // the columns that have a title, but are not read
  bool is_complete = false;         // it has every column that it needs
  bool uses_defaults = false;       // it leaves out a required column that has a default
  bool has_nested_lines = false;    // as in "BoM Lines/Component": each bill's first row alone names its item
  std::vector<Finding> findings;

  const Column* find(std::string_view name) const;
};

Header find_header(const Grid& grid, const Spelling& spelling);

}  // namespace troth::io
