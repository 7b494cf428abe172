#include "io/text/values.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>

#include "io/text/dates.hpp"
#include "io/text/durations.hpp"
#include "model/names.hpp"

namespace troth::io {
namespace {

constexpr Money kLargestCost = 1e12;
constexpr Period kFarthestPeriod = 100'000'000;
constexpr Minute kFarthestMinute = 500'000'000;
/// A spreadsheet writes 0.3 as 0.30000000000000004; a difference this small (in 1/kScale) is rounding noise.
constexpr Scaled kNoise = 1'000;

/// Up to four digits, as most cells are: too few for a date, and quicker to read than a floating-point number.
std::optional<int> short_number(std::string_view text) {
  if (text.empty() || text.size() > 4) return {};
  int number = 0;
  for (const char c : text) {
    if (!is_digit(c)) return {};
    number = number * 10 + (c - '0');
  }
  return number;
}

/// Rejects all but a finite number that is not negative, and returns it.
double checked_number(std::string_view text) {
  double value = 0;
  const char* end = text.data() + text.size();
  const auto [stop, error] = std::from_chars(text.data() + (text.starts_with('+') ? 1 : 0), end, value);
  if (error == std::errc::result_out_of_range && stop == end) {
    throw BadValue(in_quotes(text) + " is too large or too small to count", "Use a larger or smaller unit.");
  }
  if (error != std::errc() || stop != end || !std::isfinite(value)) {
    throw BadValue(in_quotes(text) + " is not a number", "Write it like 1200 or 1200.5, without units.");
  }
  if (value < 0) throw BadValue(in_quotes(text) + " is negative", "Give 0 or more.");
  return value + 0.0;
}

/// A number that can only be a date, as no horizon is so long: 20270305, or a spreadsheet's own 46451.
std::optional<SpeltDate> date_in_number(std::string_view text) {
  const double number = plain_number(text).value_or(0);
  SpeltDate date;
  if (number >= 30'000 && number < 80'000) {
    const auto minutes = static_cast<Minute>(std::lround(number * kMinutesPerDay));
    date.by_order.fill(minutes / kMinutesPerDay - kSerialOf1970);
    if (minutes % kMinutesPerDay != 0) date.time = minutes % kMinutesPerDay;
  } else if (text.size() == 8 && is_digits(text) && number >= 19'000'000 && number < 30'000'000) {
    const auto digits = static_cast<int>(number);
    date.by_order.fill(day_from(digits / 10'000, digits / 100 % 100, digits % 100));
  }
  return date.orders() != 0 ? std::optional(date) : std::nullopt;
}

Day only_day(const SpeltDate& date, std::string_view text) {
  if (date.has_zone) throw BadValue(in_quotes(text) + " has a time zone", "Write the local date and time without one.");
  if (const std::optional<Day> day = date.day_under(kAnyDateOrder)) return *day;
  throw BadValue(in_quotes(text) + " is a different date day first and month first",
                 "Write it like 2027-03-05, or set date_order to dmy, mdy or ymd.");
}

/// "P3", "Period 3", "Day 3" or "Week 3": the number, and the seconds of the unit that it names.
std::optional<std::pair<std::string, std::int32_t>> period_label(std::string_view text) {
  const std::string label = folded(text);
  const std::size_t digits = std::min(label.find_first_of("0123456789"), label.size());
  const std::string word = key_of(label.substr(0, digits));
  if (!is_digits(label.substr(digits)) || (seconds_in(word) < 3'600 && !is_one_of(word, "p|t|period|기간"))) return {};
  return std::pair(label.substr(digits), seconds_in(word));
}

/// The Monday of an ISO week, like 2027-W09.
std::optional<Day> monday_of(std::string_view text) {
  const std::string key = key_of(text);
  if (key.size() != 7 || key[4] != 'w' || !is_digits(key.substr(0, 4)) || !is_digits(key.substr(5))) return {};
  const int year = std::stoi(key);
  const std::optional<Day> fourth = day_from(year, 1, 4);  // which is always in week 1
  if (!fourth) return {};
  const Day monday = *fourth - weekday_of(*fourth) + 7 * (std::stoi(key.substr(5)) - 1);
  return monday + 3 >= day_from(year, 1, 1) && monday + 3 <= day_from(year, 12, 31) ? std::optional(monday)
                                                                                    : std::nullopt;
}

/// `start` is set. Periods before it count down from 0. Centuries away they stop, so that their minutes fit a Minute.
Period period_at(const Calendar& calendar, Day day, Minute time) {
  const std::int64_t minute = std::clamp<std::int64_t>(
      std::int64_t{day - calendar.start.value_or(0)} * kMinutesPerDay + time, -kFarthestMinute, kFarthestMinute);
  return static_cast<Period>((minute <= 0 ? minute : minute + calendar.minutes - 1) / calendar.minutes);
}

Period parse_period_name(std::string_view text, const Calendar& calendar) {
  if (const auto label = period_label(text)) {
    // Beside a start date, "Week 10" may as well be the year's tenth week.
    const bool may_be_of_year = calendar.start && label->second > 24 * 3'600;
    if (label->second == 0 || (label->second == calendar.minutes * 60 && !may_be_of_year)) {
      return static_cast<Period>(parse_integer(label->first, 0, kFarthestPeriod));
    }
    throw BadValue(in_quotes(text) + " does not name one period for certain", "Write the period's number, or a date.");
  }
  const std::optional<Day> monday = monday_of(text);
  if (!monday) {
    throw BadValue(in_quotes(text) + " is not a period or a date", "Write a number, or a date like 2027-03-05.");
  }
  if (!calendar.start || calendar.minutes != 7 * kMinutesPerDay || weekday_of(*calendar.start) != 0) {
    throw BadValue(in_quotes(text) + " is a week, but the periods are not weeks from a Monday",
                   "Write a date, or set period to week and start to a Monday.");
  }
  return period_at(calendar, *monday, 1);
}

}  // namespace

std::optional<double> plain_number(std::string_view text) {
  double value = 0;
  const auto [stop, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error != std::errc() || stop != text.data() + text.size() || !std::isfinite(value)) return {};
  return value;
}

Scaled parse_scaled(std::string_view text, double most) {
  if (const std::optional<int> number = short_number(text); number && *number <= most) return *number * kScale;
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
  Scaled result = 0;
  for (const char c : digits) {
    if (is_digit(c) && wanted-- > 0) result = result * 10 + (c - '0');
  }
  for (; wanted > 0; --wanted) result *= 10;
  return result;
}

Quantity rounded(Scaled value, Rounding rounding) {
  const Scaled moved = rounding == Rounding::down ? value + kNoise : value - kNoise + Quantity::kScale - 1;
  return Quantity::from_millionths(static_cast<std::int64_t>(moved / Quantity::kScale));
}

Quantity parse_quantity(std::string_view text, Quantity most) {
  const Scaled scaled = parse_scaled(text, most.value());
  if (rounded(scaled, Rounding::down) != rounded(scaled, Rounding::up)) {
    throw BadValue(in_quotes(text) + " has more than six decimals", "Round it, or use a smaller unit.");
  }
  return rounded(scaled, Rounding::down);
}

Money parse_money(std::string_view text) {
  const double value = checked_number(text);
  if (value > kLargestCost) {
    throw BadValue(in_quotes(text) + " is too large", fmt::format("The most is {:.0f}.", kLargestCost));
  }
  return value;
}

std::int64_t parse_integer(std::string_view text, std::int64_t least, std::int64_t most) {
  if (const std::optional<int> number = short_number(text); number && *number >= least && *number <= most)
    return *number;
  const bool negative = least < 0 && text.starts_with('-');
  const double size = checked_number(text.substr(negative ? 1 : 0));
  const double value = negative ? -size : size;
  if (value != std::floor(value) || value < static_cast<double>(least) || value > static_cast<double>(most)) {
    throw BadValue(fmt::format("{} is not a whole number from {} to {}", in_quotes(text), least, most), "Correct it.");
  }
  return static_cast<std::int64_t>(value);
}

bool parse_yes_no(std::string_view text) {
  return parse_choice(text, {"yes|y|true|1|ja|wahr|oui|예|네", "no|n|false|0|nein|falsch|non|아니오|아니요"}) == 0;
}

int parse_choice(std::string_view text, std::initializer_list<std::string_view> words) {
  std::string word = folded(text);
  if (word.ends_with('.')) word.pop_back();
  std::replace(word.begin(), word.end(), ' ', '_');
  std::string list;
  for (const std::string_view& choice : words) {
    if (is_one_of(word, choice)) return static_cast<int>(&choice - words.begin());
    list.append(list.empty() ? "" : ", ").append(choice.substr(0, choice.find('|')));
  }
  throw BadValue(in_quotes(text) + " is not one of the choices", "Write one of: " + list + ".");
}

Day parse_date(std::string_view text) {
  const std::optional<SpeltDate> date = plain_number(text) ? date_in_number(text) : spelt_date(text);
  if (date && date->time.value_or(0) == 0) return only_day(*date, text);
  throw BadValue(in_quotes(text) + (date ? " has a time of day" : " is not a date"),
                 "Write it as year-month-day, like 2027-03-05.");
}

std::optional<int> parse_weekday(std::string_view text) {
  constexpr std::array<std::string_view, 7> kDays{"monday", "tuesday",  "wednesday", "thursday",
                                                  "friday", "saturday", "sunday"};
  constexpr std::array<std::string_view, 7> kKorean{"월요일", "화요일", "수요일", "목요일",
                                                    "금요일", "토요일", "일요일"};
  std::string word = folded(text);
  if (word.ends_with('.')) word.pop_back();
  if (word.ends_with("days")) word.pop_back();
  for (int day = 0; day < 7; ++day) {
    if (word.size() >= 3 && (kDays[day].starts_with(word) || kKorean[day].starts_with(word))) return day;
  }
  return std::nullopt;
}

PeriodRange parse_periods(std::string_view text, const Calendar& calendar) {
  if (const std::optional<int> number = short_number(text)) return {*number, *number};
  const bool is_number = plain_number(text.substr(text.starts_with('+') ? 1 : 0)).has_value();
  const std::optional<SpeltDate> date =
      is_number ? (calendar.start ? date_in_number(text) : std::nullopt) : spelt_date(text);
  if (!date) {
    const Period named = is_number ? static_cast<Period>(parse_integer(text, -kFarthestPeriod, kFarthestPeriod))
                                   : parse_period_name(text, calendar);
    const Period period = std::clamp(named, -kFarthestMinute / calendar.minutes, kFarthestMinute / calendar.minutes);
    return {period, period};
  }
  const Day day = only_day(*date, text);
  if (!calendar.start) {
    throw BadValue(in_quotes(text) + " is a date, but the setting start is missing",
                   "Set start to the date on which period 1 begins, or write a period number.");
  }
  if (date->time && calendar.minutes < kMinutesPerDay) {
    return {period_at(calendar, day, *date->time), period_at(calendar, day, *date->time)};
  }
  return {period_at(calendar, day, 1), period_at(calendar, day, kMinutesPerDay)};
}

Period last_period(std::string_view text, const Calendar& calendar) {
  if (text.ends_with("T00:00")) text.remove_suffix(std::string_view("T00:00").size());
  return parse_periods(text, calendar).last;
}

std::optional<Minute> minute_in(std::string_view text, const Calendar& calendar) {
  if (!calendar.start || text.find_first_of(":.") == std::string_view::npos) return {};
  const std::optional<SpeltDate> date = plain_number(text) ? date_in_number(text) : spelt_date(text);
  if (!date || date->time.value_or(0) == 0) return {};
  const std::int64_t minute = std::int64_t{only_day(*date, text) - *calendar.start} * kMinutesPerDay + *date->time;
  return static_cast<Minute>(std::clamp<std::int64_t>(minute, -kFarthestMinute, kFarthestMinute));
}

bool looks_like_period(std::string_view title) {
  if (plain_number(title) || spelt_date(title) || period_label(title) || parse_weekday(title)) return true;
  // What is left are dates that lack a part, like 5-Mar, 2027-03, KW 9 or 3월. To leave them unread would lose demand.
  std::string key = key_of(title);
  const bool has_digit = std::erase_if(key, is_digit) > 0;
  return month_named(key) != 0 ||
         (has_digit && (key.empty() || is_one_of(key, "w|wk|cw|kw|q|m|월|주|주차|일|월일|년월")));
}

}  // namespace troth::io
