#include "model/calendar.hpp"

#include <fmt/core.h>

#include <array>
#include <chrono>

namespace troth {
namespace {

std::string day_label(Day day) {
  constexpr std::array kNames{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
  return fmt::format("{} {}", kNames[weekday_of(day)], iso_date(day));
}

std::string clock_text(const Calendar& calendar, Day day, Minute minute) {
  const Minute within = minute - day * kMinutesPerDay;
  return fmt::format("{} {:02}:{:02}",
                     calendar.start ? day_label(*calendar.start + day) : fmt::format("day {}", day + 1), within / 60,
                     within % 60);
}

}  // namespace

std::optional<Day> day_from(int year, int month, int day) {
  if (year < 1 || year > 9999 || month < 1 || month > 12 || day < 1 || day > 31) return std::nullopt;
  const auto date = std::chrono::year(year) / month / day;
  if (!date.ok()) return std::nullopt;
  return std::chrono::sys_days(date).time_since_epoch().count();
}

std::string iso_date(Day day) {
  const std::chrono::year_month_day date{std::chrono::sys_days(std::chrono::days(day))};
  const int year = static_cast<int>(date.year());
  const auto month = static_cast<unsigned>(date.month());
  const auto within = static_cast<unsigned>(date.day());
  if (year < 1000) return fmt::format("{:04}-{:02}-{:02}", year, month, within);
  const auto digit = [](unsigned value) { return static_cast<char>('0' + value % 10); };
  return std::to_string(year).append({'-', digit(month / 10), digit(month), '-', digit(within / 10), digit(within)});
}

int weekday_of(Day day) { return (day % 7 + 10) % 7; }

std::string Calendar::date_of(Period period) const {
  if (!start) return {};
  if (minutes >= kMinutesPerDay) return iso_date(last_day_of(period));
  const Minute end = end_of(period);
  return fmt::format("{}T{:02}:00", iso_date(*start + days_in(end)), (end - days_in(end) * kMinutesPerDay) / 60);
}

std::string Calendar::label(Period period) const {
  if (!start) return fmt::format("period {}", period);
  return minutes < kMinutesPerDay ? moment(end_of(period)) : day_label(last_day_of(period));
}

std::string Calendar::label(Period first, Period last) const {
  if (first == last) return label(first);
  return start ? label(first) + " to " + label(last) : fmt::format("periods {} to {}", first, last);
}

std::string Calendar::moment(Minute minute) const {
  return clock_text(*this, minute == 0 ? 0 : days_in(minute - 1), minute);
}

std::string Calendar::start_moment(Minute minute) const { return clock_text(*this, days_in(minute), minute); }

std::string duration_text(std::int64_t minutes) {
  std::string text;
  if (minutes >= kMinutesPerDay) text += fmt::format(" {}d", minutes / kMinutesPerDay);
  if (minutes % kMinutesPerDay >= 60) text += fmt::format(" {}h", minutes % kMinutesPerDay / 60);
  if (minutes % 60 != 0 || minutes == 0) text += fmt::format(" {}m", minutes % 60);
  return text.substr(1);
}

}  // namespace troth
