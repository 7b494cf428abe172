// The part of the PromiseEngine that a book edits it with.
#include <utility>

#include "promise/adopt.hpp"
#include "promise/engine.hpp"
#include "promise/lines.hpp"

namespace troth::promise {

using namespace quote;

namespace {

using GivenByPlace = std::map<std::pair<SiteId, ItemId>, std::vector<Arrival>>;

/// What the new chain gives at each place where that differs from the old.
GivenByPlace changes_given(const Chain& old, const Chain& chain) {
  const auto place_of = [](const network::Given& own) { return std::pair(own.site, own.item); };
  const std::vector<network::Given> before = network::given_by(old);
  const std::vector<network::Given> after = network::given_by(chain);
  const auto is_same = [&](const network::Given& a, const network::Given& b) {
    return place_of(a) == place_of(b) && a.arrival == b.arrival;
  };
  // Only the rows between the first and the last that differ can make a place differ.
  const auto [old_first, first] = std::mismatch(before.begin(), before.end(), after.begin(), after.end(), is_same);
  const auto [old_last, last] = std::mismatch(before.rbegin(), std::reverse_iterator(old_first), after.rbegin(),
                                              std::reverse_iterator(first), is_same);
  GivenByPlace changes;
  for (auto row = old_first; row != old_last.base(); ++row) changes[place_of(*row)];
  for (auto row = first; row != last.base(); ++row) changes[place_of(*row)];
  for (const network::Given& row : after) {
    if (const auto found = changes.find(place_of(row)); found != changes.end()) found->second.push_back(row.arrival);
  }
  return changes;
}

}  // namespace

void PromiseEngine::roll_back(const Mark& mark) {
  if (mark.commits != commits_) return;
  ledger_->roll_back(mark.ledger);
  if (promises_.size() == mark.promises && removed_.size() == mark.removed) return;
  for (; promises_.size() > mark.promises; promises_.pop_back()) index_.erase(promises_.back().order.id);
  first_claims_.resize(mark.promises);
  for (; removed_.size() > mark.removed; removed_.pop_back()) {
    auto& [at, promise] = removed_.back();
    if (at < promises_.size()) index_[(promises_[at] = std::move(promise)).order.id] = at;
  }
  quoter_->search.forget_dead_ends();
  solvers_.forget();
}

void PromiseEngine::commit() {
  set_safety_stock_aside();
  ledger_->commit();
  removed_.clear();
  ++commits_;
}

std::vector<Move> PromiseEngine::changed_moves() const {
  std::vector<Move> changes;
  for (const Ledger::Change& change : ledger_->uncommitted()) {
    if (change.kind == Ledger::Change::Kind::lot)
      changes.push_back(
          change.arc->operation.move(change.when, Quantity::from_millionths(static_cast<Amount>(change.amount))));
  }
  net_moves(changes);
  return changes;
}

std::vector<std::string_view> PromiseEngine::changed_promises() const {
  std::vector<std::string_view> ids;
  for (const Ledger::Change& change : ledger_->uncommitted()) {
    if (change.kind != Ledger::Change::Kind::drop) continue;
    const std::string& id = ledger_->claim(change.claim).order->id;
    if (!id.empty() && (ids.empty() || ids.back() != id)) ids.push_back(id);
  }
  std::sort(ids.begin(), ids.end());
  ids.erase(std::unique(ids.begin(), ids.end()), ids.end());
  return ids;
}

std::vector<const Place*> PromiseEngine::changed_places() const {
  using Kind = Ledger::Change::Kind;
  std::vector<const Place*> places = restocked_;
  for (const auto& [index, held] : held_back_) places.push_back(&ledger_->network().places()[index]);
  for (const Ledger::Change& change : ledger_->uncommitted()) {
    if (change.kind == Kind::drop) places.push_back(ledger_->claim(change.claim).place);
    if (change.kind == Kind::stock || change.kind == Kind::set_aside) places.push_back(change.place);
    if (change.kind != Kind::lot) continue;
    places.push_back(change.arc->to);
    for (const Input& input : change.arc->inputs) places.push_back(input.place);
  }
  return places;
}

const Promise* PromiseEngine::find(std::string_view id) const {
  const auto found = index_.find(id);
  return found == index_.end() ? nullptr : &promises_[found->second];
}

std::vector<Drop> PromiseEngine::drops_of(std::size_t promise) const {
  std::vector<Drop> drops;
  for (ClaimId line = 0; line < promises_[promise].lines.size(); ++line)
    ledger_->list_drops(first_claims_[promise] + line, drops);
  return drops;
}

std::vector<Line> PromiseEngine::deliveries(std::string_view id) const {
  Lines lines;
  if (const auto found = index_.find(id); found != index_.end()) {
    for (const Drop& drop : drops_of(found->second))
      add_line(lines, {drop.period, Quantity::from_millionths(drop.amount)});
  }
  return lines;
}

void PromiseEngine::put(Promise promise, std::vector<Line> deliveries) {
  remove(promise.order.id);
  if (promise.order.quantity.is_zero()) return;
  const Promise& stood = promises_.emplace_back(std::move(promise));
  index_[stood.order.id] = promises_.size() - 1;
  first_claims_.push_back(add_claims(*ledger_, stood));
  add_drops(*ledger_, stood, first_claims_.back(), std::move(deliveries));
  solvers_.add(stood);
}

void PromiseEngine::set_deliveries_of(std::size_t promise, const Lines& lines) {
  const std::vector<Drop> drops = drops_of(promise);
  Lines had;
  for (const Drop& drop : drops) add_line(had, {drop.period, Quantity::from_millionths(drop.amount)});
  if (had == lines) return;
  for (const Drop& drop : drops) ledger_->change_drop(drop.claim, drop.period, -drop.amount);
  add_drops(*ledger_, promises_[promise], first_claims_[promise], lines);
}

void PromiseEngine::remove(std::string_view id) {
  const auto found = index_.find(id);
  if (found == index_.end()) return;
  const std::size_t at = found->second;
  for (const Drop& drop : drops_of(at)) ledger_->change_drop(drop.claim, drop.period, -drop.amount);
  index_.erase(found);
  removed_.emplace_back(at, std::exchange(promises_[at], {}));
  quoter_->search.forget_dead_ends();
  solvers_.forget();
}

bool PromiseEngine::change_move(const Move& move) {
  const Arc* arc = ledger_->network().arc_of(move);
  if (arc != nullptr) ledger_->change_lot(*arc, move.start, move.quantity.millionths());
  return arc != nullptr;
}

bool PromiseEngine::set_firm(const Move& move, bool is_firm) {
  const Arc* arc = ledger_->network().arc_of(move);
  if (arc == nullptr || ledger_->lot({arc, move.start}).amount == 0) return false;
  if (ledger_->lot({arc, move.start}).is_firm == is_firm) return true;
  ledger_->set_firm({arc, move.start}, is_firm);
  solvers_.forget();
  return true;
}

bool PromiseEngine::keeps_fixed_moves(const Plan& plan) const {
  const Network& network = ledger_->network();
  std::map<std::int32_t, ledger::Timeline> levels;  // of the places that hold stock back
  for (const auto& [place, held] : held_back_) levels[place] = ledger_->stock(network.places()[place]);
  for (const Move& change : moves_between(ledger_->plan().moves, plan.moves)) {
    const Arc* arc = network.arc_of(change);
    if (arc == nullptr) continue;
    if (change.start < ledger_->first_free_start(*arc) || ledger_->lot({arc, change.start}).is_firm) return false;
    const Amount amount = change.quantity.millionths();
    if (levels.contains(arc->to->index)) levels[arc->to->index].add(network.finish(*arc, change.start), amount);
    for (const Input& input : arc->inputs) {
      if (levels.contains(input.place->index))
        levels[input.place->index].add(change.start, (amount < 0 ? 1 : -1) * input.per_unit.times(std::abs(amount)));
    }
  }
  return std::all_of(held_back_.begin(), held_back_.end(), [&](const auto& held) {
    return held.second.minute <= now() || levels[held.first].lowest(now(), held.second.minute) >= 0;
  });
}

bool PromiseEngine::has_fixed_future() const {
  for (const Arc* arc : is_edited_ ? ledger_->used_arcs() : std::span<const Arc* const>()) {
    for (const Lot& lot : ledger_->lots(*arc)) {
      if (lot.start > now() && ledger_->is_fixed(*arc, lot)) return true;
    }
  }
  return false;
}

void PromiseEngine::follow(const Plan& plan) {
  for (const Move& change : moves_between(ledger_->plan().moves, plan.moves)) change_move(change);
  auto delivered = deliveries_by_order(plan);
  for (std::size_t n = 0; n < promises_.size(); ++n) set_deliveries_of(n, joined({}, delivered[promises_[n].order.id]));
  quoter_->search.forget_dead_ends();
}

void PromiseEngine::set_now(Minute now) {
  if (now == ledger_->now()) return;
  ledger_->set_now(now);
  solvers_.forget();
}

Amount PromiseEngine::held_back(const Place& place) const {
  const auto found = held_back_.find(place.index);
  return found != held_back_.end() && found->second.minute > now() ? found->second.amount : 0;
}

/// To the ledger, the stock goes now and comes again: two more entries at the end of what the place is given.
void PromiseEngine::hold_back(const Place& place, Amount amount) {
  if (amount == held_back(place) && (amount > 0 || !held_back_.contains(place.index))) return;
  std::vector<Arrival> given = ledger_->account(place).given;
  if (held_back_.erase(place.index) > 0) given.resize(given.size() - 2);
  if (amount > 0) {
    const Arrival held{ledger_->network().delivery_minute(place, ledger_->next_delivery(place)), amount};
    given.insert(given.end(), {{now(), -amount}, held_back_[place.index] = held});
  }
  ledger_->set_given(place, std::move(given));
  quoter_->search.forget_dead_ends();
}

Cost PromiseEngine::cost() const {
  Cost cost = ledger_->cost();
  // Stock that is held back is still there, and pays for it.
  const Calendar& calendar = chain_->calendar();
  for (const auto& [index, held] : held_back_) {
    const Place& place = ledger_->network().places()[index];
    const Minute since = (ledger_->account(place).given.end() - 2)->minute;
    cost.holding += place.holding * units_of(held.amount) *
                    (calendar.period_of(held.minute) - std::max(1, calendar.period_of(since)));
  }
  return cost;
}

bool PromiseEngine::take_quantities(ChainPtr chain) {
  const Network& network = ledger_->network();
  GivenByPlace changes = changes_given(*chain_, *chain);
  std::vector<ItemId> restocked;
  for (const auto& [place, given] : changes) {
    if (!given.empty() && !network.has_routes_from(place.first, place.second)) return false;
    restocked.push_back(place.second);
  }
  while (!held_back_.empty()) hold_back(network.places()[held_back_.begin()->first], 0);
  ledger_->take_quantities(*chain, restocked);
  restocked_.clear();
  for (auto& [place, given] : changes)
    ledger_->set_given(*restocked_.emplace_back(&network.place(place.first, place.second)), std::move(given));
  solvers_.forget();
  quoter_ = std::make_unique<Quoter>(*ledger_);
  chain_ = std::move(chain);
  commit();
  return true;
}

}  // namespace troth::promise
