#include "io/text/dates.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <vector>

#include "io/text/values.hpp"

namespace troth::io {
namespace {

constexpr std::size_t kLongestDate = 64;
constexpr const char* kDateDigits = "0123456789";

int value_of(std::string_view digits) {
  int value = 0;
  for (const char c : digits) value = value * 10 + (c - '0');
  return value;
}

/// Takes the time of day and all that follows it off the text. False where that is not a time.
bool take_time(std::string& text, SpeltDate& date) {
  const std::size_t colon = text.find(':');
  if (colon == std::string::npos) return true;
  const std::size_t from = colon == 0 ? 0 : text.find_last_not_of(kDateDigits, colon - 1) + 1;
  const std::string_view whole = text;
  const std::string_view minutes = whole.substr(colon + 1, 2);
  if (from == colon || colon - from > 2 || minutes.size() < 2 || !is_digits(minutes) || minutes >= "60") return false;
  int hour = value_of(whole.substr(from, colon - from));
  std::string_view rest = whole.substr(colon + 3);
  if (rest.starts_with(':')) rest.remove_prefix(std::min(rest.find_first_not_of("0123456789.,", 1), rest.size()));
  rest = trimmed(rest);
  const bool is_pm = is_one_of(rest, "pm|p.m.") || whole.find("오후") != std::string_view::npos;
  if (is_pm || is_one_of(rest, "am|a.m.") || whole.find("오전") != std::string_view::npos) {
    if (hour > 12) return false;
    hour = hour % 12 + (is_pm ? 12 : 0);
  } else if (!rest.empty()) {
    const bool is_offset = (rest[0] == '+' || rest[0] == '-') && rest.size() >= 3 &&
                           rest.find_first_not_of("0123456789:", 1) == std::string_view::npos;
    date.has_zone = is_offset || is_one_of(rest, "z|utc|gmt");
    if (!date.has_zone) return false;
  }
  date.time = hour * 60 + value_of(minutes);
  text.resize(from);
  return *date.time <= kMinutesPerDay;
}

std::optional<Day> day_of(std::string_view year, int month, std::string_view day) {
  if ((year.size() != 2 && year.size() != 4) || day.size() > 2) return {};
  const int number = value_of(year);
  return day_from(year.size() == 4 ? number : number + (number < 70 ? 2000 : 1900), month, value_of(day));
}

void fill_in(SpeltDate& date, const std::vector<std::string_view>& parts, int month, bool is_year_first) {
  const auto as_month = [](std::string_view digits) { return digits.size() > 2 ? 0 : value_of(digits); };
  if (month != 0 && parts.size() == 2) {
    date.by_order.fill(parts[0].size() == 4 ? day_of(parts[0], month, parts[1]) : day_of(parts[1], month, parts[0]));
  } else if (month != 0 || parts.size() != 3) {
    return;
  } else if (parts[0].size() == 4 || is_year_first) {
    date.by_order.fill(day_of(parts[0], as_month(parts[1]), parts[2]));
  } else {
    date.by_order = {day_of(parts[2], as_month(parts[1]), parts[0]), day_of(parts[2], as_month(parts[0]), parts[1]),
                     day_of(parts[0], as_month(parts[1]), parts[2])};
  }
}

}  // namespace

unsigned SpeltDate::orders() const {
  return (by_order[0] ? 1U : 0U) | (by_order[1] ? 2U : 0U) | (by_order[2] ? 4U : 0U);
}

std::optional<Day> SpeltDate::day_under(unsigned orders) const {
  std::optional<Day> day;
  for (unsigned n = 0; n < by_order.size(); ++n) {
    if ((orders >> n & 1U) == 0 || !by_order[n]) continue;
    if (day && day != by_order[n]) return {};
    day = by_order[n];
  }
  return day;
}

std::string SpeltDate::iso(Day day) const {
  return time ? fmt::format("{}T{:02}:{:02}", iso_date(day), *time / 60, *time % 60) : iso_date(day);
}

unsigned date_orders(std::string_view setting) {
  const auto* found = std::find(kDateOrders.begin(), kDateOrders.end(), setting);
  return found == kDateOrders.end() ? kAnyDateOrder : 1U << static_cast<unsigned>(found - kDateOrders.begin());
}

std::optional<SpeltDate> spelt_date(std::string_view text) {
  SpeltDate date;
  if (text.size() == 10 && text[4] == '-' && text[7] == '-' && is_digits(text.substr(0, 4)) &&
      is_digits(text.substr(5, 2)) && is_digits(text.substr(8))) {  // nearly every date, so it has a short cut
    date.by_order.fill(day_of(text.substr(0, 4), value_of(text.substr(5, 2)), text.substr(8)));
    return date.by_order[0] ? std::optional(date) : std::nullopt;
  }
  if (text.size() > kLongestDate) return {};
  std::string words = folded(text);
  if (!take_time(words, date)) return {};
  std::vector<std::string_view> parts;
  int month = 0;
  for (std::string_view rest = words; !rest.empty();) {
    const std::string_view word = rest.substr(
        0, is_digit(rest[0]) ? rest.find_first_not_of(kDateDigits) : rest.find_first_of("0123456789 ,./-()"));
    rest.remove_prefix(std::max<std::size_t>(word.size(), 1));
    if (is_digits(word)) {
      parts.push_back(word);
    } else if (month == 0 && month_named(word) != 0) {
      month = month_named(word);
    } else if (!word.empty() && !parse_weekday(word) && !is_one_of(word, "t|st|nd|rd|th|of|at|년|오전|오후")) {
      return {};
    }
  }
  if (parts.size() == 1 && parts[0].size() == 8 && date.time) {
    parts = {parts[0].substr(0, 4), parts[0].substr(4, 2), parts[0].substr(6)};
  }
  fill_in(date, parts, month, words.find("년") != std::string::npos);
  return date.orders() != 0 ? std::optional(date) : std::nullopt;
}

int month_named(std::string_view word) {
  constexpr std::array<std::string_view, 12> kMonths{"january",   "february", "march",    "april",
                                                     "may",       "june",     "july",     "august",
                                                     "september", "october",  "november", "december"};
  for (int month = 0; month < 12; ++month) {
    if (word.size() >= 3 && kMonths[month].starts_with(word)) return month + 1;
  }
  return 0;
}

}  // namespace troth::io
