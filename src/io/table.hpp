// A table as its file has it: a header and rows of text, before any of it is understood.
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

  /// `number` is the row as a spreadsheet would show it. Missing cells are blank; there must be no extra ones.
  void add_row(std::size_t number, const std::vector<std::string>& cells);

  const std::string& file() const { return file_; }
  const std::vector<std::string>& header() const { return header_; }
  std::size_t header_row() const { return header_row_; }
  std::size_t rows() const { return numbers_.size(); }
  std::size_t number_of(std::size_t row) const { return numbers_[row]; }
  std::string_view cell(std::size_t row, std::size_t column) const {
    const std::size_t at = row * header_.size() + column;
    return {text_.data() + bounds_[at], bounds_[at + 1] - bounds_[at]};
  }

 private:
  std::string file_;
  std::vector<std::string> header_;
  std::size_t header_row_ = 1;
  std::string text_;  // every cell, end to end
  std::vector<std::size_t> bounds_{0};
  std::vector<std::size_t> numbers_;
};

/// By name: "stock", "lanes", ...
using Tables = std::map<std::string, Table, std::less<>>;

/// Reads the tables that a folder has. What can't be read is added to `findings`.
Tables read_tables(const std::string& data, std::vector<Finding>& findings);
/// Reads one file, in the same way.
Table read_table(const std::string& file, std::vector<Finding>& findings);

bool has_errors(const std::vector<Finding>& findings);

}  // namespace troth::io
