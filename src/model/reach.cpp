#include "model/reach.hpp"

#include <algorithm>
#include <deque>

namespace troth {
namespace {

/// The soonest that any of a move arrives, where its inputs are there at `ready`.
std::int64_t first_arrival(const Chain& chain, const Operation& operation, std::int64_t ready) {
  const std::int64_t start = std::max<std::int64_t>(ready, 1);
  if (chain.settings.lead_times == LeadTimeRule::exact) return start + operation.lead;
  const Minute period = chain.calendar().minutes;
  return (start + period - 1) / period * period + operation.lead / period * period;
}

bool improve(Reach::Best& best, std::int64_t minute, Money cost) {
  if (best.is_reached() && minute >= best.minute && cost >= best.cost) return false;
  best = {std::min(minute, best.minute), best.is_reached() ? std::min(cost, best.cost) : cost};
  return true;
}

}  // namespace

Reach::Reach(const Chain& chain)
    : chain_(chain), given_(chain.items.size()), makers_(chain.items.size()), best_(chain.items.size()) {
  for (const Stock& row : chain.stock) {
    if (!row.on_hand.is_zero()) given_[row.item].emplace_back(row.site, 0);
  }
  for (const Receipt& row : chain.receipts) {
    if (!row.quantity.is_zero()) given_[row.item].emplace_back(row.site, chain.calendar().end_of(row.period));
  }
  for (const Operation& make : chain.production) makers_[make.item].push_back(&make);
}

const Reach::Best& Reach::at(SiteId site, ItemId item) {
  std::vector<ItemId> waiting;
  if (best_[item].empty()) waiting.push_back(item);
  while (!waiting.empty()) {
    const ItemId next = waiting.back();
    for (const Component& part : chain_.items[next].components) {
      if (best_[part.item].empty()) waiting.push_back(part.item);
    }
    if (waiting.back() != next) continue;
    if (best_[next].empty()) work_out(next);
    waiting.pop_back();
  }
  return best_[item][site];
}

void Reach::work_out(ItemId item) {
  std::vector<Best>& best = best_[item];
  best.resize(chain_.sites.size());
  std::deque<SiteId> changed;
  for (const auto& [site, minute] : given_[item]) {
    if (improve(best[site], minute, 0)) changed.push_back(site);
  }
  for (const Operation* make : makers_[item]) {
    std::int64_t ready = 0;
    Money cost = make->unit_cost;
    for (const Component& part : chain_.items[item].components) {
      ready = std::max(ready, best_[part.item][make->site].minute);
      cost += part.quantity.value() * best_[part.item][make->site].cost;
    }
    if (ready != kNever && improve(best[make->site], first_arrival(chain_, *make, ready), cost))
      changed.push_back(make->site);
  }
  for (; !changed.empty(); changed.pop_front()) {
    const Best here = best[changed.front()];
    for (const LaneId lane : chain_.lanes_from(changed.front())) {
      const std::optional<Operation> ship = chain_.shipping(lane, item);
      if (ship && improve(best[ship->to], first_arrival(chain_, *ship, here.minute), here.cost + ship->unit_cost)) {
        changed.push_back(ship->to);
      }
    }
  }
}

}  // namespace troth
