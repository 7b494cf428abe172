#include "network/rules.hpp"

namespace troth::network {
namespace {

std::vector<LimitUse> matching_limits(const Chain& chain, Activity activity, SiteId site, SiteId to, ItemId item,
                                      Quantity load) {
  std::vector<LimitUse> uses;
  const auto collect = [&](std::span<const LimitId> ids) {
    for (const ItemId named : {kNone, item}) {
      auto at = std::partition_point(ids.begin(), ids.end(), [&](LimitId id) { return chain.limits[id].item < named; });
      for (; at != ids.end() && chain.limits[*at].item == named; ++at) {
        if (chain.limits[*at].activity == activity) uses.push_back({*at, named == kNone ? load : Quantity::units(1)});
      }
    }
  };
  collect(chain.limits_at(site, kNone));
  if (to != kNone) collect(chain.limits_at(site, to));
  return uses;
}

}  // namespace

Minute counted_lead(const Chain& chain, Minute written) {
  const Minute period = chain.calendar().minutes;
  if (chain.settings.lead_times == LeadTimeRule::round_up) return (written + period - 1) / period * period;
  if (chain.settings.lead_times == LeadTimeRule::nearest) return (written + period / 2) / period * period;
  return written;
}

Minute finish_of(const Chain& chain, const Operation& operation, Minute start) {
  return start + counted_lead(chain, operation.lead);
}

Minute latest_start_of(const Chain& chain, const Operation& operation, Minute by) {
  const Minute start = by - counted_lead(chain, operation.lead);
  return chain.settings.lead_times == LeadTimeRule::exact ? start : start - start % chain.calendar().minutes;
}

Minute spread_of(const Chain& chain, const Operation& operation) {
  return chain.settings.lead_times == LeadTimeRule::proportional ? operation.lead % chain.calendar().minutes : 0;
}

std::array<Arrival, 2> arrivals_of(const Chain& chain, const Operation& operation, Minute start, Amount amount) {
  const Minute finish = finish_of(chain, operation, start);
  const Minute spread = spread_of(chain, operation);
  if (spread == 0) return {{{finish, amount}, {finish, 0}}};
  const Minute period = chain.calendar().minutes;
  const Amount first =
      static_cast<Amount>(Load{amount} * (period - spread) / period) / grain_of(chain) * grain_of(chain);
  return {{{finish - spread, first}, {finish - spread + period, amount - first}}};
}

Period periods_taken(const Chain& chain, const Operation& operation) {
  return chain.calendar().period_of(finish_of(chain, operation, 0));
}

bool takes_whole_periods(const Chain& chain, const Operation& operation) {
  return finish_of(chain, operation, 0) % chain.calendar().minutes == 0;
}

std::vector<Operation> operations_into(const Chain& chain, SiteId site, ItemId item) {
  std::vector<Operation> found;
  if (const auto make = chain.making(site, item)) found.push_back(*make);
  for (const LaneId lane : chain.lanes_into(site)) {
    if (const auto ship = chain.shipping(lane, item)) found.push_back(*ship);
  }
  for (Operation& operation : found) operation.lead = counted_lead(chain, operation.lead);
  return found;
}

std::vector<Component> inputs_of(const Chain& chain, const Operation& operation) {
  if (operation.activity == Activity::make) return chain.items[operation.item].components;
  return {{operation.item, Quantity::units(1)}};
}

Money carrying_cost(const Chain& chain, const Operation& operation) {
  if (!chain.settings.holding_in_transit) return 0;
  if (operation.activity == Activity::ship) return chain.holding_cost(operation.site, operation.item);
  Money rate = 0;
  for (const Component& part : chain.items[operation.item].components) {
    rate += part.quantity.value() * chain.holding_cost(operation.site, part.item);
  }
  return rate;
}

std::vector<LimitUse> limits_on(const Chain& chain, const Operation& operation) {
  const SiteId to = operation.activity == Activity::ship ? operation.to : kNone;
  return matching_limits(chain, operation.activity, operation.site, to, operation.item, operation.load);
}

std::vector<LimitUse> store_limits(const Chain& chain, SiteId site, ItemId item) {
  return matching_limits(chain, Activity::store, site, kNone, item, chain.items[item].size);
}

}  // namespace troth::network
