#include "simulation/timetable.hpp"

#include <fmt/core.h>

#include <chrono>

namespace troth::testing {
namespace {

std::string hours_text(const Spans& spans) {
  const auto time = [](int minute) { return fmt::format("{:02}:{:02}", minute / 60, minute % 60); };
  std::string text;
  for (const auto& [opens, closes] : spans)
    text += " " + time(opens) + (closes == opens ? "" : "-" + time(closes > kDay ? closes - kDay : closes));
  return text.empty() ? "closed" : text.substr(1);
}

}  // namespace

std::string date_of(int day) {
  using namespace std::chrono;
  const year_month_day date = sys_days(2027y / March / 1) + days(day - 1);
  return fmt::format("{}-{:02}-{:02}", int{date.year()}, unsigned{date.month()}, unsigned{date.day()});
}

std::string moment_of(int minute) {
  const int of_day = minute - (day_of(minute) - 1) * kDay;
  return fmt::format("{}T{:02}:{:02}", date_of(day_of(minute)), of_day / 60, of_day % 60);
}

Timetable Timetable::weekly(int open_days, const Spans& hours) {
  Timetable table;
  std::fill_n(table.weekdays.begin(), open_days, hours);
  return table;
}

const Spans& Timetable::written(int day) const { return days.contains(day) ? days.at(day) : weekdays[(day + 13) % 7]; }

Spans Timetable::shifts(int day) const {
  Spans spans = written(day);
  for (Span& span : spans) span = {(day - 1) * kDay + span.opens, (day - 1) * kDay + span.closes};
  return spans;
}

int Timetable::next_open(int minute) const {
  for (int day = day_of(minute) - 1;; ++day) {
    for (const Span& span : shifts(day)) {
      if (span.closes >= minute) return std::max(minute, span.opens + (span.opens % kDay == 0 ? 1 : 0));
    }
  }
}

std::optional<int> Timetable::closing(int day) const {
  std::optional<int> last;
  for (const int own : {day - 1, day}) {
    for (const Span& span : shifts(own)) {
      if (span.closes > (day - 1) * kDay) last = std::min(span.closes, day * kDay);
    }
  }
  return last;
}

int Timetable::minutes_within(Span span) const {
  int minutes = 0;
  for (int day = day_of(span.opens) - 1; day <= day_of(span.closes); ++day) {
    for (const Span& own : shifts(day))
      minutes += std::max(0, std::min(own.closes, span.closes) - std::max(own.opens, span.opens));
  }
  return minutes;
}

int Timetable::after_hours(int start, int minutes) const {
  for (int day = day_of(start) - 1;; ++day) {
    for (const Span& span : shifts(day)) {
      minutes -= std::max(0, span.closes - std::max(start, span.opens));
      if (minutes <= 0) return span.closes + minutes;
    }
  }
}

int Timetable::after_days(int start, int count) const {
  int minutes = count * kDay;
  for (int day = start / kDay + 1;; ++day) {
    if (!written(day).empty()) minutes -= std::min(kDay, day * kDay - start);
    if (minutes <= 0) return day * kDay + minutes;
  }
}

std::string Timetable::rows(const std::string& name, int first_day) const {
  constexpr std::array kNames{"Mon", "Tue", "Wed", "Thu", "Fri", "Sat", "Sun"};
  std::string text;
  for (std::size_t n = 0; n < weekdays.size(); ++n)
    text += fmt::format("{},{},{}\n", name, kNames[n], hours_text(weekdays[n]));
  for (auto day = days.lower_bound(first_day); day != days.end(); ++day)
    text += fmt::format("{},{},{}\n", name, date_of(day->first), hours_text(day->second));
  return text;
}

}  // namespace troth::testing
