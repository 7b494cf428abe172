// A header and rows of text. All that depends on the file (its encoding, titles, decimal mark, order of day and month,
// cell types) has been resolved, so a table means the same wherever it is stored.
#pragma once

#include <cstdint>
#include <map>
#include <string>
#include <string_view>
#include <vector>

#include "troth/model.hpp"

namespace troth::io {

class Table {
 public:
  Table() = default;
  Table(std::string file, std::vector<std::string> header, std::size_t header_row = 1)
      : file_(std::move(file)), header_(std::move(header)), header_row_(header_row) {}

  /// `number` is the row as a spreadsheet would show it. Missing cells are blank.
  void add_row(std::size_t number, const std::vector<std::string>& cells, std::size_t wide_column = 0);
  /// What the file calls the columns, for findings. In a wide file the last two, a period and its value, have instead
  /// the title of each row's `wide_column`.
  void set_titles(std::vector<std::string> titles, std::vector<std::string> wide_titles);
  const std::string& title_of(std::size_t row, std::size_t column) const;

  const std::string& file() const { return file_; }
  const std::vector<std::string>& header() const { return header_; }
  /// The column's place; the number of columns where there is none of that name.
  std::size_t column(std::string_view name) const;
  std::size_t header_row() const { return header_row_; }
  std::size_t rows() const { return numbers_.size(); }
  std::size_t number_of(std::size_t row) const { return numbers_[row]; }
  std::string_view cell(std::size_t row, std::size_t column) const {
    const std::size_t at = row * header_.size() + column;
    return {text_.data() + bounds_[at], bounds_[at + 1] - bounds_[at]};
  }

  bool is_blank = false;        // its file or sheet has not even a header, as after an export that failed
  bool repeats_orders = false;  // it is laid out to give an order's id on each of its lines

 private:
  std::string file_;
  std::vector<std::string> header_;
  std::size_t header_row_ = 1;
  std::string text_;  // every cell, end to end
  std::vector<std::size_t> bounds_{0};
  std::vector<std::size_t> numbers_;
  std::vector<std::string> titles_;
  std::vector<std::string> wide_titles_;
  std::vector<std::uint32_t> wide_columns_;
};

/// By name: "stock", "lanes", ...
using Tables = std::map<std::string, Table, std::less<>>;

bool has_errors(const std::vector<Finding>& findings);
/// Puts the doubts first, and where `is_strict` makes an error of each warning about rows set aside.
void conclude(std::vector<Finding>& findings, bool is_strict);

}  // namespace troth::io
