// Columns that line up on a terminal.
#pragma once

#include <string>
#include <vector>

#include "troth/model.hpp"

namespace troth::report {

class TextTable {
 public:
  /// A title that starts with '>' is aligned to the right, as are its cells.
  explicit TextTable(std::vector<std::string> titles);
  void add(std::vector<std::string> cells);
  bool empty() const { return rows_.size() == 1; }
  std::string text(std::size_t indent = 0) const;

 private:
  std::vector<std::vector<std::string>> rows_;
  std::vector<bool> to_right_;
};

/// The columns that UTF-8 text takes on a terminal; East Asian characters take two.
std::size_t display_width(std::string_view text);
/// The text with spaces after it, up to `width` columns.
std::string padded(std::string_view text, std::size_t width);
/// "12,345.60".
std::string money_text(Money amount);
/// "191,487".
std::string count_text(std::int64_t count);
/// "69.9%"; "-" where the whole is zero.
std::string percent_text(double part, double whole);
/// The total, then each part that is not zero.
std::string cost_text(const Cost& cost);

}  // namespace troth::report
