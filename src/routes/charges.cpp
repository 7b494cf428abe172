#include "routes/charges.hpp"

namespace troth::routes {

Charges::Charges(const Chain& chain)
    : chain_(chain), lots_at_(chain.sites.size()), kind_of_(chain.sites.size(), kNone) {
  for (const auto& [kind, most] : chain.settings.max_open) {
    for (SiteId site = 0; site < chain.sites.size(); ++site) {
      if (chain.sites[site].kind == kind) kind_of_[site] = static_cast<std::int32_t>(kinds_.size());
    }
    kinds_.push_back({most, 0});
  }
}

std::array<SiteId, 2> Charges::sites_of(const Operation& operation) const {
  return {operation.site, operation.to == operation.site || chain_.sites[operation.to].customer ? kNone : operation.to};
}

bool Charges::has_setup(const Arc& arc, Minute start, const Lot* except) const {
  const Minute end = chain_.calendar().end_of(chain_.calendar().period_of(start));
  for (auto at = lots_from(arc.lots, end - chain_.calendar().minutes + 1); at != arc.lots.end() && at->start <= end;
       ++at) {
    if (at->lot != except && at->lot->amount > 0) return true;
  }
  return false;
}

Money Charges::container_cost(const Lane& lane, Load size) const {
  const Load forgiven = chain_.settings.whole ? 0 : Load{100} * kUnit;
  const Load room = Load{lane.container_size.millionths()} * kUnit;
  const Load containers = std::max<Load>(0, (size - forgiven + room - 1) / room);
  return lane.container_cost * static_cast<double>(containers);
}

Money Charges::record(const Lot& lot, Amount before) {
  const Operation& operation = lot.arc->operation;
  Money change = 0;
  if (lot.arc->ships() && chain_.lanes[operation.lane].container_cost > 0) {
    const Lane& lane = chain_.lanes[operation.lane];
    Load& size = departures_[pair_key(operation.lane, lot.start)];
    change -= container_cost(lane, size);
    size += Load{lot.amount - before} * operation.load.millionths();
    change += container_cost(lane, size);
    if (size == 0) departures_.erase(pair_key(operation.lane, lot.start));
  }
  if ((before > 0) == (lot.amount > 0)) return change;
  const int sign = lot.amount > 0 ? 1 : -1;
  if (operation.setup_cost > 0 && !has_setup(*lot.arc, lot.start, &lot)) change += sign * operation.setup_cost;
  for (const SiteId site : sites_of(operation)) {
    if (site == kNone) continue;
    lots_at_[site] += sign;
    if (lots_at_[site] != (sign > 0 ? 1 : 0)) continue;
    change += sign * chain_.sites[site].fixed_cost;
    if (kind_of_[site] != kNone) kinds_[kind_of_[site]].open += sign;
  }
  return change;
}

Money Charges::of_adding(const Arc& arc, Minute start, Amount amount) const {
  const Operation& operation = arc.operation;
  Money cost = operation.setup_cost > 0 && !has_setup(arc, start, nullptr) ? operation.setup_cost : 0;
  if (arc.ships() && chain_.lanes[operation.lane].container_cost > 0) {
    const Lane& lane = chain_.lanes[operation.lane];
    const auto found = departures_.find(pair_key(operation.lane, start));
    const Load size = found == departures_.end() ? 0 : found->second;
    cost += container_cost(lane, size + Load{amount} * operation.load.millionths()) - container_cost(lane, size);
  }
  // The far end is charged by the route's next step, which starts there.
  return cost + (lots_at_[operation.site] == 0 ? chain_.sites[operation.site].fixed_cost : 0);
}

SiteId Charges::barred_site(const Operation& operation) const {
  for (const SiteId site : sites_of(operation)) {
    if (site == kNone || kind_of_[site] == kNone || lots_at_[site] > 0) continue;
    if (kinds_[kind_of_[site]].open >= kinds_[kind_of_[site]].most) return site;
  }
  return kNone;
}

int Charges::excess_sites() const {
  int excess = 0;
  for (const Kind& kind : kinds_) excess += std::max(0, kind.open - kind.most);
  return excess;
}

}  // namespace troth::routes
