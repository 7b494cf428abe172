#include "model/chain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace troth {
namespace {

std::int32_t find_in(const std::unordered_map<std::uint64_t, std::int32_t>& index, std::int32_t a, std::int32_t b) {
  const auto found = index.find(pair_key(a, b));
  return found == index.end() ? kNone : found->second;
}

std::int32_t id_of(const Names& names, std::string_view name, std::string_view what) {
  const std::int32_t id = names.find(name);
  if (id == kNone) throw InputError(fmt::format("unknown {} {}", what, in_quotes(name)), names.advice(name, what));
  return id;
}

}  // namespace

Chain::Chain(ChainData data) : ChainData(std::move(data)), lanes_into_(sites.size()), lanes_from_(sites.size()) {
  for (std::size_t n = 0; n < stock.size(); ++n) stock_at_[pair_key(stock[n].site, stock[n].item)] = n;
  for (std::size_t n = 0; n < production.size(); ++n) {
    production[n].id = static_cast<OperationId>(n);
    production_at_[pair_key(production[n].site, production[n].item)] = n;
  }
  for (LaneId lane = 0; lane < lanes.size(); ++lane) {
    lane_at_[pair_key(lanes[lane].from, lanes[lane].to)] = lane;
    lanes_into_[lanes[lane].to].push_back(lane);
    lanes_from_[lanes[lane].from].push_back(lane);
  }
  for (LimitId id = 0; id < limits.size(); ++id) limits_at_[pair_key(limits[id].site, limits[id].to)].push_back(id);
  for (auto& [key, ids] : limits_at_) {
    std::stable_sort(ids.begin(), ids.end(), [&](LimitId a, LimitId b) { return limits[a].item < limits[b].item; });
  }
}

std::optional<Operation> Chain::making(SiteId site, ItemId item) const {
  const std::int32_t row = find_in(production_at_, site, item);
  if (row == kNone) return std::nullopt;
  return production[row];
}

std::optional<Operation> Chain::shipping(LaneId lane, ItemId item) const {
  const Lane& way = lanes[lane];
  const auto own = way.by_item.find(item);
  if (own == way.by_item.end() && !way.any_item) return std::nullopt;
  const LaneTerms& terms = own == way.by_item.end() ? *way.any_item : own->second;
  const auto id = static_cast<OperationId>(production.size()) + lane;
  return Operation{Activity::ship, way.from, way.to, item, lane, terms.lead, terms.unit_cost, 0, items[item].size, id};
}

std::optional<Operation> Chain::operation_of(const Move& move) const {
  std::optional<Operation> found;
  if (move.activity == Activity::make && move.to == move.site) found = making(move.site, move.item);
  if (move.activity == Activity::ship) {
    if (const LaneId lane = lane_between(move.site, move.to); lane != kNone) found = shipping(lane, move.item);
  }
  return found && (move.operation == kNone || move.operation == found->id) ? found : std::nullopt;
}

std::vector<Operation> Chain::operations_into(SiteId site, ItemId item) const {
  std::vector<Operation> found;
  if (const auto make = making(site, item)) found.push_back(*make);
  for (const LaneId lane : lanes_into_[site]) {
    if (const auto ship = shipping(lane, item)) found.push_back(*ship);
  }
  return found;
}

LaneId Chain::lane_between(SiteId from, SiteId to) const { return find_in(lane_at_, from, to); }

std::vector<Component> Chain::inputs(const Operation& operation) const {
  if (operation.activity == Activity::make) return items[operation.item].components;
  return {{operation.item, Quantity::units(1)}};
}

std::vector<LimitUse> Chain::limits_on(const Operation& operation) const {
  const SiteId to = operation.activity == Activity::ship ? operation.to : kNone;
  return matching_limits(operation.activity, operation.site, to, operation.item, operation.load);
}

std::vector<LimitUse> Chain::store_limits(SiteId site, ItemId item) const {
  return matching_limits(Activity::store, site, kNone, item, items[item].size);
}

std::vector<LimitUse> Chain::matching_limits(Activity activity, SiteId site, SiteId to, ItemId item,
                                             Quantity load) const {
  std::vector<LimitUse> uses;
  const auto collect = [&](SiteId destination) {
    const auto found = limits_at_.find(pair_key(site, destination));
    if (found == limits_at_.end()) return;
    const std::vector<LimitId>& ids = found->second;
    for (const ItemId named : {kNone, item}) {
      auto at = std::partition_point(ids.begin(), ids.end(), [&](LimitId id) { return limits[id].item < named; });
      for (; at != ids.end() && limits[*at].item == named; ++at) {
        if (limits[*at].activity == activity) uses.push_back({*at, named == kNone ? load : Quantity::units(1)});
      }
    }
  };
  collect(kNone);
  if (to != kNone) collect(to);
  return uses;
}

Quantity Chain::on_hand(SiteId site, ItemId item) const {
  const std::int32_t row = find_in(stock_at_, site, item);
  return row == kNone ? Quantity() : stock[row].on_hand;
}

Money Chain::holding_cost(SiteId site, ItemId item) const {
  const std::int32_t row = find_in(stock_at_, site, item);
  return row == kNone ? 0 : stock[row].holding_cost;
}

Money Chain::carrying_cost(const Operation& operation) const {
  if (!settings.holding_in_transit) return 0;
  if (operation.activity == Activity::ship) return holding_cost(operation.site, operation.item);
  Money rate = 0;
  for (const Component& part : items[operation.item].components) {
    rate += part.quantity.value() * holding_cost(operation.site, part.item);
  }
  return rate;
}

const char* name_of(Activity activity) { return std::array{"make", "ship", "store"}[static_cast<int>(activity)]; }

const char* name_of(LeadTimeRule rule) {
  return std::array{"exact", "proportional", "round_up", "nearest"}[static_cast<int>(rule)];
}

std::string describe(const Chain& chain, const Limit& limit) {
  std::string text = fmt::format("the {} limit {} {}", name_of(limit.activity),
                                 limit.activity == Activity::ship ? "from" : "at", chain.site_names[limit.site]);
  if (limit.to != kNone) text += " to " + chain.site_names[limit.to];
  if (limit.item != kNone) text += " for " + chain.item_names[limit.item];
  return text;
}

SiteId site_id(const Chain& chain, std::string_view name) {
  return id_of(chain.site_names, spelt_site(chain.site_names, name), "site");
}
ItemId item_id(const Chain& chain, std::string_view name) {
  return id_of(chain.item_names, spelt_item(chain.item_names, name), "item");
}
const std::string& site_name(const Chain& chain, SiteId site) { return chain.site_names.all().at(site); }
const std::string& item_name(const Chain& chain, ItemId item) { return chain.item_names.all().at(item); }
std::string period_date(const Chain& chain, Period period) { return chain.calendar().date_of(period); }

}  // namespace troth
