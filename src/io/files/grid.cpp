#include "io/files/grid.hpp"

#include <algorithm>
#include <map>

#include "io/files/input_limits.hpp"
#include "io/text/text.hpp"
#include "troth/model.hpp"

namespace troth::io {

Grid::Grid(std::string file_name, Format file_format, std::string sheet_name, const Grid* before)
    : file(std::move(file_name)), format(file_format), sheet(std::move(sheet_name)) {
  if (before == nullptr) return;
  cells_before_ = before->cells_before_ + before->marks_.size();
  text_before_ = before->text_before_ + before->text_.size();
}

void Grid::put(std::size_t row, std::size_t column, std::string_view text, std::uint8_t marks) {
  text = trimmed(text);
  if (text.empty()) return;
  if (row > kMostTableRows) reject_size(place(), kMostTableRows, "rows");
  if (column >= kMostColumns) reject_size(place(), kMostColumns, "columns");
  if (numbers_.empty() || row > numbers_.back()) {
    numbers_.push_back(row);
    firsts_.push_back(firsts_.back());
  } else if (row < numbers_.back() || column < width(rows() - 1)) {
    throw InputError(
        {{.file = place(), .row = row, .message = "its cells are out of order", .mend = "Save it again."}});
  }
  pad(row, column);
  text_ += is_ascii(text) ? text : std::string_view(composed(text));
  if (text_before_ + text_.size() > kMostFileBytes) reject_size(file, kMostFileBytes, "bytes of text");
  bounds_.push_back(text_.size());
  marks_.push_back(marks);
  ++firsts_.back();
}

void Grid::pad(std::size_t row, std::size_t width) {
  if (numbers_.empty() || numbers_.back() != row) return;
  const std::size_t cells = firsts_[rows() - 1] + std::min(width, kMostColumns);
  if (cells_before_ + cells > kMostCells) reject_size(file, kMostCells, "cells");
  if (cells <= marks_.size()) return;
  bounds_.resize(cells + 1, text_.size());
  marks_.resize(cells);
  firsts_.back() = cells;
}

void Grid::spread(const std::vector<Merge>& merges) {
  if (merges.empty()) return;
  std::multimap<std::size_t, const Merge*> by_first_row;
  for (const Merge& merge : merges) by_first_row.emplace(merge.first_row, &merge);
  Grid result(file, format, sheet);
  result.is_hidden = is_hidden;
  result.cells_before_ = cells_before_;
  result.text_before_ = text_before_;
  struct Top {
    std::size_t row = 0;
    std::size_t last_number = 0;
  };
  std::vector<Top> tops;  // by column, while a merge lasts
  for (std::size_t row = 0; row < rows(); ++row) {
    while (!tops.empty() && tops.back().last_number < numbers_[row]) tops.pop_back();
    for (std::size_t column = 0; column < std::max(width(row), tops.size()); ++column) {
      const bool is_covered = column < tops.size() && tops[column].last_number >= numbers_[row];
      const std::size_t from = is_covered ? tops[column].row : row;
      result.put(numbers_[row], column, cell(from, column),
                 (has(from, column, stored_number) ? stored_number : 0) | (is_covered ? merged : 0));
    }
    for (auto [at, end] = by_first_row.equal_range(numbers_[row]); at != end; ++at) {
      const Merge& merge = *at->second;
      if (cell(row, merge.column).empty()) continue;
      tops.resize(std::max(tops.size(), merge.column + 1));
      tops[merge.column] = {row, merge.last_row};
    }
  }
  *this = std::move(result);
}

std::string Grid::place() const {
  return sheet.empty() ? file : file + (format == json ? ", list " : ", sheet ") + sheet;
}

std::vector<std::string> Grid::cells(std::size_t row) const {
  std::vector<std::string> texts;
  for (std::size_t column = 0; column < width(row); ++column) texts.emplace_back(cell(row, column));
  while (!texts.empty() && texts.back().empty()) texts.pop_back();
  return texts;
}

}  // namespace troth::io
