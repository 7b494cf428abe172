#include "promise/adopt.hpp"

#include "model/problem.hpp"

namespace troth::promise {

using namespace routes;

namespace {

void sort_by_period(std::vector<Line>& lines) {
  std::stable_sort(lines.begin(), lines.end(), [](const Line& a, const Line& b) { return a.period < b.period; });
}

/// The earliest deliveries go to the earliest lines; the last line also takes what rounding leaves over.
void enter(Ledger& ledger, const Promise& promise, std::vector<Line>& delivered) {
  sort_by_period(delivered);
  const Period first = quote_window(ledger.chain(), promise.order).first;
  auto next = delivered.begin();
  for (const Line& line : promise.lines) {
    const ClaimId claim = ledger.add_claim(promise.order, promise.order.partial ? first : line.period, line.period);
    const bool is_last = &line == &promise.lines.back();
    for (Quantity left = line.quantity;
         next != delivered.end() && (is_last || (left > Quantity() && next->period <= line.period));) {
      const Quantity part = is_last ? next->quantity : std::min(left, next->quantity);
      ledger.change_drop(claim, next->period, part.millionths());
      left -= part;
      next->quantity -= part;
      if (next->quantity.is_zero()) ++next;
    }
  }
}

}  // namespace

std::unique_ptr<Ledger> ledger_of(const Chain& chain, const Plan& plan, const std::deque<Promise>& promises,
                                  Minute now) {
  auto ledger = std::make_unique<Ledger>(chain);
  ledger->set_now(now);
  for (const Move& move : plan.moves) {
    // A move that nothing can supply passes the checker only as a solver's rounding.
    Arc* arc = move.quantity.is_zero() ? nullptr : ledger->network().arc_of(move);
    if (arc != nullptr) ledger->change_lot(*arc, move.start, move.quantity.millionths());
    ledger->commit();
  }
  std::unordered_map<std::string_view, std::vector<Line>> delivered(plan.deliveries.size());
  for (const Delivery& delivery : plan.deliveries) {
    if (!delivery.quantity.is_zero()) delivered[delivery.order].push_back({delivery.period, delivery.quantity});
  }
  for (const Promise& promise : promises) {
    enter(*ledger, promise, delivered[promise.order.id]);
    ledger->commit();
  }
  return ledger;
}

std::vector<Line> lines_of(const Order& order, std::vector<Line> delivered) {
  sort_by_period(delivered);
  std::vector<Line> lines;
  for (const Line& part : delivered) {
    if (part.quantity.is_zero()) continue;
    const Period period = std::max(part.period, order.due);
    if (lines.empty() || lines.back().period != period) lines.push_back({period, {}});
    lines.back().quantity += part.quantity;
  }
  return lines;
}

}  // namespace troth::promise
