// When an operation may start and when it finishes, under calendars, validity dates and the setting `lead_times`.
//
// A later start never finishes sooner. Each function takes any minute, whether or not a move may start then.
#pragma once

#include <tuple>

#include "model/chain.hpp"

namespace troth::network {

/// A lead time as it counts: in whole periods under `round_up` and `nearest`.
Minute counted_lead(const Chain& chain, Minute written);
/// Whether a calendar, a validity date or a routing has a say in the operation's timing.
bool is_timed(const Chain& chain, const Operation& operation);

/// The chain must outlive it.
class Timing {
 public:
  Timing(const Chain& chain, const Operation& operation);

  /// The first start at or after the minute; kNoMinute where there is none. It may lie beyond the horizon.
  Minute next_start(Minute minute) const;
  /// The last start at or before the minute; 0 or less where there is none.
  Minute last_start(Minute minute) const;
  /// When a move is complete; at most kNoMinute. Under `proportional` its last units come as that period ends.
  Minute finish(Minute start) const;
  /// The last start that finishes by the minute; 0 or less where there is none.
  Minute latest_start(Minute by) const;

  /// For a recipe with routings: the shifts that a move works, first to just before end, among its site's `shifts()`.
  /// Empty where it would never finish.
  std::pair<std::int32_t, std::int32_t> shifts_worked(Minute start) const {
    const std::int32_t first = site_->shifts_by(start - 1);
    return {first, first < std::ssize(job_ends_) ? job_ends_[first] : job_end(first)};
  }
  /// No job does a smaller part of its work in its first shift. Needs `tabulate`.
  double least_first_share() const { return least_first_share_; }
  /// Works out every job at once, for one that will be asked often.
  void tabulate();
  std::span<const Shift> shifts() const { return site_->shifts(); }

  /// Equal for operations that are timed alike.
  auto key() const {
    return std::tuple(site_, lane_, to_, counter_, lead_, first_valid_, last_valid_, counting_, by_shifts_);
  }

 private:
  std::int32_t job_end(std::int32_t first) const;

  const Hours* site_;
  const Hours* lane_;
  const Hours* to_;
  const Hours* counter_;  // counts the lead time
  Minute lead_;
  Minute step_;  // moves start at multiples of this
  Minute first_valid_;
  Minute last_valid_;
  Counting counting_;
  bool by_shifts_;
  std::vector<std::int32_t> job_ends_;  // by first shift
  double least_first_share_ = 1;
};

inline Minute finish_of(const Chain& chain, const Operation& operation, Minute start) {
  return Timing(chain, operation).finish(start);
}
inline Minute latest_start_of(const Chain& chain, const Operation& operation, Minute by) {
  return Timing(chain, operation).latest_start(by);
}

}  // namespace troth::network
