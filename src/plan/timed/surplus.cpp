// How much of each item a least-cost plan may move: what the needs take, and what there is to spare.
#include <cmath>

#include "plan/timed/scope.hpp"

namespace troth::plan {
namespace {

/// Under `proportional` a move may be larger than its need, for the sake of its early share. Beyond this factor it is
/// taken for making that feeds no delivery.
constexpr double kMostSpread = 1000;

/// Whether goods pay less to be held during or after the operation than before it.
bool saves_holding(const Chain& chain, const Operation& operation) {
  Money before = 0;
  for (const network::Usage& input : network::inputs_of(chain, operation)) {
    before += input.per_unit.value() * chain.holding_cost(operation.site, input.item);
  }
  return before > chain.holding_cost(operation.to, operation.item) ||
         (before > 0 && (network::is_timed(chain, operation) || network::periods_taken(chain, operation) > 0) &&
          !chain.settings.holding_in_transit);
}

}  // namespace

/// Goods that no need asks for move only to make room, to leave a customer, or to be held for less.
std::vector<bool> Scope::items_worth_moving(const Deadline& deadline) const {
  std::vector<bool> gains(chain.items.size());
  for (const Place& place : network.places()) {
    if (place.is_customer && !at(place).is_dead_end && !at(place).given.empty()) gains[place.item] = true;
  }
  bool all_gain = false;
  for (SiteId site = 0; site < chain.sites.size(); ++site) {
    if (spreads && chain.sites[site].customer && !is_dead_end_[site]) all_gain = true;  // a late share must move on
  }
  for (const Limit& limit : chain.limits) {
    if (limit.activity == Activity::store && limit.item == kNone) all_gain = true;
    if (limit.activity == Activity::store && limit.item != kNone) gains[limit.item] = true;
  }
  // NOLINTNEXTLINE(modernize-loop-convert): Clang 14 can't read libstdc++'s reverse view
  for (auto item = items_upward.rbegin(); item != items_upward.rend(); ++item) {
    keep_to(deadline);
    if (!plans(*item)) continue;
    const auto saves = [&](const Operation* make) { return saves_holding(chain, *make); };
    gains[*item] = gains[*item] || all_gain;
    for (LaneId lane = 0; lane < chain.lanes.size() && !gains[*item]; ++lane) {
      const auto ship = is_dead_end_[chain.lanes[lane].to] ? std::nullopt : chain.shipping(lane, *item);
      gains[*item] = ship && saves(&*ship);
    }
    if (!gains[*item] && std::none_of(makers_[*item].begin(), makers_[*item].end(), saves)) continue;
    for (const Component& component : chain.parts_of(*item)) gains[component.item] = true;
  }
  return gains;
}

void Scope::find_overshoot() {
  const auto add = [&](const std::optional<Operation>& operation) {
    if (!operation || !plans(operation->item) || !operation->terms().has_lot_rule() || is_dead_end_[operation->to])
      return;
    const network::LotRule rule = network::lot_rule_of(chain, *operation);
    by_item_[operation->item].overshoot += units_of(rule.least);
  };
  for (const Operation& make : chain.production) add(make);
  for (LaneId id = 0; id < chain.lanes.size(); ++id) {
    const Lane& lane = chain.lanes[id];
    if (lane.any_item && terms_of(lane.any_item->shared_terms).has_lot_rule()) {
      for (ItemId item = 0; item < chain.items.size(); ++item) add(chain.shipping(id, item));
    } else {
      for (const auto& [item, terms] : lane.by_item) add(terms.shared_terms ? chain.shipping(id, item) : std::nullopt);
    }
  }
}

/// Where moving a surplus can't pay, the scope keeps to what leads to a delivery, which makes it smaller and its bounds
/// tighter. Where it can, every place that could take the surplus is of use until the horizon's end.
void Scope::find_surplus(const Deadline& deadline) {
  const std::vector<bool> gains = items_worth_moving(deadline);
  for (const ItemId item : items_upward) {
    keep_to(deadline);
    ItemBounds& own = by_item_[item];
    if (!plans(item)) continue;
    for (const auto& [component, each] : least_parts(item)) {
      if (by_item_[component].moves_surplus) own.waste += std::ceil(by_item_[component].surplus / each);
    }
    own.surplus += own.waste + own.overshoot;
    own.moves_surplus = gains[item] && (own.surplus > 0 || spreads);
    for (SiteId site = 0; site < chain.sites.size() && (own.moves_surplus || own.waste > 0); ++site) {
      if (own.moves_surplus ? is_dead_end_[site] : chain.recipes(site, item).empty()) continue;
      include(site, item).latest = chain.calendar().horizon();
    }
  }
}

void Scope::find_bounds() {
  // A route reaches each place once, so the widest spread into each, multiplied, bounds that of any route.
  const Minute minutes = chain.calendar().minutes;
  std::vector<double> widest(by_item_.size(), 1);
  for (const Place* place : places) {
    Minute spread = 0;
    for (const Arc* arc : at(*place).arcs_in) spread = std::max(spread, arc->spread);
    widest[place->item] = std::min(kMostSpread, widest[place->item] * std::ceil(1.0 * minutes / (minutes - spread)));
  }
  for (ItemBounds& own : by_item_) {
    own.later.resize(chain.periods() + 1);
    for (Period period = chain.periods(); period > 0; --period) own.later[period - 1] += own.later[period];
  }
  // NOLINTNEXTLINE(modernize-loop-convert): Clang 14 can't read libstdc++'s reverse view
  for (auto item = items_upward.rbegin(); item != items_upward.rend(); ++item) {
    ItemBounds& own = by_item_[*item];
    own.spread = std::min(kMostSpread, own.spread * widest[*item]);
    for (double& quantity : own.later) quantity += own.waste + own.overshoot;
    for (const Component& component : chain.parts_of(*item)) {
      ItemBounds& below = by_item_[component.item];
      below.spread = std::max(below.spread, own.spread);
      // Part of a unit may be left at each site.
      const std::size_t left_over = component.quantity.is_whole() ? 0 : makers_[*item].size();
      for (Period period = 0; period <= chain.periods(); ++period) {
        below.later[period] += std::ceil(component.quantity.value() * own.later[period]) + left_over;
      }
    }
  }
}

double Scope::most(const Arc& arc, Period finish) const {
  const PlaceScope& to = at(*arc.to);
  if (to.is_dead_end && to.wanted.empty()) return 0;
  if (to.is_dead_end) return to.wanted[arc.spread == 0 ? finish : 0];
  const ItemBounds& own = by_item_[arc.to->item];
  const double needed = own.later[spreads ? 0 : finish] * own.spread;
  return std::max(range(arc).now_moved, needed + (own.moves_surplus && arc.ships() ? own.surplus : 0));
}

}  // namespace troth::plan
