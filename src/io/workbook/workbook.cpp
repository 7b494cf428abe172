#include "io/workbook/workbook.hpp"

#include <fmt/core.h>

#include "io/files/input_limits.hpp"
#include "io/text/values.hpp"

namespace troth::io {

Grid& add_sheet(std::vector<Grid>& sheets, const std::string& file, std::string_view name) {
  if (sheets.size() >= kMostSheets) reject_size(file, kMostSheets, "sheets");
  Grid sheet(file, Grid::workbook, composed(name), sheets.empty() ? nullptr : &sheets.back());
  return sheets.emplace_back(std::move(sheet));
}

std::string shown_number(std::string_view stored) {
  const std::optional<double> value = is_digits(stored) ? std::nullopt : plain_number(stored);
  return value ? fmt::format("{:.15g}", *value + 0.0) : std::string(stored);
}

}  // namespace troth::io
