// Plays each item's stock at each site forward: shortages, customers' stock, store limits and holding cost.
#include <fmt/core.h>

#include <algorithm>

#include "check/audit.hpp"

namespace troth::check {
namespace {

/// By limit and period, with eighteen decimals: a weight times a stock that may itself be a product.
using Stored = std::vector<std::vector<Exact>>;
/// Far above any limit, and small enough to sum.
constexpr Exact kMostStored = Exact{1} << 104U;

void play_place(Audit& audit, SiteId site, ItemId item, std::vector<Change>& changes, Stored& stored) {
  const Chain& chain = audit.chain;
  const Calendar& calendar = chain.calendar();
  std::sort(changes.begin(), changes.end(), [](const Change& a, const Change& b) { return a.minute < b.minute; });
  const Exact forgiven = exact(audit.forgiven);
  const Money rate = chain.holding_cost(site, item);
  const std::vector<Counted> limits = audit.limits_matching(Activity::store, site, kNone, item, chain.items[item].size);
  Exact level = 0;
  bool was_short = false;
  bool was_held = false;
  for (std::size_t n = 0; n < changes.size(); ++n) {
    level += changes[n].amount;
    const Minute minute = changes[n].minute;
    const Minute next = n + 1 < changes.size() ? changes[n + 1].minute : calendar.horizon() + 1;
    if (next == minute) continue;
    if (level < -forgiven && !was_short) {
      audit.fault("stock", fmt::format("stock of {} at {} is {} at {} (minute {})", chain.item_names[item],
                                       chain.site_names[site], text_of(level), calendar.moment(minute), minute));
    }
    was_short = level < -forgiven;
    const Period first = std::max(1, calendar.period_of(minute));
    const Period after = calendar.period_of(next);  // the level stands at the ends of periods first..after-1
    if (level <= forgiven || first >= after) continue;
    if (chain.sites[site].customer && !was_held) {
      was_held = true;
      audit.fault("customer_stock",
                  fmt::format("{} is a customer, but holds {} {} at the end of {}", chain.site_names[site],
                              text_of(level), chain.item_names[item], calendar.label(first)));
    }
    audit.result.cost.holding += rate * value_of(level) * (after - first);
    for (const Counted& use : limits) {
      const Exact weight = use.weight.millionths();
      const Exact load = weight != 0 && level > kMostStored / weight ? kMostStored : level * weight;
      stored[use.limit].resize(calendar.periods + 1);
      for (Period period = first; period < after; ++period) stored[use.limit][period] += load;
    }
  }
}

/// Stock that is set aside stays where it is, but nothing else may take it.
void check_set_aside(Audit& audit, std::uint64_t place, std::vector<Change> changes) {
  changes.insert(changes.end(), audit.changes[place].begin(), audit.changes[place].end());
  std::sort(changes.begin(), changes.end(), [](const Change& a, const Change& b) { return a.minute < b.minute; });
  Exact free = 0;
  for (std::size_t n = 0; n < changes.size(); ++n) {
    free += changes[n].amount;
    if ((n + 1 < changes.size() && changes[n + 1].minute == changes[n].minute) || free >= -exact(audit.forgiven))
      continue;
    return audit.fault("stock", fmt::format("the plan takes the safety stock of {} at {}, at {}",
                                            audit.chain.item_names[static_cast<ItemId>(place)],
                                            audit.chain.site_names[static_cast<SiteId>(place >> 32U)],
                                            audit.chain.calendar().moment(changes[n].minute)));
  }
}

}  // namespace

void check_stock(Audit& audit) {
  const Chain& chain = audit.chain;
  for (const Stock& row : chain.stock) {
    if (!row.on_hand.is_zero()) audit.change(row.site, row.item, 0, exact(row.on_hand));
  }
  for (const Receipt& row : chain.receipts) {
    const Minute closing =
        audit.hours_at(row.site).last_open_in(row.period).value_or(chain.calendar().end_of(row.period));
    audit.change(row.site, row.item, row.minute > 0 ? row.minute : closing, exact(row.quantity));
  }
  for (const auto& [place, changes] : audit.set_aside) check_set_aside(audit, place, changes);
  std::vector<std::uint64_t> places;
  places.reserve(audit.changes.size());
  for (const auto& [place, changes] : audit.changes) places.push_back(place);
  std::sort(places.begin(), places.end());
  Stored stored(chain.limits.size());
  for (const std::uint64_t place : places) {
    play_place(audit, static_cast<SiteId>(place >> 32U), static_cast<ItemId>(place), audit.changes[place], stored);
  }
  for (LimitId id = 0; id < stored.size(); ++id) {
    const Limit& limit = chain.limits[id];
    for (Period period = 1; period < stored[id].size(); ++period) {
      const Quantity allowed = limit.by_period[period];
      if (allowed == kUnlimited || stored[id][period] <= exact(allowed + audit.forgiven) * Quantity::kScale) continue;
      audit.fault("store_limit", fmt::format("{} allows {} at the end of {}, but the plan holds {}",
                                             describe(chain, limit), allowed.text(), chain.calendar().label(period),
                                             text_of(stored[id][period] / Quantity::kScale)));
    }
  }
}

}  // namespace troth::check
