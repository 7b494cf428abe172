#include "network/network.hpp"

#include "model/invariant.hpp"

namespace troth::network {
namespace {

/// The low-level codes of MRP: 0 for an item that goes into no other, else one more than its deepest parent's.
std::vector<std::int32_t> levels_of(const Chain& chain) {
  std::vector<std::int32_t> levels(chain.items.size());
  std::vector<std::int32_t> parents_left(chain.items.size());
  for (ItemId item = 0; item < chain.items.size(); ++item) {
    for (const Component& part : chain.parts_of(item)) ++parents_left[part.item];
  }
  std::vector<ItemId> ready;
  for (ItemId item = 0; item < chain.items.size(); ++item) {
    if (parents_left[item] == 0) ready.push_back(item);
  }
  for (std::size_t next = 0; next < ready.size(); ++next) {
    const ItemId parent = ready[next];
    for (const Component& part : chain.parts_of(parent)) {
      levels[part.item] = std::max(levels[part.item], levels[parent] + 1);
      if (--parents_left[part.item] == 0) ready.push_back(part.item);
    }
  }
  TROTH_ASSERT(ready.size() == chain.items.size());  // validation refuses a bill that holds itself
  return levels;
}

}  // namespace

PerUnit Arc::per_unit(const Place& input) const {
  const auto found = std::find_if(inputs.begin(), inputs.end(), [&](const Input& own) { return own.place == &input; });
  TROTH_ASSERT(found != inputs.end());
  return found->per_unit;
}

Amount weight_in(const std::vector<Use>& uses, const Capacity& capacity) {
  const auto found = std::find_if(uses.begin(), uses.end(), [&](const Use& use) { return use.capacity == &capacity; });
  return found == uses.end() ? 0 : found->weight;
}

std::vector<bool> items_made_of(const Chain& chain, std::span<const ItemId> parts) {
  std::vector<std::vector<ItemId>> parents(chain.items.size());
  for (ItemId item = 0; item < chain.items.size(); ++item) {
    for (const Component& part : chain.parts_of(item)) parents[part.item].push_back(item);
  }
  std::vector<bool> is_found(chain.items.size());
  for (std::vector<ItemId> waiting(parts.begin(), parts.end()); !waiting.empty();) {
    const ItemId item = waiting.back();
    waiting.pop_back();
    if (is_found[item]) continue;
    is_found[item] = true;
    waiting.insert(waiting.end(), parents[item].begin(), parents[item].end());
  }
  return is_found;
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
  const auto has_choice = [&](const Limit& limit) {
    if (limit.activity == Activity::make)
      return limit.item == kNone ? plants[limit.site].recipes > 1 : chain_.recipes(limit.site, limit.item).size() > 1;
    const auto lanes = limit.to == kNone ? chain_.lanes_from(limit.site) : chain_.lanes_between(limit.site, limit.to);
    return lanes.size() > 1 || (limit.item == kNone && chain_.items.size() > 1);
  };
  capacities_.reserve(chain_.limits.size() + chain_.resources.size());
  for (const Limit& limit : chain_.limits) {
    Capacity capacity{static_cast<LimitId>(capacities_.size()), &limit, limit.activity == Activity::make};
    capacity.is_shared = limit.activity == Activity::store || has_choice(limit);
    capacity.is_uniform =
        capacity.accrues && (!capacity.is_shared || limit.item != kNone || plants[limit.site].has_one_load);
    if (chain_.sites[limit.site].calendar != kNone) capacity.hours = &chain_.hours_at(limit.site);
    capacity.slots = calendar_.periods;
    capacities_.push_back(capacity);
  }
  for (const Resource& resource : chain_.resources) {
    const Hours& hours = chain_.hours_at(resource.site);
    capacities_.push_back({.id = static_cast<std::int32_t>(capacities_.size()),
                           .hours = &hours,
                           .resource = &resource,
                           .slots = static_cast<Slot>(hours.shifts().size())});
  }
}

const Place& Network::place(SiteId site, ItemId item) const {
  const Place*& found = place_at_[pair_key(site, item)];
  if (found != nullptr) return *found;
  Place& place = places_.emplace_back();
  place.index = static_cast<std::int32_t>(places_.size()) - 1;
  place.site = site;
  place.item = item;
  place.level = levels_[item];
  set_reach(place);
  place.is_customer = chain_.sites[site].customer;
  place.has_safety_stock = !chain_.safety_stock(site, item).is_zero();
  place.holding = chain_.holding_cost(site, item);
  if (chain_.sites[site].calendar != kNone) place.hours = &chain_.hours_at(site);
  if (!place.is_customer) place.stores = uses_of(store_limits(chain_, site, item));
  return *(found = &place);
}

/// A place that only the first chain's supply could reach keeps those bounds, as it keeps its arcs.
void Network::set_reach(Place& place) const {
  Reach::Best best = current_reach_ ? current_reach_->at(place.site, place.item) : Reach::Best();
  if (!best.is_reached()) best = reach_.at(place.site, place.item);
  place.earliest = static_cast<Minute>(best.is_reached() ? std::min<std::int64_t>(best.minute, kNoMinute) : kForever);
  place.least_cost = best.cost;
}

void Network::take_quantities(const Chain& chain, std::span<const ItemId> restocked) {
  current_ = &chain;
  for (Capacity& capacity : capacities_) {
    if (capacity.limit != nullptr) capacity.limit = &chain.limits[capacity.id];
    if (capacity.resource != nullptr) capacity.resource = &chain.resources[capacity.id - chain.limits.size()];
  }
  current_reach_ = &chain == &chain_ ? nullptr : std::make_unique<Reach>(chain);
  if (restocked.empty()) return;
  const std::vector<bool> is_changed = items_made_of(chain, restocked);
  std::vector<Place*> changed;
  for (Place& place : places_) {
    if (is_changed[place.item]) set_reach(*changed.emplace_back(&place));
  }
  for (const Place* place : changed) {
    for (Arc& arc : place->arcs_) {
      arc.earliest = 1;
      for (const Input& input : arc.inputs) arc.earliest = std::max(arc.earliest, input.place->earliest);
    }
  }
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
    for (const Usage& input : inputs_of(chain_, operation)) {
      arc.inputs.push_back({&this->place(operation.site, input.item), input.per_unit});
      arc.earliest = std::max(arc.earliest, arc.inputs.back().place->earliest);
    }
    if (arc.earliest == kForever) continue;
    arc.index = arc_count_++;
    arc.carrying = carrying_cost(chain_, operation);
    arc.uses = uses_of(limits_on(chain_, operation));
    arc.timing = timing_of(operation);
    arc.batching = batching_of(operation);
    arc.has_charges = operation.setup_cost > 0 || (arc.ships() && chain_.lanes[operation.lane].container_cost > 0) ||
                      is_choice(operation.site) || is_choice(operation.to);
    place.arcs_.push_back(std::move(arc));
  }
}

const Timing* Network::timing_of(const Operation& operation) const {
  if (!is_timed(chain_, operation)) return nullptr;
  const Timing timing(chain_, operation);
  const auto [known, is_new] = timings_.try_emplace(timing.key(), timing);
  if (is_new) known->second.tabulate();
  return &known->second;
}

const Batching* Network::batching_of(const Operation& operation) const {
  if (!operation.shared_terms) return nullptr;
  // No shift is so long, and sums still fit.
  constexpr double kLongest = 1e18;
  Batching batching{lot_rule_of(chain_, operation)};
  batching.has_lot_rule = batching.lot.least > grain_;
  for (const Routing& row : operation.terms().routing) {
    batching.tasks.push_back(
        {&capacity_of(row.resource),
         std::min(kLongest, 1e3 * static_cast<double>(row.seconds.millionths()) / operation.terms().yield.value()),
         std::min(kLongest, 1e3 * static_cast<double>(row.setup_seconds.millionths()))});
    batching.has_setup_time = batching.has_setup_time || !row.setup_seconds.is_zero();
  }
  return batching.has_lot_rule || !batching.tasks.empty() ? &batchings_.emplace_back(std::move(batching)) : nullptr;
}

Amount Network::largest_lot(const Arc& arc, Minute start) const {
  Amount most = kPlenty;
  for_each_work(arc, start, [&](const Work& work) {
    most = std::min(most, fitting(allowed_by(*work.capacity, work.slot, start) - work.setup, work.weight));
  });
  return lot_rule(arc).down(most);
}

Amount Network::weight_in(const Arc& arc, Minute start, const Capacity& capacity, Slot slot) const {
  Amount weight = network::weight_in(arc.uses, capacity);
  if (capacity.resource != nullptr) {
    for_each_work(arc, start, [&](const Work& work) {
      if (work.capacity == &capacity && work.slot == slot) weight = work.weight;
    });
  }
  return weight;
}

const Arc* Network::arc_of(const Move& move) const {
  const std::optional<Operation> operation = chain_.operation_of(move);
  if (!operation) return nullptr;
  for (const Arc& arc : arcs_into(place(move.to, move.item))) {
    if (arc.operation.id == operation->id) return &arc;
  }
  return nullptr;
}

Load Network::allowed_by(const Capacity& capacity, Slot slot, Minute minute) const {
  if (capacity.resource != nullptr) {
    // Weights are rounded up to a nanosecond, so whole units get a millisecond back, lest they miss an exact fit.
    const double given = minutes_given(chain_, *capacity.resource, capacity.hours->shifts()[slot - 1]);
    return static_cast<Load>(std::round(given * kNanosecondsInMinute) + (given > 0 && grain_ == kUnit ? 1e6 : 0)) *
           kUnit;
  }
  const Quantity most = capacity.limit->by_period[slot];
  const Minute begins = calendar_.end_of(slot - 1);
  Minute elapsed = minute - begins;
  Minute length = calendar_.minutes;
  if (capacity.accrues && capacity.hours != nullptr) {
    const Minute before = capacity.hours->counted(Counting::hours, begins);
    elapsed = capacity.hours->counted(Counting::hours, minute) - before;
    length = capacity.hours->counted(Counting::hours, begins + length) - before;
  }
  if (!capacity.accrues || most == kUnlimited || elapsed >= length) return Load{most.millionths()} * kUnit;
  // most x kUnit x elapsed / length, in two steps of 64 bits, as dividing in 128 is slow.
  const std::int64_t per_minute = most.millionths() / length;
  const std::int64_t rest = most.millionths() % length;
  Load allowed = Load{per_minute} * elapsed * kUnit + rest * elapsed * kUnit / length;
  for (const Line& firm : capacity.limit->overloads) {
    if (firm.period == slot) allowed = std::max(allowed, Load{firm.quantity.millionths()} * kUnit);
  }
  return allowed;
}

}  // namespace troth::network
