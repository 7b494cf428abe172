#include "io/workbook/number_formats.hpp"

#include <fmt/core.h>

#include <cmath>

#include "io/text/durations.hpp"
#include "io/text/values.hpp"
#include "io/workbook/workbook.hpp"

namespace troth::io {

Style built_in_style(std::size_t id) {
  if (id == 22) return {Style::date_time};
  if ((id >= 18 && id <= 21) || id == 32 || id == 33 || (id >= 45 && id <= 47)) return {Style::duration};
  return {(id >= 14 && id <= 17) || (id >= 27 && id <= 36) || (id >= 50 && id <= 58) ? Style::date : Style::number};
}

Style style_of(std::string_view code) {
  std::string letters;
  std::string literal;
  for (std::size_t at = 0; at < code.size() && code[at] != ';'; ++at) {
    const char c = code[at];
    if (c == '"' || c == '[') {
      const std::size_t end = std::min(code.find(c == '"' ? '"' : ']', at + 1), code.size());
      const std::string inside = lowered(code.substr(at + 1, end - at - 1));
      if (c == '[' && is_one_of(inside, "h|hh|m|mm|s|ss")) return {Style::duration};
      if (c == '"') literal += inside;
      at = end;
    } else if (c == '\\' || c == '_' || c == '*') {
      if (++at < code.size() && c == '\\') literal += code[at];
    } else {
      letters += c;
    }
  }
  letters = lowered(letters);
  const auto has = [&](const char* any) { return letters.find_first_of(any) != std::string::npos; };
  const bool is_numeric = (has("0#") && !has(":")) || letters == "standard";
  if (!is_numeric && has("hs")) return {has("yd") ? Style::date_time : Style::duration};
  if (!is_numeric && has("ydm")) return {Style::date};
  const bool is_padded = literal.empty() && letters.size() <= 40 && letters.find_first_not_of('0') == std::string::npos;
  const std::string_view unit = trimmed(literal);
  return {Style::number, is_padded ? letters.size() : 0, std::string(seconds_in(unit) > 0 ? unit : "")};
}

std::string shown(std::string_view stored, const Style& style, bool is_1904) {
  constexpr std::int64_t kSecondsPerDay = 86'400;
  const double days = style.kind == Style::number ? -1 : plain_number(stored).value_or(-1);
  // No plan is dated before 1909: a smaller number is a period typed into a column of dates, or days and hours.
  const bool is_small = days < 3'300;
  if (days < 0 || days >= 2'957'000 || (is_small && style.kind == Style::date)) {
    std::string number = shown_number(stored);
    if (is_digits(number) && number.size() < style.digits) number.insert(0, style.digits - number.size(), '0');
    return style.unit.empty() ? number : number + " " + style.unit;
  }
  const std::int64_t seconds = std::llround(days * kSecondsPerDay);
  if (style.kind == Style::duration || is_small) {
    return fmt::format("{}:{:02}:{:02}", seconds / 3600, seconds / 60 % 60, seconds % 60);
  }
  std::string date = iso_date(static_cast<Day>(seconds / kSecondsPerDay - kSerialOf1970 + (is_1904 ? 1462 : 0)));
  if (style.kind == Style::date && seconds % kSecondsPerDay == 0) return date;
  return fmt::format("{}T{:02}:{:02}", date, seconds / 3600 % 24, seconds / 60 % 60);
}

}  // namespace troth::io
