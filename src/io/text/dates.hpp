// Dates as people write them, with or without a time: 2027-03-05, 5.3.2027, 3/5/27, 5 Mar 2027, 2027년 3월 5일.
#pragma once

#include <array>
#include <optional>
#include <string>
#include <string_view>

#include "model/calendar.hpp"

namespace troth::io {

/// The values of the setting date_order.
inline constexpr std::array<std::string_view, 3> kDateOrders{"dmy", "mdy", "ymd"};

struct SpeltDate {
  std::array<std::optional<Day>, 3> by_order;  // all the same where the spelling leaves no choice
  std::optional<Minute> time;                  // since midnight
  bool has_zone = false;

  /// A bit for each order under which it is a date.
  unsigned orders() const;
  /// Empty where those of the orders that fit give different days, or none fits.
  std::optional<Day> day_under(unsigned orders) const;
  /// "2027-03-05" or "2027-03-05T14:00".
  std::string iso(Day day) const;
};

inline constexpr unsigned kAnyDateOrder = 7;
/// The bit of a value of date_order; all bits for a blank one.
unsigned date_orders(std::string_view setting);

/// Empty where the text is not a date under any order.
std::optional<SpeltDate> spelt_date(std::string_view text);
/// 1 to 12 for a folded name or its abbreviation, else 0.
int month_named(std::string_view word);

}  // namespace troth::io
