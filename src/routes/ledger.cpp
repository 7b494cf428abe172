#include "routes/ledger.hpp"

#include <tuple>

#include "model/problem.hpp"

namespace troth::routes {

Ledger::Ledger(const Chain& chain) : chain_(chain), network_(chain), charges_(chain) {
  const auto give = [&](SiteId site, ItemId item, Minute minute, Quantity quantity) {
    if (quantity.is_zero()) return;
    Place& place = network_.place(site, item);
    place.given.emplace_back(minute, quantity.millionths());
    add_stock(place, minute, quantity.millionths());
  };
  for (const Stock& row : chain.stock) give(row.site, row.item, 0, row.on_hand);
  for (const Receipt& row : chain.receipts) give(row.site, row.item, calendar().end_of(row.period), row.quantity);
  commit();
}

ClaimId Ledger::add_claim(const Order& order, Period first, Period last) {
  claims_.push_back({&order, &network_.place(order.site, order.item), first, last});
  return claims() - 1;
}

void Ledger::set_window(ClaimId id, Period first, Period last) {
  Claim& claim = claims_[id];
  std::vector<Drop>& drops = claim.place->drops;
  for (auto drop = drops_from(drops, claim.first); drop != drops.end() && drop->period <= claim.last; ++drop) {
    if (drop->claim == id) *drop = {drop->period, id, first, last, drop->amount};
  }
  claim.first = first;
  claim.last = last;
}

void Ledger::list_drops(ClaimId id, std::vector<Drop>& drops) const {
  const Claim& claim = claims_[id];
  const std::vector<Drop>& all = claim.place->drops;
  auto at = all.begin();
  for (Period period = claim.first; period <= claim.last; period = std::max(period + 1, at->period)) {
    at = std::partition_point(
        at, all.end(), [&](const Drop& drop) { return std::tie(drop.period, drop.claim) < std::tie(period, id); });
    if (at == all.end()) return;
    if (at->period == period && at->claim == id) drops.push_back(*at);
  }
}

Lot& Ledger::change_lot(Arc& arc, Minute start, Amount change) {
  const auto at = lots_from(arc.lots, start);
  const bool is_new = at == arc.lots.end() || at->start != start;
  Lot& lot = is_new ? open_lot(arc, start, at) : *at->lot;
  add_to_lot(lot, change);
  log_.push_back({is_new ? Change::Kind::new_lot : Change::Kind::lot, start, kNone, change, nullptr, &lot});
  return lot;
}

void Ledger::change_drop(ClaimId claim, Period period, Amount change) {
  add_to_drop(claim, period, change);
  log_.push_back({Change::Kind::drop, period, claim, change, nullptr, nullptr});
}

void Ledger::change_stock(Place& place, Minute minute, Amount change) {
  add_stock(place, minute, change);
  log_.push_back({Change::Kind::stock, minute, kNone, change, &place, nullptr});
}

void Ledger::change_load(Capacity& capacity, Minute minute, Load change) {
  add_load(capacity, minute, change);
  log_.push_back({Change::Kind::load, minute, kNone, 0, nullptr, nullptr, &capacity, change});
}

void Ledger::roll_back(const Mark& mark) {
  for (; log_.size() > mark.changes; log_.pop_back()) {
    const Change& change = log_.back();
    if (change.kind == Change::Kind::stock) {
      add_stock(*change.place, change.when, -change.amount);
    } else if (change.kind == Change::Kind::load) {
      add_load(*change.capacity, change.when, -change.load);
    } else if (change.kind == Change::Kind::drop) {
      add_to_drop(change.claim, change.when, -change.amount);
    } else {
      add_to_lot(*change.lot, -change.amount);
      if (change.kind == Change::Kind::new_lot) close_last_lot();
    }
  }
  claims_.resize(mark.claims);
  cost_ = mark.cost;
}

Ledger::Undone Ledger::take_back(const Mark& mark) {
  Undone undone{{claims_.begin() + static_cast<std::ptrdiff_t>(mark.claims), claims_.end()}};
  for (const Change& change : std::span(log_).subspan(mark.changes)) {
    if (change.lot != nullptr)
      undone.lots.push_back({.arc = change.lot->arc, .start = change.when, .amount = change.amount});
    if (change.kind == Change::Kind::drop) undone.drops.push_back(change);
  }
  roll_back(mark);
  return undone;
}

void Ledger::redo(const Undone& undone) {
  claims_.insert(claims_.end(), undone.claims.begin(), undone.claims.end());
  for (const Lot& lot : undone.lots) change_lot(*lot.arc, lot.start, lot.amount);
  for (const Change& drop : undone.drops) change_drop(drop.claim, drop.when, drop.amount);
}

void Ledger::commit() {
  log_.clear();
  cost_ = 0;
}

Lot& Ledger::open_lot(Arc& arc, Minute start, std::vector<LotAt>::iterator at) {
  if (lot_count_ == lots_.size()) lots_.emplace_back();
  Lot& lot = lots_[lot_count_++] = {&arc, start};
  arc.lots.insert(at, {start, &lot});
  for (const Input& input : arc.inputs) {
    std::vector<LotAt>& departures = input.place->departures;
    departures.insert(lots_from(departures, start + 1), {start, &lot});
  }
  for (const Use& use : arc.uses) use.capacity->slot(calendar().period_of(start)).lots.push_back(&lot);
  return lot;
}

void Ledger::close_last_lot() {
  const Lot& lot = lots_[--lot_count_];
  Arc& arc = *lot.arc;
  arc.lots.erase(lots_from(arc.lots, lot.start));
  for (const Input& input : arc.inputs) {
    std::vector<LotAt>& departures = input.place->departures;
    departures.erase(lots_from(departures, lot.start + 1) - 1);
  }
  for (const Use& use : arc.uses) use.capacity->slot(calendar().period_of(lot.start)).lots.pop_back();
}

void Ledger::add_stock(Place& place, Minute minute, Amount change) {
  if (change == 0) return;
  place.stock.add(minute, change);
  if (place.holding == 0 && place.stores.empty()) return;
  const Period period = std::max(1, calendar().period_of(minute));
  cost_ += place.holding * units_of(change) * (calendar().periods + 1 - period);
  for (const Use& use : place.stores) store_excess_ += use.capacity->store_from(period, Load{change} * use.weight);
}

void Ledger::add_load(Capacity& capacity, Minute minute, Load change) {
  const Period period = calendar().period_of(minute);
  const Load before = capacity.room(period);
  capacity.take(period, minute, change);
  if (capacity.limit().activity == Activity::store)
    store_excess_ += std::min<Load>(before, 0) - std::min<Load>(before - change, 0);
}

std::array<std::pair<Minute, Amount>, 2> Ledger::arrivals(const Arc& arc, Minute start, Amount amount) const {
  const Minute finish = start + arc.operation.lead;
  if (chain_.settings.lead_times != LeadTimeRule::proportional) return {{{finish, amount}, {finish, 0}}};
  const Minute period = calendar().minutes;
  const Minute over = arc.operation.lead % period;
  const Amount first = static_cast<Amount>(Load{amount} * (period - over) / period) / grain() * grain();
  return {{{finish - over, first}, {finish - over + period, amount - first}}};
}

void Ledger::add_to_lot(Lot& lot, Amount change) {
  const Arc& arc = *lot.arc;
  const Amount before = lot.amount;
  lot.amount += change;
  const Period period = calendar().period_of(lot.start);
  for (const Input& input : arc.inputs) {
    add_stock(*input.place, lot.start, times(before, input.per_unit) - times(lot.amount, input.per_unit));
  }
  const auto were = arrivals(arc, lot.start, before);
  const auto are = arrivals(arc, lot.start, lot.amount);
  for (std::size_t part = 0; part < are.size(); ++part) {
    const Amount more = are[part].second - were[part].second;
    if (more == 0) continue;
    add_stock(*arc.to, are[part].first, more);
    cost_ +=
        units_of(more) * (arc.operation.unit_cost + arc.carrying * (calendar().period_of(are[part].first) - period));
  }
  for (const Use& use : arc.uses) use.capacity->take(period, lot.start, Load{change} * use.weight);
  if (arc.has_charges) cost_ += charges_.record(lot, before);
}

void Ledger::add_to_drop(ClaimId id, Period period, Amount change) {
  const Claim& claim = claims_[id];
  std::vector<Drop>& drops = claim.place->drops;
  auto at = std::partition_point(drops.begin(), drops.end(), [&](const Drop& drop) {
    return std::tie(drop.period, drop.claim) < std::tie(period, id);
  });
  if (at == drops.end() || at->period != period || at->claim != id)
    at = drops.insert(at, {period, id, claim.first, claim.last, 0});
  at->amount += change;
  if (at->amount == 0) drops.erase(at);
  add_stock(*claim.place, calendar().end_of(period), -change);
  cost_ += delivery_cost(*claim.order, period) * units_of(change);
}

Plan Ledger::plan() const {
  Plan plan;
  for (const Lot& lot : lots_) {
    if (lot.amount > 0) plan.moves.push_back(lot.arc->operation.move(lot.start, Quantity::from_millionths(lot.amount)));
  }
  std::sort(plan.moves.begin(), plan.moves.end(), [](const Move& a, const Move& b) {
    return std::tie(a.start, a.activity, a.site, a.to, a.item) < std::tie(b.start, b.activity, b.site, b.to, b.item);
  });
  std::vector<Drop> drops;
  for (const Place& place : network_.places()) drops.insert(drops.end(), place.drops.begin(), place.drops.end());
  std::sort(drops.begin(), drops.end(),
            [](const Drop& a, const Drop& b) { return std::tie(a.period, a.claim) < std::tie(b.period, b.claim); });
  plan.deliveries.reserve(drops.size());
  const Order* previous = nullptr;
  for (const Drop& drop : drops) {
    const Order* order = claims_[drop.claim].order;
    if (order != previous || plan.deliveries.back().period != drop.period)
      plan.deliveries.push_back({order->id, drop.period, {}});
    plan.deliveries.back().quantity += Quantity::from_millionths(drop.amount);
    previous = order;
  }
  return plan;
}

}  // namespace troth::routes
