#include "model/chain.hpp"

#include "model/buying.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

namespace troth {
namespace {

std::int32_t find_in(const std::unordered_map<std::uint64_t, std::int32_t>& index, std::int32_t a, std::int32_t b) {
  const auto found = index.find(pair_key(a, b));
  return found == index.end() ? kNone : found->second;
}

template <class Id>
std::span<const Id> listed_in(const std::unordered_map<std::uint64_t, std::vector<Id>>& index, Id a, Id b) {
  const auto found = index.find(pair_key(a, b));
  return found == index.end() ? std::span<const Id>() : found->second;
}

/// Rounded up, and no more than `kLargestQuantity`.
Quantity for_a_good_unit(const Component& part, Quantity yield) {
  __extension__ using Wide = __int128;
  const Wide units = Wide{part.per.millionths()} * yield.millionths();
  const Wide taken = (Wide{part.quantity.millionths()} * Quantity::kScale * Quantity::kScale + units - 1) / units;
  return Quantity::from_millionths(static_cast<std::int64_t>(std::min<Wide>(taken, kLargestQuantity.millionths())));
}

std::int32_t id_of(const Names& names, std::string_view name, std::string_view what) {
  const std::int32_t id = names.find(name);
  if (id == kNone) throw InputError(fmt::format("unknown {} {}", what, in_quotes(name)), names.advice(name, what));
  return id;
}

}  // namespace

TermsPtr share(Terms terms) { return terms == Terms() ? nullptr : std::make_shared<const Terms>(std::move(terms)); }

const Terms& terms_of(const TermsPtr& terms) {
  static const Terms usual;
  return terms ? *terms : usual;
}

Chain::Chain(ChainData data) : ChainData(std::move(data)), lanes_into_(sites.size()), lanes_from_(sites.size()) {
  hours_.emplace_back(calendar());
  for (const WorkCalendar& written : calendars)
    calendar().start ? hours_.emplace_back(calendar(), written) : hours_.emplace_back(calendar());
  for (std::size_t n = 0; n < stock.size(); ++n) {
    stock_at_[pair_key(stock[n].site, stock[n].item)] = n;
    has_safety_stock_ = has_safety_stock_ || !stock[n].safety_stock.is_zero();
  }
  for (OperationId id = 0; id < production.size(); ++id) {
    production[id].id = id;
    production_at_[pair_key(production[id].site, production[id].item)].push_back(id);
  }
  gather_parts();
  for (LaneId lane = 0; lane < lanes.size(); ++lane) {
    lanes_between_[pair_key(lanes[lane].from, lanes[lane].to)].push_back(lane);
    lanes_into_[lanes[lane].to].push_back(lane);
    lanes_from_[lanes[lane].from].push_back(lane);
  }
  for (LimitId id = 0; id < limits.size(); ++id) limits_at_[pair_key(limits[id].site, limits[id].to)].push_back(id);
  for (auto& [key, ids] : limits_at_) {
    std::stable_sort(ids.begin(), ids.end(), [&](LimitId a, LimitId b) { return limits[a].item < limits[b].item; });
  }
}

void Chain::gather_parts() {
  const auto add = [&](ItemId item, std::span<const Component> bill, Quantity yield) {
    std::vector<Component>& parts = parts_[item];
    for (const Component& part : bill) parts.push_back({part.item, for_a_good_unit(part, yield)});
  };
  const auto is_for_one = [](const Component& part) { return part.per == Quantity::units(1); };
  for (const Operation& make : production) {
    if (make.terms().yield != Quantity::units(1)) add(make.item, bill_of(make), make.terms().yield);
  }
  for (ItemId id = 0; id < items.size(); ++id) {
    const Item& item = items[id];
    for (const auto& [recipe, bill] : item.named_bills) add(id, bill, Quantity::units(1));
    if (parts_.contains(id) || !std::all_of(item.components.begin(), item.components.end(), is_for_one))
      add(id, item.components, Quantity::units(1));
  }
  for (auto& [item, parts] : parts_) {
    std::sort(parts.begin(), parts.end(), [](const Component& a, const Component& b) {
      return a.item != b.item ? a.item < b.item : a.quantity > b.quantity;
    });
    const auto is_same = [](const Component& a, const Component& b) { return a.item == b.item; };
    parts.erase(std::unique(parts.begin(), parts.end(), is_same), parts.end());
  }
}

std::span<const Component> Chain::parts_of(ItemId item) const {
  const auto found = parts_.empty() ? parts_.end() : parts_.find(item);
  return found == parts_.end() ? items[item].components : found->second;
}

std::span<const Component> Chain::bill_of(const Operation& make) const {
  const Item& item = items[make.item];
  if (make.terms().recipe == kBuy) return {};
  const auto named = item.named_bills.find(make.terms().recipe);
  if (named != item.named_bills.end()) return named->second;
  return is_buying(make.terms().recipe) ? std::span<const Component>() : item.components;
}

std::optional<Minute> Chain::closing(SiteId site, Period period) const {
  if (sites[site].calendar == kNone) return calendar().end_of(period);
  const Minute last = hours_at(site).last_open(calendar().end_of(period));
  return last > std::max(0, calendar().end_of(period - 1)) ? std::optional(last) : std::nullopt;
}

std::span<const OperationId> Chain::recipes(SiteId site, ItemId item) const {
  return listed_in(production_at_, site, item);
}

std::optional<Operation> Chain::shipping(LaneId lane, ItemId item) const {
  const Lane& way = lanes[lane];
  const auto own = way.by_item.find(item);
  if (own == way.by_item.end() && !way.any_item) return std::nullopt;
  const LaneTerms& terms = own == way.by_item.end() ? *way.any_item : own->second;
  const auto id = static_cast<OperationId>(production.size()) + lane;
  return Operation{
      Activity::ship,    way.from, way.to, item, lane, terms.lead, terms.unit_cost, 0, items[item].size, id,
      terms.shared_terms};
}

std::vector<Operation> Chain::operations_like(const Move& move) const {
  std::vector<Operation> found;
  if (move.activity == Activity::make && move.to == move.site) {
    for (const OperationId id : recipes(move.site, move.item)) found.push_back(production[id]);
  }
  for (const LaneId lane : move.activity == Activity::ship ? lanes_between(move.site, move.to) : std::span<LaneId>()) {
    if (std::optional<Operation> ship = shipping(lane, move.item)) found.push_back(std::move(*ship));
  }
  return found;
}

std::optional<Operation> Chain::operation_of(const Move& move) const {
  if (move.operation == kNone) {
    std::vector<Operation> like = operations_like(move);
    return like.size() == 1 ? std::move(like[0]) : operation_named(move, "");
  }
  const auto lane = static_cast<LaneId>(move.operation - production.size());
  if (move.operation < 0 || lane >= std::ssize(lanes) || move.item < 0 || move.item >= items.size()) return {};
  std::optional<Operation> found = lane < 0 ? production[move.operation] : shipping(lane, move.item);
  return found && found->move(move.start, move.quantity) == move ? found : std::nullopt;
}

std::optional<Operation> Chain::operation_named(const Move& move, std::string_view recipe_or_mode) const {
  for (Operation& operation : operations_like(move)) {
    if (this->recipe_or_mode(operation) == recipe_or_mode) return std::move(operation);
  }
  return {};
}

const std::string& Chain::recipe_or_mode(const Operation& operation) const {
  return operation.lane == kNone ? operation.terms().recipe : lanes[operation.lane].mode;
}

std::span<const LaneId> Chain::lanes_between(SiteId from, SiteId to) const {
  return listed_in(lanes_between_, from, to);
}

std::span<const LimitId> Chain::limits_at(SiteId site, SiteId to) const { return listed_in(limits_at_, site, to); }

Quantity Chain::on_hand(SiteId site, ItemId item) const {
  const std::int32_t row = find_in(stock_at_, site, item);
  return row == kNone ? Quantity() : stock[row].on_hand;
}

Money Chain::holding_cost(SiteId site, ItemId item) const {
  const std::int32_t row = find_in(stock_at_, site, item);
  return row == kNone ? 0 : stock[row].holding_cost;
}

Quantity Chain::safety_stock(SiteId site, ItemId item) const {
  const std::int32_t row = has_safety_stock_ ? find_in(stock_at_, site, item) : kNone;
  return row == kNone ? Quantity() : stock[row].safety_stock;
}

bool Chain::fixes_moves() const {
  const auto is_frozen = [&](const Site& site) { return site.frozen.value_or(settings.frozen) > 0; };
  return !released.empty() || std::any_of(sites.begin(), sites.end(), is_frozen);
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

std::string describe(const Chain& chain, const Operation& operation) {
  const std::string& site = chain.site_names[operation.site];
  const std::string& name = chain.recipe_or_mode(operation);
  if (operation.activity == Activity::ship)
    return fmt::format("the {}{}lane from {} to {}", name, name.empty() ? "" : " ", site,
                       chain.site_names[operation.to]);
  if (is_buying(name))
    return fmt::format("buying {} at {}{}", chain.item_names[operation.item], site, name.substr(kBuy.size()));
  return fmt::format("making {} at {}{}{}", chain.item_names[operation.item], site, name.empty() ? "" : " by recipe ",
                     name);
}

std::string recipe_or_mode(const Chain& chain, const Move& move) {
  const std::optional<Operation> operation = chain.operation_of(move);
  return operation ? chain.recipe_or_mode(*operation) : std::string();
}

OperationId operation_id(const Chain& chain, const Move& move, std::string_view recipe_or_mode) {
  if (const std::optional<Operation> operation = chain.operation_named(move, recipe_or_mode)) return operation->id;
  throw InputError(fmt::format("the tables have no recipe or mode {} for this move", in_quotes(recipe_or_mode)),
                   "Name one from production or lanes.");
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
