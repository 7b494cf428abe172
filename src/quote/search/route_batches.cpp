// The part of the RouteSearch for arcs that have a lot rule or take resources.
//
// Units do not flow through such an arc one by one: a lot may have to be larger than the need, and a set-up takes time
// whatever its size. So a route ends there, its inputs are found afterwards, and no search that meets one is a proof.
#include "quote/search/route_search.hpp"

namespace troth::quote {
namespace {

/// What is over from a lot mostly serves a later order, so only this share of its cost counts against the lot.
constexpr double kShareOfSurplus = 0.1;

}  // namespace

/// As `try_arc`. Where a new lot has a minimum, it also offers to add to the last lot that there is.
void RouteSearch::try_batches(std::int32_t index, const Arc& arc, Minute earliest, Minute latest) {
  if (latest < earliest) return;
  found_->is_exhaustive = false;
  if (std::find(query_->settling.begin(), query_->settling.end(), &arc) != query_->settling.end()) return;
  bool wants_full = query_->reach == Query::Reach::borrow;
  const auto offer = [&](Minute start) {
    if (is_banned(arc, start, false)) return Room::none;
    const LotSizes sizes(ledger_, {&arc, start});
    const Room room = room_for_batch(arc, start, sizes, wants_full);
    if (room != Room::none) add_batch(index, arc, start, sizes, room);
    return room;
  };
  Minute start = latest;
  while (start >= earliest) {
    const Room room = offer(start);
    if (room == Room::free) break;
    wants_full = wants_full && room == Room::none;
    start = next_to_try(arc, start, earliest, wants_full);
    found_->steps += wants_full ? 1 : 0;
  }
  if (arc.batching->lot.least == arc.batching->lot.step) return;
  const std::span<const Lot> lots = ledger_.lots(arc);
  auto after = lots_from(lots, latest + 1);
  while (after != lots.begin() && (after - 1)->is_firm) --after;
  wants_full = false;
  if (after != lots.begin() && (after - 1)->start >= earliest && (after - 1)->start != start) offer((after - 1)->start);
}

/// The start before this one, passing over those that are banned, and shifts in which a resource is full.
Minute RouteSearch::next_to_try(const Arc& arc, Minute start, Minute earliest, bool wants_full) const {
  for (const Ban& ban : query_->bans) {
    if (ban.arc == &arc && ban.kind == Ban::Kind::starts && ban.first <= start && start <= ban.last) start = ban.first;
  }
  if (!arc.takes_resources() || wants_full) return ledger_.free_start(arc, network_.start_before(arc, start));
  const Hours& hours = *arc.batching->tasks[0].capacity->hours;
  const network::Slot first = hours.shifts_by(earliest - 1) + 1;
  network::Slot slot = hours.shifts_by(start - 1);
  // Only a job of one shift is known to need the whole of a unit's time in its first.
  const bool is_short = arc.operation.lead == 0;
  for (network::Slot tried = 0; tried != slot && slot > 0;) {
    tried = slot;
    for (const network::Batching::Task& task : arc.batching->tasks) {
      const Load least = Load{least_} * std::max<Amount>(1, is_short ? static_cast<Amount>(task.each) : 0);
      slot = ledger_.account(*task.capacity).last_with_room(slot, first, least);
    }
  }
  return slot == 0 ? 0 : ledger_.free_start(arc, network_.last_start(arc, hours.shifts()[slot - 1].first));
}

RouteSearch::Room RouteSearch::room_for_batch(const Arc& arc, Minute start, const LotSizes& sizes, bool wants_full) {
  const Amount least = sizes.growth_at_least(least_);
  Room room = Room::free;
  const auto weigh = [&](const Use& use, network::Slot slot, Minute minute, Load load, Load whole_lot) {
    if (room == Room::none || ledger_.account(*use.capacity).room_at(slot, minute) >= load) return;
    found_->met_full_limit = true;
    const bool may_clear = wants_full && network_.allowed_by(*use.capacity, slot, minute) >= whole_lot;
    room = may_clear ? room_if_full(use, slot, minute) : Room::none;
  };
  const Minute counted = network_.counted_at(arc, start);
  for (const Use& use : arc.uses)
    weigh(use, calendar_.period_of(start), counted, Load{least} * use.weight, Load{sizes.held() + least} * use.weight);
  network_.for_each_work(arc, start, [&](const Work& work) {
    weigh(work, work.slot, work.minute(), sizes.added_load(work, least), work.load(sizes.held() + least));
  });
  return room;
}

void RouteSearch::add_batch(std::int32_t index, const Arc& arc, Minute start, const LotSizes& sizes, Room room) {
  Step step = follow(index, Step::Kind::make, network_.finish(arc, start));
  step.arc = &arc;
  step.minute = step.start = start;
  pass(step, room);
  Money each = network_.unit_cost(arc, start);
  for (const Input& input : arc.inputs) each += input.per_unit.value() * input.place->least_cost;
  const double over = units_of(sizes.growth_at_least(query_->wanted) - query_->wanted) / units_of(query_->wanted);
  step.cost +=
      each + kShareOfSurplus * over * (each + arc.to->holding * (calendar_.periods - calendar_.period_of(start)));
  if (arc.has_charges) step.cost += ledger_.charges().of_adding(arc, start, query_->wanted) / units_of(query_->wanted);
  add(step);
}

/// The most that the step's lot can grow by, counting what it has borrowed from as cleared.
Amount RouteSearch::batch_limit(const Step& step) const {
  const Arc& arc = *step.arc;
  const LotSizes sizes(ledger_, {&arc, step.start});
  if (!step.is_full) return sizes.growth_at_most(sizes.room());
  const Minute counted = network_.counted_at(arc, step.start);
  Amount most = kPlenty;
  for (const Use& use : arc.uses) {
    const Load allowed = network_.allowed_by(*use.capacity, calendar_.period_of(counted), counted);
    most = std::min(most, fitting(allowed, use.weight));
  }
  network_.for_each_work(arc, step.start, [&](const Work& work) {
    most = std::min(most, fitting(network_.allowed_by(*work.capacity, work.slot, 0) - work.setup, work.weight));
  });
  return sizes.growth_at_most(most - sizes.held());
}

}  // namespace troth::quote
