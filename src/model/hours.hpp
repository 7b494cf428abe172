// Working calendars: as the tables write them, and laid out over the horizon.
#pragma once

#include <algorithm>
#include <array>
#include <map>
#include <span>
#include <vector>

#include "model/calendar.hpp"

namespace troth {

using CalendarId = std::int32_t;

/// Later than any horizon, and small enough to add a lead time to.
inline constexpr Minute kNoMinute = 1 << 30;

/// A shift, in minutes from its day's midnight. One that runs into the next day closes after minute 1,440; an instant,
/// such as a carrier's call, closes as it opens.
struct DailyShift {
  Minute opens = 0;
  Minute closes = 0;
  auto operator<=>(const DailyShift&) const = default;
};

/// One calendar of the table `calendars`. A day with no shifts is closed.
struct WorkCalendar {
  std::string name;
  std::array<std::vector<DailyShift>, 7> weekdays;  // from Monday
  std::map<Day, std::vector<DailyShift>> dates;     // each wins over its weekday
  bool operator==(const WorkCalendar&) const = default;
};

/// Which minutes a lead time counts: all of them, those of days that have hours, or those within shifts.
enum class Counting : std::uint8_t { elapsed, days, hours };

/// One shift inside the horizon, or just outside it.
struct Shift {
  Minute opens = 0;  // as written
  Minute first = 0;  // its first open minute: one later where it opens on a period's boundary
  Minute closes = 0;
  Minute worked_before = 0;  // in all earlier shifts

  Minute length() const { return closes - opens; }
};

/// A calendar's opening hours, from the day before the horizon to the first shift after it. Where two shifts overlap,
/// the later one opens as the earlier one closes.
class Hours {
 public:
  /// Always open, with each period as one shift.
  explicit Hours(const Calendar& periods);
  /// `periods` must have a start.
  Hours(const Calendar& periods, const WorkCalendar& written);

  bool is_always_open() const { return is_always_open_; }
  /// The first open minute from this one on; kNoMinute if there is none.
  Minute next_open(Minute minute) const;
  /// The last open minute up to this one; 0 if there is none.
  Minute last_open(Minute minute) const;
  /// How many minutes count from the horizon's beginning up to this one.
  Minute counted(Counting counting, Minute minute) const;
  /// When a lead time runs out; kNoMinute if it never does.
  Minute after(Minute start, Minute lead, Counting counting) const;
  /// The last minute from which a lead time has run out by `end`; below 0 if there is none.
  Minute before(Minute end, Minute lead, Counting counting) const;

  /// Those in which work can start, by time: no instants, and none that was under way as the horizon began.
  std::span<const Shift> shifts() const { return shifts_; }
  /// How many of them have their first minute by this one.
  std::int32_t shifts_by(Minute minute) const {
    std::int32_t count = shifts_before_[day_of(minute)];
    while (count < std::ssize(shifts_) && shifts_[count].first <= minute) ++count;
    return count;
  }

 private:
  void index_days();
  std::size_t day_of(Minute minute) const {
    return std::min<std::size_t>(static_cast<std::uint32_t>(std::max(0, minute)) / kMinutesPerDay,
                                 days_before_.size() - 1);
  }
  /// The first span that closes at or after the minute.
  std::size_t span_from(Minute minute) const;
  Minute first_with(Counting counting, Minute count) const;

  bool is_always_open_ = false;
  std::vector<Shift> spans_;  // shifts and instants
  std::vector<Shift> shifts_;
  // By day of the horizon: the spans and the shifts that have closed, and the days with hours, before it begins.
  std::vector<std::int32_t> spans_before_, shifts_before_, days_before_;
};

}  // namespace troth
