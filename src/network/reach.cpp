#include "network/reach.hpp"

#include <algorithm>
#include <deque>

#include "network/rules.hpp"

namespace troth {
namespace {

/// The soonest that any of a move arrives, where its inputs are there at `ready`.
std::int64_t first_arrival(const Chain& chain, const Operation& operation, std::int64_t ready) {
  const std::int64_t start = std::max<std::int64_t>(ready, 1);
  if (network::is_timed(chain, operation)) {
    const network::Timing timing(chain, operation);
    const Minute finish =
        timing.finish(timing.next_start(static_cast<Minute>(std::min<std::int64_t>(start, kNoMinute))));
    return std::max<std::int64_t>(start, finish - network::spread_of(chain, operation));
  }
  const Minute lead = network::counted_lead(chain, operation.lead) - network::spread_of(chain, operation);
  const Minute step = chain.settings.lead_times == LeadTimeRule::exact ? 1 : chain.calendar().minutes;
  return (start + step - 1) / step * step + lead;
}

bool improve(Reach::Best& best, std::int64_t minute, Money cost) {
  if (best.is_reached() && minute >= best.minute && cost >= best.cost) return false;
  best = {std::min(minute, best.minute), best.is_reached() ? std::min(cost, best.cost) : cost};
  return true;
}

}  // namespace

Reach::Reach(const Chain& chain)
    : chain_(chain),
      hub_(chain.sites.size(), kNone),
      onward_(chain.sites.size()),
      given_(chain.items.size()),
      makers_(chain.items.size()),
      best_(chain.items.size()) {
  const auto number = [&](SiteId site) {
    if (hub_[site] == kNone) hub_[site] = hubs_++;
    return site;
  };
  for (const Stock& row : chain.stock) {
    if (!row.on_hand.is_zero()) given_[row.item].emplace_back(number(row.site), 0);
  }
  for (const Receipt& row : chain.receipts) {
    if (!row.quantity.is_zero()) given_[row.item].emplace_back(number(row.site), chain.arrival(row));
  }
  for (const Operation& make : chain.production) {
    number(make.site);
    makers_[make.item].push_back(&make);
  }
  for (const Lane& lane : chain.lanes) number(lane.from);
  for (LaneId lane = 0; lane < chain.lanes.size(); ++lane) {
    if (hub_[chain.lanes[lane].to] != kNone) onward_[chain.lanes[lane].from].push_back(lane);
  }
}

Reach::Best Reach::at(SiteId site, ItemId item) {
  std::vector<ItemId> waiting;
  if (best_[item].empty()) waiting.push_back(item);
  while (!waiting.empty()) {
    const ItemId next = waiting.back();
    for (const Component& part : chain_.parts_of(next)) {
      if (best_[part.item].empty()) waiting.push_back(part.item);
    }
    if (waiting.back() != next) continue;
    if (best_[next].empty()) work_out(next);
    waiting.pop_back();
  }
  if (hub_[site] != kNone) return best_[item][hub_[site]];
  Best best;
  for (const LaneId lane : chain_.lanes_into(site)) {
    const Best& from = best_[item][hub_[chain_.lanes[lane].from]];
    const std::optional<Operation> ship = chain_.shipping(lane, item);
    if (ship && from.is_reached())
      improve(best, first_arrival(chain_, *ship, from.minute), from.cost + ship->unit_cost);
  }
  return best;
}

void Reach::work_out(ItemId item) {
  std::vector<Best>& best = best_[item];
  best.resize(hubs_ + 1);  // never empty, which is how `at` knows that it is done
  std::deque<SiteId> changed;
  const auto offer = [&](SiteId site, std::int64_t minute, Money cost) {
    if (improve(best[hub_[site]], minute, cost)) changed.push_back(site);
  };
  for (const auto& [site, minute] : given_[item]) offer(site, minute, 0);
  for (const Operation* make : makers_[item]) {
    std::int64_t ready = 0;
    Money cost = make->unit_cost;
    for (const network::Usage& part : network::inputs_of(chain_, *make)) {
      const Best& there = best_[part.item][hub_[make->site]];
      ready = std::max(ready, there.minute);
      cost += part.per_unit.value() * there.cost;
    }
    if (ready != kNever) offer(make->site, first_arrival(chain_, *make, ready), cost);
  }
  for (; !changed.empty(); changed.pop_front()) {
    const Best here = best[hub_[changed.front()]];
    for (const LaneId lane : onward_[changed.front()]) {
      const std::optional<Operation> ship = chain_.shipping(lane, item);
      if (ship) offer(ship->to, first_arrival(chain_, *ship, here.minute), here.cost + ship->unit_cost);
    }
  }
}

}  // namespace troth
