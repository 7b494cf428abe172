// For the calendars that an update derives from those in the tables.
#pragma once

#include "model/chain.hpp"

namespace troth::book {

using DayShifts = std::vector<DailyShift>;

inline const DayShifts& shifts_on(const WorkCalendar& calendar, Day date) {
  const auto dated = calendar.dates.find(date);
  return dated != calendar.dates.end() ? dated->second : calendar.weekdays[weekday_of(date)];
}

/// kNone gives one that is always open, in shifts of a period or of a day.
inline WorkCalendar calendar_of(const Chain& chain, CalendarId id) {
  if (id != kNone) return chain.calendars[id];
  const Minute length = std::min(chain.calendar().minutes, kMinutesPerDay);
  WorkCalendar always;
  for (DayShifts& day : always.weekdays) {
    for (Minute opens = 0; opens < kMinutesPerDay; opens += length) day.push_back({opens, opens + length});
  }
  return always;
}

/// After its calendars have changed, and before any engine has it.
inline void lay_out_hours(Chain& chain) { chain = Chain(std::move(static_cast<ChainData&>(chain))); }

}  // namespace troth::book
