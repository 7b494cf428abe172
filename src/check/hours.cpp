#include "check/hours.hpp"

#include <algorithm>

namespace troth::check {

OpeningHours::OpeningHours(const Chain& chain, CalendarId id)
    : calendar_(chain.calendar()),
      written_(id == kNone ? nullptr : &chain.calendars[id]),
      days_(calendar_.horizon() / kMinutesPerDay + 1) {
  if (written_ == nullptr) {
    for (std::int64_t period = 0; period <= calendar_.periods; ++period)
      spans_.push_back({period * calendar_.minutes, (period + 1) * calendar_.minutes});
    return;
  }
  // A job's lead time may run out after the horizon, so long as no shift opens first.
  const auto has_length = [](const DailyShift& shift) { return shift.opens < shift.closes; };
  for (int closed = 0; closed < 370 && std::none_of(written_for(days_).begin(), written_for(days_).end(), has_length);
       ++closed)
    ++days_;
  ++days_;
  for (std::int64_t day = -1; day < days_; ++day) {
    for (const DailyShift& shift : written_for(day))
      spans_.push_back({day * kMinutesPerDay + shift.opens, day * kMinutesPerDay + shift.closes});
  }
  std::sort(spans_.begin(), spans_.end(),
            [](const Span& a, const Span& b) { return std::pair(a.opens, a.closes) < std::pair(b.opens, b.closes); });
  std::size_t kept = 0;
  for (Span span : spans_) {
    if (kept > 0) span.opens = std::max(span.opens, spans_[kept - 1].closes);
    if (kept == 0 || span.closes > spans_[kept - 1].closes) spans_[kept++] = span;
  }
  spans_.resize(kept);
}

const std::vector<DailyShift>& OpeningHours::written_for(std::int64_t day) const {
  const Day date = calendar_.start.value_or(0) + static_cast<Day>(day);
  return written_->dates.contains(date) ? written_->dates.at(date) : written_->weekdays[weekday_of(date)];
}

std::vector<OpeningHours::Span>::const_iterator OpeningHours::first_closing_from(std::int64_t minute) const {
  return std::partition_point(spans_.begin(), spans_.end(), [&](const Span& span) { return span.closes < minute; });
}

std::optional<std::int64_t> OpeningHours::next_open(std::int64_t minute) const {
  if (written_ == nullptr) return minute;
  const auto span = first_closing_from(minute);
  if (span == spans_.end()) return {};
  return std::max(minute, first_minute(*span));
}

std::optional<Minute> OpeningHours::last_open_in(Period period) const {
  const Minute end = calendar_.end_of(period);
  if (is_open(end)) return end;
  const auto next = first_closing_from(end);
  if (next == spans_.begin() || (next - 1)->closes <= end - calendar_.minutes) return {};
  return static_cast<Minute>((next - 1)->closes);
}

std::int64_t OpeningHours::worked(std::int64_t from, std::int64_t to) const {
  if (written_ == nullptr) return to - from;
  std::int64_t minutes = 0;
  for (auto span = first_closing_from(from); span != spans_.end() && span->opens < to; ++span)
    minutes += std::min(to, span->closes) - std::max(from, span->opens);
  return minutes;
}

std::optional<std::int64_t> OpeningHours::runs_out(std::int64_t start, Minute lead, Counting counting) const {
  if (written_ == nullptr || counting == Counting::elapsed || lead == 0) return start + lead;
  std::int64_t left = lead;
  const auto ends_within = [&](std::int64_t opens, std::int64_t closes) {
    left -= closes - std::max(start, opens);
    return left <= 0;
  };
  if (counting == Counting::hours) {
    for (auto span = first_closing_from(start); span != spans_.end(); ++span) {
      if (ends_within(span->opens, span->closes)) return span->closes + left;
    }
    return {};
  }
  for (std::int64_t day = start / kMinutesPerDay; day < days_; ++day) {
    const std::int64_t midnight = (day + 1) * kMinutesPerDay;
    if (!written_for(day).empty() && ends_within(midnight - kMinutesPerDay, midnight)) return midnight + left;
  }
  return {};
}

std::vector<OpeningHours::Span> OpeningHours::shifts_of_job(Minute start, Minute lead, Counting counting) const {
  auto span = first_closing_from(start);
  while (span != spans_.end() && span->closes == start && (span->opens == start || first_minute(*span) < start)) ++span;
  if (span == spans_.end() || first_minute(*span) != start || span->opens == span->closes) return {};
  const std::optional<std::int64_t> end = runs_out(span->opens, lead, counting);
  if (!end) return {};
  std::vector<Span> worked{*span};
  for (++span; span != spans_.end() && span->opens < *end; ++span) {
    if (span->opens < span->closes) worked.push_back(*span);
  }
  return worked;
}

}  // namespace troth::check
