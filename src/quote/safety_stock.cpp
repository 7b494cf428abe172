#include "quote/safety_stock.hpp"

#include "quote/search/trim.hpp"

namespace troth::quote {
namespace {

/// The steps of re-planning for one rebuilding. After that, only free supply is used.
constexpr std::int64_t kRebuildingWork = 100'000;

Amount wanted_at(const Ledger& ledger, const Place& place) {
  return ledger.chain().safety_stock(place.site, place.item).millionths();
}

/// What the plan can set aside: from the clock on, and then more as the deliveries of later periods leave.
std::vector<Arrival> can_set_aside(const Ledger& ledger, const Place& place) {
  ledger::Timeline stock = ledger.stock(place);
  for (const auto& [minute, amount] : ledger.account(place).set_aside) stock.add(minute, amount);
  const Amount wanted = wanted_at(ledger, place);
  std::vector<Arrival> parts;
  Amount total = 0;
  for (Minute minute = ledger.now();;) {
    const Amount level = std::min(wanted, round_down(stock.lowest(minute), ledger.grain()));
    if (level > total) parts.push_back({minute, level - std::exchange(total, level)});
    const Minute more = total == wanted ? kForever : stock.spare_from(total + ledger.grain());
    const Period period = more == kForever ? kForever : ledger.next_delivery(place, std::max(more, minute + 1));
    if (period > ledger.calendar().periods) return parts;
    minute = ledger.network().delivery_minute(place, period);
  }
}

void release_after(Ledger& ledger, const Place& place, Minute minute) {
  const std::vector<Arrival>& parts = ledger.account(place).set_aside;
  while (!parts.empty() && parts.back().minute > minute)
    ledger.change_set_aside(place, parts.back().minute, -parts.back().amount);
}

void set_aside_at(Ledger& ledger, const Place& place) {
  const std::vector<Arrival>& had = ledger.account(place).set_aside;
  const bool is_whole = had.size() == 1 && had[0].minute <= ledger.now() && had[0].amount == wanted_at(ledger, place);
  if (is_whole && ledger.stock(place).lowest(had[0].minute) >= 0) return;
  const std::vector<Arrival> parts = can_set_aside(ledger, place);
  if (parts == had) return;
  release_after(ledger, place, -1);
  for (const auto& [minute, amount] : parts) ledger.change_set_aside(place, minute, amount);
}

/// Period by period, asks for all that is not there by then; what was to come later is then no longer needed.
void rebuild_at(Ledger& ledger, SupplySearch& search, const Place& place, std::int64_t& work_left) {
  const Network& network = ledger.network();
  for (Period period = ledger.next_delivery(place, std::min(place.earliest, kNoMinute));
       period <= ledger.calendar().periods; ++period) {
    const Minute minute = network.delivery_minute(place, period);
    const Amount missing = wanted_at(ledger, place) - ledger.set_aside_by(place, minute);
    if (missing <= 0 || network.arcs_into(place).empty()) return;
    if (!ledger.can_deliver(place, period)) continue;
    const Ledger::Mark mark = ledger.mark();
    const Amount later = ledger.set_aside_by(place, kForever) - ledger.set_aside_by(place, minute);
    release_after(ledger, place, minute);
    const Amount got = search.set_aside(place, minute, missing, work_left);
    work_left -= search.work();
    if (got == 0) ledger.roll_back(mark);
    set_aside_at(ledger, place);
    if (got > 0 && later > 0) trim(ledger, {{&place, std::min(got, later)}});
  }
}

}  // namespace

void set_safety_stock_aside(Ledger& ledger) {
  if (!ledger.chain().has_safety_stock()) return;
  for (const Place* place : ledger.changed_safety_places()) set_aside_at(ledger, *place);
  ledger.forget_safety_changes();
}

void release_safety_stock(Ledger& ledger) {
  for (const Place* place : ledger.safety_places()) release_after(ledger, *place, -1);
}

void rebuild_safety_stock(Ledger& ledger, SupplySearch& search) {
  set_safety_stock_aside(ledger);
  if (ledger.network().spreads_arrivals()) return;  // the route search can't split an arrival
  std::int64_t work_left = kRebuildingWork;
  for (const Place* place : ledger.safety_places()) rebuild_at(ledger, search, *place, work_left);
  set_safety_stock_aside(ledger);
}

void add_safety_stock(const Ledger& ledger, Problem& problem) {
  for (const Place* place : ledger.safety_places()) {
    SafetyStock kept{place->site, place->item};
    for (const auto& [minute, amount] : ledger.account(*place).set_aside) {
      const Period period = ledger.next_delivery(*place, minute);
      if (period > ledger.calendar().periods) break;
      if (minute <= ledger.now()) kept.on_hand += Quantity::from_millionths(amount);
      if (kept.lines.empty() || kept.lines.back().period != period) kept.lines.push_back({period, {}});
      kept.lines.back().quantity += Quantity::from_millionths(amount);
    }
    if (!kept.lines.empty()) problem.add(std::move(kept));
  }
}

std::vector<SafetyShortfall> safety_shortfalls(const Ledger& ledger) {
  std::vector<SafetyShortfall> shortfalls;
  for (const Place* place : ledger.safety_places()) {
    const Period first = ledger.next_delivery(*place);
    const Quantity wanted = ledger.chain().safety_stock(place->site, place->item);
    SafetyShortfall own{place->site, place->item, wanted, {}, wanted};
    for (const auto& [minute, amount] : can_set_aside(ledger, *place)) {
      const Period period = ledger.next_delivery(*place, minute);
      if (period == first) own.quantity -= Quantity::from_millionths(amount);
      own.at_end -= Quantity::from_millionths(amount);
      if (own.at_end.is_zero()) own.rebuilt = period;
    }
    if (!own.quantity.is_zero()) shortfalls.push_back(own);
  }
  return shortfalls;
}

}  // namespace troth::quote
