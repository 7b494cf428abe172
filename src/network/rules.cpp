#include "network/rules.hpp"

#include <numeric>
#include <utility>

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

template <class Test>
bool any_terms(const Chain& chain, const Test& test) {
  const auto passes = [&](const auto& row) { return row.shared_terms && test(*row.shared_terms); };
  return std::any_of(chain.production.begin(), chain.production.end(), passes) ||
         std::any_of(chain.lanes.begin(), chain.lanes.end(), [&](const Lane& lane) {
           return (lane.any_item && passes(*lane.any_item)) ||
                  std::any_of(lane.by_item.begin(), lane.by_item.end(),
                              [&](const auto& own) { return passes(own.second); });
         });
}

}  // namespace

bool has_batches(const Chain& chain) {
  return any_terms(chain, [](const Terms& terms) { return terms.has_lot_rule() || !terms.routing.empty(); });
}

bool has_timed_operations(const Chain& chain) {
  return std::any_of(chain.sites.begin(), chain.sites.end(), [](const Site& site) { return site.calendar != kNone; }) ||
         any_terms(chain, [](const Terms& terms) { return terms.calendar != kNone || terms.is_dated(); });
}

PerUnit::PerUnit(const Component& part, Quantity yield) : numerator_(part.quantity.millionths()) {
  if (part.per == Quantity::units(1) && yield == Quantity::units(1)) return;
  Load above = Load{part.quantity.millionths()} * kUnit;
  Load below = Load{part.per.millionths()} * yield.millionths();
  Load common = below;
  for (Load rest = above; rest != 0;) common = std::exchange(rest, common % rest);
  above /= common;
  below /= common;
  constexpr Load kLargestTerm = kLargestQuantity.millionths();
  if (kUnit % below == 0 || std::max(above, below) > kLargestTerm) {
    numerator_ = static_cast<Amount>(std::min((above * kUnit + below - 1) / below, kLargestTerm));
  } else {
    numerator_ = static_cast<Amount>(above);
    denominator_ = static_cast<Amount>(below);
  }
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
  for (const OperationId make : chain.recipes(site, item)) found.push_back(chain.production[make]);
  for (const LaneId lane : chain.lanes_into(site)) {
    if (const auto ship = chain.shipping(lane, item)) found.push_back(*ship);
  }
  for (Operation& operation : found) operation.lead = counted_lead(chain, operation.lead);
  return found;
}

std::vector<Usage> inputs_of(const Chain& chain, const Operation& operation) {
  if (operation.activity == Activity::ship) return {{operation.item}};
  std::vector<Usage> inputs;
  for (const Component& part : chain.bill_of(operation)) {
    if (!part.quantity.is_zero()) inputs.push_back({part.item, {part, operation.terms().yield}});
  }
  return inputs;
}

LotRule lot_rule_of(const Chain& chain, const Operation& operation) {
  const Amount grain = grain_of(chain);
  const Amount multiple = operation.terms().lot_multiple.millionths();
  const Load common = multiple == 0 ? grain : Load{multiple} / std::gcd(multiple, grain) * grain;
  const auto step = static_cast<Amount>(std::min<Load>(common, kPlenty));
  return {LotRule{step, step}.up(std::max(step, operation.terms().min_lot.millionths())), step};
}

Money carrying_cost(const Chain& chain, const Operation& operation) {
  if (!chain.settings.holding_in_transit) return 0;
  if (operation.activity == Activity::ship) return chain.holding_cost(operation.site, operation.item);
  Money rate = 0;
  for (const Usage& input : inputs_of(chain, operation))
    rate += input.per_unit.value() * chain.holding_cost(operation.site, input.item);
  return rate;
}

std::vector<LimitUse> limits_on(const Chain& chain, const Operation& operation) {
  const SiteId to = operation.activity == Activity::ship ? operation.to : kNone;
  return matching_limits(chain, operation.activity, operation.site, to, operation.item, operation.load);
}

std::vector<LimitUse> store_limits(const Chain& chain, SiteId site, ItemId item) {
  return matching_limits(chain, Activity::store, site, kNone, item, chain.items[item].size);
}

double minutes_each(const Operation& make, const Routing& row) {
  return row.seconds.value() / make.terms().yield.value() / 60;
}

std::vector<ShiftWork> work_of(const Chain& chain, const Operation& operation, Minute start) {
  std::vector<ShiftWork> work;
  if (operation.terms().routing.empty()) return work;
  const Timing timing(chain, operation);
  const auto [first, end] = timing.shifts_worked(start);
  double length = 0;
  for (const Shift& shift : timing.shifts().subspan(first, end - first)) length += shift.length();
  for (const Routing& row : operation.terms().routing) {
    for (std::int32_t shift = first; shift < end; ++shift) {
      const double share = timing.shifts()[shift].length() / length;
      work.push_back(
          {row.resource, shift, share * minutes_each(operation, row), share * row.setup_seconds.value() / 60});
    }
  }
  return work;
}

double minutes_given(const Chain& chain, const Resource& resource, const Shift& shift) {
  const Hours& own = chain.hours(resource.calendar);
  double minutes =
      resource.count.value() * (own.counted(Counting::hours, shift.closes) - own.counted(Counting::hours, shift.opens));
  for (const Resource::Overload& firm : resource.overloads)
    minutes = firm.shift == shift.first ? std::max(minutes, firm.minutes) : minutes;
  return minutes;
}

}  // namespace troth::network
