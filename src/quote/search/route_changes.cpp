// The part of the RouteSearch that takes units and room from earlier supply, and that works out what a route carries.
#include "model/problem.hpp"
#include "quote/search/route_search.hpp"

namespace troth::quote {
namespace {

/// Passing over a lot costs far less than a step of search.
constexpr int kLotsPerScanStep = 4;
constexpr std::size_t kMostWays = 64;

bool can_wait_for(const Arc& way) {
  return way.ships() && way.batching == nullptr && way.inputs[0].place->stores.empty() &&
         !way.inputs[0].place->is_customer;
}

}  // namespace

void RouteSearch::try_departures(std::int32_t index, Minute first, Minute last) {
  const std::vector<const Arc*>& takers = ledger_.account(*steps_[index].place).takers;
  // In a large plan nearly every list is a cache miss, and this way they are all waited for at once.
  for (const Arc* arc : takers) __builtin_prefetch(std::to_address(ledger_.lots(*arc).end()));
  for (const Arc* arc : takers) {
    const std::span<const Lot> lots = ledger_.lots(*arc);
    const auto after = lots_from(lots, last + 1);
    const Minute earliest = std::max(first, ledger_.first_free_start(*arc));
    if (after != lots.begin() && (after - 1)->start >= earliest && !is_seen_beyond(*arc, (after - 1)->start))
      add(Scan{.step = index,
               .arc = arc,
               .after = earliest - 1,
               .until = (after - 1)->start,
               .open_ways = ~std::uint64_t{0}});
  }
}

/// A customer that only receives, and none of whose deliveries could be later.
bool RouteSearch::is_plain_customer(const Place& place) const {
  if (!place.is_customer) return false;
  const ledger::PlaceAccount& account = ledger_.account(place);
  return account.early_drops == 0 && account.takers.empty() && account.given.empty();
}

/// Whether diverting this shipment to a customer, or an earlier one, could lead only to where the search has been.
bool RouteSearch::is_seen_beyond(const Arc& arc, Minute start) {
  if (!arc.ships() || !is_plain_customer(*arc.to)) return false;
  const Minute needed = network_.delivery_minute(*arc.to, calendar_.period_of(network_.finish(arc, start)));
  const std::span<const Arc> ways = network_.arcs_into(*arc.to);
  return std::all_of(ways.begin(), ways.end(), [&](const Arc& way) {
    return way.ships() && is_reached(*way.inputs[0].place, network_.latest_start(way, needed));
  });
}

bool RouteSearch::is_reached(const Place& place, Minute minute) {
  const PlaceNotes& notes = memory_.of(place);
  return (notes.search == searches_ && notes.reached >= minute) || exhausted_until(place) >= minute;
}

/// Whether the arc's lots before this one could lead anywhere that it, or a later one, does not. They can't where goods
/// may wait; and from a customer they lead only to the other ways there.
bool RouteSearch::has_more_to_offer(Scan& scan, Minute start) const {
  const Place& to = *scan.arc->to;
  if (!scan.arc->ships() || scan.arc->batching != nullptr || !to.stores.empty()) return true;
  if (!to.is_customer) return false;
  const std::span<const Arc> ways = network_.arcs_into(to);
  if (!is_plain_customer(to) || ways.size() > kMostWays) return true;
  const Period period = calendar_.period_of(network_.finish(*scan.arc, start));
  bool has_more = false;
  for (std::size_t n = 0; n < ways.size(); ++n) {
    const Arc& way = ways[n];
    if ((scan.open_ways >> n & 1U) == 0) continue;
    const Minute latest = network_.latest_start(way, network_.delivery_minute(to, period));
    const bool is_done = (&way == scan.arc && latest == start && can_wait_for(way)) || is_open(way, latest);
    if (is_done) scan.open_ways ^= std::uint64_t{1} << n;
    has_more = has_more || !is_done;
  }
  return has_more;
}

/// Offers the lot that starts at `until`.
void RouteSearch::scan_departures(Scan scan) {
  const Arc& arc = *scan.arc;
  if (is_seen_beyond(arc, scan.until)) return;
  const std::span<const Lot> lots = ledger_.lots(arc);
  const auto at = lots_from(lots, scan.until);
  const LotKey lot{&arc, at->start};
  const bool may_give_way = !at->is_firm && at->amount >= least_ && !is_banned(arc, lot.start, true);
  if (at != lots.begin() && (at - 1)->start > scan.after && (!may_give_way || has_more_to_offer(scan, lot.start))) {
    scan.until = (at - 1)->start;
    ++scan.offered < query_->most_diverted ? add(scan) : void(found_->is_cut_short = true);
  }
  if (!may_give_way) return;
  const bool diverts = arc.ships() && arc.batching == nullptr;
  Step step = follow(scan.step, diverts ? Step::Kind::divert : Step::Kind::release, lot.start);
  step.lot = lot;
  step.minute = network_.finish(arc, lot.start);
  ++step.changes;
  if (diverts) {
    step.place = arc.to;
    step.cost -= network_.unit_cost(arc, lot.start);
    return add(step);
  }
  found_->is_exhaustive = false;
  if (std::find(query_->busy.begin(), query_->busy.end(), lot) != query_->busy.end()) return;
  found_->met_full_limit = true;
  if (query_->reach == Query::Reach::path || query_->depth == 0 ||
      memory_.is_dead_end(lot, query_->heed_from, query_->depth))
    return;
  pass(step, Room::full);
  add(step);
}

bool RouteSearch::is_full_until(const Use& use, const Arc& arc, Minute latest) const {
  const ledger::CapacityAccount& account = ledger_.account(*use.capacity);
  const Period period = calendar_.period_of(latest);
  return account.last_with_room(period - 1, calendar_.period_of(ledger_.first_free_start(arc)), least_load(use)) == 0 &&
         account.room_at(period, latest) < least_load(use);
}

/// For making that has no start with room.
void RouteSearch::try_displacing(std::int32_t index, const Arc& arc, Minute earliest, Minute latest) {
  for (const Use& use : arc.uses) {
    const Capacity& capacity = *use.capacity;
    const Minute exhausted = exhausted_until(capacity);
    if (exhausted >= latest) return;
    const auto is_it = [&](const Reached& reached) { return reached.capacity == &capacity; };
    auto reached = std::find_if(reached_.begin(), reached_.end(), is_it);
    if (reached != reached_.end() && reached->until >= latest) return;
    if (!capacity.is_uniform || !is_full_until(use, arc, latest)) continue;
    if (query_->reach == Query::Reach::path && is_given_up(memory_.of(capacity).given_up, latest)) return;
    if (reached == reached_.end())
      reached = reached_.insert(reached, {&capacity, std::max(exhausted, ledger_.first_free_start(arc) - 1), false});
    const Minute until = ledger_.account(capacity).first_short(calendar_.period_of(latest), latest, least_load(use));
    reached->is_imagined = reached->is_imagined || steps_[index].is_imagined;
    return add(Scan{index, &arc, std::exchange(reached->until, until), until, &use, earliest, latest});
  }
  if (query_->reach != Query::Reach::path) return;
  // The flow can't say what these limits allow, unless they allow nothing.
  for (Minute start = latest; start >= earliest; start = network_.last_start_in(arc, calendar_.period_of(start) - 1)) {
    const auto is_open = [&](const Use& use) {
      return network_.allowed_by(*use.capacity, calendar_.period_of(start), start) >= least_load(use);
    };
    if (!std::all_of(arc.uses.begin(), arc.uses.end(), is_open)) continue;
    found_->is_exhaustive = false;
    found_->met_full_limit = true;
    return;
  }
}

/// Offers the next lot of the period of `until` that leads somewhere new, going round from the one that last gave way.
void RouteSearch::scan_plant(Scan scan) {
  const Capacity& capacity = *scan.use->capacity;
  Period period = calendar_.period_of(scan.until);
  while (scan.offered == 0 && is_swept(scan.step, memory_.of(capacity, period).swept, scan.until)) {
    scan.until = calendar_.end_of(--period);
    if (scan.until <= scan.after) return;
  }
  PeriodNotes& notes = memory_.of(capacity, period);
  const std::span<const LotKey> all = ledger_.lots_in(capacity, period, scratch_);
  const std::span<const LotKey> lots(lots_from(all, scan.after + 1), lots_from(all, scan.until + 1));
  const auto count = static_cast<std::int32_t>(lots.size());
  for (const std::size_t before = steps_.size(); scan.offered < count && steps_.size() == before;) {
    if (scan.offered % kLotsPerScanStep == 0) ++found_->steps;
    const std::int32_t passed = (notes.resume.until + scan.offered++) % count;
    add_displacement(scan, lots[count - 1 - passed], passed);
  }
  if (scan.offered == count) {
    scanned_.push_back({&notes.swept, scan.until});
    scan.until = calendar_.end_of(period - 1);
    scan.offered = 0;
  }
  if (scan.until > scan.after) add(scan);
}

void RouteSearch::add_displacement(const Scan& scan, const LotKey& lot, std::int32_t passed) {
  const Arc& arc = *scan.arc;
  if (lot.arc->batching != nullptr) {  // it can't give way unit by unit
    found_->is_exhaustive = false;
    found_->met_full_limit = true;
    return;
  }
  const Minute finish = network_.finish(*lot.arc, lot.start);
  if (is_reached(*lot.arc->to, finish) || is_swept(scan.step, memory_.of(*lot.arc->to).swept, finish)) return;
  if (const Lot own = ledger_.lot(lot); own.is_firm || own.amount < least_ || is_banned(*lot.arc, lot.start, true))
    return;
  const Period period = calendar_.period_of(lot.start);
  const Minute start = ledger_.free_start(arc, std::min(scan.latest, network_.last_start_in(arc, period)));
  Step step = follow(scan.step, Step::Kind::displace, network_.finish(arc, start));
  const auto has_room = [&](const Use& use) {
    return &use == scan.use || ledger_.account(*use.capacity).room_at(period, start) >= least_load(use);
  };
  if (start < scan.earliest || calendar_.period_of(start) != period || lot == LotKey{&arc, start} ||
      is_banned(arc, start, false) || !std::all_of(arc.uses.begin(), arc.uses.end(), has_room)) {
    pass(step, Room::imagined);
    found_->met_full_limit = true;
  }
  step.place = lot.arc->to;
  step.minute = finish;
  step.start = start;
  step.passed = passed;
  step.arc = &arc;
  step.capacity = scan.use->capacity;
  step.lot = lot;
  step.cost += network_.unit_cost(arc, start) - network_.unit_cost(*lot.arc, lot.start);
  ++step.changes;
  add(step);
}

/// Whether each way to the customer has room at its last start for the period, and comes from where goods can wait. A
/// sooner delivery then reaches nothing that this one does not.
bool RouteSearch::is_open_in(const Place& customer, Period period) const {
  const std::span<const Arc> ways = network_.arcs_into(customer);
  return query_->bans.empty() && std::all_of(ways.begin(), ways.end(), [&](const Arc& way) {
           return is_open(way, network_.latest_start(way, network_.delivery_minute(customer, period)));
         });
}

bool RouteSearch::is_open(const Arc& way, Minute start) const {
  start = ledger_.free_start(way, start);
  const auto has_room = [&](const Use& use) {
    return ledger_.account(*use.capacity).room(calendar_.period_of(start)) >= least_load(use);
  };
  return start < std::max(way.earliest, ledger_.first_free_start(way)) ||
         (can_wait_for(way) && std::all_of(way.uses.begin(), way.uses.end(), has_room));
}

void RouteSearch::try_drops(std::int32_t index, Minute first, Minute last) {
  const Place& place = *steps_[index].place;
  const std::vector<Drop>& drops = ledger_.account(place).drops;
  if (drops.empty()) return;
  const Period from = network_.last_delivered(place, first - 1) + 1;
  const Period to = network_.last_delivered(place, last);
  if (is_plain_customer(place) && is_open_in(place, from)) return;
  // The periods that some drop has been offered already: another drop that could go there finds nothing new.
  Period low = from;
  Period high = to;
  for (auto drop = drops_from(drops, from); drop != drops.end() && drop->period <= to; ++drop) {
    if (drop->amount < least_) continue;
    const auto retime = [&](Period period) {
      if (!ledger_.can_deliver(place, period)) return;
      Step step = follow(index, Step::Kind::retime, network_.delivery_minute(place, drop->period));
      step.place = &place;
      step.minute = network_.delivery_minute(place, period);
      step.claim = drop->claim;
      const Order& order = *ledger_.claim(drop->claim).order;
      step.cost += delivery_cost(order, period) - delivery_cost(order, drop->period);
      ++step.changes;
      add(step);
    };
    while (high < drop->last) retime(++high);
    while (low > std::max(drop->first, ledger_.first_open_period())) retime(--low);
  }
}

bool RouteSearch::note_stranded(const Step& last) {
  std::vector<Step> route{last};
  for (bool has_full = last.is_full; !has_full || route.back().kind != Step::Kind::displace;) {
    if (route.back().parent == kNone) return false;
    route.push_back(steps_[route.back().parent]);
    has_full = has_full || route.back().is_full;
  }
  route.back().arc = nullptr;
  route.back().capacity = nullptr;
  found_->stranded.emplace_back(route.rbegin(), route.rend());
  return true;
}

Amount RouteSearch::carried(const std::vector<Step>& route) const {
  Amount amount = route[0].lot.arc == nullptr ? kPlenty : ledger_.lot(route[0].lot).amount;
  for (std::size_t n = 1; n < route.size(); ++n) amount = std::min(amount, step_limit(route[n - 1], route[n]));
  return round_down(amount, ledger_.grain());
}

Amount RouteSearch::step_limit(const Step& before, const Step& step) const {
  const Place& place = *before.place;
  Amount most = step.joins > before.minute ? ledger_.stock(place).lowest(before.minute, step.joins) : kPlenty;
  const auto fit = [&](const Use& use, Period period, Minute minute) {
    const ledger::CapacityAccount& account = ledger_.account(*use.capacity);
    Load room = use.capacity == step.capacity ? account.room_before(period, minute, step.lot.start)
                                              : account.room_at(period, minute);
    if (step.is_full && room < least_load(use)) room = network_.allowed_by(*use.capacity, period, minute);
    most = std::min(most, fitting(room, use.weight));
  };
  for (const Use& use : place.stores) {
    const ledger::CapacityAccount& account = ledger_.account(*use.capacity);
    for (Period end = calendar_.period_of(step.joins); calendar_.end_of(end) < before.minute; ++end) {
      if (account.room(end) < Load{most} * use.weight) fit(use, end, calendar_.end_of(end));
    }
  }
  if (step.arc != nullptr) {
    if (step.arc->batching != nullptr) {
      most = std::min(most, batch_limit(step));
    } else {
      for (const Use& use : step.arc->uses) fit(use, calendar_.period_of(step.start), step.start);
    }
    // No lot takes more than kPlenty of an input, which keeps sums inside 64 bits.
    const Amount planned = step.arc->inputs.empty() ? 0 : ledger_.lot({step.arc, step.start}).amount;
    for (const Input& input : step.arc->inputs) {
      const Amount largest = input.per_unit.is_one() ? kPlenty : input.per_unit.fitting(kPlenty);
      most = std::min(most, std::max<Amount>(0, largest - planned));
    }
  }
  if (step.lot.arc != nullptr) {
    const Amount amount = ledger_.lot(step.lot).amount;
    most =
        std::min(most, step.kind == Step::Kind::release ? std::max(least_, step.lot.arc->per_unit(place).times(amount))
                                                        : amount);
  } else if (step.kind == Step::Kind::retime) {
    const std::vector<Drop>& drops = ledger_.account(place).drops;
    const Period period = calendar_.period_of(step.joins);
    const auto drop =
        std::find_if(drops_from(drops, period), drops.end(), [&](const Drop& own) { return own.claim == step.claim; });
    most = std::min(most, drop != drops.end() && drop->period == period ? drop->amount : 0);
  }
  return most;
}

}  // namespace troth::quote
