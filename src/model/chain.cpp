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

LaneId Chain::lane_between(SiteId from, SiteId to) const { return find_in(lane_at_, from, to); }

std::span<const LimitId> Chain::limits_at(SiteId site, SiteId to) const {
  const auto found = limits_at_.find(pair_key(site, to));
  return found == limits_at_.end() ? std::span<const LimitId>() : found->second;
}

Quantity Chain::on_hand(SiteId site, ItemId item) const {
  const std::int32_t row = find_in(stock_at_, site, item);
  return row == kNone ? Quantity() : stock[row].on_hand;
}

Money Chain::holding_cost(SiteId site, ItemId item) const {
  const std::int32_t row = find_in(stock_at_, site, item);
  return row == kNone ? 0 : stock[row].holding_cost;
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
