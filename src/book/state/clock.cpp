#include "book/state/clock.hpp"

#include <date/tz.h>
#include <fmt/core.h>

#include "io/text/values.hpp"
#include "model/names.hpp"

namespace troth::book {
namespace {

constexpr std::int64_t kFarthestMinute = 1'000'000'000;

Minute clamped(std::int64_t minute) {
  return static_cast<Minute>(std::clamp(minute, -kFarthestMinute, kFarthestMinute));
}

void start_before(Calendar& calendar, Period& period) {
  if (period >= 1 || !calendar.start) return;
  const Period weeks = 1 - calendar.end_of(period) / (7 * kMinutesPerDay);
  *calendar.start -= 7 * weeks;
  period += weeks * 7 * kMinutesPerDay / calendar.minutes;
}

}  // namespace

std::int64_t wall_time() {
  using namespace std::chrono;
  return duration_cast<milliseconds>(system_clock::now().time_since_epoch()).count();
}

std::string time_text(std::int64_t time) {
  return fmt::format("{}T{:02}:{:02}:{:02}.{:03}Z", iso_date(static_cast<Day>(time / 86'400'000)),
                     time / 3'600'000 % 24, time / 60'000 % 60, time / 1'000 % 60, time % 1'000);
}

Minute local_minute(const Calendar& calendar, const std::string& zone, std::int64_t time) {
  std::chrono::seconds offset{};
  try {
    offset = date::locate_zone(zone)->get_info(date::sys_seconds(std::chrono::seconds(time / 1'000))).offset;
  } catch (const std::runtime_error&) {
    throw InputError("unknown time zone " + in_quotes(zone), "Give an IANA name, such as Europe/Paris or UTC.");
  }
  return clamped((time / 1'000 + offset.count()) / 60 - std::int64_t{calendar.start.value_or(0)} * kMinutesPerDay);
}

Minute parse_moment(std::string_view text, const Calendar& calendar) {
  if (!calendar.start) throw io::BadValue("a date needs the setting start", "Give a minute, or a time to move by.");
  const std::int64_t midnight = std::int64_t{io::parse_date(text.substr(0, 10)) - *calendar.start} * kMinutesPerDay;
  if (text.size() == 10) return clamped(midnight);
  if (text.size() != 16 || (text[10] != 'T' && text[10] != ' ') || text[13] != ':')
    throw io::BadValue(in_quotes(text) + " is not a moment", "Write the book's local time, like 2027-03-05T14:30.");
  const std::int64_t hour = io::parse_integer(text.substr(11, 2), 0, 24);
  return clamped(midnight + hour * 60 + io::parse_integer(text.substr(14), 0, hour == 24 ? 0 : 59));
}

Minute parse_departure(std::string_view text, const Calendar& calendar) {
  if (text.find('-', 1) != std::string_view::npos) return parse_moment(text, calendar);
  return static_cast<Minute>(io::parse_integer(text, -kFarthestMinute, kFarthestMinute));
}

std::string moment_text(const Calendar& calendar, Minute minute) {
  const Minute within = (minute % kMinutesPerDay + kMinutesPerDay) % kMinutesPerDay;
  return fmt::format("{}T{:02}:{:02}", iso_date(*calendar.start + (minute - within) / kMinutesPerDay), within / 60,
                     within % 60);
}

std::string moment_label(const Calendar& calendar, Minute minute) {
  return minute >= 0      ? calendar.moment(minute)
         : calendar.start ? moment_text(calendar, minute)
                          : fmt::format("minute {}", minute);
}

std::string date_of(Calendar calendar, Period period) {
  start_before(calendar, period);
  return calendar.date_of(period);
}

std::string label_of(Calendar calendar, Period period) {
  start_before(calendar, period);
  return calendar.label(period);
}

}  // namespace troth::book
