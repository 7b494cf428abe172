#include "quote/search/route_search.hpp"

#include <tuple>

#include "model/problem.hpp"

namespace troth::quote {
namespace {

/// Costs can fall along a route (free stock saves its holding), so the first source found need not be the cheapest.
constexpr int kFreeLookFurther = 40;
constexpr int kDeepLookFurther = 8;
constexpr std::int16_t kMostChanges = 4'000;
// Steps wait in this order: by their changes, then scans of departures, then all that again behind a full limit, and
// last the imagined ones. A search for a path sees all that of one item before it scans a plant for the next.
constexpr std::int32_t kRankOfScan = 1 << 12;
constexpr std::int32_t kRankOfFull = 1 << 13;
constexpr std::int32_t kRankOfPlant = 1 << 14;
constexpr std::int32_t kRankOfImagined = 1 << 30;

}  // namespace

inline bool RouteSearch::Waiting::operator<(const Waiting& other) const {
  return std::tie(other.rank, other.cost, other.index) < std::tie(rank, cost, index);
}

inline std::int32_t RouteSearch::rank_of(const Step& step) const {
  const int fulls = query_->reach == Query::Reach::path ? static_cast<int>(step.is_behind_full) : step.fulls;
  return (step.is_imagined ? kRankOfImagined : 0) + fulls * kRankOfFull;
}

void RouteSearch::run(const Query& query, Found& found) {
  query_ = &query;
  found_ = &found;
  found.route.clear();
  found.stranded.clear();
  found.amount = found.steps = found.given_up_until = 0;
  found.is_exhaustive = query.reach == Query::Reach::path;
  found.is_cut_short = found.needs_sweep = found.met_full_limit = has_skipped_imagined_ = false;
  least_ = query.wants_all ? query.wanted : std::max(ledger_.grain(), std::min(query.wanted, kDust));
  ++searches_;
  steps_.clear();
  scans_.clear();
  visits_.clear();
  reached_.clear();
  scanned_.clear();
  waiting_.clear();
  best_.reset();
  if (query.order == nullptr) add(Step{.place = query.place, .minute = query.minute});
  for (Period period = query.last; query.order != nullptr && period >= query.first; --period) {
    const Minute minute = network_.delivery_minute(*query.place, period);
    if (minute < query.place->earliest) break;
    if (query.place->hours != nullptr && !ledger_.can_deliver(*query.place, period)) continue;
    add(Step{.place = query.place, .minute = minute, .cost = delivery_cost(*query.order, period)});
  }
  int further = query.reach == Query::Reach::free ? kFreeLookFurther : kDeepLookFurther;
  while (!waiting_.empty()) {
    const Waiting next = waiting_.front();
    if (next.rank >= kRankOfImagined && (best_ || !found.is_exhaustive)) break;
    if (best_ && next.rank >= rank_of(*best_) && (next.rank >= rank_of(*best_) + kRankOfScan || further-- == 0)) break;
    if (found.steps >= query.most_steps) {
      found.is_cut_short = true;
      break;
    }
    std::pop_heap(waiting_.begin(), waiting_.end());
    waiting_.pop_back();
    ++found.steps;
    if (next.index >= 0) {
      expand(next.index);
    } else {
      const Scan scan = scans_[-1 - next.index];
      scan.use != nullptr ? scan_plant(scan) : scan_departures(scan);
    }
  }
  if (best_ || found.is_cut_short) found.is_exhaustive = false;
  found.needs_sweep = found.needs_sweep || (has_skipped_imagined_ && found.is_exhaustive);
  if (!found.is_exhaustive || found.needs_sweep) found.stranded.clear();
  found.is_exhaustive = found.is_exhaustive && !found.needs_sweep && found.stranded.empty();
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
          .is_imagined = from.is_imagined,
          .is_behind_full = from.is_behind_full && kind != Step::Kind::displace,
          .fulls = from.fulls,
          .changes = from.changes,
          .parent = index,
          .cost = from.cost +
                  (holding == 0 ? 0 : holding * (calendar_.period_of(from.minute) - calendar_.period_of(joins)))};
}

void RouteSearch::pass(Step& step, Room room) {
  step.is_full = room != Room::free;
  step.is_imagined = step.is_imagined || room == Room::imagined;
  if (room != Room::full) return;
  step.is_behind_full = true;
  ++step.fulls;
}

void RouteSearch::add(const Step& step) {
  ++found_->steps;
  if (step.place == nullptr) {
    if (step.is_imagined && note_stranded(step)) return;
    found_->is_exhaustive = false;
    if (step.is_imagined) return;
    if (!best_ || std::tie(step.fulls, step.cost) < std::tie(best_->fulls, best_->cost)) best_ = step;
    return;
  }
  if (step.changes > kMostChanges || step.fulls > kMostChanges) {
    found_->is_cut_short = true;
    return;
  }
  if (step.is_imagined && !found_->is_exhaustive) return;
  __builtin_prefetch(&ledger_.account(*step.place));
  __builtin_prefetch(&ledger_.account(*step.place).exhausted);
  __builtin_prefetch(&memory_.of(*step.place));
  __builtin_prefetch(network_.arcs_into(*step.place).data());
  waiting_.push_back(
      {rank_of(step) + step.changes, static_cast<std::int32_t>(steps_.size()), step.cost + step.place->least_cost});
  std::push_heap(waiting_.begin(), waiting_.end());
  steps_.push_back(step);
}

void RouteSearch::add(const Scan& scan) {
  scans_.push_back(scan);
  waiting_.push_back({rank_of(steps_[scan.step]) + kRankOfScan +
                          (scan.use == nullptr                   ? 0
                           : query_->reach == Query::Reach::path ? kRankOfPlant
                                                                 : 1),
                      -static_cast<std::int32_t>(scans_.size()), -1.0 * scan.until});
  std::push_heap(waiting_.begin(), waiting_.end());
}

void RouteSearch::expand(std::int32_t index) {
  const Place& place = *steps_[index].place;
  Minute last = ledger_.stock(place).runs_out(steps_[index].minute, least_);
  if (last == kForever) {
    // New supply is seldom cheaper than stock that is paid for, and stock left lying would only take up room.
    return add(follow(index, Step::Kind::stock, calendar_.horizon() + 1));
  }
  const Minute exhausted = exhausted_until(place);
  if (last <= exhausted) return;
  const PlaceNotes& notes = memory_.of(place);
  if (is_given_up(query_->reach == Query::Reach::path ? notes.given_up : notes.dead_end, last)) return;
  if (place.item != query_->place->item && is_swept(index, notes.swept, last)) return;
  Minute first = earliest_arrival(index);
  if (steps_[index].kind == Step::Kind::ship && first > steps_[index].floor) {
    // The unit can't wait here any longer than this, so earlier departures reach supply that this one does not.
    const Step step = steps_[index];
    try_arc(step.parent, *step.arc, step.floor, network_.last_start(*step.arc, first - 1));
  }
  const bool reaches_back = !place.is_customer && first == ledger_.now() + 1;
  first = std::max(first, exhausted + 1);
  if (!claim_span(index, first, last, reaches_back)) return;
  for (const Arc& arc : network_.arcs_into(place))
    try_arc(index, arc, network_.latest_start(arc, first - 1) + 1, network_.latest_start(arc, last));
  if (query_->reach == Query::Reach::free) return;
  try_departures(index, first, last);
  try_drops(index, first, last);
}

bool RouteSearch::is_given_up(const DeadEnd& note, Minute minute) {
  if (!query_->heed_places_from || !note.holds(*query_->heed_places_from, query_->depth, minute)) return false;
  found_->given_up_until = found_->given_up_until == 0 ? note.stamp : std::min(found_->given_up_until, note.stamp);
  found_->is_cut_short = true;
  found_->is_exhaustive = false;
  return true;
}

bool RouteSearch::is_swept(std::int32_t index, const DeadEnd& note, Minute minute) {
  if (query_->reach != Query::Reach::path || !memory_.is_swept(note, minute)) return false;
  (steps_[index].is_imagined ? has_skipped_imagined_ : found_->needs_sweep) = true;
  return true;
}

/// The first minute from which the place can keep a unit until it is needed.
Minute RouteSearch::earliest_arrival(std::int32_t index) {
  const Place& place = *steps_[index].place;
  const Minute soonest = ledger_.now() + 1;
  if (!place.is_customer && place.stores.empty()) return soonest;
  const Period period = calendar_.period_of(steps_[index].minute);
  if (place.is_customer) return std::max(soonest, calendar_.end_of(period - 1) + 1);
  Period full = 0;
  for (const Use& use : place.stores)
    full = std::max(full, ledger_.account(*use.capacity).last_full(period - 1, least_load(use)));
  const Minute end = calendar_.end_of(full);
  if (end < std::max(soonest, place.earliest)) return soonest;
  Room room = query_->reach == Query::Reach::free ? Room::none : Room::full;
  for (const Use& use : place.stores) {
    if (room != Room::none && ledger_.account(*use.capacity).room(full) < least_load(use))
      room = std::max(room, room_if_full(use, full, end));
  }
  if (room != Room::none) {
    Step step = follow(index, Step::Kind::hold, end);
    step.place = &place;
    step.minute = step.start = end;
    pass(step, room);
    add(step);
  }
  return end + 1;
}

/// Narrows the span to what is new, and notes it. False where nothing is.
bool RouteSearch::claim_span(std::int32_t index, Minute& first, Minute& last, bool reaches_back) {
  const Step& step = steps_[index];
  const Place& place = *step.place;
  PlaceNotes& notes = memory_.of(place);
  if (std::exchange(notes.search, searches_) != searches_) std::tie(notes.visit, notes.reached) = std::pair(kNone, 0);
  const Money cost = step.cost + place.holding * calendar_.period_of(step.minute);
  // A cheaper way to the same span is worth a second look, unless it is a loop.
  bool may_repeat = query_->reach == Query::Reach::free && notes.visit != kNone;
  for (std::int32_t at = step.parent; at != kNone && may_repeat; at = steps_[at].parent)
    may_repeat = steps_[at].place != &place;
  for (std::int32_t at = notes.visit; at != kNone; at = visits_[at].previous) {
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
  visits_.push_back({&place, first, last, cost, notes.visit, reaches_back, step.is_imagined});
  if (reaches_back) notes.reached = std::max(notes.reached, last);
  notes.visit = static_cast<std::int32_t>(visits_.size()) - 1;
  return first <= last;
}

/// Adds the arc's latest start that has room and, before it, the latest one for which room might be made.
void RouteSearch::try_arc(std::int32_t index, const Arc& arc, Minute earliest, Minute latest) {
  earliest = std::max({earliest, arc.earliest, ledger_.first_free_start(arc)});
  if (latest < earliest) return;
  if (arc.has_charges && ledger_.charges().barred_site(arc.operation) != kNone) {
    found_->is_exhaustive = false;
    return;
  }
  latest = ledger_.free_start(arc, latest);
  if (arc.batching != nullptr) return try_batches(index, arc, earliest, latest);
  const bool is_path = query_->reach == Query::Reach::path;
  // A search that borrows for the order itself comes after one for a path, and need not look for those again.
  const bool displaces = !arc.ships() && (is_path || (query_->reach == Query::Reach::borrow && !query_->has_no_loans));
  bool wants_full = is_path ? arc.ships() : query_->reach == Query::Reach::borrow;
  const bool may_be_freed = arc.ships() && steps_[index].changes > 0;
  for (Minute start = latest; start >= earliest;) {
    Period period = calendar_.period_of(start);
    const Room room = room_for(index, arc, period, start, wants_full);
    if (room != Room::none && !is_banned(arc, start, false)) {
      add_move(index, arc, start, earliest, room);
      if (room == Room::free) return;
      wants_full = wants_full && room == Room::freed;
    }
    --period;
    for (const Use& use : wants_full || may_be_freed ? std::span<const Use>() : arc.uses)
      period = ledger_.account(*use.capacity).last_with_room(period, calendar_.period_of(earliest), least_load(use));
    start = ledger_.free_start(arc, network_.last_start_in(arc, period));
  }
  if (displaces && latest >= earliest) try_displacing(index, arc, earliest, latest);
}

inline RouteSearch::Room RouteSearch::room_for(std::int32_t index, const Arc& arc, Period period, Minute start,
                                               bool wants_full) {
  Room room = Room::free;
  for (const Use& use : arc.uses) {
    const ledger::CapacityAccount& account = ledger_.account(*use.capacity);
    if (account.room(period) >= least_load(use) && account.room_at(period, start) >= least_load(use)) continue;
    if (arc.ships() && steps_[index].changes > 0 && is_freed(index, *use.capacity, period)) {
      room = std::max(room, Room::freed);
    } else if (arc.ships() && ledger_.is_committed(*use.capacity, period) && !may_swap_committed(steps_[index])) {
      return Room::none;
    } else {
      const bool is_swap = query_->reach == Query::Reach::path && steps_[index].kind == Step::Kind::divert;
      room = std::max(room, wants_full ? room_if_full(use, period, start, is_swap ? &arc : nullptr) : Room::none);
      if (room == Room::none) break;
    }
  }
  return room;
}

/// Committed room is only for a delivery that has some now. A step that is not sure of that says yes.
bool RouteSearch::may_swap_committed(const Step& step) const {
  if (!step.place->is_customer) return false;
  if (step.kind == Step::Kind::need) return query_->order == nullptr || query_->first != query_->last;
  if (step.kind != Step::Kind::divert) return true;
  const std::vector<Use>& uses = step.lot.arc->uses;
  return !uses.empty() && ledger_.is_committed(*uses[0].capacity, calendar_.period_of(step.lot.start));
}

/// Whether the step before has taken a shipment out of this period of the limit.
bool RouteSearch::is_freed(std::int32_t index, const Capacity& capacity, Period period) const {
  while (steps_[index].kind == Step::Kind::retime) index = steps_[index].parent;
  const LotKey& lot = steps_[index].lot;
  return lot.arc != nullptr && calendar_.period_of(lot.start) == period && weight_in(lot.arc->uses, capacity) != 0;
}

/// How to go on through a period that has no room. A shipment on `swapped` stands in for one that has been diverted, so
/// others can take that one's room; what earlier orders found of the period then says little.
RouteSearch::Room RouteSearch::room_if_full(const Use& use, Period period, Minute minute, const Arc* swapped) {
  if (network_.allowed_by(*use.capacity, period, minute) < least_load(use)) return Room::none;
  const bool is_path = query_->reach == Query::Reach::path;
  if (is_path && !use.capacity->is_shared) {
    // A limit on one arc is the capacity of one edge of the flow, if all that fills it starts at the same minute.
    const std::span<const LotKey> lots = ledger_.lots_in(*use.capacity, period, scratch_);
    if (lots.empty() || (lots.front().start == minute && lots.back().start == minute)) return Room::none;
  }
  const PeriodNotes& notes = memory_.of(*use.capacity, period);
  if (minute <= notes.busy_until) return Room::none;
  const bool is_dead_end = swapped != nullptr ? memory_.is_dead_end({swapped, minute}, query_->heed_from, query_->depth)
                                              : notes.dead_end.holds(query_->heed_from, query_->depth, minute);
  if (query_->depth > 0 && !is_dead_end) return Room::full;
  found_->met_full_limit = true;
  return is_path ? Room::imagined : Room::none;
}

bool RouteSearch::is_banned(const Arc& arc, Minute start, bool is_cut) {
  const bool banned = std::any_of(query_->bans.begin(), query_->bans.end(), [&](const Ban& ban) {
    return ban.arc == &arc && (ban.kind == Ban::Kind::cuts) == is_cut && ban.first <= start && start <= ban.last &&
           (ban.kind != Ban::Kind::new_lots || ledger_.lot({&arc, start}).amount == 0);
  });
  if (banned) found_->is_exhaustive = false;
  return banned;
}

void RouteSearch::add_move(std::int32_t index, const Arc& arc, Minute start, Minute earliest, Room room) {
  Step step = follow(index, arc.ships() ? Step::Kind::ship : Step::Kind::make, network_.finish(arc, start));
  step.arc = &arc;
  step.minute = step.start = start;
  step.floor = earliest;
  pass(step, room);
  step.cost += network_.unit_cost(arc, start);
  if (arc.has_charges) step.cost += ledger_.charges().of_adding(arc, start, query_->wanted) / units_of(query_->wanted);
  if (arc.ships()) {
    step.place = arc.inputs[0].place;
  } else {
    for (const Input& input : arc.inputs) step.cost += input.per_unit.value() * input.place->least_cost;
  }
  add(step);
}

}  // namespace troth::quote
