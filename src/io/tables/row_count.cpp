#include "io/tables/row_count.hpp"

#include <fmt/core.h>

#include <utility>

namespace troth::io {

void RowCount::add(std::size_t number) {
  constexpr std::size_t kMostListed = 3;
  if (std::exchange(last_, number) == number && count_ > 0) return;
  if (count_++ < kMostListed) firsts_.push_back(number);
}

std::string RowCount::text() const {
  std::string text = count_ == 1 ? "row " : "rows ";
  for (std::size_t n = 0; n < firsts_.size(); ++n) text += fmt::format("{}{}", n == 0 ? "" : ", ", firsts_[n]);
  return count_ > firsts_.size() ? fmt::format("{} and {} more", text, count_ - firsts_.size()) : text;
}

void SkippedRows::add(std::string_view kind, std::size_t number, bool is_layout) {
  auto found = kinds_.find(kind);
  if (found == kinds_.end()) found = kinds_.emplace(kind, RowCount()).first;
  found->second.add(number);
  has_records_ |= !is_layout;
}

void SkippedRows::report(const std::string& file, std::vector<Finding>& findings) const {
  if (kinds_.empty()) return;
  std::size_t total = 0;
  std::string list;
  for (const auto& [kind, rows] : kinds_) {
    total += rows.count();
    list += fmt::format("{}{} ({})", list.empty() ? "" : "; ", kind, rows.text());
  }
  findings.push_back(
      {false, file, 0, "", fmt::format("{} {} skipped: {}", total, total == 1 ? "row is" : "rows are", list),
       "Correct any that should count.", has_records_ ? Finding::Kind::set_aside : Finding::Kind::other});
}

}  // namespace troth::io
