// Counts the rows that one warning is about, so that a long export gives a short report.
#pragma once

#include <map>

#include "troth/model.hpp"

namespace troth::io {

class RowCount {
 public:
  /// `number` is the row as a spreadsheet shows it. The cells of one row count once.
  void add(std::size_t number);
  std::size_t count() const { return count_; }
  std::size_t first() const { return firsts_.front(); }
  /// "row 3", or "rows 3, 4, 9 and 12 more".
  std::string text() const;

 private:
  std::vector<std::size_t> firsts_;
  std::size_t last_ = 0;
  std::size_t count_ = 0;
};

/// The rows of one file that are no data, or that no longer count, by kind.
class SkippedRows {
 public:
  /// `is_layout` is for what holds no record at all, such as a ruled line.
  void add(std::string_view kind, std::size_t number, bool is_layout = false);
  /// Adds one warning for all of them, if there are any.
  void report(const std::string& file, std::vector<Finding>& findings) const;

 private:
  std::map<std::string, RowCount, std::less<>> kinds_;
  bool has_records_ = false;
};

}  // namespace troth::io
