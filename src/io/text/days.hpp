// The days of a calendar's row: Mon-Fri, 월~금, "Sat, Sun", weekdays, 2027-12-24..2027-12-31.
#pragma once

#include <bitset>
#include <string_view>
#include <vector>

#include "model/calendar.hpp"

namespace troth::io {

/// Weekdays or dates, never both.
struct Days {
  std::bitset<7> weekdays;                 // from Monday
  std::vector<std::pair<Day, Day>> dates;  // first to last, both included
};

/// Throws BadValue.
Days parse_days(std::string_view text);
/// The parts of the text that are dates, in their order. Empty where it is not a list of dates and ranges of them.
std::vector<std::string_view> dates_in(std::string_view text);

}  // namespace troth::io
