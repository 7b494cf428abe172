// The ledger's accounts: what a lot or a drop does to stock, room and cost.
#include "ledger/ledger.hpp"

#include <tuple>

#include "model/invariant.hpp"
#include "model/problem.hpp"

namespace troth::ledger {

using namespace network;

namespace {

/// Lists of arcs keep this order, and not the one in which they were built, which earlier quotes have a say in.
auto identity(const Arc* arc) { return std::pair(arc->operation.id, arc->operation.item); }

template <class Drops>
auto find_drop(Drops& drops, Period period, ClaimId claim) {
  return partition_near_end(drops.begin(), drops.end(), [&](const Drop& drop) {
    return std::tie(drop.period, drop.claim) < std::tie(period, claim);
  });
}

}  // namespace

Ledger::Ledger(const Chain& chain)
    : network_(chain),
      charges_(network_),
      capacities_(network_.capacities().size()),
      users_(capacities_.size()),
      no_stock_{Activity::store, kNone, kNone, kNone, std::vector<Quantity>(chain.periods() + 1)},
      customer_store_{.limit = &no_stock_, .slots = chain.periods()},
      customer_stores_(chain.sites.size()),
      frozen_(chain.sites.size()) {
  Quantity largest = Quantity::units(1);
  for (const Item& item : chain.items) largest = std::max(largest, item.size);
  unit_load_ = Load{largest.millionths()} * kUnit;
  for (const Operation& make : chain.production) watch_customer(make.site);
  const bool has_leftovers = has_batches(chain) || has_timed_operations(chain);  // from a lot, or a truck that is early
  for (const Lane& lane : chain.lanes) {
    watch_customer(lane.from);
    if (has_leftovers) watch_customer(lane.to);
  }
  for (const Stock& row : chain.stock) {
    if (!row.safety_stock.is_zero())
      note_safety_change(*safety_places_.emplace_back(&network_.place(row.site, row.item)));
  }
  for (const Given& given : given_by(chain)) {
    watch_customer(given.site);
    const Place& place = network_.place(given.site, given.item);
    places_[place.index].given.push_back(given.arrival);
    add_stock(place, given.arrival.minute, given.arrival.amount);
  }
  commit();
}

/// A customer that only receives gets exactly what it is delivered, so its stock is counted only once this is called.
void Ledger::watch_customer(SiteId site) {
  if (!chain().sites[site].customer || customer_stores_[site]) return;
  customer_stores_[site] = std::make_unique<CapacityAccount>(network_, customer_store_, 0);
  used_stores_.push_back(customer_stores_[site].get());
}

void Ledger::open_account(const Capacity& capacity) const {
  capacities_[capacity.id] = std::make_unique<CapacityAccount>(network_, capacity, unit_load_);
}

Lot Ledger::lot(const LotKey& key) const {
  const std::span<const Lot> own = lots(*key.arc);
  const auto at = lots_from(own, key.start);
  return at != own.end() && at->start == key.start ? *at : Lot{key.start};
}

std::span<const LotKey> Ledger::lots_in(const Capacity& capacity, Slot slot, std::vector<LotKey>& scratch) const {
  const CapacityUsers& users = users_[capacity.id];
  if (!users.lots.empty()) return users.lots[slot];
  scratch.clear();
  for (const Arc* arc : users.arcs) {
    const std::span<const Lot> own = lots(*arc);
    const Shift& shift = capacity.hours->shifts()[slot - 1];
    for (auto after = lots_from(own, shift.first + 1);
         after != own.begin() && network_.finish(*arc, (after - 1)->start) >= shift.closes; --after)
      scratch.push_back({arc, (after - 1)->start});
  }
  std::sort(scratch.begin(), scratch.end(), [](const LotKey& a, const LotKey& b) {
    return std::pair(a.start, identity(a.arc)) < std::pair(b.start, identity(b.arc));
  });
  if (users.sole_arc == nullptr) return scratch;
  const std::span<const Lot> own = lots(*users.sole_arc);
  for (auto at = lots_from(own, calendar().end_of(slot - 1) + 1);
       at != own.end() && at->start <= calendar().end_of(slot); ++at)
    scratch.push_back({users.sole_arc, at->start});
  return scratch;
}

void Ledger::list_drops(ClaimId id, std::vector<Drop>& drops) const {
  const Claim& claim = claims_[id];
  const std::vector<Drop>& all = account(*claim.place).drops;
  for (Period period = claim.first; period <= claim.last;) {
    const auto at = find_drop(all, period, id);
    if (at == all.end()) return;
    if (at->period == period && at->claim == id) drops.push_back(*at);
    period = std::max(period + 1, at->period);
  }
}

Load Ledger::store_excess() const {
  Load excess = 0;
  for (const CapacityAccount* store : used_stores_) excess += store->excess();
  return excess;
}

Minute Ledger::before_firm_lots(const Arc& arc, Minute start) const {
  while (start > 0 && lot({&arc, start}).is_firm) start = network_.last_start(arc, start - 1);
  return start;
}

Amount Ledger::set_aside_by(const Place& place, Minute minute) const {
  Amount total = 0;
  for (const Arrival& part : account(place).set_aside) total += part.minute <= minute ? part.amount : 0;
  return total;
}

void Ledger::add_set_aside(const Place& place, Minute minute, Amount change) {
  PlaceAccount& account = places_[place.index];
  account.stock.add(minute, -change);
  std::vector<Arrival>& parts = account.set_aside;
  auto at = std::find_if(parts.begin(), parts.end(), [&](const Arrival& part) { return part.minute >= minute; });
  if (at == parts.end() || at->minute != minute) at = parts.insert(at, {minute, 0});
  if ((at->amount += change) == 0) parts.erase(at);
  if (!std::exchange(account.is_in_journal, true)) journal_.deliveries.push_back(&place);
  note_safety_change(place);
}

void Ledger::note_safety_change(const Place& place) {
  if (!std::exchange(places_[place.index].has_safety_change, true)) changed_safety_places_.push_back(&place);
}

void Ledger::add_stock(const Place& place, Minute minute, Amount change) {
  if (change == 0) return;
  if (place.has_safety_stock) note_safety_change(place);
  places_[place.index].stock.add(minute, change);
  const bool is_stored = !place.stores.empty() || (place.is_customer && customer_stores_[place.site]);
  if (place.holding == 0 && !is_stored) return;
  const Period period = std::max(1, calendar().period_of(minute));
  const Money holding = place.holding * units_of(change) * (calendar().periods + 1 - period);
  cost_ += holding;
  unit_costs_.holding += holding;
  if (is_stored) add_to_stores(place, period, change);
}

void Ledger::add_to_stores(const Place& place, Period period, Amount change) {
  if (place.is_customer) return customer_stores_[place.site]->store_from(period, Load{change} * kUnit);
  const bool is_new = !std::exchange(places_[place.index].is_listed, true);
  for (const Use& use : place.stores) {
    CapacityAccount& store = account_of(*use.capacity);
    store.store_from(period, Load{change} * use.weight);
    if (!is_new) continue;
    std::vector<const Place*>& counted = users_[use.capacity->id].places;
    if (counted.empty()) used_stores_.push_back(&store);
    const auto is_before = [&](const Place* other) { return other->item < place.item; };
    counted.insert(std::partition_point(counted.begin(), counted.end(), is_before), &place);
  }
}

void Ledger::list_arc(const Arc& arc) {
  used_arcs_.push_back(&arc);
  for (const Input& input : arc.inputs) {
    std::vector<const Arc*>& takers = places_[input.place->index].takers;
    const auto is_before = [&](const Arc* other) { return identity(other) < identity(&arc); };
    takers.insert(std::partition_point(takers.begin(), takers.end(), is_before), &arc);
  }
  for (const Use& use : arc.uses) {
    CapacityUsers& users = users_[use.capacity->id];
    TROTH_ASSERT(users.sole_arc == nullptr);
    use.capacity->is_shared ? users.lots.resize(calendar().periods + 1) : void(users.sole_arc = &arc);
  }
  for (const Batching::Task& task : arc.takes_resources() ? arc.batching->tasks : std::span<const Batching::Task>())
    users_[task.capacity->id].arcs.push_back(&arc);
}

void Ledger::list_lot(const LotKey& key, bool is_new) {
  is_new ? ++lot_count_ : --lot_count_;
  for (const Use& use : key.arc->uses) {
    if (!use.capacity->is_shared) continue;
    std::vector<LotKey>& listed = users_[use.capacity->id].lots[calendar().period_of(key.start)];
    const auto at = std::partition_point(listed.begin(), listed.end(), [&](const LotKey& other) {
      return other.start != key.start ? other.start < key.start : identity(other.arc) < identity(key.arc);
    });
    is_new ? listed.insert(at, key) : listed.erase(at);
  }
}

void Ledger::add_to_lot(const Arc& arc, Minute start, Amount change) {
  ArcAccount& account = arcs_[arc.index];
  if (!std::exchange(account.is_listed, true)) list_arc(arc);
  if (!std::exchange(account.is_in_journal, true)) journal_.lots.push_back(&arc);
  auto at = lots_from(account.lots, start);
  if (at == account.lots.end() || at->start != start) {
    at = account.lots.insert(at, {start});
    list_lot({&arc, start}, true);
  }
  const Amount before = at->amount;
  const Amount after = at->amount += change;
  if (after == 0) {
    account.lots.erase(at);
    list_lot({&arc, start}, false);
  }
  for (const Input& input : arc.inputs)
    add_stock(*input.place, start, input.per_unit.times(before) - input.per_unit.times(after));
  const Period period = calendar().period_of(start);
  const auto arrive = [&](Minute minute, Amount more) {
    if (more == 0) return;
    add_stock(*arc.to, minute, more);
    const Money carrying = arc.carrying * (calendar().period_of(minute) - period);
    cost_ += units_of(more) * (arc.operation.unit_cost + carrying);
    (arc.ships() ? unit_costs_.transport : unit_costs_.production) += units_of(more) * arc.operation.unit_cost;
    unit_costs_.holding += units_of(more) * carrying;
  };
  if (network_.spreads_arrivals()) {
    const auto were = network_.arrivals(arc, start, before);
    const auto are = network_.arrivals(arc, start, after);
    for (std::size_t part = 0; part < are.size(); ++part)
      arrive(are[part].minute, are[part].amount - were[part].amount);
  } else {
    arrive(network_.finish(arc, start), change);
  }
  for (const Use& use : arc.uses)
    account_of(*use.capacity).take(period, network_.counted_at(arc, start), Load{change} * use.weight);
  network_.for_each_work(arc, start, [&](const Work& work) {
    account_of(*work.capacity).take(work.slot, start, work.load(after) - work.load(before));
  });
  if (arc.has_charges) cost_ += charges_.record(arc, start, before, after);
}

void Ledger::add_to_drop(ClaimId id, Period period, Amount change) {
  const Claim& claim = claims_[id];
  PlaceAccount& account = places_[claim.place->index];
  if (!std::exchange(account.is_in_journal, true)) journal_.deliveries.push_back(claim.place);
  auto at = find_drop(account.drops, period, id);
  if (at == account.drops.end() || at->period != period || at->claim != id)
    at = account.drops.insert(at, {period, id, claim.first, claim.last, 0});
  if (period < at->last)
    account.early_drops += static_cast<int>(at->amount == 0) - static_cast<int>(at->amount == -change);
  at->amount += change;
  if (at->amount == 0) account.drops.erase(at);
  add_stock(*claim.place, network_.delivery_minute(*claim.place, period), -change);
  const Money off_date = delivery_cost(*claim.order, period) * units_of(change);
  cost_ += off_date;
  (period <= claim.order->due ? unit_costs_.earliness : unit_costs_.lateness) += off_date;
}

Cost Ledger::cost() const {
  Cost cost = charges_.total();
  cost.production = unit_costs_.production;
  cost.transport = unit_costs_.transport;
  cost.holding = unit_costs_.holding + given_holding_;
  cost.earliness = unit_costs_.earliness;
  cost.lateness = unit_costs_.lateness;
  return cost;
}

Plan Ledger::plan() const {
  // Sorting the arcs once leaves only a count of the starts to do for the lots, of which there may be millions.
  std::vector<const Arc*> arcs = used_arcs_;
  const auto rank = [](const Arc* arc) {
    const Operation& own = arc->operation;
    return std::tie(own.activity, own.site, own.to, own.item, own.id);
  };
  std::sort(arcs.begin(), arcs.end(), [&](const Arc* a, const Arc* b) { return rank(a) < rank(b); });
  std::unordered_map<Minute, std::size_t> next_at;
  for (const Arc* arc : arcs) {
    for (const Lot& own : lots(*arc)) next_at[own.start] += own.amount > 0 ? 1 : 0;
  }
  std::vector<std::pair<Minute, std::size_t>> counts(next_at.begin(), next_at.end());
  std::sort(counts.begin(), counts.end());
  std::size_t total = 0;
  for (const auto& [start, count] : counts) next_at[start] = std::exchange(total, total + count);
  Plan plan;
  plan.moves.resize(total);
  for (const Arc* arc : arcs) {
    for (const Lot& own : lots(*arc)) {
      if (own.amount > 0)
        plan.moves[next_at[own.start]++] = arc->operation.move(own.start, Quantity::from_millionths(own.amount));
    }
  }

  std::vector<Drop> drops;
  for (const Place& place : network_.places())
    drops.insert(drops.end(), account(place).drops.begin(), account(place).drops.end());
  std::sort(drops.begin(), drops.end(),
            [](const Drop& a, const Drop& b) { return pair_key(a.period, a.claim) < pair_key(b.period, b.claim); });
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

}  // namespace troth::ledger
