// The checker's own reading of a working calendar: it walks the written days, and keeps no index.
#pragma once

#include "model/chain.hpp"

namespace troth::check {

class OpeningHours {
 public:
  struct Span {
    std::int64_t opens = 0;
    std::int64_t closes = 0;
  };

  /// kNone is always open.
  OpeningHours(const Chain& chain, CalendarId id);

  bool is_open(std::int64_t minute) const { return next_open(minute) == minute; }
  /// These are empty where the calendar has no such minute.
  std::optional<std::int64_t> next_open(std::int64_t minute) const;
  std::optional<std::int64_t> runs_out(std::int64_t start, Minute lead, Counting counting) const;
  std::optional<Minute> last_open_in(Period period) const;
  /// The minutes within shifts, after `from` and up to `to`.
  std::int64_t worked(std::int64_t from, std::int64_t to) const;
  /// The shifts that a job works; none if no shift opens at its start, or its lead time never runs out.
  std::vector<Span> shifts_of_job(Minute start, Minute lead, Counting counting) const;
  std::int64_t first_minute(const Span& span) const {
    return span.opens + (span.opens < span.closes && span.opens % calendar_.minutes == 0 ? 1 : 0);
  }

 private:
  const std::vector<DailyShift>& written_for(std::int64_t day) const;
  std::vector<Span>::const_iterator first_closing_from(std::int64_t minute) const;

  const Calendar& calendar_;
  const WorkCalendar* written_;
  std::int64_t days_;  // that it has read
  std::vector<Span> spans_;
};

}  // namespace troth::check
