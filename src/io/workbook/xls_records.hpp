// What FreeXL does not give of an xls file: formulas' saved values, errors, merged cells, hidden sheets, and numbers
// whose format makes them a duration or a padded code. Without these, such cells would be misread silently.
#pragma once

#include <map>

#include "io/files/grid.hpp"

namespace troth::io {

struct XlsSheetNotes {
  struct Cell {
    std::string text;
    bool is_number = false;
  };
  bool is_hidden = false;
  std::vector<Grid::Merge> merges;
  std::map<std::pair<std::size_t, std::size_t>, Cell> cells;  // by row and column, both from 0
};

/// One for each worksheet. Throws InputError for a file whose sectors or records do not hang together.
std::vector<XlsSheetNotes> read_xls_notes(const std::string& file, std::string_view bytes);

[[noreturn]] void reject_xls(const std::string& file);

}  // namespace troth::io
