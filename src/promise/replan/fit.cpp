#include "promise/replan/fit.hpp"

#include <fmt/core.h>

#include "promise/engine.hpp"

namespace troth::promise {
namespace {

using ledger::Ledger;
using network::Amount, network::Arc, network::Load, network::Place;

/// A little less than the checker forgives: of a fractional quantity, and of a resource's time.
Amount forgiven_in(const Chain& chain) { return chain.settings.whole ? 0 : 80; }
constexpr Load kForgivenWork = Load{5'000'000} * network::kUnit;

std::string place_text(const Chain& chain, SiteId site, ItemId item) {
  return chain.item_names[item] + " at " + chain.site_names[site];
}

/// Null where the move may be changed so.
const char* what_forbids_move(const Ledger& ledger, const Move& change) {
  const network::Network& network = ledger.network();
  const Arc* arc = network.arc_of(change);
  const Minute horizon = network.calendar().horizon();
  if (arc == nullptr || change.start > horizon) return "can't be made with the present tables";
  const ledger::Lot lot = ledger.lot({arc, change.start});
  if (lot.is_firm) return "has been released";
  if (ledger.is_fixed(*arc, lot)) return change.start <= ledger.now() ? "would start in the past" : "is frozen";
  if (lot.amount == 0 &&
      (network.last_start(*arc, change.start) != change.start || network.finish(*arc, change.start) > horizon))
    return "can't be made with the present tables";
  const Amount after = lot.amount + change.quantity.millionths();
  const Amount forgiven = forgiven_in(ledger.chain());
  if (after < 0) return "has been changed meanwhile";
  if (after - network.lot_rule(*arc).down(after + forgiven) > forgiven) return "would break its lot rule";
  return nullptr;
}

Lines deliveries_after(const PromiseEngine& engine, const PlanChange::Deliveries& change) {
  Lines lines = joined(engine.deliveries(change.order), change.lines);
  std::erase_if(lines, [](const Line& line) { return line.quantity.is_zero(); });
  return lines;
}

const char* what_forbids_deliveries(const PromiseEngine& engine, const PlanChange::Deliveries& change) {
  const Promise* promise = engine.find(change.order);
  if (promise == nullptr) return "is no longer open";
  const Order& order = promise->order;
  const Place& place = engine.ledger().network().place(order.site, order.item);
  const Period first = order.partial ? quote_window(engine.chain(), order).first : promise->lines.back().period;
  for (const Line& line : change.lines) {
    if (line.period < first || line.period > promise->lines.back().period) return "has been promised other dates";
    if (!engine.ledger().can_deliver(place, line.period)) return "has a delivery that would leave in the past";
  }
  Lines lines = deliveries_after(engine, change);
  if (std::ranges::any_of(lines, [](const Line& line) { return line.quantity < Quantity(); }))
    return "has had its deliveries changed meanwhile";
  const Quantity forgiven = Quantity::from_millionths(forgiven_in(engine.chain()));
  if (total_of(lines) > order.quantity + forgiven) return "would get more than it is promised";
  add_line(lines, {0, forgiven});
  return is_no_later(lines, promise->lines) ? nullptr : "would be late";
}

/// A limit or a resource that the move adds to, and that is now overfull.
std::string overfull_capacity(const Ledger& ledger, const Move& move) {
  const network::Network& network = ledger.network();
  const Chain& chain = ledger.chain();
  const Arc& arc = *network.arc_of(move);
  const Period period = network.calendar().period_of(move.start);
  std::string full;
  for (const network::Use& use : arc.uses) {
    const Load room = ledger.account(*use.capacity).room_at(period, network.counted_at(arc, move.start));
    if (room < -Load{forgiven_in(chain)} * network::kUnit) full = describe(chain, *use.capacity->limit);
  }
  network.for_each_work(arc, move.start, [&](const network::Work& work) {
    if (ledger.account(*work.capacity).room(work.slot) < -kForgivenWork - Load{forgiven_in(chain)} * work.weight)
      full = work.capacity->resource->name + " at " + chain.site_names[move.site];
  });
  return full.empty() ? "" : fmt::format("{} has no room on {}", full, chain.calendar().label(period));
}

/// Of a place whose stock is higher than it was, from one minute to just before another.
std::string overfull_store(const Ledger& ledger, const Place& place, Minute from, Minute until) {
  const Chain& chain = ledger.chain();
  const Calendar& calendar = chain.calendar();
  if (!place.is_customer && place.stores.empty()) return "";
  for (Period period = calendar.period_of(from); period <= calendar.periods && calendar.end_of(period) < until;
       ++period) {
    if (place.is_customer && ledger.stock(place).at(calendar.end_of(period)) > forgiven_in(chain))
      return place_text(chain, place.site, place.item) + " would be left over";
    for (const network::Use& use : place.stores) {
      if (ledger.account(*use.capacity).room(period) < -Load{forgiven_in(chain)} * network::kUnit)
        return fmt::format("{} has no room on {}", describe(chain, *use.capacity->limit), calendar.label(period));
    }
  }
  return "";
}

}  // namespace

std::string what_forbids(const PromiseEngine& engine, const PlanChange& change) {
  const Chain& chain = engine.chain();
  for (const Move& move : change.moves) {
    if (const char* why = what_forbids_move(engine.ledger(), move)) {
      return fmt::format("the move of {} on {} {}", place_text(chain, move.site, move.item),
                         chain.calendar().label(chain.calendar().period_of(move.start)), why);
    }
  }
  for (const PlanChange::Deliveries& deliveries : change.deliveries) {
    if (const char* why = what_forbids_deliveries(engine, deliveries))
      return fmt::format("order {} {}", deliveries.order, why);
  }
  return "";
}

void make_change(PromiseEngine& engine, const PlanChange& change) {
  for (const Move& move : change.moves) engine.change_move(move);
  for (const PlanChange::Deliveries& deliveries : change.deliveries)
    engine.set_deliveries(deliveries.order, deliveries_after(engine, deliveries));
}

std::string what_is_short(const PromiseEngine& engine, const PlanChange& change) {
  const Ledger& ledger = engine.ledger();
  const Chain& chain = engine.chain();
  for (const Move& move : change.moves) {
    if (move.quantity < Quantity()) continue;
    if (std::string full = overfull_capacity(ledger, move); !full.empty()) return full;
    if (ledger.charges().excess_sites() > 0 && ledger.network().arc_of(move)->has_charges)
      return "more sites would be open than max_open allows";
  }
  // Seen from the plan as it now is, the way back shows what the change has done to each stock.
  const std::vector<StockChange> back = stock_changes(engine, reversed(change));
  Amount added = 0;
  for (std::size_t n = 0; n < back.size(); ++n) {
    const Place& place = *back[n].place;
    const bool is_last = n + 1 == back.size() || back[n + 1].place != &place;
    const Minute from = back[n].minute;
    const Minute until = is_last ? network::kForever : back[n + 1].minute;
    added -= back[n].amount;
    if (from < until && added < 0 && ledger.stock(place).lowest(from, until) < -forgiven_in(chain))
      return place_text(chain, place.site, place.item) + " would run short";
    if (std::string full = added > 0 ? overfull_store(ledger, place, from, until) : ""; !full.empty()) return full;
    if (is_last) added = 0;
  }
  return "";
}

}  // namespace troth::promise
