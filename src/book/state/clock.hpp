// The wall clock, and moments as people write them.
//
// A book's minutes are those that a clock on the wall shows, so every day has 1,440 of them. When the clocks go forward
// the book skips an hour; when they go back it waits for one.
#pragma once

#include "model/calendar.hpp"

namespace troth::book {

/// Milliseconds since 1970, UTC.
std::int64_t wall_time();
/// "2027-03-05T14:30:00.000Z".
std::string time_text(std::int64_t time);
/// The minute, counted from the calendar's start, that the zone's clocks show. Throws InputError for an unknown zone.
Minute local_minute(const Calendar& calendar, const std::string& zone, std::int64_t time);

/// "2027-03-05" (as that day begins) or "2027-03-05T14:30". Throws io::BadValue.
Minute parse_moment(std::string_view text, const Calendar& calendar);
/// When a shipment left: a moment, or a minute since the start. A date alone is that day's first minute, as a count at
/// midnight is before it. Throws io::BadValue.
Minute parse_departure(std::string_view text, const Calendar& calendar);
/// The reverse of parse_moment, with the time of day. Needs `start`.
std::string moment_text(const Calendar& calendar, Minute minute);
/// As the calendar's `moment`, `date_of` and `label`, but also before its start.
std::string moment_label(const Calendar& calendar, Minute minute);
std::string date_of(Calendar calendar, Period period);
std::string label_of(Calendar calendar, Period period);

}  // namespace troth::book
