// The dates of the rows of `demand`: for each priority in turn, the fewest units unmet and then the fewest unit-periods
// late. They are the same for `plan --objective date` and for the promises that an engine starts with.
#pragma once

#include "prove/dates/date_search.hpp"

namespace troth::promise {

class DemandDates {
 public:
  /// Its work is bounded, so without a deadline the dates repeat. The chain must outlive it.
  explicit DemandDates(const Chain& chain, const Deadline& deadline = {});

  /// Goes on until the dates are proven or the deadline, which it needs, has passed.
  void persist(const Deadline& deadline, std::uint64_t seed);
  /// Whether there is a plan, and it meets every row that must be met.
  bool is_enough() const { return search_.has_plan() && search_.score()[0] == 0; }
  /// No row is late or unmet.
  bool is_on_time() const;
  /// The problem of keeping the dates found.
  Problem dated() const { return ranking_.with_dates(search_.lines()); }
  prove::DateSearch& search() { return search_; }
  /// Each row's promise, with a warning for what may stay unmet and does. Throws NoPlanError, naming the rule or the
  /// rows, unless `is_enough`.
  std::vector<Promise> promises(std::vector<Finding>& warnings) const;

 private:
  const Chain& chain_;
  Deadline deadline_;
  prove::Ranking ranking_;
  prove::DateSearch search_;
};

/// Whether plans of equal cost are likely to differ in their dates: a row may be late for nothing, or rows of several
/// priorities may be late.
bool has_likely_ties(const Chain& chain);

/// Of the plans for `demand` that cost no more than this one, the one with the best dates that it finds in time. It
/// has this plan's status and bound.
Plan break_ties(const Chain& chain, Plan plan, const Deadline& deadline);

}  // namespace troth::promise
