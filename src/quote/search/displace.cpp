// The part of the Replanner that makes room in a full limit, by finding other lots another time, plant or lane.
#include "quote/search/replanner.hpp"

namespace troth::promise {

using namespace routes;

namespace {

/// Passing over a lot costs far less than a step of search.
constexpr int kLotsPerStep = 16;

}  // namespace

void Replanner::repay_room(Loan& loan) {
  const Load paid = std::clamp<Load>(loan.use.capacity->room_at(loan.period, loan.step->minute), 0, loan.owed);
  if (paid > 0) ledger_.change_load(*loan.use.capacity, loan.step->minute, paid);
  loan.owed -= paid;
}

void Replanner::clear(Loan& loan, int depth) {
  Slot& slot = loan.use.capacity->slot(loan.period);
  const Minute was_busy = slot.busy_until;
  slot.busy_until = std::max(was_busy, loan.step->minute);
  loan.step->arc != nullptr ? clear_starts(loan, depth) : clear_store(loan, depth);
  slot.busy_until = was_busy;
}

void Replanner::clear_starts(Loan& loan, int depth) {
  Capacity& capacity = *loan.use.capacity;
  const Step& step = *loan.step;
  const std::vector<Lot*>& lots = capacity.slot(loan.period).lots;
  Minute latest = capacity.first_short(loan.period, step.minute, 1);
  // Displacing may add lots to the list; the newest come first, as they have been tried least.
  for (std::size_t count = lots.size(), n = count; n-- > 0 && loan.owed > 0 && !is_spent();) {
    Lot& lot = *lots[is_reversed_ ? count - 1 - n : n];
    if (n % kLotsPerStep == 0) ++work_;
    if (lot.amount == 0 || lot.start > latest || lot.start <= ledger_.now() || is_dead_end(lot.dead_end, depth))
      continue;
    const Arc& arc = *lot.arc;
    if (&arc == step.arc && lot.start == step.minute) continue;
    const Amount amount = std::min(lot.amount, round_up(covering(loan.owed, weight_in(arc.uses, capacity))));
    if (displace(lot, amount, lot.start + arc.operation.lead, loan, depth))
      latest = capacity.first_short(loan.period, step.minute, 1);
  }
}

/// Stock that waits through the period's end is cleared by having it come afterwards, or go another way.
void Replanner::clear_store(Loan& loan, int depth) {
  Capacity& capacity = *loan.use.capacity;
  const Minute end = loan.step->minute;
  std::vector<std::pair<Lot*, Amount>> arrived;  // and the weight of a unit
  for (Place* place : capacity.places) {
    if (place->stock.at(end) < ledger_.grain()) continue;
    for (Arc& arc : place->arcs) {
      for (auto at = lots_from(arc.lots, end - arc.operation.lead + 1);
           at != arc.lots.begin() && (at - 1)->start > ledger_.now(); --at) {
        ++work_;
        if (place->stock.lowest((at - 1)->start + arc.operation.lead, end + 1) < ledger_.grain()) break;
        arrived.emplace_back((at - 1)->lot, weight_in(place->stores, capacity));
      }
    }
    if (is_spent()) break;
  }
  for (const auto& [lot, weight] : arrived) {
    if (loan.owed == 0 || is_spent()) return;
    const Amount waiting = round_down(lot->arc->to->stock.lowest(lot->start + lot->arc->operation.lead, end + 1));
    const Amount amount = std::min({lot->amount, waiting, round_up(covering(loan.owed, weight))});
    if (amount > 0 && !is_dead_end(lot->dead_end, depth)) displace(*lot, amount, end + 1, loan, depth);
  }
}

/// Cancels up to `amount` of the lot and supplies its place another way by `needed_at`. False if none could go.
bool Replanner::displace(Lot& lot, Amount amount, Minute needed_at, Loan& loan, int depth) {
  const Load owed = loan.owed;
  const Mark mark = this->mark();
  const Load store_excess = ledger_.store_excess();
  Place& place = *lot.arc->to;
  for (int tries = 0; amount > 0 && tries < 3; ++tries) {
    const bool is_needed = needed_at <= ledger_.calendar().horizon();
    if (is_needed) ledger_.change_stock(place, needed_at, amount);
    cancel(lot, amount);
    repay_room(loan);
    const Amount got = is_needed ? supply({&place, needed_at, needed_at}, amount, depth - 1) : amount;
    if (got == amount && ledger_.store_excess() <= store_excess) return true;
    roll_back(mark);
    loan.owed = owed;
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
