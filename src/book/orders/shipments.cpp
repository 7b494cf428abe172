// The part of the Transaction that records and voids shipments. Both are facts, so other promises give way to them.
#include <fmt/core.h>

#include "book/state/clock.hpp"
#include "book/updates/replanning.hpp"
#include "io/text/values.hpp"
#include "promise/repair/release.hpp"

namespace troth::book {

using namespace promise;

namespace {

/// Once the engine has been rolled back or committed, it holds back just what the book has on record as shipped.
class HeldStockGuard {
 public:
  HeldStockGuard(State& state, Record record) : state_(state), record_(std::move(record)) {}
  HeldStockGuard(const HeldStockGuard&) = delete;
  HeldStockGuard& operator=(const HeldStockGuard&) = delete;
  ~HeldStockGuard() { hold_back_shipped(state_.engine(), record_, state_.supply()); }

 private:
  State& state_;
  Record record_;
};

/// True where the shipment is on record already.
bool is_recorded(const Record& record, const ShipOptions& options) {
  if (!options.reference.empty()) require_id(options.reference, "shipment");
  for (const Shipment& earlier : record.shipments) {
    if (options.reference.empty() || earlier.reference != options.reference || earlier.is_void) continue;
    if (options.quantity.value_or(earlier.quantity) == earlier.quantity) return true;
    throw ConflictError(
        fmt::format("shipment {} is on record as {} units", in_quotes(options.reference), earlier.quantity.text()),
        "Give another shipment a reference of its own, or void this one first.");
  }
  return record.state == OrderState::shipped && !options.quantity && options.reference.empty();
}

Quantity quantity_leaving(const Chain& chain, const Record& record, const ShipOptions& options) {
  if (record.state != OrderState::promised)
    throw_closed(record, "shipped", record.state == OrderState::held ? "Confirm it first." : "Check the id.");
  const Quantity open = record.terms.quantity - record.shipped;
  const Quantity leaving = options.quantity.value_or(open);
  if (leaving <= Quantity() || (chain.settings.whole && !leaving.is_whole() && leaving != open)) {
    throw InputError({{.column = "quantity",
                       .message = leaving.text() + " units can't be shipped",
                       .mend = "Give a quantity above 0, in the tables' units."}});
  }
  if (leaving <= open) return leaving;
  throw ConflictError(fmt::format("order {} has only {} left to ship", in_quotes(record.terms.id), open.text()),
                      "Amend its quantity first.");
}

/// Gives up deliveries that the record no longer holds, and their supply. What can't be called back is stranded.
void give_up(PromiseEngine& engine, const Supply& supply, Record& record, const Lines& deliveries) {
  Record excess = record;
  excess.terms.id += "\t(excess)";
  excess.gone = deliveries;
  Promise promise = gone_promise(excess, supply);
  const std::string id = promise.order.id;
  engine.put(std::move(promise), shifted(deliveries, -supply.offset));
  const Lines stuck = withdraw(engine, id);
  record.gone =
      joined(shifted(engine.deliveries(gone_id(record.terms.id)), supply.offset), shifted(stuck, supply.offset));
  record.stranded += total_of(stuck);
  engine.put(gone_promise(record, supply), shifted(record.gone, -supply.offset));
}

void put_both(PromiseEngine& engine, const Supply& supply, const Record& record) {
  engine.put(open_promise(record, supply), shifted(record.planned, -supply.offset));
  engine.put(gone_promise(record, supply), shifted(record.gone, -supply.offset));
}

Lines take_latest(Lines& lines, Quantity quantity) {
  Lines kept = take_earliest(lines, total_of(lines) - quantity);
  return std::exchange(lines, std::move(kept));
}

/// Gives the order back the dates that the shipment took, where they have not passed.
void reopen_shipped(PromiseEngine& engine, const Supply& supply, Record& record, const Shipment& shipment,
                    const Lines& returned, Replanning& replanning) {
  const Chain& chain = *supply.chain;
  const SiteId site = chain.site_names.find(record.site);
  const bool is_known = site != kNone && chain.item_names.find(record.item) != kNone;
  Lines lines = is_known ? shipment.lines : Lines();
  for (Line& line : lines) line.period = std::max(line.period, record.terms.due);  // it may have been amended since
  std::erase_if(lines, [&](const Line& line) {
    return line.period < supply.offset + engine.ledger().first_open_period() ||
           line.period > supply.offset + chain.periods();
  });
  // Goods that are bound for the customer, or that no store has room for, are still this order's, whenever they come.
  const Quantity stranded = record.stranded;
  const Lines gone = record.gone;
  give_up(engine, supply, record, returned);
  Lines stuck = record.gone;
  for (const Line& line : gone) add_line(stuck, {line.period, Quantity() - line.quantity});
  std::erase_if(stuck, [](const Line& line) { return line.quantity.is_zero(); });
  record.stranded = stranded;
  record.gone = gone;
  for (const Line& line : stuck) {
    take_earliest(lines, line.quantity);
    add_line(record.lines,
             {std::max(line.period, std::min(record.terms.due, supply.offset + chain.periods())), line.quantity});
    add_line(record.planned, line);
    record.early_from = std::min(record.early_from.value_or(line.period), line.period);
  }
  record.lines = joined(record.lines, lines);
  record.unplanned = record.terms.quantity - record.shipped - total_of(record.lines);
  replanning.put(record.number);
}

}  // namespace

Quantity parse_shipped(std::string_view text) {
  if (io::trimmed(text).starts_with('-'))
    throw io::BadValue(in_quotes(text) + " is negative", "To take a shipment back, void it by its reference.");
  return io::parse_quantity(text, kLargestQuantity);
}

ShipReport Transaction::ship(const std::string& id, const ShipOptions& options) {
  const Record& before = state_.record(id);
  if (is_recorded(before, options)) return {state_.shown(before)};
  const Supply& supply = state_.supply();
  const Calendar& calendar = state_.chain().calendar();
  Shipment shipment{options.reference, quantity_leaving(state_.chain(), before, options),
                    options.at ? supply.origin() + *options.at : state_.now(), state_.sequence() + 1};
  if (shipment.at > state_.now()) {
    throw InputError({{.column = "at",
                       .message = "that is after the book's clock, " + calendar.moment(state_.now() - supply.origin()),
                       .mend = "Record a shipment once it has left, or move the clock first."}});
  }

  PromiseEngine& engine = state_.engine();
  const HeldStockGuard held(state_, before);
  const RollbackGuard guard(engine);
  Draft draft(state_);
  Record& record = draft.edit(before.number).record;
  shipment.lines = take_earliest(record.lines, shipment.quantity);
  const Quantity undated = shipment.quantity - total_of(shipment.lines);
  const Lines left = take_earliest(record.planned, record.lines.empty() ? kUnlimited : shipment.quantity);
  record.unplanned -= undated;
  record.shipped += shipment.quantity;
  record.shipments.push_back(shipment);
  if (record.shipped == record.terms.quantity) record.state = OrderState::shipped;
  if (!record.promised && !record.lines.empty()) restate(record);
  const bool is_in_count = supply.counts(shipment);
  if (!is_in_count) {
    record.gone = joined(record.gone, left);
    record.unsupplied += undated;
  }
  put_both(engine, supply, record);
  if (is_in_count) {
    give_up(engine, supply, record, left);
  } else {
    engine.release_safety_stock();
    Replanning replanning(engine, supply, draft);
    replanning.take_from_stock(record.number);
    replanning.run({record.number});
  }

  std::string note = fmt::format("{} shipped{}{}{}.", shipment.quantity.text(), options.reference.empty() ? "" : " as ",
                                 options.reference, options.at ? " at " + moment_label(calendar, *options.at) : "");
  if (is_in_count) note += " The last count had left them out already.";
  if (!record.unsupplied.is_zero())
    note += fmt::format(" The plan has no goods for {} of them yet.", record.unsupplied.text());
  return conclude({.kind = "ship", .notes = {{record.terms.id, note}}}, draft, record.number);
}

ShipReport Transaction::void_shipment(const std::string& id, const std::string& reference) {
  const Record& before = state_.record(id);
  const auto found = std::find_if(before.shipments.rbegin(), before.shipments.rend(),
                                  [&](const Shipment& own) { return own.reference == reference; });
  if (reference.empty() || found == before.shipments.rend()) {
    throw UnknownOrderError(fmt::format("order {} has no shipment {}", in_quotes(id), in_quotes(reference)),
                            "Give the reference with which it was recorded; the order's history has it.");
  }
  if (found->is_void) return {state_.shown(before)};

  PromiseEngine& engine = state_.engine();
  const Supply& supply = state_.supply();
  const HeldStockGuard held(state_, before);
  const RollbackGuard guard(engine);
  Draft draft(state_);
  Draft::Edit& edit = draft.edit(before.number);
  Record& record = edit.record;
  record.shipments[before.shipments.rend() - found - 1].is_void = true;
  record.shipped -= found->quantity;
  Lines returned;
  if (!supply.counts(*found)) {
    const Quantity unsupplied = std::min(record.unsupplied, found->quantity);
    record.unsupplied -= unsupplied;
    returned = take_latest(record.gone, found->quantity - unsupplied);
    put_both(engine, supply, record);
    hold_back_shipped(engine, record, supply);
  }
  Replanning replanning(engine, supply, draft);
  if (record.state == OrderState::cancelled) {
    give_up(engine, supply, record, returned);
  } else {
    record.state = OrderState::promised;
    edit.change = "reopened";
    reopen_shipped(engine, supply, record, *found, returned, replanning);
  }
  engine.release_safety_stock();
  // What is free again goes first to other shipments that wait for it.
  std::vector<std::size_t> waiting;
  for (const std::size_t number : draft.edited_or(state_.unusual())) {
    const Record& own = draft[number];
    if (own.item != record.item || shipped_since_count(own, supply).is_zero()) continue;
    const bool waits =
        !own.gone.empty() && own.gone.back().period > supply.offset + engine.ledger().first_open_period();
    if (own.unsupplied.is_zero() && !(waits && own.site == record.site)) continue;
    waiting.push_back(own.number);
    if (own.site == record.site) replanning.take_from_stock(own.number);
  }
  replanning.run(waiting);
  const std::string note = fmt::format("Shipment {} of {} is void.", reference, found->quantity.text());
  return conclude({.kind = "void", .notes = {{record.terms.id, note}}}, draft, record.number);
}

ShipReport Transaction::conclude(Event event, Draft& draft, std::size_t number) {
  state_.engine().rebuild_safety_stock();
  event.firm = block_lost_moves(state_.engine(), state_.supply(), state_.image().firm);
  for (const FirmMove& firm : event.firm) {
    event.notes[draft[number].terms.id] +=
        fmt::format(" The released move {} now lacks its goods.", firm.reference.empty() ? firm.id : firm.reference);
  }
  std::vector<Redating> changes = report_changes(state_, state_.supply(), draft, event).changes;
  ShipReport report{state_.shown(draft[number]), std::move(changes)};
  std::vector<Record> records = changed_records(state_, draft, event);
  if (!is_dry_run()) enter(std::move(event), std::move(records));
  return report;
}

}  // namespace troth::book
