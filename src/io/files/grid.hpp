// The cells of a text file, a sheet or a JSON list, before anything is known of its header.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace troth::io {

/// Cells that hold no value are given these texts, in the style of a spreadsheet's own errors.
inline constexpr std::string_view kUncalculated = "#UNCALCULATED!";
inline constexpr std::string_view kNested = "#NESTED!";

/// Holds only the rows that are not blank.
class Grid {
 public:
  enum Format : std::uint8_t { commas, other_separator, workbook, json };
  enum Mark : std::uint8_t {
    stored_number = 1,  // the file has it as a number, so its point is a decimal point
    merged = 2,         // a copy of the cell above, with which it is merged
  };
  /// Cells of one column that are shown as one. Rows are numbered as in `put`.
  struct Merge {
    std::size_t first_row = 0;
    std::size_t last_row = 0;
    std::size_t column = 0;
  };

  /// The limits on cells and text are for a whole file, so a sheet's count starts from that of the sheet `before` it.
  Grid(std::string file_name, Format file_format, std::string sheet_name = "", const Grid* before = nullptr);

  /// Cells come in reading order; `row` counts from 1 and `column` from 0. Trims and composes the text.
  /// Throws InputError beyond a limit of input_limits.hpp.
  void put(std::size_t row, std::size_t column, std::string_view text, std::uint8_t marks = 0);
  /// Records that the row has this many cells, the blank ones at its end included.
  void pad(std::size_t row, std::size_t width);
  /// Copies the top cell of each merge to the others.
  void spread(const std::vector<Merge>& merges);

  /// For findings: "plan.xlsx, sheet Stock".
  std::string place() const;
  std::size_t rows() const { return numbers_.size(); }
  std::size_t number_of(std::size_t row) const { return numbers_[row]; }
  std::size_t width(std::size_t row) const { return firsts_[row + 1] - firsts_[row]; }
  std::string_view cell(std::size_t row, std::size_t column) const {
    if (column >= width(row)) return {};
    const std::size_t at = firsts_[row] + column;
    return {text_.data() + bounds_[at], bounds_[at + 1] - bounds_[at]};
  }
  bool has(std::size_t row, std::size_t column, Mark mark) const {
    return column < width(row) && (marks_[firsts_[row] + column] & mark) != 0;
  }
  /// The row's cells, up to its last that is not blank.
  std::vector<std::string> cells(std::size_t row) const;

  std::string file;
  Format format;
  std::string sheet;
  bool is_hidden = false;
  std::vector<std::string> titles;  // where the format keeps them apart from the rows

 private:
  std::size_t cells_before_ = 0;
  std::size_t text_before_ = 0;
  std::string text_;  // every cell, end to end
  std::vector<std::uint32_t> bounds_{0};
  std::vector<std::uint8_t> marks_;
  std::vector<std::uint32_t> firsts_{0};  // each row's first cell
  std::vector<std::uint32_t> numbers_;
};

}  // namespace troth::io
