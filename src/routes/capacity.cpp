#include "routes/capacity.hpp"

namespace troth::routes {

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

Load Capacity::accrued_room(Period period, Minute minute) const {
  Load room = room_[period];
  Load used = 0;
  if (const Slot* slot = used_slot(period)) {
    for (const Slot::Point& point : slot->points) {
      if (point.minute <= minute) used = point.used;
      if (point.minute >= minute) room = std::min(room, point.allowed - point.used);
    }
  }
  return std::min(room, allowed_at(period, minute) - used);
}

Load Capacity::least_room(Period period) const {
  Load room = room_[period];
  if (const Slot* slot = used_slot(period)) {
    for (const Slot::Point& point : slot->points) room = std::min(room, point.allowed - point.used);
  }
  return room;
}

Minute Capacity::first_short(Period period, Load target) const {
  if (const Slot* slot = used_slot(period)) {
    for (const Slot::Point& point : slot->points) {
      if (point.allowed - point.used < target) return point.minute;
    }
  }
  return calendar_->end_of(period);
}

void Capacity::start(Period period, Minute minute, Load load) {
  room_[period] -= load;
  if (!accrues_) return;
  std::vector<Slot::Point>& points = slot(period).points;
  auto at = std::partition_point(points.begin(), points.end(),
                                 [&](const Slot::Point& point) { return point.minute < minute; });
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
