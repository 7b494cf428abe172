#include "book/updates/replanning.hpp"

#include <fmt/core.h>

#include "book/state/moves.hpp"
#include "promise/repair/shipped.hpp"
#include "quote/vocabulary.hpp"

namespace troth::book {

using namespace promise;

void Replanning::add_spare(SiteId site, ItemId item, Quantity quantity) {
  const Amount grain = engine_.ledger().grain();
  spare_.push_back({&engine_.ledger().network().place(site, item), quantity.millionths() / grain * grain});
}

void Replanning::put(std::size_t number) {
  const Record& record = draft_[number];
  const Chain& chain = *supply_.chain;
  if (chain.site_names.find(record.site) == kNone || chain.item_names.find(record.item) == kNone) return;
  const bool is_in_reach = record.terms.due - supply_.offset <= chain.periods();
  const Quantity undated = record.unplanned - std::min(record.unplanned, draft_.edit(number).after_safety_stock);
  const Quantity quantity = total_of(record.lines) + (is_in_reach ? undated : Quantity());
  if (chain.settings.whole && !(quantity.is_whole() && total_of(record.gone).is_whole())) {
    throw InputError(fmt::format("order {} is not for whole units", in_quotes(record.terms.id)),
                     "Keep the setting quantities fractional.");
  }
  engine_.put(gone_promise(record, supply_), shifted(record.gone, -supply_.offset));
  if (quantity.is_zero()) return engine_.remove(record.terms.id);
  Promise promise{engine_order(record, supply_, record.lines.empty() ? Lines{{0, quantity}} : record.lines),
                  shifted(record.lines, -supply_.offset)};
  promise.order.quantity = quantity;
  Lines deliveries = shifted(record.planned, -supply_.offset);
  const Period first = quote_window(chain, promise.order).first;
  const Period last = promise.lines.empty() ? 0 : promise.lines.back().period;
  const Quantity had = total_of(deliveries);
  std::erase_if(deliveries, [&](const Line& line) {
    return line.period < first || line.period > last || !chain.closing(promise.order.site, line.period);
  });
  deliveries = take_earliest(deliveries, total_of(promise.lines));
  if (had > total_of(deliveries)) add_spare(promise.order.site, promise.order.item, had - total_of(deliveries));
  unsettled_.push_back(promise.order.id);
  engine_.put(std::move(promise), std::move(deliveries));
}

Standing Replanning::standing_of(std::string_view id) const {
  const Record& record = *draft_.find(own_id(id));
  if (id == own_id(id)) return {record.terms.priority, record.number, record.terms.partial ? "" : record.terms.group};
  return {Standing::kGone, record.number, "", shipped_since_count(record, supply_).is_zero()};
}

/// Shipped units that lose their deliveries wait for other supply. Stranded ones are simply no longer there.
void Replanning::put_gone(std::size_t number, const Lines& deliveries) {
  Record& record = draft_.edit(number).record;
  const Quantity more = total_of(deliveries) - total_of(record.gone);
  const Quantity lacking = std::max(Quantity(), shipped_since_count(record, supply_) - total_of(deliveries));
  record.unsupplied = std::clamp(record.unsupplied - more, Quantity(), lacking);
  record.gone = shifted(deliveries, supply_.offset);
  engine_.put(gone_promise(record, supply_), deliveries);
}

std::size_t Replanning::cut(bool is_new_engine) {
  has_cut_ = true;
  return cut_to_fit(engine_, standings_, std::exchange(spare_, {}), is_new_engine);
}

/// The goods of an order that was not shipped on its day still lie there, though the plan has taken them out. They go
/// back into stock, the least important order's first, until that holds what is wanted.
void Replanning::take_from_overdue(const network::Place& place, Amount wanted, const std::string& taker) {
  ledger::Ledger& ledger = engine_.ledger();
  const auto lack = [&] { return wanted - ledger.stock(place).at(ledger.now()); };
  if (lack() <= 0) return;
  const auto standing = [&](const ledger::Drop& drop) { return standing_of(ledger.claim(drop.claim).order->id); };
  std::vector<ledger::Drop> drops = ledger.account(place).drops;
  std::erase_if(drops, [&](const ledger::Drop& drop) {
    return ledger.can_deliver(place, drop.period) || standing(drop).priority == Standing::kGone;
  });
  std::stable_sort(drops.begin(), drops.end(),
                   [&](const auto& a, const auto& b) { return standing(a).rank() > standing(b).rank(); });
  for (auto drop = drops.begin(); drop != drops.end() && lack() > 0; ++drop) {
    const Order& order = *ledger.claim(drop->claim).order;
    ledger.change_drop(drop->claim, drop->period, -(order.partial ? std::min(lack(), drop->amount) : drop->amount));
    unsettled_.push_back(order.id);
    taken_by_[order.id] = taker;
  }
}

void Replanning::take_from_stock(std::size_t number) {
  const Record& record = draft_[number];
  const Chain& chain = *supply_.chain;
  const ledger::Ledger& ledger = engine_.ledger();
  const SiteId site = chain.site_names.find(record.site);
  const ItemId item = chain.item_names.find(record.item);
  if (site == kNone || item == kNone || chain.sites[site].customer || ledger.network().spreads_arrivals()) return;
  const network::Place& place = ledger.network().place(site, item);
  const Period today = ledger.next_delivery(place);
  if (today > chain.periods()) return;
  Lines later = shifted(record.gone, -supply_.offset);
  Lines deliveries = take_earliest(later, total_by(later, today));
  const Amount unheld = gone_today(ledger, place) - engine_.held_back(place);
  take_from_overdue(place, unheld + (total_of(later) + record.unsupplied).millionths(), "order " + record.terms.id);
  const Amount there =
      quote::round_down(std::max<Amount>(0, ledger.stock(place).at(ledger.now()) - unheld), ledger.grain());
  const Quantity sooner = std::min(Quantity::from_millionths(there), total_of(later) + record.unsupplied);
  if (!sooner.is_zero()) {
    add_spare(site, item, total_of(take_earliest(later, sooner)));
    add_line(deliveries, {today, sooner});
    put_gone(number, joined(std::move(deliveries), later));
  }
  hold_back_shipped(engine_, draft_[number], supply_, true);
  if (ledger.stock(place).lowest(ledger.now()) >= -forgiven(ledger)) return;
  taker_ = "order " + record.terms.id;
  cut();
}

void Replanning::supply_shipments(const std::vector<std::size_t>& shipped) {
  for (const std::size_t number : shipped) {
    const Record& record = draft_[number];
    const Chain& chain = *supply_.chain;
    if (chain.site_names.find(record.site) == kNone || chain.item_names.find(record.item) == kNone) continue;
    Order order = engine_order(record, supply_, {{1, Quantity::units(1)}});
    order.id = gone_id(order.id);
    order.quantity = record.unsupplied;
    const std::optional<Shipped> supplied = supply_shipped(engine_, order, standings_);
    if (!supplied) continue;
    put_gone(number, supplied->deliveries);
    add_spare(order.site, order.item, total_of(supplied->deliveries));
    for (const std::string& id : supplied->deprived) {
      unsettled_.push_back(id);
      taken_by_[id] = record.is_internal ? "work that has started" : "order " + record.terms.id;
    }
  }
}

void Replanning::keep_promises() {
  trim_spare(engine_, std::exchange(spare_, {}));
  if (!std::exchange(has_cut_, false) && unsettled_.empty()) return;
  for (Redated& change : repair(engine_, standings_, std::exchange(unsettled_, {}), deadline_)) {
    const std::size_t number = draft_.find(own_id(change.id))->number;
    if (change.id != own_id(change.id)) {
      put_gone(number, engine_.deliveries(change.id));
      continue;
    }
    Draft::Edit& edit = draft_.edit(number);
    edit.record.lines = shifted(std::move(change.lines), supply_.offset);
    edit.record.unplanned = edit.record.terms.quantity - edit.record.shipped - total_of(edit.record.lines);
    if (const std::string& taker = taken_by_.contains(change.id) ? taken_by_[change.id] : taker_; !taker.empty())
      edit.reasons.push_back(fmt::format("Its goods have left for {}.", taker));
    edit.reasons.insert(edit.reasons.end(), change.reasons.begin(), change.reasons.end());
  }
}

void Replanning::date_new_orders() {
  for (auto& [number, edit] : draft_.edits()) {
    if (std::exchange(edit.after_safety_stock, {}).is_zero() || edit.record.unplanned.is_zero()) continue;
    edit.record.planned = shifted(engine_.deliveries(edit.record.terms.id), supply_.offset);
    edit.record.gone = shifted(engine_.deliveries(gone_id(edit.record.terms.id)), supply_.offset);
    put(number);
  }
  keep_promises();
}

void Replanning::run(const std::vector<std::size_t>& shipped) {
  const bool by_solver = engine_.ledger().network().spreads_arrivals();
  std::vector<std::size_t> waiting = shipped;
  std::vector<std::string> cut;
  for (const std::string_view id : engine_.changed_promises()) {
    if (id != own_id(id) && total_of(engine_.deliveries(id)) < engine_.find(id)->order.quantity) cut.emplace_back(id);
  }
  for (const std::string& id : cut) {
    const std::size_t number = draft_.find(own_id(id))->number;
    if (by_solver && !standing_of(id).is_stranded) continue;  // the repair serves it first
    put_gone(number, engine_.deliveries(id));
    if (!draft_[number].unsupplied.is_zero() && std::find(shipped.begin(), shipped.end(), number) == shipped.end())
      waiting.push_back(number);
  }
  if (by_solver) keep_promises();  // a solver needs a plan that keeps every rule to start from
  supply_shipments(waiting);
  keep_promises();
}

Quantity quantity_planned(const PromiseEngine& engine, const Move& move) {
  const network::Arc* arc = engine.ledger().network().arc_of(move);
  return Quantity::from_millionths(arc == nullptr ? 0 : engine.ledger().lot({arc, move.start}).amount);
}

std::vector<FirmMove> block_lost_moves(PromiseEngine& engine, const Supply& supply, const FirmMoves& firm) {
  std::vector<FirmMove> lost;
  std::map<LotKey, Quantity> claimed;
  for (const auto& [id, own] : firm) {
    if (own.is_blocked) continue;
    const std::optional<Move> move = move_of(supply, own);
    if (!move || quantity_planned(engine, *move) < claimed[lot_key(*move)] + own.quantity) {
      lost.emplace_back(own).is_blocked = true;
      continue;
    }
    claimed[lot_key(*move)] += own.quantity;
    engine.set_firm(*move, true);
  }
  return lost;
}

UpdateReport report_changes(const State& state, const Supply& supply, Draft& draft, Event& event) {
  UpdateReport report{.kept = state.count(OrderState::held) + state.count(OrderState::promised)};
  for (auto& [number, edit] : draft.edits()) {
    Record& record = edit.record;
    if (record.is_internal) continue;
    const Record* was = number < state.records().size() ? state.records()[number].get() : nullptr;
    Lines before = was != nullptr ? was->lines : Lines();
    if (was != nullptr && record.shipped > was->shipped) take_earliest(before, record.shipped - was->shipped);
    if (edit.change.empty() && record.lines != before)
      edit.change = is_no_later(record.lines, before) ? "earlier" : "slipped";
    if (edit.change == "earlier") edit.reasons = {"Supply now covers more of it."};
    if (edit.change == "slipped" && edit.reasons.empty()) edit.reasons = {"Its supply is no longer there in time."};
    if (edit.change == "slipped" || edit.change == "changed") {
      record.reasons.clear();
      for (const std::string& reason : edit.reasons) record.reasons.push_back({"other", reason});
    }
    if (record.is_open() && !edit.change.empty()) restate(record);
    if (was != nullptr && was->is_open() && (!edit.change.empty() || !record.is_open())) --report.kept;
    if (edit.change.empty() && (was == nullptr || record.shipped == was->shipped)) continue;
    std::string& note = event.notes[record.terms.id];
    for (const std::vector<std::string>* sentences : {&edit.shipment_notes, &edit.reasons}) {
      for (const std::string& sentence : *sentences) note += (note.empty() ? "" : " ") + sentence;
    }
    if (edit.change.empty()) continue;
    event.changes[record.terms.id].word = edit.change;
    if (edit.change == "reopened" || edit.change == "expired") continue;  // words for the feed alone
    report.changes.push_back({edit.change, shown(record, supply), shifted(before, -supply.offset), edit.reasons});
  }
  return report;
}

std::vector<Record> changed_records(const State& state, Draft& draft, const Event& event) {
  const auto plan_of = [](const Record& r) {
    return std::tie(r.lines, r.planned, r.gone, r.unplanned, r.unsupplied, r.stranded, r.shipped, r.early_from,
                    r.terms_hash);
  };
  std::vector<Record> records;
  for (auto& [number, edit] : draft.edits()) {
    const Record* was = number < state.records().size() ? state.records()[number].get() : nullptr;
    const bool is_same = was != nullptr && plan_of(*was) == plan_of(edit.record) &&
                         was->terms.source == edit.record.terms.source && !event.notes.contains(edit.record.terms.id);
    if (!is_same) records.push_back(std::move(edit.record));
  }
  return records;
}

}  // namespace troth::book
