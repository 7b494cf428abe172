#include "model/hours.hpp"

#include <algorithm>

namespace troth {
namespace {

/// How far beyond the horizon to look for the next shift.
constexpr Day kLongestClosure = 370;

}  // namespace

Hours::Hours(const Calendar& periods) : is_always_open_(true) {
  for (Minute opens = 0; opens <= periods.horizon(); opens += periods.minutes)
    shifts_.push_back({opens, opens + 1, opens + periods.minutes, opens});
  days_before_.resize(periods.horizon() / kMinutesPerDay + 2);
  index_days();
}

Hours::Hours(const Calendar& periods, const WorkCalendar& written) : days_before_{0} {
  const Day last_day = periods.horizon() / kMinutesPerDay;
  Minute worked = 0;
  for (Day day = -1; day <= last_day + kLongestClosure; ++day) {
    if (day > last_day && !shifts_.empty() && shifts_.back().opens >= periods.horizon()) break;
    const auto dated = written.dates.find(*periods.start + day);
    std::vector<DailyShift> today =
        dated != written.dates.end() ? dated->second : written.weekdays[weekday_of(*periods.start + day)];
    if (day >= 0) days_before_.push_back(days_before_.back() + (today.empty() ? 0 : 1));
    std::sort(today.begin(), today.end());
    for (const DailyShift& own : today) {
      const Minute closes = day * kMinutesPerDay + own.closes;
      if (closes <= (spans_.empty() ? 0 : spans_.back().closes)) continue;
      const Minute opens =
          std::max(day * kMinutesPerDay + own.opens, spans_.empty() ? -kNoMinute : spans_.back().closes);
      const Minute from = std::max(0, opens);
      spans_.push_back({from, from % periods.minutes == 0 && from < closes ? from + 1 : from, closes, worked});
      worked += closes - from;
      if (opens >= 0 && opens < closes) shifts_.push_back(spans_.back());
    }
  }
  index_days();
}

void Hours::index_days() {
  for (std::size_t day = 0, span = 0, shift = 0; day < days_before_.size(); ++day) {
    const auto midnight = static_cast<Minute>(day) * kMinutesPerDay;
    while (span < spans_.size() && spans_[span].closes < midnight) ++span;
    while (shift < shifts_.size() && shifts_[shift].closes < midnight) ++shift;
    spans_before_.push_back(static_cast<std::int32_t>(span));
    shifts_before_.push_back(static_cast<std::int32_t>(shift));
  }
}

std::size_t Hours::span_from(Minute minute) const {
  std::size_t at = spans_before_[day_of(minute)];
  while (at < spans_.size() && spans_[at].closes < minute) ++at;
  return at;
}

Minute Hours::next_open(Minute minute) const {
  if (is_always_open_) return minute;
  const std::size_t at = span_from(minute);
  return at == spans_.size() ? kNoMinute : std::max(minute, spans_[at].first);
}

Minute Hours::last_open(Minute minute) const {
  if (is_always_open_ || minute <= 0) return std::max(0, minute);
  const std::size_t at = span_from(minute);
  if (at < spans_.size() && spans_[at].first <= minute) return minute;
  return at == 0 ? 0 : spans_[at - 1].closes;
}

Minute Hours::counted(Counting counting, Minute minute) const {
  if (is_always_open_ || counting == Counting::elapsed) return minute;
  if (counting == Counting::days) {
    const std::size_t day = minute / kMinutesPerDay;
    if (day + 1 >= days_before_.size()) return days_before_.back() * kMinutesPerDay;
    return days_before_[day] * kMinutesPerDay +
           (days_before_[day + 1] > days_before_[day] ? minute % kMinutesPerDay : 0);
  }
  const std::size_t at = span_from(minute);
  if (at == spans_.size()) return at == 0 ? 0 : spans_.back().worked_before + spans_.back().length();
  return spans_[at].worked_before + std::max(0, minute - spans_[at].opens);
}

/// The first minute by which so many, above 0, have been counted; kNoMinute if there is none.
Minute Hours::first_with(Counting counting, Minute count) const {
  if (is_always_open_ || counting == Counting::elapsed) return count;
  if (counting == Counting::days) {
    const auto end = std::upper_bound(days_before_.begin(), days_before_.end(), (count - 1) / kMinutesPerDay);
    if (end == days_before_.end()) return kNoMinute;
    return static_cast<Minute>(end - days_before_.begin() - 1) * kMinutesPerDay + (count - 1) % kMinutesPerDay + 1;
  }
  const auto span = std::partition_point(spans_.begin(), spans_.end(),
                                         [&](const Shift& own) { return own.worked_before + own.length() < count; });
  return span == spans_.end() ? kNoMinute : span->opens + count - span->worked_before;
}

Minute Hours::after(Minute start, Minute lead, Counting counting) const {
  if (lead == 0 || start >= kNoMinute) return start;
  const std::int64_t count = std::int64_t{counted(counting, start)} + lead;
  return count >= kNoMinute ? kNoMinute : first_with(counting, static_cast<Minute>(count));
}

Minute Hours::before(Minute end, Minute lead, Counting counting) const {
  if (lead == 0) return end;
  const Minute count = counted(counting, std::max(0, end)) - lead;
  return count < 0 ? -1 : first_with(counting, count + 1) - 1;
}

}  // namespace troth
