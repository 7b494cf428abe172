// What the text of one cell means. Each parser throws BadValue, saying what is wrong and how to mend it.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "model/calendar.hpp"

namespace troth::io {

class BadValue : public std::runtime_error {
 public:
  BadValue(const std::string& message, const std::string& mend) : std::runtime_error(message), mend_(mend) {}
  const char* mend() const { return mend_.what(); }

 private:
  std::runtime_error mend_;  // as a string that is copied without throwing
};

std::string_view trimmed(std::string_view text);
std::string lowered(std::string_view text);
bool is_ascii(std::string_view text);
/// The length of the longest start of the text that is UTF-8 without a NUL.
std::size_t utf8_prefix(std::string_view text);

/// Not negative, with at most six decimals.
Quantity parse_quantity(std::string_view text, Quantity most);
Money parse_money(std::string_view text);
std::int64_t parse_integer(std::string_view text, std::int64_t least, std::int64_t most);
bool parse_yes_no(std::string_view text);
/// The index of the word, in any case.
int parse_choice(std::string_view text, std::initializer_list<std::string_view> words);
/// Periods, or a number with a unit; rounded up to a minute.
Minute parse_lead_time(std::string_view text, Minute period_minutes);
Day parse_date(std::string_view text);
/// 0 for Monday to 6 for Sunday; empty for any other text.
std::optional<int> parse_weekday(std::string_view text);

/// A date is several periods where they are hours. They may lie outside the horizon.
struct PeriodRange {
  Period first = 0;
  Period last = 0;
};
PeriodRange parse_periods(std::string_view text, const Calendar& calendar);

}  // namespace troth::io
