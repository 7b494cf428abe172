// What the text of one cell means. Each parser throws BadValue, saying what is wrong and how to mend it.
#pragma once

#include <initializer_list>
#include <string>
#include <string_view>

#include "io/text/text.hpp"
#include "model/calendar.hpp"

namespace troth::io {

class BadValue : public std::runtime_error {
 public:
  BadValue(const std::string& message, const std::string& mend) : std::runtime_error(message), mend_(mend) {}
  const char* mend() const { return mend_.what(); }

 private:
  std::runtime_error mend_;  // as a string that is copied without throwing
};

/// Numbers in units of 1/kScale, read from their digits so that nothing is lost to binary fractions.
__extension__ using Scaled = __int128;
inline constexpr Scaled kScale = 1'000'000'000'000;
/// Spreadsheets count days from 1899-12-30.
inline constexpr Day kSerialOf1970 = 25'569;

/// A finite number like -1200.5 or 1e3; empty for any other text.
std::optional<double> plain_number(std::string_view text);
Scaled parse_scaled(std::string_view text, double most);
enum class Rounding : std::uint8_t { down, up };
/// To six decimals. The value is not negative.
Quantity rounded(Scaled value, Rounding rounding);
/// Not negative, with at most six decimals.
Quantity parse_quantity(std::string_view text, Quantity most);
Money parse_money(std::string_view text);
std::int64_t parse_integer(std::string_view text, std::int64_t least, std::int64_t most);
bool parse_yes_no(std::string_view text);
/// The index of the word, in any case. An entry like "make|production" is a word and its synonyms.
int parse_choice(std::string_view text, std::initializer_list<std::string_view> words);
/// Any spelling that gives one day without the setting date_order.
Day parse_date(std::string_view text);
/// 0 for Monday to 6 for Sunday; empty for any other text.
std::optional<int> parse_weekday(std::string_view text);

/// A date is several periods where they are hours. They may lie outside the horizon.
struct PeriodRange {
  Period first = 0;
  Period last = 0;
};
PeriodRange parse_periods(std::string_view text, const Calendar& calendar);
/// The last period that the text names. With periods of an hour too, 00:00 is no time, and so the whole day.
Period last_period(std::string_view text, const Calendar& calendar);
/// The minute of a date with a time of day, which `parse_periods` has passed. 00:00 is how a spreadsheet writes no
/// time.
std::optional<Minute> minute_in(std::string_view text, const Calendar& calendar);
/// Whether a column's title is meant as a period, a date, a week or a month.
bool looks_like_period(std::string_view title);

}  // namespace troth::io
