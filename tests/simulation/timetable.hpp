// The simulated company's own reading of a calendar. It shares no logic with the product.
// Minutes and days count from the company's first morning, a Monday; day 1 ends at minute 1,440.
#pragma once

#include <array>
#include <map>
#include <optional>
#include <string>
#include <vector>

namespace troth::testing {

inline constexpr int kDay = 1440;
inline int day_of(int minute) { return (minute + kDay - 1) / kDay; }
std::string date_of(int day);
/// Midnight is 24:00.
std::string moment_of(int minute);

struct Span {
  int opens = 0;
  int closes = 0;
};
using Spans = std::vector<Span>;

struct Timetable {
  std::array<Spans, 7> weekdays;  // in minutes from the day's midnight, as are these:
  std::map<int, Spans> days;

  /// From Monday on, for so many days.
  static Timetable weekly(int open_days, const Spans& hours);
  static Timetable always() { return weekly(7, {{0, kDay}}); }

  const Spans& written(int day) const;
  /// Those that are written for the day, in the company's minutes.
  Spans shifts(int day) const;
  int next_open(int minute) const;
  /// The day's last open minute.
  std::optional<int> closing(int day) const;
  int minutes_within(Span span) const;
  int after_hours(int start, int minutes) const;
  int after_days(int start, int count) const;
  /// Rows of `calendars`, without the dates before `first_day`.
  std::string rows(const std::string& name, int first_day) const;
};

}  // namespace troth::testing
