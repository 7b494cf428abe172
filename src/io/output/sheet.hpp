// Results as plain tables, and the files that planners open them in.
#pragma once

#include <cstdint>
#include <map>
#include <span>
#include <string>
#include <vector>

namespace troth::io {

struct Sheet {
  /// How a workbook stores a column's cells. A cell that does not fit its column's type is stored as text.
  enum Type : std::uint8_t { text, number, money, date };
  struct Column {
    std::string title;
    Type type = text;
    std::string note;  // a workbook shows it as a comment on the title
  };

  std::string name;
  std::vector<Column> columns;
  std::vector<std::vector<std::string>> rows;  // numbers like 1200.5, dates like 2027-03-05 or 2027-03-05T14:00
};

/// A chain's `settings.spelling`.
using SettingTexts = std::map<std::string, std::string>;

/// UTF-8, with a byte-order mark where Excel needs one. Text that a spreadsheet would run as a formula gets an
/// apostrophe before it, which reading takes off again. Under decimal_mark = comma, numbers have that mark, and
/// semicolons stand between the cells.
std::string csv_text(const Sheet& sheet, const SettingTexts& settings = {});
/// An xlsx file. Throws InputError for more rows or longer text than a workbook holds.
std::string workbook_bytes(std::span<const Sheet> sheets);

/// NAME.xlsx gets a workbook and NAME.csv the first sheet; any other path is a folder, with a CSV file for each sheet.
/// Nothing is replaced until everything has been written.
void write_sheets(const std::string& path, std::span<const Sheet> sheets, const SettingTexts& settings = {});
/// Throws InputError where `write_sheets` is bound to fail, or would replace one of the `inputs` (files or folders).
void require_sheets_writable(const std::string& path, std::span<const std::string> inputs = {});

}  // namespace troth::io
