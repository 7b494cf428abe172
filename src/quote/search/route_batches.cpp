// The part of the RouteSearch for arcs that have a lot rule or take resources.
//
// Units do not flow through such an arc one by one: a lot may have to be larger than the need, and a set-up takes time
// whatever its size. So a route ends there, its inputs are found afterwards, and no search that meets one is a proof.
#include "quote/search/route_search.hpp"

namespace troth::quote {
namespace {

/// What is over from a lot mostly serves a later order, and the time of a set-up is mostly not missed. So only this
/// share of their worth counts against a new lot.
constexpr double kShareOfWaste = 0.1;
constexpr std::size_t kLotsInCacheLine = 4;

Money cost_with_inputs(const Arc& arc) {
  Money each = arc.operation.unit_cost;
  for (const Input& input : arc.inputs) each += input.per_unit.value() * input.place->least_cost;
  return each;
}

/// Of so many units that nobody has asked for, and of those that a set-up takes the time of.
Money waste_cost(const Arc& arc, Amount over, bool sets_up) {
  double units = 0;
  for (const network::Batching::Task& task : arc.batching->tasks)
    units = std::max(units, sets_up && task.each > 0 ? task.setup / task.each : 0);
  return kShareOfWaste * (units + units_of(over)) * cost_with_inputs(arc);
}

}  // namespace

/// As `try_arc`. Where a new lot has a minimum or a set-up time, it also offers to add to the last lot that there is.
void RouteSearch::try_batches(std::int32_t index, const Arc& arc, Minute earliest, Minute latest) {
  if (latest < earliest) return;
  found_->is_exhaustive = false;
  if (std::find(query_->settling.begin(), query_->settling.end(), &arc) != query_->settling.end()) return;
  if (const DeadEnd& dead = memory_.of(arc);
      query_->heeds_arcs && dead.holds(query_->heed_from, query_->depth, earliest)) {
    earliest = dead.until + 1;
    found_->is_cut_short = found_->met_full_limit = true;
  }
  const std::span<const Lot> lots = ledger_.lots(arc);
  for (std::size_t at = 0; at < lots.size(); at += kLotsInCacheLine) __builtin_prefetch(&lots[at]);
  for (const Input& input : arc.inputs) ledger_.stock(*input.place).prefetch();
  bool wants_full = query_->reach == Query::Reach::borrow;
  const auto offer = [&](Minute start) {
    if (is_banned(arc, start, false)) return Room::none;
    const LotSizes sizes(ledger_, {&arc, start});
    const Room room = room_for_batch(arc, start, sizes, wants_full);
    if (room != Room::none && inputs_limit(arc, start) < sizes.growth_at_least(least_)) {
      return Room::none;
    }
    const Minute level = room == Room::free && sizes.held() == 0 ? emptier_shift(arc, start, earliest) : start;
    if (room != Room::none)
      add_batch(index, arc, level, level == start ? sizes : LotSizes(ledger_, {&arc, level}), room);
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
  if (arc.batching->lot.least == arc.batching->lot.step && !arc.batching->has_setup_time) return;
  auto after = lots_from(lots, latest + 1);
  while (after != lots.begin() && (after - 1)->is_firm) --after;
  wants_full = false;
  if (after == lots.begin() || (after - 1)->start < earliest || (after - 1)->start == start) return;
  const Money holding = arc.to->holding * (calendar_.period_of(start) - calendar_.period_of((after - 1)->start));
  if (arc.has_lot_rule() || holding <= waste_cost(arc, 0, true) / units_of(query_->wanted)) offer((after - 1)->start);
}

/// A job of several shifts needs room in each, so one full shift a day would shut it out. A new lot therefore goes to
/// an earlier shift of its period, where it costs the same, if that has much more room.
Minute RouteSearch::emptier_shift(const Arc& arc, Minute start, Minute earliest) {
  if (!arc.takes_resources()) return start;
  earliest = std::max(earliest, calendar_.end_of(calendar_.period_of(start) - 1) + 1);
  Amount most = -1;
  for (Minute other = start; (other = ledger_.free_start(arc, network_.start_before(arc, other))) >= earliest;) {
    if (most < 0) most = LotSizes(ledger_, {&arc, start}).room();
    const Amount room = LotSizes(ledger_, {&arc, other}).room();
    if (room <= most + most / 4 || is_banned(arc, other, false) ||
        std::min(room, inputs_limit(arc, other)) < std::max(arc.batching->lot.least, std::min(most, query_->wanted)))
      continue;
    most = room;
    start = other;
  }
  return start;
}

/// The start before this one, passing over those that are banned, and shifts in which a resource is full.
Minute RouteSearch::next_to_try(const Arc& arc, Minute start, Minute earliest, bool wants_full) const {
  for (const Ban& ban : query_->bans) {
    if (ban.arc == &arc && ban.kind == Ban::Kind::starts && ban.first <= start && start <= ban.last) start = ban.first;
  }
  if (!arc.takes_resources() || wants_full) return ledger_.free_start(arc, network_.start_before(arc, start));
  const Hours& hours = *arc.batching->tasks[0].capacity->hours;
  const network::Slot first = hours.shifts_by(earliest - 1) + 1;
  const std::span<const Lot> lots = ledger_.lots(arc);
  const auto last_with_room = [&](const network::Batching::Task& task, network::Slot slot) {
    const auto least = [&](double time) {
      return Load{static_cast<Amount>(0.999 * time * arc.timing->least_first_share())} * kUnit;
    };
    const Load to_add = least(units_of(least_) * task.each) + 1;
    const Load to_begin = to_add + least(task.setup);
    const ledger::CapacityAccount& account = ledger_.account(*task.capacity);
    for (auto after = lots.end(); slot >= first; --slot) {
      const Load room = account.room(slot);
      if (room < to_add) continue;
      if (room >= to_begin) break;
      const Minute opens = hours.shifts()[slot - 1].first;
      while (after != lots.begin() && (after - 1)->start > opens) --after;
      if (after != lots.begin() && (after - 1)->start == opens) break;
    }
    return slot;
  };
  network::Slot slot = hours.shifts_by(start - 1);
  for (network::Slot tried = 0; tried != slot && slot >= first;) {
    tried = slot;
    for (const network::Batching::Task& task : arc.batching->tasks) slot = last_with_room(task, slot);
  }
  return slot < first ? 0 : ledger_.free_start(arc, network_.last_start(arc, hours.shifts()[slot - 1].first));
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
  const Money waste = waste_cost(arc, sizes.growth_at_least(query_->wanted) - query_->wanted, sizes.held() == 0);
  step.cost += network_.unit_cost(arc, start) - arc.operation.unit_cost + cost_with_inputs(arc) +
               waste / units_of(query_->wanted);
  if (arc.has_charges) step.cost += ledger_.charges().of_adding(arc, start, query_->wanted) / units_of(query_->wanted);
  add(step);
}

/// For a search of free supply: how many units there are inputs for, counting those that could still be brought as
/// plenty.
Amount RouteSearch::inputs_limit(const Arc& arc, Minute start) const {
  Amount most = kPlenty;
  const auto is_in_time = [&](const Arc& way) {
    return network_.latest_start(way, start) >= std::max(way.earliest, ledger_.first_free_start(way));
  };
  for (const Input& input : query_->reach == Query::Reach::free ? arc.inputs : std::span<const Input>()) {
    const std::span<const Arc> ways = network_.arcs_into(*input.place);
    if (std::any_of(ways.begin(), ways.end(), is_in_time)) continue;
    // What comes later can still make up for stock that is taken now.
    const ledger::Timeline& stock = ledger_.stock(*input.place);
    most = std::min(most, input.per_unit.fitting(ways.empty() ? stock.lowest(start) : stock.at(start)) + kDust);
  }
  return most;
}

/// The most that the step's lot can grow by, counting what it has borrowed from as cleared.
Amount RouteSearch::batch_limit(const Step& step) const {
  const Arc& arc = *step.arc;
  const LotSizes sizes(ledger_, {&arc, step.start});
  if (!step.is_full) return sizes.growth_at_most(std::min(sizes.room(), inputs_limit(arc, step.start)));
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
