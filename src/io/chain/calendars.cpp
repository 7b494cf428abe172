#include "io/chain/calendars.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/chain/settings.hpp"
#include "io/files/input_limits.hpp"
#include "io/text/days.hpp"
#include "io/text/shifts.hpp"

namespace troth::io {
namespace {

/// A calendar is laid out for up to this long after the horizon, to find its next shift.
constexpr std::size_t kDaysAfterHorizon = 372;

bool shifts_overlap(const std::vector<DailyShift>& some, const std::vector<DailyShift>& others) {
  return std::any_of(some.begin(), some.end(), [&](const DailyShift& one) {
    return std::any_of(others.begin(), others.end(), [&](const DailyShift& other) {
      return one == other || (one.opens < other.closes && other.opens < one.closes);
    });
  });
}

/// Alone in a cell, 8.0 is an hour; but 8.50 may be half past, or ten to nine.
std::string time_cell(std::string_view text) {
  if (!plain_number(text) || is_digits(text)) return std::string(text);
  const std::size_t point = text.find('.');
  if (point != std::string_view::npos && text.find_first_not_of('0', point + 1) == std::string_view::npos)
    return std::string(text.substr(0, point));
  throw BadValue(in_quotes(text) + " may have minutes or a fraction of an hour", "Write the time like 08:30.");
}

std::vector<DailyShift> read_shifts(Rows& rows) {
  const std::string_view closes = rows.text("closes");
  if (rows.text("opens").empty() && closes.empty())
    return rows.read("hours", parse_shifts).value_or(std::vector{kWholeDay});
  // Beside the two times, a number of hours says nothing more.
  if (!rows.text("hours").empty() && plain_number(rows.text("hours")).value_or(0) == 0)
    rows.error("hours", "the row has both hours and a time at which it opens or closes",
               "Leave one or the other blank.");
  if (rows.text("opens").empty()) rows.error("opens", "the cell is blank", "Give the time at which the shift opens.");
  const auto parse = [&](std::string_view opens) {
    return parse_shifts(closes.empty() ? std::string(opens) : time_cell(opens) + "-" + time_cell(closes));
  };
  return rows.read("opens", parse).value_or(std::vector<DailyShift>());
}

/// The hours that a row gives each of its days, or that the rows so far give one day.
struct DayHours {
  std::vector<DailyShift> shifts;
  std::size_t row = 0;    // 0 for none
  std::size_t width = 0;  // how many days that row names
};

/// Of two rows for a day, the one that names fewer days wins: Fri over Mon-Fri. Rows as wide add their shifts.
void add_row(Rows& rows, const DayHours& given, DayHours& day) {
  if (day.row == 0 || given.width != day.width) {
    if (day.row != 0 && !given.shifts.empty() && !day.shifts.empty() && !shifts_overlap(given.shifts, day.shifts)) {
      rows.tally("day",
                 fmt::format("row {} has other hours for one of these days; the row with fewer days wins", day.row),
                 "To have the shifts of both, list them in one cell.");
    }
    if (day.row == 0 || given.width < day.width) day = given;
  } else if (given.shifts == day.shifts) {
    return;
  } else if (given.shifts.empty() || day.shifts.empty() || shifts_overlap(given.shifts, day.shifts)) {
    rows.error("hours", fmt::format("row {} gives one of these days other hours", day.row),
               "Remove one of the two rows, or merge them.");
  } else {
    day.shifts.insert(day.shifts.end(), given.shifts.begin(), given.shifts.end());
    std::sort(day.shifts.begin(), day.shifts.end());
  }
  if (rows.is_sound() && day.shifts.size() > kMostDailyShifts) {
    rows.error("hours", fmt::format("a day has more than {} shifts", kMostDailyShifts), "Join some of them.");
  }
}

class CalendarReader {
 public:
  explicit CalendarReader(ChainDraft& draft) : draft_(draft), settings_(draft.data.settings) {}

  void read() {
    for (Rows rows = draft_.rows_of("calendars"); rows.next();) {
      if (rows.index() == 0) check_settings(rows);
      if (rows.text("calendar").empty()) continue;
      const CalendarId id = draft_.calendar_names.add(rows.text("calendar"));
      if (id == std::ssize(written_)) {
        written_.emplace_back();
        draft_.origins.calendars.rows.push_back(rows.number());
      }
      if (!is_too_large_) read_row(rows, written_[id]);
    }
    for (CalendarId id = 0; id < std::ssize(written_); ++id) {
      WorkCalendar& calendar = draft_.data.calendars.emplace_back(WorkCalendar{draft_.calendar_names[id]});
      if (is_too_large_) continue;
      for (int day = 0; day < 7; ++day) calendar.weekdays[day] = written_[id].weekdays[day].shifts;
      for (auto& [date, hours] : written_[id].dates) calendar.dates[date] = std::move(hours.shifts);
    }
  }

 private:
  struct Written {
    std::array<DayHours, 7> weekdays;
    std::map<Day, DayHours> dates;
    std::size_t most_shifts = 0;  // on any weekday
  };

  void check_settings(Rows& rows) const {
    if (!settings_.calendar.start)
      rows.error("day", "calendars need the setting start", "Set start to the date on which period 1 begins.");
    require_exact_lead_times(rows, settings_, "calendars");
  }

  void read_row(Rows& rows, Written& calendar) {
    Days days = rows.read("day", parse_days).value_or(Days());
    DayHours given{read_shifts(rows), rows.number(), days.weekdays.count()};
    std::sort(given.shifts.begin(), given.shifts.end());
    for (const auto& [first, last] : days.dates) given.width += last - first + 1;
    const std::size_t each_day = std::clamp<std::size_t>(given.shifts.size(), 1, kMostDailyShifts);
    const std::size_t dates = keep_reachable(days);
    if (!has_room_for_dates(rows, dates) || !has_room(rows, dates * each_day)) return;
    std::size_t most_shifts = std::max<std::size_t>(calendar.most_shifts, 1);
    for (int day = 0; day < 7 && rows.is_sound(); ++day) {
      if (days.weekdays[day]) add_row(rows, given, calendar.weekdays[day]);
      if (rows.is_sound()) most_shifts = std::max(most_shifts, calendar.weekdays[day].shifts.size());
    }
    for (const auto& [first, last] : days.dates) {
      for (Day date = first; date <= last && rows.is_sound(); ++date) add_row(rows, given, calendar.dates[date]);
    }
    const std::size_t laid_out = settings_.calendar.horizon() / kMinutesPerDay + kDaysAfterHorizon;
    has_room(rows, (most_shifts - calendar.most_shifts) * laid_out);
    calendar.most_shifts = most_shifts;
  }

  /// Cuts ranges to the days that any horizon from this start can reach, as a book's may grow. Returns how many are
  /// left.
  std::size_t keep_reachable(Days& days) const {
    const Calendar& periods = settings_.calendar;
    const Day start = periods.start.value_or(0);
    const Day end = start + periods.end_of(kMostPeriods) / kMinutesPerDay + static_cast<Day>(kDaysAfterHorizon);
    std::size_t count = 0;
    for (auto& [first, last] : days.dates) {
      first = std::max(first, start - 1);
      last = std::min(last, end);
      count += std::max(0, last - first + 1);
    }
    return count;
  }

  bool has_room_for_dates(Rows& rows, std::size_t dates) {
    dates_ += dates;
    is_too_large_ = dates_ > kMostCalendarDates;
    if (is_too_large_) {
      rows.error("day", fmt::format("the calendars name more than the {} dates that Troth holds", kMostCalendarDates),
                 "For hours without an end, give weekdays like Mon-Sun in place of a range of dates.");
    }
    return !is_too_large_;
  }

  bool has_room(Rows& rows, std::size_t shifts) {
    shifts_ += shifts;
    is_too_large_ = shifts_ > kMostCalendarShifts;
    if (is_too_large_) {
      rows.error("day",
                 fmt::format("the calendars have more than the {} shifts in all that Troth holds", kMostCalendarShifts),
                 "Share calendars between sites, shorten ranges of dates, or use fewer periods.");
    }
    return !is_too_large_;
  }

  ChainDraft& draft_;
  const Settings& settings_;
  std::vector<Written> written_;
  std::size_t dates_ = 0;
  std::size_t shifts_ = 0;
  bool is_too_large_ = false;
};

}  // namespace

void read_calendars(ChainDraft& draft) { CalendarReader(draft).read(); }

void require_exact_lead_times(Rows& rows, const Settings& settings, std::string_view what) {
  if (settings.lead_times == LeadTimeRule::exact) return;
  rows.error(what.substr(0, what.size() - 1),
             fmt::format("{} need exact lead times, but lead_times is {}", what, name_of(settings.lead_times)),
             "Set lead_times to exact.");
}

}  // namespace troth::io
