#include "routes/capacity.hpp"

namespace troth::routes {
namespace {

template <class Points>
auto points_from(Points& points, Minute minute) {
  return std::partition_point(points.begin(), points.end(),
                              [&](const Slot::Point& point) { return point.minute < minute; });
}

}  // namespace

Capacity::Capacity(const Limit& limit, const Calendar& calendar)
    : limit_(&limit), calendar_(&calendar), accrues_(limit.activity == Activity::make) {
  room_.reserve(limit.by_period.size());
  for (const Quantity most : limit.by_period) room_.push_back(Load{most.millionths()} * kUnit);
}

Load Capacity::allowed_at(Period period, Minute minute) const {
  const Quantity most = limit_->by_period[period];
  const Load whole = Load{most.millionths()} * kUnit;
  const Minute elapsed = minute - calendar_->end_of(period - 1);
  return accrues_ && most != kUnlimited && elapsed < calendar_->minutes ? whole * elapsed / calendar_->minutes : whole;
}

Load Capacity::used_by(Period period, Minute minute) const {
  const Slot* slot = used_slot(period);
  if (slot == nullptr) return 0;
  const auto after = points_from(slot->points, minute + 1);
  return after == slot->points.begin() ? 0 : (after - 1)->used;
}

Load Capacity::accrued_room(Period period, Minute minute) const {
  Load room = std::min(room_[period], allowed_at(period, minute) - used_by(period, minute));
  if (const Slot* slot = used_slot(period)) {
    for (auto point = points_from(slot->points, minute); point != slot->points.end(); ++point) {
      room = std::min(room, point->allowed - point->used);
    }
  }
  return room;
}

Minute Capacity::first_short(Period period, Minute minute, Load load) const {
  if (accrues_ && allowed_at(period, minute) - used_by(period, minute) < load) return minute;
  if (const Slot* slot = used_slot(period)) {
    for (const Slot::Point& point : slot->points) {
      if (point.minute >= minute && point.allowed - point.used < load) return point.minute;
    }
  }
  return calendar_->end_of(period);
}

void Capacity::take(Period period, Minute minute, Load load) {
  room_[period] -= load;
  if (!accrues_) return;
  std::vector<Slot::Point>& points = slot(period).points;
  auto at = points_from(points, minute);
  const Load before = at == points.begin() ? 0 : (at - 1)->used;
  if (at == points.end() || at->minute != minute) at = points.insert(at, {minute, allowed_at(period, minute), before});
  for (auto later = at; later != points.end(); ++later) later->used += load;
  if (at->used == before) points.erase(at);
}

Load Capacity::store_from(Period period, Load load) {
  Load excess = 0;
  for (auto room = room_.begin() + period; room < room_.end(); ++room) {
    const Load before = *room;
    *room = before - load;
    if ((before | *room) < 0) excess += std::min<Load>(before, 0) - std::min<Load>(*room, 0);
  }
  return excess;
}

Slot& Capacity::slot(Period period) {
  slots_.resize(room_.size());
  if (!slots_[period]) slots_[period] = std::make_unique<Slot>();
  return *slots_[period];
}

}  // namespace troth::routes
