// The stock of one item at one site, as a step function of time.
#pragma once

#include <vector>

#include "network/amount.hpp"

namespace troth::ledger {

using network::Amount;
using network::kForever;

/// As std::partition_point, but it looks near the end first. Orders come roughly by date, so that is where most changes
/// fall, and the rest of a long list can stay out of the cache.
template <class Iterator, class Predicate>
Iterator partition_near_end(Iterator begin, Iterator end, Predicate is_before) {
  for (std::ptrdiff_t step = 2; end - begin > step; step *= 4) {
    if (is_before(*(end - step))) return std::partition_point(end - step + 1, end, is_before);
    end -= step;
  }
  return std::partition_point(begin, end, is_before);
}

/// Holds only the minutes at which the level changes. Goods that arrive and leave in one minute leave no trace, so a
/// just-in-time plan keeps it short.
class Timeline {
 public:
  void add(Minute minute, Amount change) {
    if (change == 0) return;
    std::size_t at = after(minute);
    if (at == 0 || steps_[at - 1].minute != minute) {
      steps_.insert(steps_.begin() + at, {minute, level_before(at)});
    } else {
      --at;
    }
    for (std::size_t n = at; n < steps_.size(); ++n) steps_[n].level += change;
    if (steps_[at].level == level_before(at)) steps_.erase(steps_.begin() + at);
  }

  /// A large plan's timelines are mostly out of the cache; this has them fetched side by side, and not step by step.
  void prefetch() const {
    constexpr std::size_t kStepsInLine = 4;
    for (std::size_t at = 0; at < steps_.size(); at += kStepsInLine) __builtin_prefetch(&steps_[at]);
  }

  /// Once that minute's arrivals and departures are done.
  Amount at(Minute minute) const { return level_before(after(minute)); }

  /// The lowest level from `from` to just before `until`.
  Amount lowest(Minute from, Minute until = kForever) const {
    std::size_t next = after(from);
    Amount level = level_before(next);
    for (; next < steps_.size() && steps_[next].minute < until; ++next) level = std::min(level, steps_[next].level);
    return level;
  }

  /// The first minute from `from` on with less than `least` in stock; kForever if there is none.
  Minute runs_out(Minute from, Amount least) const {
    std::size_t next = after(from);
    if (level_before(next) < least) return from;
    for (; next < steps_.size(); ++next) {
      if (steps_[next].level < least) return steps_[next].minute;
    }
    return kForever;
  }

  /// The first minute from which there is always `least` in stock; kForever if there is none.
  Minute spare_from(Amount least) const {
    Minute from = kForever;
    for (auto step = steps_.rbegin(); step != steps_.rend() && step->level >= least; ++step) from = step->minute;
    return from;
  }

 private:
  struct Step {
    Minute minute;
    Amount level;
  };

  std::size_t after(Minute minute) const {
    return partition_near_end(steps_.begin(), steps_.end(), [&](const Step& step) { return step.minute <= minute; }) -
           steps_.begin();
  }
  Amount level_before(std::size_t index) const { return index == 0 ? 0 : steps_[index - 1].level; }

  std::vector<Step> steps_;
};

}  // namespace troth::ledger
