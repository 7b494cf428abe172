#include "io/tables/table.hpp"

#include <algorithm>

#include "model/invariant.hpp"

namespace troth::io {

void Table::add_row(std::size_t number, const std::vector<std::string>& cells, std::size_t wide_column) {
  TROTH_ASSERT(cells.size() <= header_.size());
  if (!wide_titles_.empty()) wide_columns_.push_back(wide_column);
  numbers_.push_back(number);
  for (std::size_t column = 0; column < header_.size(); ++column) {
    if (column < cells.size()) text_ += cells[column];
    bounds_.push_back(text_.size());
  }
}

void Table::set_titles(std::vector<std::string> titles, std::vector<std::string> wide_titles) {
  titles_ = std::move(titles);
  wide_titles_ = std::move(wide_titles);
}

std::size_t Table::column(std::string_view name) const {
  return std::find(header_.begin(), header_.end(), name) - header_.begin();
}

const std::string& Table::title_of(std::size_t row, std::size_t column) const {
  if (column < titles_.size()) return titles_[column];
  return wide_titles_.empty() ? header_[column] : wide_titles_[wide_columns_[row]];
}

void conclude(std::vector<Finding>& findings, bool is_strict) {
  std::stable_partition(findings.begin(), findings.end(),
                        [](const Finding& finding) { return finding.kind == Finding::Kind::doubt; });
  for (Finding& finding : findings) finding.is_error |= is_strict && finding.kind == Finding::Kind::set_aside;
}

bool has_errors(const std::vector<Finding>& findings) {
  return std::any_of(findings.begin(), findings.end(), [](const Finding& finding) { return finding.is_error; });
}

}  // namespace troth::io
