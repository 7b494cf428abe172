#include "book/updates/gains.hpp"

#include <numeric>

#include "network/network.hpp"

namespace troth::book {
namespace {

/// Beyond this many, they are not told apart: together they reach every order.
constexpr std::size_t kMostGains = 100;

std::vector<bool> sites_downstream(const Chain& chain, SiteId from) {
  std::vector<bool> is_reached(chain.sites.size());
  for (std::vector<SiteId> waiting{from}; !waiting.empty();) {
    const SiteId site = waiting.back();
    waiting.pop_back();
    if (is_reached[site]) continue;
    is_reached[site] = true;
    for (const LaneId lane : chain.lanes_from(site)) waiting.push_back(chain.lanes[lane].to);
  }
  return is_reached;
}

}  // namespace

Gains::Gains(const Chain& before, const Chain& after) : chain_(after) {
  add_goods(before);
  for (std::size_t n = 0; n < after.limits.size(); ++n) add_limit(before.limits[n], after.limits[n]);
  for (ResourceId id = 0; id < after.resources.size(); ++id) {
    if (after.resources[id].count <= before.resources[id].count) continue;
    std::vector<ItemId> items;
    for (const Operation& make : after.production) {
      for (const Routing& row : make.terms().routing) {
        if (row.resource == id) items.push_back(make.item);
      }
    }
    add(after.resources[id].site, items, 1);
  }
}

/// A place gains from the first minute by which it has been given more than before.
void Gains::add_goods(const Chain& before) {
  std::vector<std::tuple<SiteId, ItemId, Minute, network::Amount>> changes;
  for (const auto& [chain, sign] : {std::pair(&before, -1), {&chain_, 1}}) {
    for (const network::Given& row : network::given_by(*chain))
      changes.emplace_back(row.site, row.item, row.arrival.minute, sign * row.arrival.amount);
  }
  std::sort(changes.begin(), changes.end());
  std::pair<SiteId, ItemId> place{kNone, kNone};
  network::Amount more = 0;
  bool has_gained = false;
  for (const auto& [site, item, minute, amount] : changes) {
    if (std::exchange(place, {site, item}) != std::pair(site, item)) std::tie(more, has_gained) = std::pair(0, false);
    if ((more += amount) > 0 && !std::exchange(has_gained, true))
      add(site, {&item, 1}, chain_.calendar().period_of(minute));
  }
}

void Gains::add_limit(const Limit& before, const Limit& limit) {
  Period first = 1;
  while (first <= chain_.periods() && limit.by_period[first] <= before.by_period[first]) ++first;
  if (first > chain_.periods()) return;
  std::vector<ItemId> items{limit.item};
  if (limit.item == kNone) {
    items.resize(chain_.items.size());
    std::iota(items.begin(), items.end(), 0);
  }
  if (limit.activity == Activity::make)
    std::erase_if(items, [&](ItemId item) { return chain_.recipes(limit.site, item).empty(); });
  add(limit.to == kNone ? limit.site : limit.to, items, first);
}

void Gains::add(SiteId site, std::span<const ItemId> items, Period first) {
  if (gains_.size() <= kMostGains)
    gains_.push_back({first, sites_downstream(chain_, site), network::items_made_of(chain_, items)});
}

bool Gains::could_help(const Record& record, Period offset) const {
  if (gains_.size() > kMostGains) return true;
  const ItemId item = chain_.item_names.find(record.item);
  const auto last = [&] {
    return record.unplanned.is_zero() && !record.lines.empty() ? record.lines.back().period - offset - 1
                                                               : chain_.periods();
  };
  return item != kNone && std::any_of(gains_.begin(), gains_.end(), [&](const Gain& gain) {
           if (!gain.items[item] || gain.first > last()) return false;
           const SiteId site = chain_.site_names.find(record.site);
           return site != kNone && gain.sites[site];
         });
}

}  // namespace troth::book
