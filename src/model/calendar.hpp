// Periods, minutes and dates.
#pragma once

#include <optional>
#include <string>

#include "troth/model.hpp"

namespace troth {

inline constexpr Minute kMinutesPerDay = 1440;

/// Days since 1970-01-01.
using Day = std::int32_t;

/// Empty where there is no such date.
std::optional<Day> day_from(int year, int month, int day);
std::string iso_date(Day day);
/// 0 for Monday to 6 for Sunday.
int weekday_of(Day day);

/// Whole days, rounded down also before the horizon.
inline Day days_in(Minute minutes) { return minutes / kMinutesPerDay - (minutes % kMinutesPerDay < 0 ? 1 : 0); }

struct Calendar {
  Period periods = 1;
  Minute minutes = kMinutesPerDay;  // in a period
  std::optional<Day> start;

  Period period_of(Minute minute) const { return (minute + minutes - 1) / minutes; }
  Minute end_of(Period period) const { return period * minutes; }
  Minute horizon() const { return periods * minutes; }

  /// The day that holds the period's last minute. Needs `start`.
  Day last_day_of(Period period) const { return *start + days_in(end_of(period) - 1); }
  /// "2027-03-05", or "2027-03-05T14:00" for hours; empty without `start`.
  std::string date_of(Period period) const;
  /// For people: "Fri 2027-03-05", or "period 5" without `start`.
  std::string label(Period period) const;
  /// "Mon 2027-03-01 to Fri 2027-03-05", or "periods 1 to 5".
  std::string label(Period first, Period last) const;
  /// For people: "Fri 2027-03-05 14:24", or "day 5 14:24". A day's last minute is 24:00.
  std::string moment(Minute minute) const;
  /// The same for something that starts then: midnight is 00:00 of the day that begins.
  std::string start_moment(Minute minute) const;
};

/// "1d 9h 36m".
std::string duration_text(std::int64_t minutes);

}  // namespace troth
