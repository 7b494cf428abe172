#include "book/orders/transaction.hpp"

#include <fmt/core.h>

#include "book/state/clock.hpp"
#include "book/storage/format.hpp"
#include "book/updates/update.hpp"
#include "io/chain/orders.hpp"
#include "io/chain/settings.hpp"
#include "io/text/durations.hpp"
#include "io/text/values.hpp"
#include "model/invariant.hpp"
#include "model/task.hpp"
#include "promise/adopt.hpp"
#include "promise/repair/release.hpp"

namespace troth::book {

using promise::PromiseEngine;
using promise::shifted;

Transaction::Transaction(State& state, Store& store, std::int64_t time) : state_(state), store_(store), time_(time) {
  state_.see_wall_time(time);
  keep_time();
}

Transaction::Transaction(State& state, Store& store)
    : state_(state), store_(store), time_(0), dry_run_(std::in_place, state.engine()) {}

void Transaction::roll_horizon() {
  try {
    if (state_.is_roll_due()) refresh(*this);
  } catch (const InputError&) {  // a longer horizon reaches a row that allows no plan; the next update reports it
  }
}

void Transaction::keep_time() {
  if (state_.now() > state_.image().clock.now || state_.is_hold_due())
    move_clock({state_.now(), state_.image().clock.zone});
  roll_horizon();
}

void Transaction::enter(Event event, std::vector<Record> records, std::unique_ptr<PromiseEngine> engine) {
  TROTH_ASSERT(!is_dry_run());
  task::settle();
  PromiseEngine& planned = engine ? *engine : state_.engine();
  const SupplyPtr supply = event.supply ? event.supply : state_.image().supply;
  event.sequence = state_.sequence() + 1;
  event.time = time_;
  const std::vector<Move> moves = planned.changed_moves();
  event.moves.insert(event.moves.end(), moves.begin(), moves.end());
  promise::net_moves(event.moves);

  const auto read_plan = [&](Record& record) {
    record.planned = shifted(planned.deliveries(record.terms.id), supply->offset);
    record.gone = shifted(planned.deliveries(gone_id(record.terms.id)), supply->offset);
  };
  std::size_t next = state_.records().size();
  std::set<std::string_view> entered;
  for (Record& record : records) {
    const Record* before = state_.find(record.terms.id);
    record.number = before != nullptr ? before->number : next++;
    // A decision that replans has a note for each order whose promise it changes.
    const bool replans = event.kind == "update" || event.kind == "ship" || event.kind == "void";
    if (before == nullptr || !replans || event.notes.contains(record.terms.id)) {
      record.history.push_back(event.sequence);
      if (before != nullptr && !before->lines.empty()) event.changes[record.terms.id].before = before->lines;
    }
    read_plan(record);
    TROTH_ASSERT(record.is_open() || (record.lines.empty() && record.unplanned.is_zero()));
    TROTH_ASSERT(record.shipped <= record.terms.quantity);
    entered.insert(event.records.emplace_back(std::make_shared<Record>(std::move(record)))->terms.id);
  }
  // Others keep their promises, but may have had their deliveries moved to make room.
  for (const std::string_view id : planned.changed_promises()) {
    if (!entered.insert(own_id(id)).second) continue;
    const Record& before = *state_.find(own_id(id));
    auto record = std::make_shared<Record>(before);
    read_plan(*record);
    if (record->planned != before.planned || record->gone != before.gone) event.records.push_back(std::move(record));
  }
  // Pin shipped and stranded units to their present deliveries, as every copy that plays this decision will.
  for (const RecordPtr& record : event.records) {
    if (record->gone.empty()) continue;
    Promise gone = gone_promise(*record, *supply);
    if (Lines lines = gone.lines; planned.find(gone.order.id)->lines != lines)
      planned.put(std::move(gone), std::move(lines));
  }
  entries_.push_back(sealed(event.sequence, encode(event, *supply, &state_.supply())));
  TROTH_ASSERT_SLOW(decode_event(entries_.back().text, state_.image().supply).moves == event.moves);
  event.answers.clear();
  event.notes.clear();
  event.changes.clear();
  state_.accept(*events_.emplace_back(std::make_shared<Event>(std::move(event))), std::move(engine));
}

void Transaction::set_clock(Minute now) {
  const Calendar& calendar = state_.chain().calendar();
  const Minute origin = state_.supply().origin();
  if (!state_.image().clock.zone.empty())
    throw ConflictError("the clock follows the wall clock in " + state_.image().clock.zone, "Stop it following first.");
  if (now > (state_.supply().length > 0 ? calendar.end_of(io::kMostPeriods) : calendar.horizon())) {
    throw InputError(fmt::format("that is after the horizon ends, at {}", calendar.moment(calendar.horizon())),
                     "Update the book with tables that reach further, or set rolling to yes.");
  }
  if (origin + now < state_.now()) {
    throw ConflictError(fmt::format("the clock is at {}, and never goes back", calendar.moment(state_.now() - origin)),
                        "Give a later moment.");
  }
  if (origin + now > state_.now()) move_clock({origin + now, ""});
  roll_horizon();
}

void Transaction::follow_wall_clock(const std::string& zone) {
  if (zone == state_.image().clock.zone && state_.clock_doubt().empty()) return;
  if (zone.empty()) return move_clock({state_.now(), ""});
  const Calendar& calendar = state_.chain().calendar();
  if (!calendar.start)
    throw ConflictError("the tables have no dates", "Set start to the date of period 1, with troth update.");
  const Minute minute = local_minute(calendar, zone, time_);
  if (minute > calendar.horizon() && state_.supply().length == 0) {
    throw ConflictError(fmt::format("the horizon ended at {}", calendar.moment(calendar.horizon())),
                        "Update the book with today's tables first.");
  }
  move_clock({std::max(state_.now(), state_.supply().origin() + minute), zone});
  roll_horizon();
}

void Transaction::change_clock(const std::string& how, const std::string& text) {
  const Calendar& calendar = state_.chain().calendar();
  try {
    if (how == "follow") follow_wall_clock(text == "off" ? "" : text);
    if (how == "confirm" && (text.empty() || io::parse_yes_no(text)))
      follow_wall_clock(std::string(state_.image().clock.zone));
    if (how == "to") set_clock(parse_moment(text, calendar));
    if (how == "minute") set_clock(static_cast<Minute>(io::parse_integer(text, 0, 1'000'000'000)));
    if (how == "by")
      set_clock(state_.now() - state_.supply().origin() + io::parse_duration(text, calendar.minutes * 60));
  } catch (const io::BadValue& bad) {
    throw InputError({{.column = how, .message = bad.what(), .mend = bad.mend()}});
  }
}

void Transaction::move_clock(const Clock& clock) {
  PromiseEngine& engine = state_.engine();
  const ClockGuard clock_guard(state_);
  const RollbackGuard guard(engine);
  std::vector<Record> lapsed;
  for (const auto& [expires, number] : state_.holds()) {
    if (expires > clock.now) break;
    lapse(state_, lapsed.emplace_back(*state_.records()[number]));
  }
  if (!lapsed.empty()) {
    engine.set_now(engine_minute(clock.now, state_.supply()));
    engine.rebuild_safety_stock();
  }
  enter({.kind = "clock", .clock = clock}, std::move(lapsed));
}

Minute Transaction::expiry(Minute hold) const {
  const std::string& zone = state_.image().clock.zone;
  if (zone.empty() || !state_.clock_doubt().empty()) return state_.now() + hold;
  // The hour that the clocks skip must not come out of the hold.
  const Minute shown = local_minute(state_.chain().calendar(), zone, time_ + std::int64_t{hold} * 60'000);
  return std::max(state_.now() + hold, state_.supply().origin() + shown);
}

void give_back(PromiseEngine& engine, const Supply& supply, Record& record, Quantity kept) {
  Record excess = record;
  excess.terms.id += "\t(excess)";
  excess.planned = shifted(engine.deliveries(record.terms.id), supply.offset);
  record.lines = promise::take_earliest(excess.lines, kept);
  record.planned = promise::take_earliest(excess.planned, excess.lines.empty() ? kUnlimited : kept);
  engine.put(open_promise(record, supply), shifted(record.planned, -supply.offset));
  engine.put(open_promise(excess, supply), shifted(excess.planned, -supply.offset));
  const Lines stuck = promise::withdraw(engine, excess.terms.id);
  if (stuck.empty()) return;
  const Lines gone = promise::joined(engine.deliveries(gone_id(record.terms.id)), stuck);
  record.gone = shifted(gone, supply.offset);
  record.stranded += promise::total_of(stuck);
  engine.put(gone_promise(record, supply), gone);
}

void release(PromiseEngine& engine, const Supply& supply, Record& record, OrderState state) {
  give_back(engine, supply, record, {});
  record.state = state;
  record.unplanned = {};
  if (state != OrderState::expired) record.expires.reset();
}

void lapse(State& state, Record& record) {
  state.engine().set_now(engine_minute(std::max(*record.expires, state.image().clock.now), state.supply()));
  release(state.engine(), state.supply(), record, OrderState::expired);
}

Record record_of(const Order& order, const Supply& supply) {
  Record record;
  record.terms = order;
  record.terms.site = record.terms.item = 0;
  record.terms.due = order.own_due() + supply.offset;
  record.terms.overdue = 0;
  if (order.max_late == io::kAnyLateness) record.terms.max_late.reset();
  record.site = supply.chain->site_names[order.site];
  record.item = supply.chain->item_names[order.item];
  return record;
}

}  // namespace troth::book
