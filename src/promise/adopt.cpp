#include "promise/adopt.hpp"

#include <tuple>

#include "model/problem.hpp"

namespace troth::promise {

using ledger::ClaimId;
using ledger::Ledger;
using network::Arc;

namespace {

void sort_by_period(std::vector<Line>& lines) {
  std::stable_sort(lines.begin(), lines.end(), [](const Line& a, const Line& b) { return a.period < b.period; });
}

}  // namespace

ClaimId add_claims(Ledger& ledger, const Promise& promise) {
  const ClaimId claim = ledger.claims();
  const Period first = quote_window(ledger.chain(), promise.order).first;
  for (const Line& line : promise.lines)
    ledger.add_claim(promise.order, promise.order.partial ? first : line.period, line.period);
  return claim;
}

/// The earliest deliveries go to the earliest lines; the last line also takes what rounding leaves over.
void add_drops(Ledger& ledger, const Promise& promise, ClaimId claim, std::vector<Line> delivered) {
  if (delivered.size() > 1) sort_by_period(delivered);
  auto next = delivered.begin();
  for (const Line& line : promise.lines) {
    const bool is_last = &line == &promise.lines.back();
    for (Quantity left = line.quantity;
         next != delivered.end() && (is_last || (left > Quantity() && next->period <= line.period));) {
      const Quantity part = is_last ? next->quantity : std::min(left, next->quantity);
      ledger.change_drop(claim, next->period, part.millionths());
      left -= part;
      next->quantity -= part;
      if (next->quantity.is_zero()) ++next;
    }
    ++claim;
  }
}

std::unordered_map<std::string_view, std::vector<Line>> deliveries_by_order(const Plan& plan) {
  std::unordered_map<std::string_view, std::vector<Line>> delivered(plan.deliveries.size());
  for (const Delivery& delivery : plan.deliveries) {
    if (!delivery.quantity.is_zero()) delivered[delivery.order].push_back({delivery.period, delivery.quantity});
  }
  return delivered;
}

std::unique_ptr<Ledger> ledger_of(const Chain& chain, const Plan& plan, const std::deque<Promise>& promises,
                                  Minute now) {
  auto ledger = std::make_unique<Ledger>(chain);
  ledger->set_now(now);
  for (const Move& move : plan.moves) {
    // A move that nothing can supply passes the checker only as a solver's rounding.
    const Arc* arc = move.quantity.is_zero() ? nullptr : ledger->network().arc_of(move);
    if (arc != nullptr) ledger->change_lot(*arc, move.start, move.quantity.millionths());
    ledger->commit();
  }
  auto delivered = deliveries_by_order(plan);
  for (const Promise& promise : promises) {
    add_drops(*ledger, promise, add_claims(*ledger, promise), std::move(delivered[promise.order.id]));
    ledger->commit();
  }
  return ledger;
}

void net_moves(std::vector<Move>& moves) {
  const auto key = [](const Move& move) {
    return std::tie(move.start, move.activity, move.site, move.to, move.item, move.operation);
  };
  const auto is_before = [&](const Move& a, const Move& b) { return key(a) < key(b); };
  const auto unsorted = std::is_sorted_until(moves.begin(), moves.end(), is_before);
  std::sort(unsorted, moves.end(), is_before);
  std::inplace_merge(moves.begin(), unsorted, moves.end(), is_before);
  std::size_t kept = 0;
  for (const Move& move : moves) {
    if (kept > 0 && key(moves[kept - 1]) == key(move)) {
      moves[kept - 1].quantity += move.quantity;
    } else {
      moves[kept++] = move;
    }
  }
  moves.resize(kept);
  std::erase_if(moves, [](const Move& move) { return move.quantity.is_zero(); });
}

std::vector<Move> moves_between(std::vector<Move> from, const std::vector<Move>& to) {
  for (Move& move : from) move.quantity = Quantity() - move.quantity;
  from.insert(from.end(), to.begin(), to.end());
  net_moves(from);
  return from;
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
