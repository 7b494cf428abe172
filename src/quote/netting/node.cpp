#include "quote/netting/node.hpp"

#include "model/invariant.hpp"

namespace troth::quote {
namespace {

using Point = NettingNode::Point;

template <class Iterator>
Iterator point_from(Iterator begin, Iterator end, Minute minute) {
  return ledger::partition_near_end(begin, end, [&](const Point& point) { return point.minute < minute; });
}

}  // namespace

void NettingNode::set_arcs(std::vector<const Arc*> own, const Ledger& ledger, const FixedLoads& fixed) {
  has_arcs = true;
  ledger_ = &ledger;
  fixed_ = &fixed;
  arcs_ = std::move(own);
  is_limited_ = !arcs_.empty();
  for (const Arc* arc : arcs_) {
    if (quickest_ == nullptr || arc->operation.lead < quickest_->operation.lead) quickest_ = arc;
    first_start_ = std::min(first_start_, ledger.first_free_start(*arc));
    is_limited_ = is_limited_ && !arc->uses.empty() && arc->timing == nullptr;
  }
}

Minute NettingNode::start_for(Minute minute) const {
  if (quickest_ == nullptr) return 0;
  const Network& network = ledger_->network();
  if (arcs_.size() == 1) return ledger_->free_start(*quickest_, network.latest_start(*quickest_, minute));
  Minute start = 0;
  for (const Arc* arc : arcs_) start = std::max(start, network.latest_start(*arc, minute));
  return start;
}

Point NettingNode::new_point(Minute minute) const {
  Point point{.minute = minute, .start = start_for(minute)};
  if (!is_limited_ || point.start < first_start_) return point;
  const Period period = ledger_->calendar().period_of(point.start);
  for (const Arc* arc : arcs_) {
    Amount allowed = kPlenty;
    for (const Use& use : arc->uses) {
      const auto fixed = fixed_->find(use.capacity->id);
      const Load room = fixed != fixed_->end() ? fixed->second.room_at(period, point.start)
                                               : ledger_->network().allowed_by(*use.capacity, period, point.start);
      allowed = std::min(allowed, use.weight == kUnit ? fitting(room, kUnit) : fitting(room, use.weight));
    }
    point.allowed = allowed == kPlenty || point.allowed > kPlenty
                        ? std::numeric_limits<Amount>::max()
                        : point.allowed + round_down(allowed, ledger_->grain());
  }
  return point;
}

bool NettingNode::net() {
  TROTH_ASSERT(has_arcs);
  const auto is_sooner = [](const Arrival& a, const Arrival& b) { return a.minute < b.minute; };
  if (changes_.size() > 1) std::sort(changes_.begin(), changes_.end(), is_sooner);
  std::size_t kept = 0;
  for (const Arrival& change : changes_) {
    if (kept == 0 || changes_[kept - 1].minute != change.minute) {
      changes_[kept++] = change;
    } else if ((changes_[kept - 1].amount += change.amount) == 0) {
      --kept;
    }
  }
  changes_.resize(kept);
  if (changes_.empty()) return false;
  has_changed_starts_ = false;
  Range touched = merge_changes();
  if (std::optional<Range> renetted = net_forward(touched)) {
    const std::size_t before = points_.size();
    schedule_backward(*renetted);
    touched = {std::min(touched.first, renetted->first),
               std::max(touched.last + points_.size() - before, renetted->last)};
  }
  const auto end = points_.begin() + static_cast<std::ptrdiff_t>(touched.last) + 1;
  const auto is_empty = [](const Point& point) { return point.demand == 0 && point.carried == 0; };
  points_.erase(std::remove_if(points_.begin() + static_cast<std::ptrdiff_t>(touched.first), end, is_empty), end);
  return has_changed_starts_;
}

/// Adds the changes to the points' demand, and returns the points that they span.
NettingNode::Range NettingNode::merge_changes() {
  const Minute first = changes_.front().minute;
  const Minute last = changes_.back().minute;
  std::size_t missing = 0;
  auto at = points_.begin();
  Range range{static_cast<std::size_t>((at = point_from(at, points_.end(), first)) - points_.begin()), 0};
  for (const Arrival& change : changes_) {
    if (change.minute != first) at = point_from(at, points_.end(), change.minute);
    if (at != points_.end() && at->minute == change.minute) {
      at->demand += change.amount;
      range.last = missing + (at - points_.begin());
    } else {
      range.last = missing + (at - points_.begin());
      changes_[missing++] = change;
    }
  }
  std::size_t end = points_.size();
  points_.resize(end + missing);
  for (; missing > 0; --missing) {  // from the back, so that each point moves once
    const auto old_end = points_.begin() + static_cast<std::ptrdiff_t>(end);
    const auto from =
        point_from(points_.begin() + static_cast<std::ptrdiff_t>(range.first), old_end, changes_[missing - 1].minute);
    std::move_backward(from, old_end, old_end + static_cast<std::ptrdiff_t>(missing));
    end = from - points_.begin();
    Point point = new_point(changes_[missing - 1].minute);
    point.demand = changes_[missing - 1].amount;
    points_[end + missing - 1] = point;
  }
  TROTH_ASSERT(points_[range.last].minute == last);
  changes_.clear();
  // A new point has no stock to compare with, so the one after it must be looked at too.
  range.last = std::min(range.last + 1, points_.size() - 1);
  return range;
}

/// Returns the points whose net need has changed.
std::optional<NettingNode::Range> NettingNode::net_forward(Range changed) {
  const Amount grain = ledger_->grain();
  std::optional<Range> renetted;
  Amount spare = changed.first == 0 ? 0 : points_[changed.first - 1].spare;
  for (std::size_t at = changed.first; at < points_.size(); ++at) {
    Point& point = points_[at];
    const Amount net = point.demand > spare ? round_up(point.demand - spare, grain) : 0;
    spare += net - point.demand;
    if (std::exchange(point.net, net) != net) renetted = Range{renetted ? renetted->first : at, at};
    if (std::exchange(point.spare, spare) == spare && at >= changed.last) break;
  }
  return renetted;
}

/// Widens the range to all that it changes.
void NettingNode::schedule_backward(Range& range) {
  for (std::size_t end = range.last + 1; end > range.first;) {
    Point& point = points_[end - 1];
    if (is_limited_ && point.start >= first_start_) {
      end = schedule_period(end - 1, range);
    } else {
      set_started(point, point.net + point.carried);
      --end;
    }
  }
}

/// Schedules the period in which this point starts, and carries what has no room there to the period before. Returns
/// the index of the period's first point.
std::size_t NettingNode::schedule_period(std::size_t at, Range& range) {
  const Calendar& calendar = ledger_->calendar();
  const Minute before = calendar.end_of(calendar.period_of(points_[at].start) - 1);
  std::size_t first = at;
  std::size_t end = at + 1;
  while (first > 0 && points_[first - 1].start > std::max(before, first_start_ - 1)) --first;
  while (end < points_.size() && points_[end].start <= before + calendar.minutes) ++end;

  Amount so_far = 0;
  Amount overflow = 0;
  Minute binding = 0;
  for (const Point& point : std::span(points_).subspan(first, end - first)) {
    so_far += point.net + point.carried;
    if (so_far - overflow <= point.allowed) continue;
    overflow = so_far - point.allowed;
    binding = point.carried > 0 ? point.binding : point.minute;
  }
  // What is needed first goes early, as it then waits least.
  Amount left = overflow;
  for (Point& point : std::span(points_).subspan(first, end - first)) {
    const Amount early = std::min(left, point.net + point.carried);
    left -= early;
    set_started(point, point.net + point.carried - early);
  }

  // The overflow stands at the last minute that a start in the period before would meet.
  const Network& network = ledger_->network();
  Minute minute = network.finish(*quickest_, static_cast<Minute>(network.earliest_start(*quickest_, before + 1))) - 1;
  while (start_for(minute + 1) <= before) ++minute;
  std::size_t carrier = first;
  while (carrier > 0 && points_[carrier - 1].minute >= minute) --carrier;
  if (points_[carrier].minute != minute) {
    if (overflow == 0) return first;
    Point point = new_point(minute);
    point.spare = carrier == 0 ? 0 : points_[carrier - 1].spare;
    points_.insert(points_.begin() + static_cast<std::ptrdiff_t>(carrier), point);
    ++first;
    ++range.last;
  }
  Point& point = points_[carrier];
  if (point.carried != overflow || point.binding != binding) range.first = std::min(range.first, carrier);
  point.carried = overflow;
  point.binding = binding;
  return first;
}

void NettingNode::set_started(Point& point, Amount started) {
  const Amount before = std::exchange(point.started, started);
  if (before == started) return;
  if (point.start < first_start_) {
    shortage_ += started - before;
    return;
  }
  has_changed_starts_ = true;
  first_changed = std::min(first_changed, point.start);
  last_changed = std::max(last_changed, point.start);
  for (const Link& input : inputs)
    input.node->add_demand(point.start, times(started, input.per_unit) - times(before, input.per_unit));
}

const Point* NettingNode::binding_need(Minute by) const {
  auto at = std::partition_point(points_.begin(), points_.end(), [&](const Point& point) { return point.start <= by; });
  while (at != points_.begin() && (at - 1)->started == 0) --at;
  if (at == points_.begin()) return nullptr;
  --at;
  return at->carried > 0 ? &*point_from(at, points_.end(), at->binding) : &*at;
}

}  // namespace troth::quote
