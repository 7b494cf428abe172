#include "book/state/state.hpp"

#include <utility>

#include "book/state/clock.hpp"
#include "book/state/moves.hpp"
#include "book/storage/format.hpp"
#include "io/chain/settings.hpp"
#include "io/chain/supply.hpp"
#include "io/text/text.hpp"
#include "model/invariant.hpp"
#include "promise/adopt.hpp"

namespace troth::book {

using promise::PromiseEngine;
using promise::shifted;

namespace {

constexpr std::string_view kGone = "\t(gone)";  // no order's id holds a tab

constexpr Minute kLongestJump = 4 * kMinutesPerDay;  // of a followed clock, so that a long weekend passes

/// Reading composes accents with their letters, so that is how names are stored.
auto find_name(const auto& index, std::string_view name) {
  const auto found = index.find(name);
  return found != index.end() || io::is_ascii(name) ? found : index.find(io::composed(name));
}

void add_moves(PromiseEngine& engine, const std::vector<Move>& moves) {
  for (const Move& move : moves) {
    if (!engine.change_move(move)) throw StorageError("the book's plan holds a move that its tables do not allow");
  }
}

}  // namespace

State::State(Image image) : image_(std::move(image)) {
  numbers_.reserve(records().size());
  for (const RecordPtr& record : records()) index(*record, nullptr);
}

void State::index(const Record& record, const Record* before) {
  if (before == nullptr) numbers_.emplace(record.terms.id, record.number);
  const auto list = [&](std::set<std::size_t>& numbers, bool belongs) {
    if (belongs) numbers.insert(numbers.end(), record.number);
    if (!belongs && before != nullptr) numbers.erase(record.number);
  };
  list(late_, is_late(record));
  list(unusual_, record.takes_stock() || !record.unplanned.is_zero() || record.is_internal ||
                     (record.is_open() && io::is_owed_stock(record.terms.id)));
  if (record.is_internal) return;
  const std::string_view was_part_of = before == nullptr ? "" : part_of(before->terms);
  if (const std::string_view whole = part_of(record.terms); whole != was_part_of) {
    if (!was_part_of.empty()) std::erase(lines_.find(was_part_of)->second, record.number);
    if (!whole.empty()) {
      std::vector<std::size_t>& lines = lines_[std::string(whole)];
      lines.insert(std::lower_bound(lines.begin(), lines.end(), record.number), record.number);
    }
  }
  if (before != nullptr) --counts_[static_cast<int>(before->state)];
  ++counts_[static_cast<int>(record.state)];
  if (before != nullptr && before->expires) holds_.erase({*before->expires, record.number});
  if (record.state == OrderState::held && record.expires) holds_.emplace(*record.expires, record.number);
}

const Record* State::find(std::string_view id) const {
  const auto found = find_name(numbers_, id);
  return found == numbers_.end() ? nullptr : records()[found->second].get();
}

const Record& State::record(std::string_view id) const {
  if (const Record* found = find(id); found != nullptr && !found->is_internal) return *found;
  throw UnknownOrderError("the book has no order " + in_quotes(id), "Check the id, or search the list of orders.");
}

std::vector<const Record*> State::lines_of(std::string_view name) const {
  std::vector<const Record*> lines;
  if (const auto found = find_name(lines_, name); found != lines_.end()) {
    for (const std::size_t number : found->second) lines.push_back(records()[number].get());
  }
  return lines;
}

std::vector<const Record*> State::group(std::string_view name) const {
  std::vector<const Record*> lines = lines_of(name);
  std::erase_if(lines, [](const Record* line) { return line->terms.group.empty(); });
  return lines;
}

bool State::is_roll_due() const {
  const Period ended = (now() - supply().origin()) / chain().calendar().minutes;
  return supply().length > 0 && chain().periods() < std::min(ended + supply().length, io::kMostPeriods);
}

void State::see_wall_time(std::int64_t time) {
  if (!image_.clock.zone.empty() && std::exchange(seen_minute_, time / 60'000) != time / 60'000) {
    clock_doubt_.clear();
    try {
      const Minute minute = local_minute(chain().calendar(), image_.clock.zone, time);
      if (supply().origin() + minute <= now() + kLongestJump) {
        wall_minute_ = std::max(wall_minute_, supply().origin() + minute);
      } else {
        clock_doubt_ = "the wall clock has jumped to " + moment_text(chain().calendar(), minute);
      }
    } catch (const InputError&) {
      clock_doubt_ = "this system has no time zone " + in_quotes(image_.clock.zone);
    }
  }
  if (engine_) engine_->set_now(engine_minute(now(), supply()));
}

const std::vector<Move>& State::moves() {
  if (std::exchange(netted_at_, sequence()) != sequence()) promise::net_moves(image_.moves);
  return image_.moves;
}

PromiseEngine& State::engine() {
  if (engine_) return *engine_;
  auto engine = std::make_unique<PromiseEngine>(supply().chain, engine_minute(now(), supply()));
  add_moves(*engine, moves());
  for (const auto& [id, firm] : image_.firm) set_firm(*engine, supply(), firm);
  for (const RecordPtr& record : records()) {
    engine->commit();
    put_record(*engine, *record, supply());
  }
  engine->commit();
  engine_ = std::move(engine);
  hold_back_shipped();
  return *engine_;
}

void State::hold_back_shipped() {
  for (const std::size_t number : unusual_) {
    if (!records()[number]->gone.empty()) book::hold_back_shipped(*engine_, *records()[number], supply());
  }
}

void State::apply(const Event& event) {
  if (engine_ && event.supply &&
      !(event.firm.empty() && differ_only_in_quantities(supply(), *event.supply) &&
        engine_->take_quantities(event.supply->chain)))
    engine_.reset();
  if (std::any_of(event.firm.begin(), event.firm.end(), [](const FirmMove& firm) { return firm.is_blocked; }))
    engine_.reset();
  if (engine_) {
    add_moves(*engine_, event.moves);
    for (const FirmMove& firm : event.firm) set_firm(*engine_, supply(), firm);
    for (const RecordPtr& record : event.records) put_record(*engine_, *record, supply());
    if (event.kind == "replan") engine_->search().forget_dead_ends();
  }
  accept(event);
}

void State::accept(const Event& event, std::unique_ptr<PromiseEngine> engine) {
  TROTH_ASSERT(event.sequence == sequence() + 1);
  for (const RecordPtr& record : event.records)
    index(*record, record->number < records().size() ? records()[record->number].get() : nullptr);
  image_.fold(event);
  if (event.clock) {
    seen_minute_ = -1;
    wall_minute_ = 0;
    clock_doubt_.clear();
  }
  if (engine) engine_ = std::move(engine);
  if (!engine_) return;
  engine_->commit();
  engine_->set_now(engine_minute(now(), supply()));
  if (event.supply) return hold_back_shipped();
  for (const RecordPtr& record : event.records) {
    if (!record->shipments.empty()) book::hold_back_shipped(*engine_, *record, supply());
  }
}

std::string gone_id(std::string_view id) { return std::string(id).append(kGone); }

std::string_view own_id(std::string_view engine_id) {
  return engine_id.ends_with(kGone) ? engine_id.substr(0, engine_id.size() - kGone.size()) : engine_id;
}

Order engine_order(const Record& record, const Supply& supply, const Lines& lines) {
  Order order = record.terms;
  order.quantity = promise::total_of(lines);
  if (lines.empty()) return order;
  order.site = site_id(*supply.chain, record.site);
  order.item = item_id(*supply.chain, record.item);
  order.due = std::clamp(order.due - supply.offset, 1, supply.chain->periods());
  order.max_early = std::max(0, order.max_early - std::max(0, record.terms.due - supply.offset - order.due));
  if (record.early_from) order.max_early = std::max(order.max_early, order.due - (*record.early_from - supply.offset));
  // The lines bind, not the request: a promise that has slipped may lie past max_late, or apart from its group.
  order.max_late.reset();
  order.group.clear();
  // What is left of a promise that had several lines may still be planned to come in parts.
  const bool comes_sooner =
      !record.planned.empty() && !record.lines.empty() && record.planned[0].period < record.lines[0].period;
  order.partial = order.partial || lines.size() > 1 || record.early_from || comes_sooner ||
                  supply.chain->settings.lead_times == LeadTimeRule::proportional;
  return order;
}

Promise open_promise(const Record& record, const Supply& supply) {
  return {engine_order(record, supply, record.lines), shifted(record.lines, -supply.offset)};
}

Promise gone_promise(const Record& record, const Supply& supply) {
  Promise promise{engine_order(record, supply, record.gone), shifted(record.gone, -supply.offset)};
  promise.order.id = gone_id(record.terms.id);
  promise.order.partial = true;
  promise.order.max_early = promise.order.due;
  return promise;
}

void put_record(PromiseEngine& engine, const Record& record, const Supply& supply) {
  engine.put(open_promise(record, supply), shifted(record.planned, -supply.offset));
  // Only a record that has been shipped or cancelled, and so has a history, can have had such a promise.
  if (record.history.size() > 1 || !record.gone.empty() || record.is_internal)
    engine.put(gone_promise(record, supply), shifted(record.gone, -supply.offset));
}

network::Amount gone_today(const ledger::Ledger& ledger, const network::Place& place) {
  const Period today = ledger.next_delivery(place);
  const std::vector<ledger::Drop>& drops = ledger.account(place).drops;
  network::Amount gone = 0;
  for (auto drop = ledger::drops_from(drops, today); drop != drops.end() && drop->period == today; ++drop)
    gone += ledger.claim(drop->claim).order->id.ends_with(kGone) ? drop->amount : 0;
  return gone;
}

void hold_back_shipped(PromiseEngine& engine, const Record& record, const Supply& supply, bool even_if_planned) {
  const ledger::Ledger& ledger = engine.ledger();
  const SiteId site = supply.chain->site_names.find(record.site);
  const ItemId item = supply.chain->item_names.find(record.item);
  if (site == kNone || item == kNone || supply.chain->sites[site].customer || ledger.network().spreads_arrivals())
    return;
  const network::Place& place = ledger.network().place(site, item);
  const Period today = ledger.next_delivery(place);
  if (today > supply.chain->periods()) return;
  const Minute until = even_if_planned ? ledger.now() + 1 : ledger.network().delivery_minute(place, today);
  ledger::Timeline stock = ledger.stock(place);  // with the safety stock, which a shipment may have taken
  for (const auto& [minute, amount] : ledger.account(place).set_aside) stock.add(minute, amount);
  const network::Amount there = stock.lowest(ledger.now(), until) + engine.held_back(place);
  engine.hold_back(place, std::clamp<network::Amount>(there, 0, gone_today(ledger, place)));
}

void set_firm(PromiseEngine& engine, const Supply& supply, const FirmMove& firm) {
  if (const std::optional<Move> move = move_of(supply, firm); move && !firm.is_blocked) engine.set_firm(*move, true);
}

Minute engine_minute(Minute now, const Supply& supply) {
  return std::clamp(now - supply.origin(), 0, supply.chain->calendar().horizon());
}

}  // namespace troth::book
