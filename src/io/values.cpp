#include "io/values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "model/names.hpp"

namespace troth::io {
namespace {

__extension__ using Wide = __int128;

constexpr Money kLargestCost = 1e12;
constexpr Minute kLongestLead = 500'000'000;
constexpr Period kFarthestPeriod = 100'000'000;
constexpr Wide kScale = 1'000'000'000'000;
/// A spreadsheet writes 0.3 as 0.30000000000000004; a difference this small (in 1/kScale) is not meant.
constexpr Wide kNoise = 1'000;

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Rejects all but a finite number that is not negative, and returns it.
double checked_number(std::string_view text) {
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, value);
  if (error == std::errc::result_out_of_range && stop == end) {
    throw BadValue(in_quotes(text) + " is too large or too small to count", "Use a larger or smaller unit.");
  }
  if (error != std::errc() || stop != end || !std::isfinite(value)) {
    throw BadValue(in_quotes(text) + " is not a number", "Write it like 1200 or 1200.5, with no units or separators.");
  }
  if (value < 0) throw BadValue(in_quotes(text) + " is negative", "Give 0 or more.");
  return value + 0.0;
}

/// The number in units of 1/kScale, read from its digits so that nothing is lost to binary fractions.
Wide scaled_number(std::string_view text, double most) {
  const double value = checked_number(text);
  if (value > most) {
    throw BadValue(fmt::format("{} is too large", in_quotes(text)), fmt::format("The most is {:.0f}.", most));
  }
  if (value < 1e-15) return 0;
  const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
  std::int64_t exponent = 0;
  if (mark < text.size()) {
    std::from_chars(text.data() + mark + (text[mark + 1] == '+' ? 2 : 1), text.data() + text.size(), exponent);
  }
  const std::string_view digits = text.substr(0, mark).substr(text.starts_with('+') ? 1 : 0);
  auto wanted = static_cast<std::int64_t>(std::min(digits.find('.'), digits.size())) + exponent + 12;
  Wide result = 0;
  for (const char c : digits) {
    if (is_digit(c) && wanted-- > 0) result = result * 10 + (c - '0');
  }
  for (; wanted > 0; --wanted) result *= 10;
  return result;
}

int digits_at(std::string_view text, std::size_t from, std::size_t count) {
  int value = 0;
  for (std::size_t at = from; at < from + count; ++at) {
    if (at >= text.size() || !is_digit(text[at])) return -1;
    value = value * 10 + (text[at] - '0');
  }
  return value;
}

/// The minutes since midnight of "T14:00" or " 14:00:00".
Minute parse_time_of_day(std::string_view text, std::string_view whole) {
  const int hour = digits_at(text, 1, 2);
  const int minute = digits_at(text, 4, 2);
  const bool shaped = (text.size() == 6 || (text.size() == 9 && text[6] == ':' && digits_at(text, 7, 2) >= 0)) &&
                      (text[0] == 'T' || text[0] == ' ') && text[3] == ':';
  if (!shaped || hour < 0 || minute < 0 || minute > 59 || hour * 60 + minute > kMinutesPerDay) {
    throw BadValue(in_quotes(whole) + " is not a date and time", "Write it like 2027-03-05 or 2027-03-05T14:00.");
  }
  return hour * 60 + minute;
}

}  // namespace

std::string_view trimmed(std::string_view text) {
  while (!text.empty() && (text.front() == ' ' || text.front() == '\t')) text.remove_prefix(1);
  while (!text.empty() && (text.back() == ' ' || text.back() == '\t')) text.remove_suffix(1);
  return text;
}

std::string lowered(std::string_view text) {
  std::string result(text);
  for (char& c : result) c = c >= 'A' && c <= 'Z' ? static_cast<char>(c - 'A' + 'a') : c;
  return result;
}

bool is_ascii(std::string_view text) {
  return std::all_of(text.begin(), text.end(), [](char c) { return static_cast<unsigned char>(c) < 0x80; });
}

std::size_t utf8_prefix(std::string_view text) {
  std::size_t at = 0;
  while (at < text.size()) {
    const auto lead = static_cast<unsigned char>(text[at]);
    if (lead > 0 && lead < 0x80) {
      ++at;
      continue;
    }
    const std::size_t length = lead >= 0xF0 ? 4 : lead >= 0xE0 ? 3 : 2;
    if (lead < 0xC2 || lead > 0xF4 || at + length > text.size()) return at;
    std::uint32_t code = lead & (0x7FU >> length);
    for (std::size_t n = 1; n < length; ++n) {
      const auto next = static_cast<unsigned char>(text[at + n]);
      if ((next & 0xC0U) != 0x80U) return at;
      code = code << 6U | (next & 0x3FU);
    }
    constexpr std::array<std::uint32_t, 5> kLeast{0, 0, 0x80, 0x800, 0x10000};
    if (code < kLeast[length] || code > 0x10FFFF || (code >= 0xD800 && code <= 0xDFFF)) return at;
    at += length;
  }
  return at;
}

Quantity parse_quantity(std::string_view text, Quantity most) {
  const Wide scaled = scaled_number(text, most.value()) + kNoise;
  if (scaled % Quantity::kScale > 2 * kNoise) {
    throw BadValue(in_quotes(text) + " has more than six decimals", "Round it, or use a smaller unit.");
  }
  return Quantity::from_millionths(static_cast<std::int64_t>(scaled / Quantity::kScale));
}

Money parse_money(std::string_view text) {
  const double value = checked_number(text);
  if (value > kLargestCost) {
    throw BadValue(in_quotes(text) + " is too large", fmt::format("The most is {:.0f}.", kLargestCost));
  }
  return value;
}

std::int64_t parse_integer(std::string_view text, std::int64_t least, std::int64_t most) {
  const bool negative = least < 0 && text.starts_with('-');
  const double size = checked_number(text.substr(negative ? 1 : 0));
  const double value = negative ? -size : size;
  if (value != std::floor(value) || value < static_cast<double>(least) || value > static_cast<double>(most)) {
    throw BadValue(fmt::format("{} is not a whole number from {} to {}", in_quotes(text), least, most), "Correct it.");
  }
  return static_cast<std::int64_t>(value);
}

bool parse_yes_no(std::string_view text) { return parse_choice(text, {"yes", "no"}) == 0; }

int parse_choice(std::string_view text, std::initializer_list<std::string_view> words) {
  const auto* found = std::find(words.begin(), words.end(), lowered(text));
  if (found != words.end()) return static_cast<int>(found - words.begin());
  std::string list;
  for (const std::string_view word : words) list += (list.empty() ? "" : ", ") + std::string(word);
  throw BadValue(in_quotes(text) + " is not one of the choices", "Write one of: " + list + ".");
}

Minute parse_lead_time(std::string_view text, Minute period_minutes) {
  constexpr std::array<Minute, 4> kUnits{1, 60, kMinutesPerDay, 7 * kMinutesPerDay};
  const std::size_t unit = text.empty() ? std::string_view::npos : std::string_view("mhdw").find(text.back());
  const bool has_unit = unit != std::string_view::npos;
  const std::string_view number = trimmed(text.substr(0, text.size() - (has_unit ? 1 : 0)));
  if (number.empty() || number.find_first_not_of("0123456789.+-eE") != std::string_view::npos) {
    throw BadValue(in_quotes(text) + " is not a lead time", "Write periods (1.4), or a unit: 90m, 10h, 1.5d, 2w.");
  }
  const Minute minutes = has_unit ? kUnits[unit] : period_minutes;
  const Wide scaled = scaled_number(number, std::floor(static_cast<double>(kLongestLead) / minutes)) * minutes;
  return static_cast<Minute>((scaled + kScale - 1) / kScale);
}

Day parse_date(std::string_view text) {
  if (text.size() == 10 && text[4] == '-' && text[7] == '-') {
    if (const auto day = day_from(digits_at(text, 0, 4), digits_at(text, 5, 2), digits_at(text, 8, 2))) return *day;
  }
  throw BadValue(in_quotes(text) + " is not a date", "Write it as year-month-day, like 2027-03-05.");
}

std::optional<int> parse_weekday(std::string_view text) {
  constexpr std::array<std::string_view, 7> kDays{"monday", "tuesday",  "wednesday", "thursday",
                                                  "friday", "saturday", "sunday"};
  const std::string word = lowered(text);
  for (int day = 0; day < 7; ++day) {
    if (word.size() >= 3 && kDays[day].starts_with(word)) return day;
  }
  return std::nullopt;
}

PeriodRange parse_periods(std::string_view text, const Calendar& calendar) {
  if (text.size() < 10 || text[4] != '-') {
    if (text.find_first_not_of("0123456789.+-") != std::string_view::npos ||
        std::count_if(text.begin(), text.end(), [](char c) { return !is_digit(c); }) > 1) {
      throw BadValue(in_quotes(text) + " is not a period or a date", "Write a number, or a date like 2027-03-05.");
    }
    const auto period = static_cast<Period>(parse_integer(text, 0, kFarthestPeriod));
    return {period, period};
  }
  const Day day = parse_date(text.substr(0, 10));
  if (!calendar.start) {
    throw BadValue(in_quotes(text) + " is a date, but the setting start is missing",
                   "Set start to the date on which period 1 begins, or write a period number.");
  }
  const std::int64_t midnight = std::int64_t{day - *calendar.start} * kMinutesPerDay;
  const auto period_at = [&](std::int64_t minute) {
    return static_cast<Period>(minute <= 0 ? 0 : (minute + calendar.minutes - 1) / calendar.minutes);
  };
  if (text.size() > 10) {
    const Minute time = parse_time_of_day(text.substr(10), text);
    if (calendar.minutes < kMinutesPerDay) return {period_at(midnight + time), period_at(midnight + time)};
  }
  return {period_at(midnight + 1), period_at(midnight + kMinutesPerDay)};
}

}  // namespace troth::io
