#include "network/timing.hpp"

#include <algorithm>

namespace troth::network {
namespace {

/// When the period ends, kept within what a minute can be.
Minute clamped_end(const Calendar& calendar, std::int64_t period) {
  return static_cast<Minute>(std::clamp<std::int64_t>(period * calendar.minutes, 0, kNoMinute - 1));
}

}  // namespace

Minute counted_lead(const Chain& chain, Minute written) {
  const Minute period = chain.calendar().minutes;
  if (chain.settings.lead_times == LeadTimeRule::round_up) return (written + period - 1) / period * period;
  if (chain.settings.lead_times == LeadTimeRule::nearest) return (written + period / 2) / period * period;
  return written;
}

bool is_timed(const Chain& chain, const Operation& operation) {
  if (chain.sites[operation.site].calendar != kNone || chain.sites[operation.to].calendar != kNone) return true;
  const Terms* terms = operation.shared_terms.get();
  return terms != nullptr && (terms->calendar != kNone || terms->is_dated() || !terms->routing.empty());
}

Timing::Timing(const Chain& chain, const Operation& operation)
    : site_(&chain.hours_at(operation.site)),
      lane_(&chain.hours(operation.terms().calendar)),
      to_(&chain.hours_at(operation.to)),
      counter_(operation.activity == Activity::make ? site_ : lane_),
      lead_(counted_lead(chain, operation.lead)),
      step_(chain.settings.lead_times == LeadTimeRule::exact ? 1 : chain.calendar().minutes),
      first_valid_(clamped_end(chain.calendar(), std::int64_t{operation.terms().valid_from} - 1) + 1),
      last_valid_(clamped_end(chain.calendar(), operation.terms().valid_to)),
      counting_(operation.terms().counting),
      by_shifts_(!operation.terms().routing.empty()) {}

Minute Timing::next_start(Minute minute) const {
  minute = std::clamp(minute, first_valid_, kNoMinute);
  if (by_shifts_) {
    const std::int32_t next = site_->shifts_by(minute - 1);
    minute = next < shifts().size() ? shifts()[next].first : kNoMinute;
  } else if (step_ > 1) {
    minute = (minute + step_ - 1) / step_ * step_;
  } else {
    for (Minute both_open = 0; both_open != minute && minute < kNoMinute;)
      minute = lane_->next_open(both_open = site_->next_open(minute));
  }
  return minute <= last_valid_ ? minute : kNoMinute;
}

Minute Timing::last_start(Minute minute) const {
  minute = std::min(minute, last_valid_);
  if (by_shifts_) {
    const std::int32_t count = site_->shifts_by(minute);
    minute = count > 0 ? shifts()[count - 1].first : 0;
  } else if (step_ > 1) {
    minute -= minute % step_;
  } else {
    for (Minute both_open = 0; both_open != minute && minute > 0;)
      minute = lane_->last_open(both_open = site_->last_open(minute));
  }
  return minute >= first_valid_ ? minute : 0;
}

std::int32_t Timing::job_end(std::int32_t first) const {
  const Minute runs_out = first == shifts().size() ? kNoMinute : site_->after(shifts()[first].opens, lead_, counting_);
  if (runs_out == kNoMinute) return first;
  const std::int32_t end = std::max(first + 1, site_->shifts_by(runs_out - 1));
  return end < shifts().size() && shifts()[end].opens < runs_out ? end + 1 : end;
}

void Timing::tabulate() {
  for (std::int32_t first = 0; by_shifts_ && first < shifts().size(); ++first) {
    const std::int32_t end = job_ends_.emplace_back(job_end(first));
    if (end == first) continue;
    const Minute length = shifts()[end - 1].worked_before + shifts()[end - 1].length() - shifts()[first].worked_before;
    least_first_share_ = std::min(least_first_share_, 1.0 * shifts()[first].length() / length);
  }
}

Minute Timing::finish(Minute start) const {
  if (!by_shifts_) return to_->next_open(counter_->after(start, lead_, counting_));
  const auto [first, end] = shifts_worked(start);
  return first == end ? kNoMinute : shifts()[end - 1].closes;
}

Minute Timing::latest_start(Minute by) const {
  if (!by_shifts_) return last_start(counter_->before(to_->last_open(by), lead_, counting_));
  std::int32_t closed = site_->shifts_by(by);
  while (closed > 0 && shifts()[closed - 1].closes > by) --closed;
  if (closed == 0) return 0;
  constexpr std::int32_t kFewShifts = 6;
  for (std::int32_t first = closed - 1; !job_ends_.empty() && first >= std::max(0, closed - kFewShifts); --first) {
    if (job_ends_[first] > first && job_ends_[first] <= closed) return last_start(shifts()[first].first);
  }
  // Its lead time must have run out by the time that the next shift opens.
  const Minute opens =
      site_->before(closed < shifts().size() ? shifts()[closed].opens : kNoMinute - 1, lead_, counting_);
  std::int32_t count = opens < 0 ? 0 : std::min(closed, site_->shifts_by(opens + 1));
  while (count > 0 && shifts()[count - 1].opens > opens) --count;
  return count == 0 ? 0 : last_start(shifts()[count - 1].first);
}

}  // namespace troth::network
