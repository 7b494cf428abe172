#include "ledger/capacity_account.hpp"

#include <bit>

namespace troth::ledger {
namespace {

constexpr std::size_t kMostStored = 16;
constexpr unsigned kBits = 64;

template <class Points>
auto points_from(Points& points, Minute minute) {
  return std::partition_point(points.begin(), points.end(), [&](const auto& point) { return point.minute < minute; });
}

}  // namespace

CapacityAccount::CapacityAccount(const network::Network& network, const network::Capacity& capacity, Load unit_load)
    : network_(network),
      capacity_(capacity),
      is_store_(capacity.limit != nullptr && capacity.limit->activity == Activity::store),
      unit_load_(unit_load),
      room_(capacity.slots + 1),
      flags_(room_.size() / kBits + 1) {
  allow(1);
}

void CapacityAccount::allow(int sign) {
  for (Period period = 1; period < room_.size(); ++period) {
    const Minute end = capacity_.resource != nullptr ? 0 : network_.calendar().end_of(period);
    set_room(period, room_[period] + sign * network_.allowed_by(capacity_, period, end));
    for (Point& point : points_.empty() ? std::span<Point>() : points_[period])
      point.spare += sign * network_.allowed_by(capacity_, period, point.minute);
  }
}

void CapacityAccount::set_room(Period period, Load room) const {
  if (is_store_) excess_ += std::min<Load>(room_[period], 0) - std::min<Load>(room, 0);
  room_[period] = room;
  const std::uint64_t bit = std::uint64_t{1} << (period % kBits);
  std::uint64_t& word = flags_[period / kBits];
  word = (is_store_ ? room < unit_load_ : room > 0) ? word | bit : word & ~bit;
}

Period CapacityAccount::last_flagged(Period period) const {
  if (period <= 0) return 0;
  std::size_t at = period / kBits;
  std::uint64_t word = flags_[at] & (~std::uint64_t{0} >> (kBits - 1 - period % kBits));
  while (word == 0 && at > 0) word = flags_[--at];
  return word == 0 ? 0 : static_cast<Period>(at * kBits + std::bit_width(word) - 1);
}

Period CapacityAccount::last_with_room(Period period, Period first, Load load) const {
  period = last_flagged(period);
  while (period >= first && period > 0 && room_[period] < load) period = last_flagged(period - 1);
  return period >= first ? period : 0;
}

Period CapacityAccount::last_full(Period period, Load load) const {
  if (!stored_.empty()) apply_stored();
  period = last_flagged(period);
  while (period > 0 && room_[period] >= load) period = last_flagged(period - 1);
  return period;
}

/// The least room from `minute` to just before `until`, leaving out the period's end.
Load CapacityAccount::accrued_room(Period period, Minute minute, Minute until) const {
  if (points_.empty()) return network_.allowed_by(capacity_, period, minute);
  const std::vector<Point>& points = points_[period];
  auto point = points_from(points, minute);
  const bool is_known = point != points.end() && point->minute == minute;
  Load room = is_known
                  ? point->spare
                  : network_.allowed_by(capacity_, period, minute) - (point == points.begin() ? 0 : (point - 1)->used);
  for (; point != points.end() && point->minute < until; ++point) room = std::min(room, point->spare);
  return room;
}

Load CapacityAccount::room_before(Period period, Minute minute, Minute relieved) const {
  if (relieved <= minute || !capacity_.accrues) return network_.allowed_by(capacity_, period, minute);
  return accrued_room(period, minute, relieved);
}

Minute CapacityAccount::first_short(Period period, Minute minute, Load load) const {
  if (capacity_.resource != nullptr) return minute;
  if (is_accruing_at(period, minute) && accrued_room(period, minute, minute) < load) return minute;
  for (const Point& point : points_.empty() ? std::span<const Point>() : std::span(points_[period])) {
    if (point.minute >= minute && point.spare < load) return point.minute;
  }
  return network_.calendar().end_of(period);
}

void CapacityAccount::take(Period period, Minute minute, Load load) {
  set_room(period, room_[period] - load);
  if (!is_accruing_at(period, minute)) return;
  points_.resize(room_.size());
  std::vector<Point>& points = points_[period];
  auto at = points_from(points, minute);
  const Load before = at == points.begin() ? 0 : (at - 1)->used;
  if (at == points.end() || at->minute != minute)
    at = points.insert(at, {minute, network_.allowed_by(capacity_, period, minute) - before, before});
  for (auto later = at; later != points.end(); ++later) {
    later->used += load;
    later->spare -= load;
  }
  if (at->used == before) points.erase(at);
}

void CapacityAccount::store_from(Period period, Load load) {
  const auto at = std::find_if(stored_.begin(), stored_.end(), [&](const Stored& own) { return own.period >= period; });
  if (at == stored_.end() || at->period != period) {
    stored_.insert(at, {period, load});
  } else if ((at->load += load) == 0) {
    stored_.erase(at);
  }
  if (stored_.size() > kMostStored) apply_stored();
}

void CapacityAccount::apply_stored() const {
  Load level = 0;
  for (std::size_t n = 0; n < stored_.size(); ++n) {
    level += stored_[n].load;
    const auto end = n + 1 < stored_.size() ? stored_[n + 1].period : static_cast<Period>(room_.size());
    for (Period period = stored_[n].period; level != 0 && period < end; ++period)
      set_room(period, room_[period] - level);
  }
  stored_.clear();
}

}  // namespace troth::ledger
