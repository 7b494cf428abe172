#include "plan/exact/scope.hpp"

#include <algorithm>
#include <cmath>
#include <deque>
#include <tuple>

#include "network/reach.hpp"

namespace troth::plan::exact {
namespace {

/// Under `proportional` a move may be larger than its need, for the sake of its early share. Beyond this factor it is
/// taken for making that feeds no delivery.
constexpr double kMostSpread = 1000;

std::vector<ItemId> upward_order(const Chain& chain) {
  std::vector<ItemId> order;
  std::vector<std::size_t> waiting(chain.items.size());
  std::vector<std::vector<ItemId>> parents(chain.items.size());
  for (ItemId item = 0; item < chain.items.size(); ++item) {
    waiting[item] = chain.items[item].components.size();
    for (const Component& part : chain.items[item].components) parents[part.item].push_back(item);
    if (waiting[item] == 0) order.push_back(item);
  }
  for (std::size_t n = 0; n < order.size(); ++n) {
    for (const ItemId parent : parents[order[n]]) {
      if (--waiting[parent] == 0) order.push_back(parent);
    }
  }
  return order;
}

Minute over_of(const Chain& chain, Minute lead) {
  return chain.settings.lead_times == LeadTimeRule::proportional ? lead % chain.calendar().minutes : 0;
}

bool any_spreads(const Chain& chain) {
  const auto spreads = [&](const auto& terms) { return over_of(chain, terms.lead) != 0; };
  return std::any_of(chain.production.begin(), chain.production.end(), spreads) ||
         std::any_of(chain.lanes.begin(), chain.lanes.end(), [&](const Lane& lane) {
           return (lane.any_item && spreads(*lane.any_item)) ||
                  std::any_of(lane.by_item.begin(), lane.by_item.end(), [&](auto& own) { return spreads(own.second); });
         });
}

/// Whether goods pay less to be held during or after the operation than before it.
bool saves_holding(const Chain& chain, const Operation& operation) {
  Money before = 0;
  for (const Component& input : chain.inputs(operation)) {
    before += input.quantity.value() * chain.holding_cost(operation.site, input.item);
  }
  return before > chain.holding_cost(operation.to, operation.item) ||
         (before > 0 && operation.lead > 0 && !chain.settings.holding_in_transit);
}

}  // namespace

void keep_to(const Deadline& deadline) {
  if (deadline.passed()) throw Abandoned("Time ran out while the model was being built.");
}

Scope::Scope(const Problem& problem, std::span<const ItemId> open_items, const Deadline& deadline)
    : spreads(any_spreads(*problem.chain)),
      problem_(problem),
      chain_(*problem.chain),
      upward_(upward_order(chain_)),
      items_(chain_.items.size()),
      makers_(chain_.items.size()) {
  for (SiteId site = 0; site < chain_.sites.size(); ++site) {
    is_dead_end_.push_back(chain_.sites[site].customer && chain_.lanes_from(site).empty());
  }
  for (const Operation& make : chain_.production) {
    makers_[make.item].push_back(&make);
    is_dead_end_[make.site] = false;
  }
  add_given();
  add_started();
  find_surplus();
  add_needs(open_items);
  walk_back(deadline);
  find_bounds();
}

int Scope::place_of(SiteId site, ItemId item) const {
  const auto found = index_.find(pair_key(site, item));
  return found == index_.end() ? kNone : found->second;
}

int Scope::add_place(SiteId site, ItemId item) {
  const auto [at, is_new] = index_.try_emplace(pair_key(site, item), places.size());
  if (is_new) places.push_back({site, item, is_dead_end_[site]});
  return at->second;
}

void Scope::add_given() {
  for (const Stock& row : chain_.stock) {
    if (!row.on_hand.is_zero()) given.push_back({add_place(row.site, row.item), 0, row.on_hand.value()});
  }
  for (const Receipt& row : chain_.receipts) {
    given.push_back({add_place(row.site, row.item), chain_.calendar().end_of(row.period), row.quantity.value()});
  }
}

void Scope::add_started() {
  const Calendar& calendar = chain_.calendar();
  std::map<std::tuple<Activity, SiteId, SiteId, ItemId, Minute>, Move> merged;
  for (const Move& move : problem_.started) {
    const auto [at, is_new] = merged.try_emplace({move.activity, move.site, move.to, move.item, move.start}, move);
    if (!is_new) at->second.quantity += move.quantity;
  }
  std::map<std::pair<LaneId, Minute>, double> departures;
  for (const auto& [key, move] : merged) {
    const std::optional<Operation> operation = chain_.operation_of(move);
    if (!operation) throw std::logic_error("a started move is not an operation of the chain");
    const double quantity = move.quantity.value();
    for (const Component& input : chain_.inputs(*operation)) {
      given.push_back({add_place(move.site, input.item), move.start, -input.quantity.value() * quantity});
    }
    const Minute over = over_of(chain_, operation->lead);
    const Minute first = move.start + operation->lead - over;
    const double grain = chain_.settings.whole ? 1 : 1e-6;
    const double share = quantity * (calendar.minutes - over) / calendar.minutes;
    const double early = over == 0 ? quantity : std::floor(share / grain + 1e-5) * grain;
    given.push_back({add_place(move.to, move.item), first, early});
    if (over != 0) given.push_back({add_place(move.to, move.item), first + calendar.minutes, quantity - early});
    const Period ends = calendar.period_of(first) - calendar.period_of(move.start);
    started_cost += operation->unit_cost * quantity;
    started_cost += chain_.carrying_cost(*operation) * (ends * quantity + quantity - early);
    if (operation->lane != kNone && !chain_.lanes[operation->lane].container_size.is_zero()) {
      departures[{operation->lane, move.start}] += operation->load.value() * quantity;
    }
  }
  for (const auto& [departure, size] : departures) {
    const Lane& lane = chain_.lanes[departure.first];
    const double forgiven = chain_.settings.whole ? 1e-9 : 1e-4;
    started_cost += lane.container_cost * std::ceil((size - forgiven) / lane.container_size.value());
  }
}

/// Goods that no need asks for move only to make room or to be held for less. Where neither can happen, the model keeps
/// to what leads to a delivery, which makes it smaller and its bounds tighter.
void Scope::find_surplus() {
  std::vector<bool> gains(items_.size());
  for (const Given& change : given) {
    const Place& place = places[change.place];
    items_[place.item].surplus += std::max(0.0, change.quantity);
    if (chain_.sites[place.site].customer && !place.is_dead_end) gains[place.item] = true;
  }
  bool all_gain = false;
  for (SiteId site = 0; site < chain_.sites.size(); ++site) {
    if (spreads && chain_.sites[site].customer && !is_dead_end_[site]) all_gain = true;  // a late share must move on
  }
  for (const Limit& limit : chain_.limits) {
    if (limit.activity == Activity::store && limit.item == kNone) all_gain = true;
    if (limit.activity == Activity::store && limit.item != kNone) gains[limit.item] = true;
  }
  // NOLINTNEXTLINE(modernize-loop-convert): Clang 14 can't read libstdc++'s reverse view
  for (auto item = upward_.rbegin(); item != upward_.rend(); ++item) {
    const auto saves = [&](const Operation* make) { return saves_holding(chain_, *make); };
    gains[*item] = gains[*item] || all_gain;
    for (LaneId lane = 0; lane < chain_.lanes.size() && !gains[*item]; ++lane) {
      const auto ship = is_dead_end_[chain_.lanes[lane].to] ? std::nullopt : chain_.shipping(lane, *item);
      gains[*item] = ship && saves(&*ship);
    }
    if (!gains[*item] && std::none_of(makers_[*item].begin(), makers_[*item].end(), saves)) continue;
    for (const Component& part : chain_.items[*item].components) gains[part.item] = true;
  }
  const Minute horizon = chain_.calendar().horizon();
  for (const ItemId item : upward_) {
    ItemFacts& facts = items_[item];
    for (const Component& part : chain_.items[item].components) {
      if (items_[part.item].is_restless) facts.waste += std::ceil(items_[part.item].surplus / part.quantity.value());
    }
    facts.surplus += facts.waste;
    facts.is_restless = gains[item] && (facts.surplus > 0 || spreads);
    for (SiteId site = 0; site < chain_.sites.size() && (facts.is_restless || facts.waste > 0); ++site) {
      if (facts.is_restless ? is_dead_end_[site] : !chain_.making(site, item)) continue;
      places[add_place(site, item)].latest = horizon;
    }
  }
}

void Scope::add_needs(std::span<const ItemId> open_items) {
  const auto want = [&](SiteId site, ItemId item, Window window, double quantity) {
    Place& place = places[add_place(site, item)];
    place.latest = std::max(place.latest, chain_.calendar().end_of(window.last));
    place.wanted.resize(chain_.periods() + 1);
    place.wanted[0] += quantity;
    for (Period period = window.first; period <= window.last; ++period) place.wanted[period] += quantity;
  };
  for (const Need& need : problem_.needs) {
    const Order& order = problem_.orders[need.order];
    want(order.site, order.item, need.window, need.quantity.value());
    items_[order.item].later.resize(chain_.periods() + 1);
    items_[order.item].later[need.window.last] += need.quantity.value();
  }
  for (const ItemId item : open_items) {
    for (SiteId site = 0; site < chain_.sites.size(); ++site) want(site, item, {1, chain_.periods()}, 1);
  }
}

void Scope::walk_back(const Deadline& deadline) {
  Reach reach(chain_);
  const Minute horizon = chain_.calendar().horizon();
  const auto add_ways_into = [&](int to) {
    for (const Operation& operation : chain_.operations_into(places[to].site, places[to].item)) {
      std::int64_t earliest = problem_.now + 1;
      const std::vector<Component> inputs = chain_.inputs(operation);
      for (const Component& input : inputs) earliest = std::max(earliest, reach.at(operation.site, input.item).minute);
      if (earliest + operation.lead > horizon) continue;
      const Minute over = over_of(chain_, operation.lead);
      Way way{operation, to, {}, static_cast<Minute>(earliest), 0, operation.lead - over, over};
      for (const Component& input : inputs) {
        way.inputs.push_back({add_place(operation.site, input.item), input.quantity.value()});
      }
      way.limits = chain_.limits_on(operation);
      std::erase_if(way.limits, [](const LimitUse& use) { return use.weight.is_zero(); });
      places[to].ways_in.push_back(static_cast<int>(ways.size()));
      ways.push_back(std::move(way));
    }
  };
  std::deque<int> changed;
  for (int place = 0; place < places.size(); ++place) {
    if (places[place].latest > 0) changed.push_back(place);
  }
  for (std::vector<bool> seen; !changed.empty(); changed.pop_front()) {
    keep_to(deadline);
    const int to = changed.front();
    seen.resize(places.size());
    if (!seen[to]) add_ways_into(to);
    seen[to] = true;
    for (const int index : places[to].ways_in) {
      Way& way = ways[index];
      way.latest = std::min(places[to].latest - way.lead, horizon - way.operation.lead);
      for (const Input& input : way.inputs) {
        if (way.latest < way.earliest || way.latest <= places[input.place].latest) continue;
        places[input.place].latest = way.latest;
        changed.push_back(input.place);
      }
    }
  }
}

void Scope::find_bounds() {
  // A route reaches each place once, so the widest spread into each, multiplied, bounds that of any route.
  const Minute minutes = chain_.calendar().minutes;
  std::vector<double> own(items_.size(), 1);
  for (const Place& place : places) {
    Minute over = 0;
    for (const int way : place.ways_in) over = std::max(over, ways[way].over);
    own[place.item] = std::min(kMostSpread, own[place.item] * std::ceil(1.0 * minutes / (minutes - over)));
  }
  for (ItemFacts& facts : items_) {
    facts.later.resize(chain_.periods() + 1);
    for (Period period = chain_.periods(); period > 0; --period) facts.later[period - 1] += facts.later[period];
  }
  // NOLINTNEXTLINE(modernize-loop-convert): Clang 14 can't read libstdc++'s reverse view
  for (auto item = upward_.rbegin(); item != upward_.rend(); ++item) {
    ItemFacts& facts = items_[*item];
    facts.spread = std::min(kMostSpread, facts.spread * own[*item]);
    for (double& quantity : facts.later) quantity += facts.waste;
    for (const Component& part : chain_.items[*item].components) {
      ItemFacts& below = items_[part.item];
      below.spread = std::max(below.spread, facts.spread);
      const std::size_t left_over = part.quantity.is_whole() ? 0 : makers_[*item].size();  // part of a unit a site
      for (Period period = 0; period <= chain_.periods(); ++period) {
        below.later[period] += std::ceil(part.quantity.value() * facts.later[period]) + left_over;
      }
    }
  }
}

double Scope::most(const Way& way, Period finish) const {
  const Place& to = places[way.to];
  if (to.is_dead_end) return to.wanted[way.over == 0 ? finish : 0];
  const ItemFacts& facts = items_[to.item];
  const bool moves_surplus = facts.is_restless && way.operation.activity == Activity::ship;
  return facts.later[spreads ? 0 : finish] * facts.spread + (moves_surplus ? facts.surplus : 0);
}

}  // namespace troth::plan::exact
