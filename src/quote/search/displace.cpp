// The part of the SupplySearch that makes room in a full limit, by finding other lots another time, plant or lane.
#include "quote/search/supply_search.hpp"
#include "quote/search/trim.hpp"

namespace troth::quote {
namespace {

/// Passing over a lot costs far less than a step of search.
constexpr int kLotsPerStep = 8;
constexpr int kStepsOfRelay = 100;

}  // namespace

std::vector<SupplySearch::Loan> SupplySearch::borrow_room(const std::vector<Step>& route, Amount amount, Amount last) {
  std::vector<Loan> loans;
  for (const Step& step : route) {
    if (step.arc == nullptr && step.kind != Step::Kind::hold) continue;
    const Amount moved = &step == &route.back() ? last : amount;
    const auto borrow = [&](const Use& use, network::Slot slot, Minute minute, Load load) {
      const Load over = std::min(-ledger_.account(*use.capacity).room_at(slot, minute), load);
      if (over <= 0) return;
      ledger_.change_load(*use.capacity, minute, -over);
      loans.push_back({use, &step, slot, minute, over});
    };
    const Minute counted = step.arc != nullptr ? network_.counted_at(*step.arc, step.start) : step.start;
    for (const Use& use : step.arc != nullptr ? step.arc->uses : step.place->stores)
      borrow(use, ledger_.calendar().period_of(counted), counted, Load{moved} * use.weight);
    if (step.arc == nullptr) continue;
    network_.for_each_work(*step.arc, step.start,
                           [&](const Work& work) { borrow(work, work.slot, work.minute(), work.load(moved)); });
  }
  if (is_reversed_) std::reverse(loans.begin(), loans.end());
  return loans;
}

void SupplySearch::repay_room(Loan& loan) {
  const Load room = ledger_.account(*loan.use.capacity).room_at(loan.slot, loan.minute);
  const Load paid = std::clamp<Load>(room, 0, loan.owed);
  if (paid > 0) ledger_.change_load(*loan.use.capacity, loan.minute, paid);
  loan.owed -= paid;
}

void SupplySearch::clear(Loan& loan, int depth) {
  Minute& busy_until = memory_.of(*loan.use.capacity, loan.slot).busy_until;
  const Minute was_busy = std::exchange(busy_until, std::max(busy_until, loan.minute));
  if (loan.step->arc == nullptr) {
    clear_store(loan, depth);
  } else if (!loan.step->arc->ships() || !clear_by_relay(loan, depth)) {
    clear_starts(loan, depth);
  }
  busy_until = was_busy;
}

/// False where other lots might still be displaced.
bool SupplySearch::clear_by_relay(Loan& loan, int depth) {
  if (!is_thorough_) depth = 1;  // among many shipments, another is easier to move than this one's supply
  const auto may_move = [&](const LotKey& key) {
    return key != LotKey{loan.step->arc, loan.step->start} && !memory_.is_dead_end(key, heed_from_, depth) &&
           !ledger_.is_fixed(*key.arc, ledger_.lot(key));
  };
  while (loan.owed > 0 && !is_spent()) {
    const ShipRoom::Relay relay = ship_room_.find_relay({loan.use.capacity, loan.slot}, may_move);
    work_ += kStepsOfRelay;
    if (relay.cells.empty()) return !relay.has_others && !is_thorough_;
    Load room = loan.owed;
    for (std::size_t n = relay.cells.size() - 1; n > 0 && room > 0; --n)
      room = pass_on(relay.cells[n - 1], relay.cells[n], room, loan, depth);
    repay_room(loan);
  }
  return true;
}

/// Moves shipments out of a cell, and returns the room that it has made there, up to what is wanted.
Load SupplySearch::pass_on(const Cell& from, const Cell& to, Load wanted, const Loan& first, int depth) {
  // As a loan, it keeps the room from the very lots that have left it.
  const Step step{.start = ledger_.calendar().end_of(from.period)};
  Loan loan{{from.capacity, kUnit}, &step, from.period, step.start, wanted};
  Minute& busy_until = memory_.of(*from.capacity, from.period).busy_until;
  const Minute was_busy = std::exchange(busy_until, step.start);
  const auto has_room = [&] { return to.capacity == nullptr || ledger_.account(*to.capacity).room(to.period) > 0; };
  const std::vector<LotKey> lots = ship_room_.passable(from, to);
  for (auto key = lots.rbegin(); key != lots.rend() && loan.owed > 0 && !is_spent() && has_room(); ++key) {
    if (*key != LotKey{first.step->arc, first.step->start}) displace_start(*key, loan, depth);
  }
  busy_until = was_busy;
  ledger_.change_load(*from.capacity, step.start, loan.owed - wanted);
  return wanted - loan.owed;
}

bool SupplySearch::displace_start(const LotKey& key, Loan& loan, int depth) {
  if (memory_.is_dead_end(key, heed_from_, depth)) return false;
  const Lot lot = ledger_.lot(key);
  if (lot.amount == 0 || ledger_.is_fixed(*key.arc, lot)) return false;
  const Amount needed =
      round_up(covering(loan.owed, network_.weight_in(*key.arc, key.start, *loan.use.capacity, loan.slot)));
  const Amount cut =
      key.arc->has_lot_rule() ? LotSizes(ledger_, key).cut_at_least(needed) : std::min(lot.amount, needed);
  return displace(key, cut, network_.finish(*key.arc, key.start), loan, depth);
}

void SupplySearch::clear_starts(Loan& loan, int depth) {
  const Capacity& capacity = *loan.use.capacity;
  const Step& step = *loan.step;
  std::vector<LotKey> scratch;
  const std::span<const LotKey> listed = ledger_.lots_in(capacity, loan.slot, scratch);
  std::vector<LotKey> lots(listed.begin(), listed.end());  // displacing changes the ledger's list
  if (capacity.resource != nullptr) work_ += static_cast<std::int64_t>(lots.size());  // they had to be looked for
  if (!is_reversed_) std::reverse(lots.begin(), lots.end());
  Minute latest = ledger_.account(capacity).first_short(loan.slot, loan.minute, 1);
  for (std::size_t n = 0; n < lots.size() && loan.owed > 0 && !is_spent(); ++n) {
    const LotKey& key = lots[n];
    if (n % kLotsPerStep == 0) ++work_;
    if (key.start <= latest && key != LotKey{step.arc, step.start} && displace_start(key, loan, depth))
      latest = ledger_.account(capacity).first_short(loan.slot, loan.minute, 1);
  }
}

/// Stock that waits through the period's end is cleared by having it come afterwards, or go another way.
void SupplySearch::clear_store(Loan& loan, int depth) {
  const Capacity& capacity = *loan.use.capacity;
  const Minute end = loan.step->start;
  const auto waiting = [&](const LotKey& lot) {
    return round_down(ledger_.stock(*lot.arc->to).lowest(network_.finish(*lot.arc, lot.start), end + 1));
  };
  std::vector<LotKey> arrived;
  for (const Place* place : ledger_.places_in(capacity)) {
    if (ledger_.stock(*place).at(end) < ledger_.grain()) continue;
    for (const Arc& arc : network_.arcs_into(*place)) {
      const std::span<const Lot> lots = ledger_.lots(arc);
      for (auto at = lots_from(lots, network_.latest_start(arc, end) + 1); at != lots.begin(); --at) {
        ++work_;
        if (waiting({&arc, (at - 1)->start}) <= 0) break;
        if (!ledger_.is_fixed(arc, *(at - 1))) arrived.push_back({&arc, (at - 1)->start});
      }
    }
    if (is_spent()) break;
  }
  for (const LotKey& lot : arrived) {
    if (loan.owed == 0 || is_spent()) return;
    const Amount needed = round_up(covering(loan.owed, weight_in(lot.arc->to->stores, capacity)));
    const Amount amount = std::min({ledger_.lot(lot).amount, waiting(lot), needed});
    if (amount > 0 && !memory_.is_dead_end(lot, heed_from_, depth)) displace(lot, amount, end + 1, loan, depth);
  }
}

/// Cancels up to `amount` of the lot and supplies its place another way by `needed_at`. False if none could go.
bool SupplySearch::displace(const LotKey& lot, Amount amount, Minute needed_at, Loan& loan, int depth) {
  const Load owed = loan.owed;
  const Mark mark = this->mark();
  const Load store_excess = ledger_.store_excess();
  const Place& place = *lot.arc->to;
  for (int tries = 0; amount > 0 && tries < 3; ++tries) {
    if (lot.arc->has_lot_rule() && (amount = LotSizes(ledger_, lot).cut_at_most(amount)) == 0) break;
    const bool is_needed = needed_at <= ledger_.calendar().horizon();
    if (is_needed) ledger_.change_stock(place, needed_at, amount);
    ledger_.change_lot(*lot.arc, lot.start, -amount);
    trim_inputs(*lot.arc, amount);
    repay_room(loan);
    const Amount got = is_needed ? supply({&place, needed_at}, amount, depth - 1) : amount;
    if (got == amount && added_to_full_plants(mark.ledger) <= 0 && ledger_.store_excess() <= store_excess) return true;
    roll_back(mark);
    loan.owed = owed;
    amount = got == amount ? 0 : got;
  }
  if (!is_spent()) note(memory_.of(lot), depth, kForever);
  return false;
}

Load SupplySearch::added_to_full_plants(const Ledger::Mark& since) const {
  Load added = 0;
  for (const auto& full : full_plants_) {
    for (const Ledger::Change& change : std::span(ledger_.uncommitted()).subspan(since.changes)) {
      if (change.kind == Ledger::Change::Kind::lot && change.when <= full.until)
        added += change.amount * weight_in(change.arc->uses, *full.capacity);
    }
  }
  return added;
}

/// Trims what fed an amount that has been taken off a lot, except at the place `kept`.
void SupplySearch::trim_inputs(const Arc& arc, Amount amount, const Place* kept) {
  std::vector<Spare> spare;
  for (const Input& input : arc.inputs) {
    if (input.place != kept) spare.push_back({input.place, input.per_unit.times(amount)});
  }
  if (!spare.empty()) work_ += trim(ledger_, std::move(spare));
}

}  // namespace troth::quote
