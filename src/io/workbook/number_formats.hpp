// Excel's number formats, which are the same in xlsx and xls. They tell a date, a duration or a padded code from a
// number.
#pragma once

#include <cstdint>
#include <string>
#include <string_view>

namespace troth::io {

/// What a number format makes of a cell's number.
struct Style {
  enum Kind : std::uint8_t { number, date, date_time, duration } kind = number;
  std::size_t digits = 0;  // the format 0000 shows 42 as 0042
  std::string unit;        // the format 0 "h" shows 10 as 10 h
};

Style built_in_style(std::size_t id);
Style style_of(std::string_view code);
/// A stored number as the text that it stands for. `is_1904` is the workbook's date system.
std::string shown(std::string_view stored, const Style& style, bool is_1904);

}  // namespace troth::io
