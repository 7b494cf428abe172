#include "quote/redate.hpp"

#include <algorithm>
#include <tuple>

#include "quote/search/trim.hpp"

namespace troth::quote {
namespace {

/// In steps of the supply search, which are about a tenth of a microsecond each.
constexpr std::int64_t kMostRedatingWork = 20'000'000;
constexpr Money kNoCost = 1e-9;

}  // namespace

void Redater::add(const Order& order, Window window, std::span<const Line> deliveries) {
  const bool is_set = !order.partial && !deliveries.empty();
  const ClaimId claim = is_set ? ledger_.add_claim(order, deliveries[0].period, deliveries[0].period)
                               : ledger_.add_claim(order, window.first, window.last);
  Amount unmet = order.quantity.millionths();
  for (const Line& line : deliveries) {
    ledger_.change_drop(claim, line.period, line.quantity.millionths());
    unmet -= line.quantity.millionths();
  }
  rows_.push_back({&order, window, {claim}, window.may_stay_unmet && unmet > ledger::kDust ? unmet : 0});
}

void Redater::run(bool keeps_cost, const Deadline& deadline) {
  keeps_cost_ = keeps_cost;
  std::vector<Row*> turns;
  std::map<std::string_view, std::vector<Row*>> groups;
  for (Row& row : rows_) {
    turns.push_back(&row);
    if (!row.order->partial && !row.order->group.empty()) groups[row.order->group].push_back(&row);
  }
  std::stable_sort(turns.begin(), turns.end(), [](const Row* a, const Row* b) {
    return std::tie(a->order->priority, a->order->due) < std::tie(b->order->priority, b->order->due);
  });
  const SupplySearch::Limits usual = search_.set_limits({deadline});
  const auto goes_on = [&] { return work_ < kMostRedatingWork && !deadline.passed(); };
  for (auto first = turns.begin(), end = first; first != turns.end() && goes_on(); first = end) {
    end = std::find_if(first, turns.end(), [&](Row* row) { return row->order->priority != (*first)->order->priority; });
    for (Row* row : std::span(first, end)) {
      if (end != turns.end() && goes_on()) trade_places(*row);
      pin(*row);
    }
    exhausted_.clear();
    for (auto turn = first; turn != end && goes_on(); ++turn) {
      const Order& order = *(*turn)->order;
      // With nobody to give way, a unit that could come sooner at a saving would have done so in a least-cost plan.
      if (keeps_cost && end == turns.end() && order.backlog_cost.value_or(0) > 0) continue;
      if (order.partial) {
        bring_in_parts(**turn);
      } else if (order.group.empty()) {
        bring_whole({turn, 1});
      } else {
        bring_whole(std::exchange(groups[order.group], {}));
      }
    }
  }
  search_.set_limits(usual);
}

std::vector<Drop> Redater::drops_of(const Row& row) const {
  std::vector<Drop> drops;
  for (const ClaimId claim : row.claims) ledger_.list_drops(claim, drops);
  return drops;
}

Money Redater::cost_in(const Row& row, Period period) const {
  return period > ledger_.calendar().periods ? unmet_cost(ledger_.chain(), *row.order)
                                             : delivery_cost(*row.order, period);
}

/// The row's latest units trade periods with the earliest ones of later priorities at its place. No move changes.
void Redater::trade_places(Row& row) {
  const Period never = ledger_.calendar().periods + 1;
  std::vector<Drop> own = drops_of(row);
  std::erase_if(own, [&](const Drop& drop) { return drop.period <= row.order->due; });
  if (row.unmet > 0) own.push_back({.period = never, .amount = row.unmet});
  if (own.empty() || !row.order->partial) return;
  const auto give = [&](Row& to, Period period, Amount amount) {
    period == never ? void(to.unmet += amount) : ledger_.change_drop(to.claims[0], period, amount);
  };
  const std::vector<Drop> others = ledger_.account(*ledger_.claim(row.claims[0]).place).drops;
  work_ += static_cast<std::int64_t>(others.size()) / 16;
  for (Drop other : others) {
    if (own.empty()) return;
    const auto index = static_cast<std::size_t>(other.claim - first_claim_);
    if (other.period < row.window.first || other.claim < first_claim_ || index >= rows_.size()) continue;
    Row& giver = rows_[index];
    if (giver.order->priority <= row.order->priority || !giver.order->partial) continue;
    for (auto late = own.rbegin(); late != own.rend() && late->period > other.period && other.amount > 0; ++late) {
      const bool may_wait = late->period == never ? giver.window.may_stay_unmet : late->period <= giver.window.last;
      const Money added = cost_in(row, other.period) - cost_in(row, late->period) + cost_in(giver, late->period) -
                          cost_in(giver, other.period);
      if (!may_wait || other.period > row.window.last || (keeps_cost_ && added > kNoCost)) continue;
      const Amount amount = std::min(late->amount, other.amount);
      give(row, late->period, -amount);
      give(giver, other.period, -amount);
      give(row, other.period, amount);
      give(giver, late->period, amount);
      late->amount -= amount;
      other.amount -= amount;
    }
    std::erase_if(own, [](const Drop& drop) { return drop.amount == 0; });
  }
}

/// From now on the row's units may come sooner, but not later.
void Redater::pin(Row& row) {
  if (!row.order->partial) return;
  for (const Drop& drop : drops_of(row)) {
    if (drop.period <= row.order->due) continue;
    ledger_.change_drop(drop.claim, drop.period, -drop.amount);
    row.claims.push_back(ledger_.add_claim(*row.order, row.window.first, drop.period));
    ledger_.change_drop(row.claims.back(), drop.period, drop.amount);
  }
  if (row.window.last > row.order->due)
    ledger_.set_window(row.claims[0], std::min(row.window.first, row.order->due), row.order->due);
}

void Redater::bring_in_parts(Row& row) {
  Period& exhausted = exhausted_[ledger_.claim(row.claims[0]).place];
  const Period from = std::max({row.order->due, row.window.first, exhausted + 1});
  std::vector<Drop> drops = drops_of(row);
  std::erase_if(drops, [&](const Drop& drop) { return drop.period <= from; });
  if (drops.empty() && (row.unmet == 0 || from > row.window.last)) return;
  const Ledger::Mark mark = ledger_.mark();
  const Load store_excess = ledger_.store_excess();
  Amount left = row.unmet;
  Load delay = 0;  // what the change adds to the row's periods late
  for (const Drop& drop : drops) {
    left += drop.amount;
    delay -= Load{drop.amount} * (drop.period - row.order->due);
  }
  lift(drops);
  std::vector<ClaimId> claims = row.claims;
  for (Period period = from; period <= row.window.last && left > 0; ++period) {
    const Amount got = deliver(row, period, left, claims);
    delay += Load{got} * (period - row.order->due);
    if ((left -= got) > 0) exhausted = period;
  }
  const Money saved = units_of(row.unmet - left) * unmet_cost(ledger_.chain(), *row.order);
  if (!keep(left < row.unmet || (left == row.unmet && delay < 0), mark, store_excess, saved)) return;
  row.claims = std::move(claims);
  row.unmet = left;
}

void Redater::bring_whole(std::span<Row* const> rows) {
  Window window{1, ledger_.calendar().periods};
  std::vector<Drop> drops;
  Money saved = 0;
  for (const Row* row : rows) {
    for (const Drop& drop : drops_of(*row)) drops.push_back(drop);
    window = {std::max(window.first, row->window.first), std::min(window.last, row->window.last)};
    saved += units_of(row->unmet) * unmet_cost(ledger_.chain(), *row->order);
  }
  if (!drops.empty()) window.last = std::min(window.last, drops[0].period - 1);
  const Load store_excess = ledger_.store_excess();
  for (Period period = window.first; period <= window.last && !rows.empty(); ++period) {
    const Ledger::Mark mark = ledger_.mark();
    lift(drops);
    std::vector<ClaimId> claims;
    const bool fits = std::all_of(rows.begin(), rows.end(), [&](const Row* row) {
      const Amount wanted = row->order->quantity.millionths();
      return deliver(*row, period, wanted, claims) == wanted;
    });
    if (!keep(fits, mark, store_excess, saved)) continue;
    for (std::size_t n = 0; n < rows.size(); ++n) *rows[n] = {rows[n]->order, rows[n]->window, {claims[n]}, 0};
    return;
  }
}

Amount Redater::deliver(const Row& row, Period period, Amount wanted, std::vector<ClaimId>& claims) {
  const Period soonest = row.order->partial ? row.window.first : period;
  const Ledger::Mark mark = ledger_.mark();
  const ClaimId claim = ledger_.add_claim(*row.order, soonest, period);
  const Amount got = search_.deliver(claim, period == row.order->due ? soonest : period, period, wanted, 0).amount;
  work_ += search_.work() + 1;
  got > 0 ? claims.push_back(claim) : ledger_.roll_back(mark);
  return got;
}

void Redater::lift(std::span<const Drop> drops) {
  std::vector<Spare> spare;
  for (const Drop& drop : drops) {
    ledger_.change_drop(drop.claim, drop.period, -drop.amount);
    spare.push_back({ledger_.claim(drop.claim).place, drop.amount});
  }
  if (spare.empty()) return;
  work_ += trim(ledger_, std::move(spare));
  search_.forget_dead_ends();
}

bool Redater::keep(bool is_better, const Ledger::Mark& mark, Load store_excess, Money saved) {
  const bool is_kept = is_better && ledger_.store_excess() <= store_excess &&
                       (!keeps_cost_ || ledger_.added_cost() - mark.cost <= saved + kNoCost);
  if (!is_kept) ledger_.roll_back(mark);
  is_kept ? search_.keep_dead_ends() : search_.discard_dead_ends();
  return is_kept;
}

}  // namespace troth::quote
