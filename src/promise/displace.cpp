// The part of the Replanner that makes room in a full limit, by finding other lots another time, plant or lane.
#include "promise/replanner.hpp"

namespace troth::promise {

using namespace routes;

namespace {

/// Passing over a lot costs far less than a step of search.
constexpr int kLotsPerStep = 16;

}  // namespace

bool Replanner::clear(const Strain& strain, int depth) {
  Slot& slot = strain.use.capacity->slot(strain.period);
  const Minute was_busy = slot.busy_until;
  slot.busy_until = std::max(was_busy, strain.minute);
  strain.arc != nullptr ? clear_starts(strain, depth) : clear_store(strain, depth);
  slot.busy_until = was_busy;
  return strain.use.capacity->least_room(strain.period) >= strain.target;
}

void Replanner::clear_starts(const Strain& strain, int depth) {
  Capacity& capacity = *strain.use.capacity;
  const std::vector<Lot*>& lots = capacity.slot(strain.period).lots;
  Load over = strain.target - capacity.least_room(strain.period);
  Minute latest = capacity.first_short(strain.period, strain.target);
  // Displacing may add lots to the list; the newest come first, as they have been tried least.
  for (std::size_t n = lots.size(); n-- > 0 && over > 0 && !is_spent();) {
    Lot& lot = *lots[n];
    if (n % kLotsPerStep == 0) ++work_;
    if (lot.amount == 0 || lot.start > latest || lot.start <= ledger_.now() || is_dead_end(lot.dead_end, depth))
      continue;
    const Arc& arc = *lot.arc;
    if (&arc == strain.arc && lot.start == strain.minute) continue;
    const auto use =
        std::find_if(arc.uses.begin(), arc.uses.end(), [&](const Use& own) { return own.capacity == &capacity; });
    if (!displace(lot, std::min(lot.amount, round_up(covering(over, use->weight))), lot.start + arc.operation.lead,
                  depth))
      continue;
    over = strain.target - capacity.least_room(strain.period);
    latest = capacity.first_short(strain.period, strain.target);
  }
}

/// Stock that waits through the period's end is cleared by having it come afterwards, or go another way.
void Replanner::clear_store(const Strain& strain, int depth) {
  Capacity& capacity = *strain.use.capacity;
  const Minute end = strain.minute;
  const auto over = [&] { return strain.target - capacity.room(strain.period); };
  std::vector<std::pair<Lot*, Amount>> arrived;  // and the weight of a unit
  for (Place* place : capacity.places) {
    if (place->stock.at(end) < ledger_.grain()) continue;
    const auto use = std::find_if(place->stores.begin(), place->stores.end(),
                                  [&](const Use& own) { return own.capacity == &capacity; });
    for (Arc& arc : place->arcs) {
      for (auto at = lots_from(arc.lots, end - arc.operation.lead + 1);
           at != arc.lots.begin() && (at - 1)->start > ledger_.now(); --at) {
        ++work_;
        if (place->stock.lowest((at - 1)->start + arc.operation.lead, end + 1) < ledger_.grain()) break;
        arrived.emplace_back((at - 1)->lot, use->weight);
      }
    }
    if (is_spent()) break;
  }
  for (const auto& [lot, weight] : arrived) {
    if (over() <= 0 || is_spent()) return;
    const Amount waiting = round_down(lot->arc->to->stock.lowest(lot->start + lot->arc->operation.lead, end + 1));
    const Amount amount = std::min({lot->amount, waiting, round_up(covering(over(), weight))});
    if (amount > 0 && !is_dead_end(lot->dead_end, depth)) displace(*lot, amount, end + 1, depth);
  }
}

/// Cancels up to `amount` of the lot and supplies its place another way by `needed_at`. False if none could go.
bool Replanner::displace(Lot& lot, Amount amount, Minute needed_at, int depth) {
  const Ledger::Mark mark = ledger_.mark();
  const Load store_excess = ledger_.store_excess();
  Place& place = *lot.arc->to;
  for (int tries = 0; amount > 0 && tries < 3; ++tries) {
    const bool is_needed = needed_at <= ledger_.calendar().horizon();
    if (is_needed) ledger_.change_stock(place, needed_at, amount);
    cancel(lot, amount);
    const Amount got = is_needed ? supply({&place, needed_at, needed_at}, amount, depth - 1) : amount;
    if (got == amount && ledger_.store_excess() <= store_excess) return true;
    ledger_.roll_back(mark);
    amount = got == amount ? 0 : got;
  }
  if (!is_spent()) note(lot.dead_end, depth, kForever);
  return false;
}

/// Takes an amount off the lot, and trims what fed it, except at the place `kept`.
void Replanner::cancel(Lot& lot, Amount amount, const Place* kept) {
  ledger_.change_lot(*lot.arc, lot.start, -amount);
  for (const Input& input : lot.arc->inputs) {
    if (input.place != kept) trim(*input.place, round_up(times(amount, input.per_unit)));
  }
}

void Replanner::trim(Place& place, Amount amount) {
  const Ledger::Mark mark = ledger_.mark();
  const Load store_excess = ledger_.store_excess();
  trim_lots(place, amount);
  if (ledger_.store_excess() > store_excess) ledger_.roll_back(mark);  // those lots were making room where they start
}

/// The earliest arrivals go first: they wait longest, and their room is of use to the most orders.
void Replanner::trim_lots(Place& place, Amount amount) {
  while (amount > 0) {
    const Minute spare_from = place.stock.spare_from(ledger_.grain());
    if (spare_from == kForever) return;
    Lot* first = nullptr;
    Minute finish = kForever;
    for (Arc& arc : place.arcs) {
      auto at = lots_from(arc.lots, std::max(spare_from - arc.operation.lead, ledger_.now() + 1));
      while (at != arc.lots.end() && at->lot->amount == 0) ++at;
      if (at == arc.lots.end() || at->start + arc.operation.lead >= finish) continue;
      first = at->lot;
      finish = at->start + arc.operation.lead;
    }
    if (first == nullptr) return;
    ++work_;
    const Amount less = std::min({amount, first->amount, round_down(place.stock.lowest(finish))});
    ledger_.change_lot(*first->arc, first->start, -less);
    for (const Input& input : first->arc->inputs) trim_lots(*input.place, round_up(times(less, input.per_unit)));
    amount -= less;
  }
}

void Replanner::note(DeadEnd& dead, int depth, Minute until) {
  noted_.emplace_back(&dead, dead);
  dead = {stamp_, depth, until};
}

}  // namespace troth::promise
