#include "routes/route_search.hpp"

#include <tuple>

#include "model/problem.hpp"

namespace troth::routes {
namespace {

/// Costs can fall along a route (free stock saves its holding), so the first source found need not be the cheapest.
constexpr int kPlainLookFurther = 40;
constexpr int kDeepLookFurther = 8;
/// In fractional units, less than this is rounding left by a solver, not supply.
constexpr Amount kDust = 20;
constexpr std::int32_t kRankOfFull = 1 << 15;
constexpr std::int16_t kMostChanges = 1000;

}  // namespace

inline bool RouteSearch::Waiting::operator<(const Waiting& other) const {
  return std::tie(other.rank, other.cost, other.step) < std::tie(rank, cost, step);
}

void RouteSearch::run(const Query& query, Found& found) {
  query_ = query;
  found_ = &found;
  found.route.clear();
  found.amount = found.steps = 0;
  found.is_exhaustive = query.is_deep;
  found.met_full_limit = false;
  least_ = std::max(ledger_.grain(), std::min(query.wanted, kDust));
  stamp_ = ledger_.network().next_search();
  steps_.clear();
  visits_.clear();
  waiting_.clear();
  best_.reset();
  for (Minute minute = query.last; minute >= std::max(query.first, query.place->earliest);
       minute -= calendar_.minutes) {
    add({.place = query.place,
         .minute = minute,
         .cost = query.order ? delivery_cost(*query.order, calendar_.period_of(minute)) : 0});
  }
  int further = query.is_deep ? kDeepLookFurther : kPlainLookFurther;
  while (!waiting_.empty() && found.steps < query.most_steps) {
    std::pop_heap(waiting_.begin(), waiting_.end());
    const std::int32_t index = waiting_.back().step;
    waiting_.pop_back();
    if (best_ && (steps_[index].fulls > best_->fulls || (steps_[index].fulls == best_->fulls && further-- == 0))) break;
    expand(index);
  }
  if (best_ || !waiting_.empty()) found.is_exhaustive = false;
  if (!best_) return;
  found.route.push_back(*best_);
  while (found.route.back().parent != kNone) found.route.push_back(steps_[found.route.back().parent]);
  std::reverse(found.route.begin(), found.route.end());
  found.amount = carried(found.route);
}

Step RouteSearch::follow(std::int32_t index, Step::Kind kind, Minute joins) const {
  const Step& from = steps_[index];
  const Money holding = from.place->holding;
  return {.joins = joins,
          .kind = kind,
          .fulls = from.fulls,
          .changes = from.changes,
          .parent = index,
          .cost = from.cost +
                  (holding == 0 ? 0 : holding * (calendar_.period_of(from.minute) - calendar_.period_of(joins)))};
}

void RouteSearch::add(const Step& step) {
  ++found_->steps;
  if (step.place == nullptr) {
    if (!best_ || std::tie(step.fulls, step.cost) < std::tie(best_->fulls, best_->cost)) best_ = step;
    return;
  }
  if (step.changes > kMostChanges || step.fulls > kMostChanges) {
    found_->is_exhaustive = false;
    return;
  }
  waiting_.push_back({step.fulls * kRankOfFull + step.changes, static_cast<std::int32_t>(steps_.size()),
                      step.cost + step.place->estimate});
  std::push_heap(waiting_.begin(), waiting_.end());
  steps_.push_back(step);
}

void RouteSearch::expand(std::int32_t index) {
  ++found_->steps;
  Place& place = *steps_[index].place;
  Minute last = place.stock.runs_out(steps_[index].minute, least_);
  if (last == kForever) {
    add(follow(index, Step::Kind::stock, calendar_.horizon() + 1));
    // New supply is seldom cheaper than stock that is paid for, and stock left lying would only take up room.
    return;
  }
  if (query_.heed_places_from && place.dead_end.holds(*query_.heed_places_from, query_.depth, last)) {
    found_->is_exhaustive = false;
    return;
  }
  Minute first = earliest_arrival(index);
  if (const Step step = steps_[index]; step.kind == Step::Kind::ship && first > step.floor) {
    // The unit can't wait here any longer than this, so earlier departures reach supply that this one does not.
    try_arc(step.parent, *step.arc, step.floor, first - 1);
  }
  if (!claim_span(index, first, last)) return;
  for (Arc& arc : ledger_.network().arcs_into(place))
    try_arc(index, arc, first - arc.operation.lead, last - arc.operation.lead);
  if (!query_.is_deep) return;
  try_departures(index, first, last);
  try_drops(index, first, last);
}

/// The first minute from which the place can keep a unit until it is needed.
Minute RouteSearch::earliest_arrival(std::int32_t index) {
  const Place& place = *steps_[index].place;
  const Period period = calendar_.period_of(steps_[index].minute);
  const Minute soonest = ledger_.now() + 1;
  if (place.customer) return std::max(soonest, calendar_.end_of(period - 1) + 1);
  Period full = 0;
  for (const Use& use : place.stores) {
    const Load load = Load{least_} * use.weight;
    Period end = period - 1;
    while (end > full && use.capacity->room(end) >= load) --end;
    full = end;
  }
  const Minute end = calendar_.end_of(full);
  if (end < std::max(soonest, place.earliest)) return soonest;
  if (query_.is_deep) {
    bool may_hold = true;
    for (const Use& use : place.stores) {
      const Load load = Load{least_} * use.weight;
      if (use.capacity->room(full) >= load) continue;
      may_hold = may_hold && use.capacity->allowed_at(full, end) >= load && may_clear(&use.capacity->slot(full), end);
    }
    if (may_hold) {
      Step step = follow(index, Step::Kind::hold, end);
      step.place = steps_[index].place;
      step.minute = end;
      step.is_full = true;
      ++step.fulls;
      add(step);
    }
  }
  return end + 1;
}

/// Narrows the span to what is new, and notes it. False where nothing is.
bool RouteSearch::claim_span(std::int32_t index, Minute& first, Minute& last) {
  const Step& step = steps_[index];
  Place& place = *step.place;
  if (place.search != stamp_) {
    place.search = stamp_;
    place.visit = kNone;
  }
  const Money cost = step.cost + place.holding * calendar_.period_of(step.minute);
  bool may_repeat = !query_.is_deep;  // a cheaper way to the same span is worth a second look, unless it is a loop
  for (std::int32_t at = step.parent; at != kNone && may_repeat; at = steps_[at].parent)
    may_repeat = steps_[at].place != &place;
  for (std::int32_t at = place.visit; at != kNone; at = visits_[at].previous) {
    const Visit& visit = visits_[at];
    if (may_repeat && cost < visit.cost - 1e-9) continue;
    if (visit.last < step.minute) {
      first = std::max(first, visit.last + 1);
    } else if (visit.first > step.minute) {
      last = std::min(last, visit.first - 1);
    } else {
      return false;
    }
  }
  visits_.push_back({&place, first, last, cost, place.visit});
  place.visit = static_cast<std::int32_t>(visits_.size()) - 1;
  return true;
}

/// Adds the arc's latest start that has room and, before it, the latest one for which room might be made.
void RouteSearch::try_arc(std::int32_t index, Arc& arc, Minute earliest, Minute latest) {
  earliest = std::max({earliest, arc.earliest, ledger_.now() + 1});
  if (latest < earliest) return;
  if (arc.has_charges && ledger_.charges().barred_site(arc.operation) != kNone) {
    found_->is_exhaustive = false;
    return;
  }
  latest = ledger_.start_by(latest);
  bool wants_full = query_.is_deep;
  Period period = calendar_.period_of(latest);
  for (Minute start = latest; start >= earliest; start = calendar_.end_of(--period)) {
    const Room room = room_for(index, arc, period, start, wants_full);
    if (room == Room::none || is_banned(arc, start, false)) continue;
    add_move(index, arc, start, earliest, room);
    if (room == Room::free) return;
    wants_full = wants_full && room != Room::full;
  }
}

inline RouteSearch::Room RouteSearch::room_for(std::int32_t index, const Arc& arc, Period period, Minute start,
                                               bool wants_full) {
  Room room = Room::free;
  for (const Use& use : arc.uses) {
    const Load load = Load{least_} * use.weight;
    if (use.capacity->room(period) >= load && use.capacity->room_at(period, start) >= load) continue;
    if (arc.ships() && steps_[index].changes > 0 && is_freed(index, *use.capacity, period)) {
      room = std::max(room, Room::freed);
      continue;
    }
    const Slot* slot = wants_full ? use.capacity->used_slot(period) : nullptr;
    if (slot == nullptr || slot->lots.empty() || !may_clear(slot, start) ||
        use.capacity->allowed_at(period, start) < load) {
      return Room::none;
    }
    room = Room::full;
  }
  return room;
}

/// Whether the step before has taken a shipment out of this period of the limit.
bool RouteSearch::is_freed(std::int32_t index, const Capacity& capacity, Period period) const {
  while (steps_[index].kind == Step::Kind::retime) index = steps_[index].parent;
  const Lot* lot = steps_[index].lot;
  return lot != nullptr && calendar_.period_of(lot->start) == period &&
         std::any_of(lot->arc->uses.begin(), lot->arc->uses.end(),
                     [&](const Use& use) { return use.capacity == &capacity; });
}

bool RouteSearch::may_clear(const Slot* slot, Minute minute) {
  found_->is_exhaustive = false;
  if (minute <= slot->busy_until) return false;
  found_->met_full_limit = true;
  return query_.depth > 0 && !slot->dead_end.holds(query_.heed_from, query_.depth, minute);
}

bool RouteSearch::is_banned(const Arc& arc, Minute start, bool of_lots) {
  const bool banned = std::any_of(query_.bans->begin(), query_.bans->end(), [&](const Ban& ban) {
    return ban.arc == &arc && ban.of_lots == of_lots && ban.first <= start && start <= ban.last;
  });
  if (banned) found_->is_exhaustive = false;
  return banned;
}

void RouteSearch::add_move(std::int32_t index, Arc& arc, Minute start, Minute earliest, Room room) {
  Step step = follow(index, arc.ships() ? Step::Kind::ship : Step::Kind::make, start + arc.operation.lead);
  step.arc = &arc;
  step.minute = start;
  step.floor = earliest;
  step.is_full = room != Room::free;
  step.fulls += room == Room::full ? 1 : 0;
  step.cost += ledger_.unit_cost(arc, start);
  if (arc.has_charges) step.cost += ledger_.charges().of_adding(arc, start, query_.wanted) / units_of(query_.wanted);
  if (arc.ships()) {
    step.place = arc.inputs[0].place;
  } else {
    for (const Input& input : arc.inputs) step.cost += units_of(input.per_unit) * input.place->estimate;
  }
  add(step);
}

void RouteSearch::try_departures(std::int32_t index, Minute first, Minute last) {
  std::vector<LotAt>& departures = steps_[index].place->departures;
  int left = query_.most_diverted;
  for (auto at = lots_from(departures, last + 1); at != departures.begin() && (at - 1)->start >= first; --at) {
    Lot& lot = *(at - 1)->lot;
    const Arc& arc = *lot.arc;
    if (lot.amount < least_ || is_banned(arc, lot.start, true)) continue;
    if (left-- == 0 || !arc.ships()) found_->is_exhaustive = false;
    if (left < 0) return;
    Step step = follow(index, arc.ships() ? Step::Kind::divert : Step::Kind::release, lot.start);
    step.lot = &lot;
    step.minute = lot.start + arc.operation.lead;
    ++step.changes;
    if (arc.ships()) {
      step.place = arc.to;
      step.cost -= ledger_.unit_cost(arc, lot.start);
    } else {
      if (lot.busy > 0) continue;
      found_->met_full_limit = true;
      if (query_.depth == 0 || lot.dead_end.holds(query_.heed_from, query_.depth, lot.start)) continue;
      step.is_full = true;
      ++step.fulls;
    }
    add(step);
  }
}

void RouteSearch::try_drops(std::int32_t index, Minute first, Minute last) {
  Place& place = *steps_[index].place;
  const Period from = calendar_.period_of(first);
  const Period to = last / calendar_.minutes;
  // The periods that some drop has been offered already: another drop that could go there finds nothing new.
  Period low = from;
  Period high = to;
  for (auto drop = drops_from(place.drops, from); drop != place.drops.end() && drop->period <= to; ++drop) {
    if (drop->amount < least_) continue;
    const auto retime = [&](Period period) {
      Step step = follow(index, Step::Kind::retime, calendar_.end_of(drop->period));
      step.place = &place;
      step.minute = calendar_.end_of(period);
      step.claim = drop->claim;
      const Order& order = *ledger_.claim(drop->claim).order;
      step.cost += delivery_cost(order, period) - delivery_cost(order, drop->period);
      ++step.changes;
      add(step);
    };
    while (high < drop->last) retime(++high);
    while (low > drop->first && calendar_.end_of(low - 1) > ledger_.now()) retime(--low);
  }
}

Amount RouteSearch::carried(const std::vector<Step>& route) const {
  Amount amount = kPlenty;
  for (std::size_t n = 1; n < route.size(); ++n) amount = std::min(amount, step_limit(route[n - 1], route[n]));
  return amount - amount % ledger_.grain();
}

Amount RouteSearch::step_limit(const Step& before, const Step& step) const {
  const Place& place = *before.place;
  Amount most = step.joins > before.minute ? place.stock.lowest(before.minute, step.joins) : kPlenty;
  const auto fit = [&](const Use& use, Period period, Minute minute) {
    const Load room = use.capacity->room_at(period, minute);
    const bool is_full = step.is_full && room < Load{least_} * use.weight;
    most = std::min(most, fitting(is_full ? use.capacity->allowed_at(period, minute) : room, use.weight));
  };
  for (const Use& use : place.stores) {
    for (Period end = calendar_.period_of(step.joins); calendar_.end_of(end) < before.minute; ++end) {
      if (use.capacity->room(end) < Load{most} * use.weight) fit(use, end, calendar_.end_of(end));
    }
  }
  if (step.arc != nullptr) {
    for (const Use& use : step.arc->uses) fit(use, calendar_.period_of(step.minute), step.minute);
    const auto lot = lots_from(step.arc->lots, step.minute);
    const Amount planned = lot != step.arc->lots.end() && lot->start == step.minute ? lot->lot->amount : 0;
    for (const Input& input : step.arc->inputs) {
      most = std::min(most, std::max<Amount>(0, fitting(Load{kPlenty} * kUnit, input.per_unit) - planned));
    }
  } else if (step.lot != nullptr) {
    for (const Input& input : step.lot->arc->inputs) {
      if (input.place == &place) most = std::min(most, std::max(least_, times(step.lot->amount, input.per_unit)));
    }
  } else if (step.kind == Step::Kind::retime) {
    auto drop = drops_from(place.drops, step.joins / calendar_.minutes);
    while (drop->claim != step.claim) ++drop;
    most = std::min(most, drop->amount);
  }
  return most;
}

}  // namespace troth::routes
