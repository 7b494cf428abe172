#include "report/text_table.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

#include "io/plans/plan_json.hpp"
#include "model/names.hpp"

namespace troth::report {
namespace {

std::string with_commas(std::string digits) {
  const std::size_t first = digits.starts_with('-') ? 1 : 0;
  for (std::size_t at = std::min(digits.find('.'), digits.size()); at > first + 3; at -= 3)
    digits.insert(at - 3, 1, ',');
  return digits;
}

}  // namespace

TextTable::TextTable(std::vector<std::string> titles) {
  for (std::string& title : titles) {
    to_right_.push_back(title.starts_with('>'));
    if (to_right_.back()) title.erase(0, 1);
  }
  rows_.push_back(std::move(titles));
}

void TextTable::add(std::vector<std::string> cells) {
  cells.resize(to_right_.size());
  for (std::string& cell : cells) cell = printable(cell);
  rows_.push_back(std::move(cells));
}

std::string TextTable::text(std::size_t indent) const {
  std::vector<std::size_t> widths(to_right_.size());
  for (const auto& row : rows_) {
    for (std::size_t n = 0; n < row.size(); ++n) widths[n] = std::max(widths[n], display_width(row[n]));
  }
  std::string out;
  for (const auto& row : rows_) {
    std::string line(indent, ' ');
    for (std::size_t n = 0; n < row.size(); ++n) {
      if (to_right_[n]) line.append(widths[n] - display_width(row[n]), ' ');
      line += to_right_[n] ? row[n] : padded(row[n], widths[n]);
      line += "  ";
    }
    out += line.substr(0, line.find_last_not_of(' ') + 1) + '\n';
  }
  return out;
}

std::size_t display_width(std::string_view text) {
  std::size_t width = 0;
  for (const char c : text) {
    const auto byte = static_cast<unsigned char>(c);
    // By the first byte: U+3000 to U+DFFF hold kana, ideographs and Hangul; beyond U+FFFF most are wide too.
    if ((byte & 0xC0U) != 0x80U) width += (byte >= 0xE3 && byte <= 0xED) || byte >= 0xF0 ? 2 : 1;
  }
  return width;
}

std::string padded(std::string_view text, std::size_t width) {
  return std::string(text) + std::string(width - std::min(width, display_width(text)), ' ');
}

std::string money_text(Money amount) {
  return with_commas(fmt::format("{:.2f}", std::abs(amount) < 0.005 ? 0 : amount));
}

std::string count_text(std::int64_t count) { return with_commas(std::to_string(count)); }

std::string percent_text(double part, double whole) {
  return whole == 0 ? "-" : fmt::format("{:.1f}%", 100 * part / whole);
}

std::string cost_text(const Cost& cost) {
  TextTable table({"Cost", ">" + money_text(cost.total())});
  for (const auto& [name, amount] : io::parts_of(cost)) {
    if (std::abs(amount) >= 0.005) table.add({std::string("  ") + name, money_text(amount)});
  }
  return table.text();
}

}  // namespace troth::report
