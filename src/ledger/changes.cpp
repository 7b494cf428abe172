// The ledger's changes, and the log that undoes them.
#include <utility>

#include "ledger/ledger.hpp"
#include "model/invariant.hpp"

namespace troth::ledger {

using Kind = Ledger::Change::Kind;

void Ledger::set_now(Minute now) {
  if (now < now_) end_proofs_for_good();
  if (now == now_) return;
  ++footing_;
  for (const Place* place : safety_places_) note_safety_change(*place);
  now_ = now;
}

void Ledger::set_frozen(SiteId site, Minute duration) {
  frozen_[site] = duration;
  ++footing_;
  end_proofs_for_good();
}

void Ledger::set_firm(const LotKey& key, bool is_firm) {
  const auto at = lots_from(arcs_[key.arc->index].lots, key.start);
  TROTH_ASSERT(at != arcs_[key.arc->index].lots.end() && at->start == key.start);
  if (std::exchange(at->is_firm, is_firm) == is_firm) return;
  has_firm_lots_ = true;
  ++footing_;
  if (!is_firm) end_proofs();
  log_.push_back({.kind = Kind::firm, .when = key.start, .arc = key.arc, .amount = 0});
}

ClaimId Ledger::add_claim(const Order& order, Period first, Period last) {
  claims_.push_back({&order, &network_.place(order.site, order.item), first, last});
  return claims() - 1;
}

void Ledger::set_window(ClaimId id, Period first, Period last) {
  Claim& claim = claims_[id];
  PlaceAccount& account = places_[claim.place->index];
  for (auto drop = drops_from(account.drops, claim.first); drop != account.drops.end() && drop->period <= claim.last;
       ++drop) {
    if (drop->claim != id) continue;
    account.early_drops += static_cast<int>(drop->period < last) - static_cast<int>(drop->period < drop->last);
    *drop = {drop->period, id, first, last, drop->amount};
    if (!std::exchange(account.is_in_journal, true)) journal_.deliveries.push_back(claim.place);
    end_proofs_for_good();
  }
  claim.first = first;
  claim.last = last;
}

void Ledger::change_lot(const Arc& arc, Minute start, Amount change) {
  if (change == 0) return;
  TROTH_ASSERT(start > 0 && start <= calendar().horizon());
  if (start < first_free_start(arc) || has_firm_lots_) {  // only a book's edits come here with a fixed lot
    const Lot before = lot({&arc, start});
    if (is_fixed(arc, before)) {
      ++footing_;
      end_proofs();
    }
    if (before.is_firm && before.amount + change == 0) set_firm({&arc, start}, false);
  }
  add_to_lot(arc, start, change);
  log_.push_back({.kind = Kind::lot, .when = start, .arc = &arc, .amount = change});
}

void Ledger::change_drop(ClaimId claim, Period period, Amount change) {
  if (change == 0) return;
  if (change < 0) end_proofs();
  add_to_drop(claim, period, change);
  log_.push_back({.kind = Kind::drop, .when = period, .claim = claim, .amount = change});
}

void Ledger::move_drop(ClaimId claim, Period from, Period to, Amount amount) {
  TROTH_ASSERT(claims_[claim].first <= to && to <= claims_[claim].last);
  const std::int32_t epoch = epoch_;
  change_drop(claim, from, -amount);
  change_drop(claim, to, amount);
  epoch_ = epoch;
}

void Ledger::set_given(const Place& place, std::vector<network::Arrival> given) {
  if (!given.empty()) watch_customer(place.site);
  const Mark before = mark();
  for (const auto& [minute, amount] : account(place).given) add_stock(place, minute, -amount);
  for (const auto& [minute, amount] : given) add_stock(place, minute, amount);
  places_[place.index].given = std::move(given);
  cost_ = before.cost;
  given_holding_ += unit_costs_.holding - before.unit_costs.holding;
  unit_costs_ = before.unit_costs;
  ++footing_;
  end_proofs_for_good();
}

void Ledger::take_quantities(const Chain& chain, std::span<const ItemId> restocked) {
  std::vector<CapacityAccount*> changed;
  for (const Capacity& own : network_.capacities()) {
    const bool is_same = own.limit != nullptr
                             ? own.limit->by_period == chain.limits[own.id].by_period
                             : own.resource->count == chain.resources[own.id - chain.limits.size()].count;
    if (!is_same && capacities_[own.id]) changed.push_back(capacities_[own.id].get());
  }
  for (CapacityAccount* account : changed) account->allow(-1);
  network_.take_quantities(chain, restocked);
  for (CapacityAccount* account : changed) account->allow(1);
  ++footing_;
  end_proofs_for_good();
}

void Ledger::change_stock(const Place& place, Minute minute, Amount change) {
  add_stock(place, minute, change);
  log_.push_back({.kind = Kind::stock, .when = minute, .place = &place, .amount = change});
}

void Ledger::change_load(const Capacity& capacity, Minute minute, Load change) {
  account_of(capacity).take(network_.slot_of(capacity, minute), minute, change);
  log_.push_back({.kind = Kind::load, .when = minute, .capacity = &capacity, .amount = change});
}

void Ledger::change_set_aside(const Place& place, Minute minute, Amount change) {
  if (change == 0) return;
  if (change < 0) end_proofs();
  add_set_aside(place, minute, change);
  log_.push_back({.kind = Kind::set_aside, .when = minute, .place = &place, .amount = change});
}

void Ledger::forget_safety_changes() {
  for (const Place* place : changed_safety_places_) places_[place->index].has_safety_change = false;
  changed_safety_places_.clear();
}

void Ledger::roll_back(const Mark& mark) {
  TROTH_ASSERT(mark.changes <= log_.size() && mark.claims <= claims_.size());
  for (; !proofs_.empty() && proofs_.back().changes > mark.changes; proofs_.pop_back())
    *proofs_.back().noted = proofs_.back().before;
  if (log_.size() > mark.changes) epoch_ = mark.epoch >= oldest_epoch_ ? mark.epoch : ++epochs_;
  for (; log_.size() > mark.changes; log_.pop_back()) {
    const Change& change = log_.back();
    const auto amount = static_cast<Amount>(change.amount);
    if (change.kind == Kind::lot) {
      if (change.when < first_free_start(*change.arc) || (has_firm_lots_ && lot({change.arc, change.when}).is_firm))
        ++footing_;
      add_to_lot(*change.arc, change.when, -amount);
    } else if (change.kind == Kind::drop) {
      add_to_drop(change.claim, change.when, -amount);
    } else if (change.kind == Kind::stock) {
      add_stock(*change.place, change.when, -amount);
    } else if (change.kind == Kind::load) {
      account_of(*change.capacity).take(network_.slot_of(*change.capacity, change.when), change.when, -change.amount);
    } else if (change.kind == Kind::set_aside) {
      add_set_aside(*change.place, change.when, -amount);
    } else {
      Lot& firm = *lots_from(arcs_[change.arc->index].lots, change.when);
      firm.is_firm = !firm.is_firm;
      ++footing_;
    }
  }
  claims_.resize(mark.claims);
  cost_ = mark.cost;
  unit_costs_ = mark.unit_costs;
}

Ledger::Undone Ledger::take_back(const Mark& mark) {
  Undone undone{{claims_.begin() + static_cast<std::ptrdiff_t>(mark.claims), claims_.end()}};
  for (const Change& change : std::span(log_).subspan(mark.changes)) {
    if (change.kind == Kind::lot || change.kind == Kind::drop) undone.changes.push_back(change);
  }
  roll_back(mark);
  return undone;
}

void Ledger::redo(const Undone& undone) {
  const std::int32_t epoch = epoch_;
  claims_.insert(claims_.end(), undone.claims.begin(), undone.claims.end());
  for (const Change& change : undone.changes) {
    const auto amount = static_cast<Amount>(change.amount);
    change.kind == Kind::lot ? change_lot(*change.arc, change.when, amount)
                             : change_drop(change.claim, change.when, amount);
  }
  epoch_ = epoch;  // a search only moves the drops that it takes off
}

void Ledger::commit() {
  log_.clear();
  proofs_.clear();
  cost_ = 0;
}

void Ledger::take_journal(Journal& into) {
  for (const Place* place : journal_.deliveries)
    places_[into.deliveries.emplace_back(place)->index].is_in_journal = false;
  for (const Arc* arc : journal_.lots) arcs_[into.lots.emplace_back(arc)->index].is_in_journal = false;
  journal_.deliveries.clear();
  journal_.lots.clear();
}

void Ledger::note(Exhausted& exhausted, Minute minute) {
  if (until(exhausted) >= minute) return;
  proofs_.push_back({&exhausted, exhausted, log_.size()});
  exhausted = {epoch_, minute};
}

void Ledger::note_committed(const Capacity& capacity, Period period) {
  users_[capacity.id].committed.resize(calendar().periods + 1);
  note(users_[capacity.id].committed[period], 1);
}

void Ledger::forget_proofs(const Mark& mark) {
  for (; proofs_.size() > mark.proofs; proofs_.pop_back()) *proofs_.back().noted = proofs_.back().before;
}

}  // namespace troth::ledger
