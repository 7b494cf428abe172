#include "ledger/charges.hpp"

namespace troth::ledger {

using network::Amount;
using network::Arc;
using network::Load;

Charges::Charges(const network::Network& network)
    : network_(network), chain_(network.chain()), lots_at_(chain_.sites.size()), kind_of_(chain_.sites.size(), kNone) {
  for (const auto& [kind, most] : chain_.settings.max_open) {
    for (SiteId site = 0; site < chain_.sites.size(); ++site) {
      if (chain_.sites[site].kind == kind) kind_of_[site] = static_cast<std::int32_t>(kinds_.size());
    }
    kinds_.push_back({most, 0});
  }
}

std::uint64_t Charges::setup_key(const Arc& arc, Minute start) const {
  return pair_key(arc.operation.id, chain_.calendar().period_of(start));
}

Money Charges::container_cost(const Operation& operation, Minute start, Load more) const {
  const Lane& lane = chain_.lanes[operation.lane];
  const Load forgiven = chain_.settings.whole ? 0 : Load{100} * network::kUnit;
  const Load room = Load{lane.container_size.millionths()} * network::kUnit;
  const auto containers = [&](Load size) { return std::max<Load>(0, (size - forgiven + room - 1) / room); };
  const auto found = departures_.find(pair_key(operation.lane, start));
  const Load size = found == departures_.end() ? 0 : found->second;
  return lane.container_cost * static_cast<double>(containers(size + more) - containers(size));
}

Money Charges::record(const Arc& arc, Minute start, Amount before, Amount after) {
  const Operation& operation = arc.operation;
  Money change = 0;
  const auto charge = [&](Money& kind, Money cost) {
    kind += cost;
    change += cost;
  };
  if (arc.ships() && chain_.lanes[operation.lane].container_cost > 0) {
    const Load more = Load{after - before} * operation.load.millionths();
    const std::uint64_t departure = pair_key(operation.lane, start);
    charge(total_.containers, container_cost(operation, start, more));
    if ((departures_[departure] += more) == 0) departures_.erase(departure);
  }
  if ((before > 0) == (after > 0)) return change;
  const int sign = after > 0 ? 1 : -1;
  const int first_or_last = after > 0 ? 1 : 0;
  if (operation.setup_cost > 0) {
    const int lots = setups_[setup_key(arc, start)] += sign;
    if (lots == first_or_last) charge(total_.setup, sign * operation.setup_cost);
    if (lots == 0) setups_.erase(setup_key(arc, start));
  }
  for (const SiteId site : network_.sites_opened(operation)) {
    if (site == kNone || (lots_at_[site] += sign) != first_or_last) continue;
    charge(total_.fixed, sign * chain_.sites[site].fixed_cost);
    if (kind_of_[site] != kNone) kinds_[kind_of_[site]].open += sign;
  }
  return change;
}

Money Charges::of_adding(const Arc& arc, Minute start, Amount amount) const {
  const Operation& operation = arc.operation;
  Money cost = operation.setup_cost > 0 && !setups_.contains(setup_key(arc, start)) ? operation.setup_cost : 0;
  if (arc.ships() && chain_.lanes[operation.lane].container_cost > 0)
    cost += container_cost(operation, start, Load{amount} * operation.load.millionths());
  // The far end is charged by the route's next step, which starts there.
  return cost + (lots_at_[operation.site] == 0 ? chain_.sites[operation.site].fixed_cost : 0);
}

SiteId Charges::barred_site(const Operation& operation) const {
  for (const SiteId site : network_.sites_opened(operation)) {
    if (site == kNone || kind_of_[site] == kNone || lots_at_[site] > 0) continue;
    if (kinds_[kind_of_[site]].open >= kinds_[kind_of_[site]].most) return site;
  }
  return kNone;
}

int Charges::excess_sites() const {
  int excess = 0;
  for (const SiteKind& kind : kinds_) excess += std::max(0, kind.open - kind.most);
  return excess;
}

}  // namespace troth::ledger
