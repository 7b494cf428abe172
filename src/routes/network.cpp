#include "routes/network.hpp"
#include "network/rules.hpp"

namespace troth::routes {

Network::Network(const Chain& chain)
    : chain_(chain), reach_(chain), capacities_(chain.limits.size()), may_fill_(chain.sites.size()) {
  nothing_ = {Activity::store, kNone, kNone, kNone, std::vector<Quantity>(chain.periods() + 1)};
  // A customer that only receives gets exactly what it is delivered; counting its stock would only cost time.
  for (const Stock& row : chain.stock) may_fill_[row.site] = may_fill_[row.site] || !row.on_hand.is_zero();
  for (const Receipt& row : chain.receipts) may_fill_[row.site] = true;
  for (const Operation& make : chain.production) may_fill_[make.site] = true;
  for (const Lane& lane : chain.lanes) may_fill_[lane.from] = true;
  index_.reserve(2 * chain.stock.size());
}

Place& Network::place(SiteId site, ItemId item) {
  Place*& found = index_[pair_key(site, item)];
  if (found != nullptr) return *found;
  Place& place = places_.emplace_back();
  found = &place;
  const Reach::Best best = reach_.at(site, item);
  place.site = site;
  place.item = item;
  place.earliest = static_cast<Minute>(std::min<std::int64_t>(best.minute, kForever));
  place.estimate = best.cost;
  place.customer = chain_.sites[site].customer;
  place.holding = chain_.holding_cost(site, item);
  if (!place.customer) {
    place.stores = uses_of(network::store_limits(chain_, site, item));
    for (const Use& use : place.stores) {
      std::vector<Place*>& counted = use.capacity->places;
      counted.insert(
          std::partition_point(counted.begin(), counted.end(), [&](Place* other) { return other->item < item; }),
          &place);
    }
  } else if (may_fill_[site]) {
    place.stores = {{&customer_stores_.try_emplace(site, nothing_, chain_.calendar()).first->second, kUnit}};
  }
  return place;
}

std::vector<Use> Network::uses_of(const std::vector<network::LimitUse>& limits) {
  std::vector<Use> uses;
  for (const network::LimitUse& use : limits) {
    if (use.weight.is_zero()) continue;
    std::unique_ptr<Capacity>& capacity = capacities_[use.limit];
    if (!capacity) capacity = std::make_unique<Capacity>(chain_.limits[use.limit], chain_.calendar());
    uses.push_back({capacity.get(), use.weight.millionths()});
  }
  return uses;
}

bool Network::is_counted(SiteId site) const {
  return chain_.sites[site].fixed_cost > 0 || chain_.settings.max_open.contains(chain_.sites[site].kind);
}

void Network::build_arcs(Place& place) {
  place.has_arcs = true;
  const std::vector<Operation> operations = network::operations_into(chain_, place.site, place.item);
  for (const Operation& operation : operations) {
    Arc arc{.operation = operation, .to = &place};
    for (const Component& input : network::inputs_of(chain_, operation)) {
      arc.inputs.push_back({&this->place(operation.site, input.item), input.quantity.millionths()});
      arc.earliest = std::max(arc.earliest, arc.inputs.back().place->earliest);
    }
    if (arc.earliest == kForever) continue;
    arc.carrying = network::carrying_cost(chain_, operation);
    arc.uses = uses_of(network::limits_on(chain_, operation));
    arc.has_charges = operation.setup_cost > 0 || (arc.ships() && chain_.lanes[operation.lane].container_cost > 0) ||
                      is_counted(operation.site) || is_counted(operation.to);
    place.arcs.push_back(std::move(arc));
  }
}

Arc* Network::arc_of(const Move& move) {
  for (Arc& arc : arcs_into(place(move.to, move.item))) {
    if (arc.operation.activity == move.activity && arc.operation.site == move.site) return &arc;
  }
  return nullptr;
}

}  // namespace troth::routes
