#include "network/network.hpp"

#include "model/invariant.hpp"

namespace troth::network {
namespace {

/// The low-level codes of MRP: 0 for an item that goes into no other, else one more than its deepest parent's.
std::vector<std::int32_t> levels_of(const Chain& chain) {
  std::vector<std::int32_t> levels(chain.items.size());
  std::vector<std::int32_t> parents_left(chain.items.size());
  for (const Item& item : chain.items) {
    for (const Component& part : item.components) ++parents_left[part.item];
  }
  std::vector<ItemId> ready;
  for (ItemId item = 0; item < chain.items.size(); ++item) {
    if (parents_left[item] == 0) ready.push_back(item);
  }
  for (std::size_t next = 0; next < ready.size(); ++next) {
    const ItemId parent = ready[next];
    for (const Component& part : chain.items[parent].components) {
      levels[part.item] = std::max(levels[part.item], levels[parent] + 1);
      if (--parents_left[part.item] == 0) ready.push_back(part.item);
    }
  }
  TROTH_ASSERT(ready.size() == chain.items.size());  // validation refuses a bill that holds itself
  return levels;
}

}  // namespace

Amount Arc::per_unit(const Place& input) const {
  const auto found = std::find_if(inputs.begin(), inputs.end(), [&](const Input& own) { return own.place == &input; });
  TROTH_ASSERT(found != inputs.end());
  return found->per_unit;
}

Amount weight_in(const std::vector<Use>& uses, const Capacity& capacity) {
  const auto found = std::find_if(uses.begin(), uses.end(), [&](const Use& use) { return use.capacity == &capacity; });
  return found == uses.end() ? 0 : found->weight;
}

std::vector<Given> given_by(const Chain& chain) {
  std::vector<Given> given;
  const auto add = [&](SiteId site, ItemId item, Minute minute, Quantity quantity) {
    if (!quantity.is_zero()) given.push_back({site, item, {minute, quantity.millionths()}});
  };
  for (const Stock& row : chain.stock) add(row.site, row.item, 0, row.on_hand);
  for (const Receipt& row : chain.receipts) add(row.site, row.item, chain.arrival(row), row.quantity);
  return given;
}

Network::Network(const Chain& chain)
    : chain_(chain),
      calendar_(chain.calendar()),
      grain_(grain_of(chain)),
      starts_any_minute_(chain.settings.lead_times == LeadTimeRule::exact),
      spreads_arrivals_(chain.settings.lead_times == LeadTimeRule::proportional),
      levels_(levels_of(chain)),
      reach_(chain) {
  describe_capacities();
  place_at_.reserve(2 * chain.stock.size());
}

void Network::describe_capacities() {
  struct Plant {
    int recipes = 0;
    Quantity load;
    bool has_one_load = true;
  };
  std::vector<Plant> plants(chain_.sites.size());
  for (const Operation& make : chain_.production) {
    Plant& plant = plants[make.site];
    if (plant.recipes++ == 0) plant.load = make.load;
    plant.has_one_load = plant.has_one_load && make.load == plant.load;
  }
  capacities_.reserve(chain_.limits.size());
  for (const Limit& limit : chain_.limits) {
    Capacity capacity{static_cast<LimitId>(capacities_.size()), &limit, limit.activity == Activity::make};
    const bool has_one_item = limit.item != kNone || chain_.items.size() == 1;
    if (limit.activity == Activity::make) {
      capacity.is_shared = !has_one_item && plants[limit.site].recipes > 1;
      capacity.is_uniform = !capacity.is_shared || plants[limit.site].has_one_load;
    } else if (limit.activity == Activity::ship) {
      capacity.is_shared = !has_one_item || (limit.to == kNone && chain_.lanes_from(limit.site).size() > 1);
    }
    capacities_.push_back(capacity);
  }
}

const Place& Network::place(SiteId site, ItemId item) const {
  const Place*& found = place_at_[pair_key(site, item)];
  if (found != nullptr) return *found;
  Place& place = places_.emplace_back();
  const Reach::Best best = reach_.at(site, item);
  place.index = static_cast<std::int32_t>(places_.size()) - 1;
  place.site = site;
  place.item = item;
  place.level = levels_[item];
  place.earliest = static_cast<Minute>(std::min<std::int64_t>(best.minute, kForever));
  place.is_customer = chain_.sites[site].customer;
  place.holding = chain_.holding_cost(site, item);
  place.least_cost = best.cost;
  if (!place.is_customer) place.stores = uses_of(store_limits(chain_, site, item));
  return *(found = &place);
}

std::vector<Use> Network::uses_of(const std::vector<LimitUse>& limits) const {
  std::vector<Use> uses;
  for (const LimitUse& use : limits) {
    if (!use.weight.is_zero()) uses.push_back({&capacities_[use.limit], use.weight.millionths()});
  }
  return uses;
}

bool Network::is_choice(SiteId site) const {
  return chain_.sites[site].fixed_cost > 0 || chain_.settings.max_open.contains(chain_.sites[site].kind);
}

std::array<SiteId, 2> Network::sites_opened(const Operation& operation) const {
  return {operation.site, operation.to == operation.site || chain_.sites[operation.to].customer ? kNone : operation.to};
}

void Network::build_arcs(const Place& place) const {
  place.has_arcs_ = true;
  const std::vector<Operation> operations = operations_into(chain_, place.site, place.item);
  place.arcs_.reserve(operations.size());
  for (const Operation& operation : operations) {
    Arc arc{.operation = operation, .spread = spread_of(chain_, operation), .to = &place};
    for (const Component& input : inputs_of(chain_, operation)) {
      if (input.quantity.is_zero()) continue;
      arc.inputs.push_back({&this->place(operation.site, input.item), input.quantity.millionths()});
      arc.earliest = std::max(arc.earliest, arc.inputs.back().place->earliest);
    }
    if (arc.earliest == kForever) continue;
    arc.index = arc_count_++;
    arc.carrying = carrying_cost(chain_, operation);
    arc.uses = uses_of(limits_on(chain_, operation));
    arc.has_charges = operation.setup_cost > 0 || (arc.ships() && chain_.lanes[operation.lane].container_cost > 0) ||
                      is_choice(operation.site) || is_choice(operation.to);
    place.arcs_.push_back(std::move(arc));
  }
}

const Arc* Network::arc_of(const Move& move) const {
  const std::optional<Operation> operation = chain_.operation_of(move);
  if (!operation) return nullptr;
  for (const Arc& arc : arcs_into(place(move.to, move.item))) {
    if (arc.operation.id == operation->id) return &arc;
  }
  return nullptr;
}

Load Network::allowed_by(const Capacity& capacity, Period period, Minute minute) const {
  const Quantity most = capacity.limit->by_period[period];
  const Minute elapsed = minute - calendar_.end_of(period - 1);
  if (!capacity.accrues || most == kUnlimited || elapsed >= calendar_.minutes) return Load{most.millionths()} * kUnit;
  // most x kUnit x elapsed / minutes, in two steps of 64 bits, as dividing in 128 is slow.
  const std::int64_t per_minute = most.millionths() / calendar_.minutes;
  const std::int64_t rest = most.millionths() % calendar_.minutes;
  Load allowed = Load{per_minute} * elapsed * kUnit + rest * elapsed * kUnit / calendar_.minutes;
  for (const Line& firm : capacity.limit->overloads) {
    if (firm.period == period) allowed = std::max(allowed, Load{firm.quantity.millionths()} * kUnit);
  }
  return allowed;
}

}  // namespace troth::network
