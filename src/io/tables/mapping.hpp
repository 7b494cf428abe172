// How each sheet and column of an upload is understood, for a user to check.
#pragma once

#include "io/tables/sources.hpp"

namespace troth::io {

struct SheetMapping {
  struct Column {
    std::string title;
    std::string column;      // Troth's name for it; blank where it is not read
    bool is_period = false;  // its title is a period, and its cells are `column` for that period
    std::vector<std::string> examples;
  };

  std::string file;
  std::string sheet;
  std::string source;     // the value of table.TABLE that picks it
  std::string table;      // blank where it is not read
  bool is_guess = false;  // it is read as that table only once table.TABLE says so
  std::size_t rows = 0;
  std::vector<Column> columns;
};

/// With `guesses`, a sheet that is not read gets the table that its name and its columns fit best, if any.
std::vector<SheetMapping> map_sheets(const Upload& upload, const UploadedTables& read, bool guesses);

}  // namespace troth::io
