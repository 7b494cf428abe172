// The part of the SupplySearch that finds the components of a new lot, or frees them from an old one.
//
// A bill of materials that forks and rejoins has far more paths than items. So what the lots of one route owe is
// settled parents first, as MRP does: each component is supplied once for all the lots that take it at one minute.
#include <tuple>

#include "quote/search/supply_search.hpp"

namespace troth::quote {

void SupplySearch::borrow_components(const Step& step, Amount amount, int depth) {
  if (step.arc->inputs.empty()) return;
  const Amount total = ledger_.lot({step.arc, step.start}).amount;
  for (const Input& input : step.arc->inputs) {
    const Amount owed = input.per_unit.times(total) - input.per_unit.times(total - amount);
    if (owed == 0 || (step.arc->batching != nullptr && ledger_.stock(*input.place).lowest(step.start) >= 0)) continue;
    ledger_.change_stock(*input.place, step.start, owed);
    debts_.push_back({input.place, step.start, owed});
  }
  if (depth != kFree) busy_.push_back({step.arc, step.start});
}

/// Whether a route for a component leaves its own debts to the attempt further out. Settling them at once would let
/// another plant or lane be tried if they can't be met. That is of no use where there is no other, and after some work
/// it is given up, as it follows the paths of the bill.
bool SupplySearch::leaves_debts(const Target& target, const std::vector<Step>& route) const {
  const auto has_one_way = [&](const Step& step) {
    return step.place == nullptr || network_.arcs_into(*step.place).size() == 1;
  };
  if (route.back().arc != nullptr && route.back().arc->ships()) return false;  // see Query::settling
  return target.is_component && (work_ > backtrack_until_ || std::all_of(route.begin(), route.end(), has_one_way));
}

SupplySearch::Verdict SupplySearch::settle_debts(std::size_t first, const std::vector<Step>& route, Amount amount,
                                                 int depth) {
  const auto key = [](const Debt& debt) {
    return std::tie(debt.place->level, debt.place->item, debt.place->site, debt.minute);
  };
  const auto is_later = [&](const Debt& a, const Debt& b) { return key(a) > key(b); };
  const auto heap = [&] { return debts_.begin() + static_cast<std::ptrdiff_t>(first); };
  const auto take = [&] {
    std::pop_heap(heap(), debts_.end(), is_later);
    const Debt debt = debts_.back();
    debts_.pop_back();
    return debt;
  };
  std::make_heap(heap(), debts_.end(), is_later);
  Debt so_far{};  // at the place whose turn it is
  for (bool is_first = true; debts_.size() > first; is_first = false) {
    Debt debt = take();
    while (debts_.size() > first && key(debts_[first]) == key(debt))
      debt.owed = std::min(2 * kPlenty, debt.owed + take().owed);
    so_far = {debt.place, debt.minute, debt.owed + (so_far.place == debt.place ? std::min(kPlenty, so_far.owed) : 0)};
    std::size_t heaped = debts_.size();
    const Amount got = debt.owed > kPlenty ? kPlenty / 2
                                           : repay({.place = debt.place, .minute = debt.minute, .is_component = true},
                                                   debt.owed, depth);
    if (got < debt.owed) {
      const Load met = so_far.owed - (debt.owed - got);
      Verdict verdict{
          .might_carry = static_cast<Amount>(met * amount / so_far.owed), .is_guess = !is_first, .blames_last = true};
      const auto displaces = [](const Step& step) { return step.kind == Step::Kind::displace; };
      if (const Step& make = route.back(); std::none_of(route.begin(), route.end(), displaces))
        verdict.ban = Ban{make.arc, stored_since(*make.arc, make.start), make.start};
      return verdict;
    }
    while (heaped < debts_.size())
      std::push_heap(heap(), debts_.begin() + static_cast<std::ptrdiff_t>(++heaped), is_later);
  }
  return {.is_settled = true};
}

/// Replaces a loan of stock with real supply, and returns how much of it.
Amount SupplySearch::repay(const Target& target, Amount owed, int depth) {
  // Stock may be used to its last decimal, though only whole units move.
  Amount got = std::clamp<Amount>(ledger_.stock(*target.place).lowest(target.minute), 0, owed);
  if (got > 0) ledger_.change_stock(*target.place, target.minute, -got);
  if (got < owed) got += supply(target, owed - got, kFree);
  if (got < owed && depth != kFree) got += supply(target, owed - got, depth);
  return got;
}

/// Components that can't be had by a start can't be had by an earlier one, unless they can't be stored till then.
Minute SupplySearch::stored_since(const Arc& arc, Minute minute) const {
  const Period before = ledger_.calendar().period_of(minute) - 1;
  Period full = 0;
  for (const Input& input : arc.inputs) {
    for (const Use& use : input.place->stores)
      full = std::max(full, ledger_.account(*use.capacity).last_full(before, Load{ledger_.grain()} * use.weight));
  }
  return ledger_.calendar().end_of(full) + 1;
}

SupplySearch::Verdict SupplySearch::release(const Place& place, const Step& step, Amount amount, int depth) {
  const Arc& arc = *step.lot.arc;
  const Amount planned = ledger_.lot(step.lot).amount;
  const network::PerUnit per_unit = arc.per_unit(place);
  const auto freed = [&](Amount less) { return per_unit.times(planned) - per_unit.times(planned - less); };
  Amount less = std::min(planned, round_up(per_unit.covering(amount)));
  if (freed(less) < amount) less = std::min(planned, less + ledger_.grain());
  if (arc.has_lot_rule()) less = LotSizes(ledger_, step.lot).cut_at_least(less);
  const bool lacks = freed(less) < amount;  // by rounding; stock's own decimals may cover it
  ledger_.change_stock(*arc.to, step.minute, less);
  ledger_.change_lot(arc, step.lot.start, -less);
  trim_inputs(arc, less, &place);
  if (lacks && ledger_.stock(place).lowest(step.lot.start) < 0) return {};
  busy_.push_back(step.lot);
  const Amount got = repay({arc.to, step.minute}, less, depth - 1);
  busy_.pop_back();
  return {
      .is_settled = got == less, .might_carry = per_unit.times(got), .stuck = &memory_.of(step.lot), .until = kForever};
}

}  // namespace troth::quote
