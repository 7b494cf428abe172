#include "plan/timed/scope.hpp"

#include <cmath>
#include <numeric>
#include <tuple>

#include "model/invariant.hpp"

namespace troth::plan {
namespace {

bool any_spreads(const Chain& chain) {
  const auto spreads = [&](const auto& terms) { return network::spread_of(chain, {.lead = terms.lead}) != 0; };
  return std::any_of(chain.production.begin(), chain.production.end(), spreads) ||
         std::any_of(chain.lanes.begin(), chain.lanes.end(), [&](const Lane& lane) {
           return (lane.any_item && spreads(*lane.any_item)) ||
                  std::any_of(lane.by_item.begin(), lane.by_item.end(), [&](auto& own) { return spreads(own.second); });
         });
}

/// Where goods can only be taken, all that matters is the least stock from each minute on, which rises in a few steps.
/// The holding that this leaves out is the same in every plan.
void keep_what_is_free(std::vector<network::Arrival>& given) {
  std::sort(given.begin(), given.end(), [](const network::Arrival& a, const network::Arrival& b) {
    return std::pair(a.minute, -a.amount) < std::pair(b.minute, -b.amount);
  });
  std::vector<network::Arrival> levels;  // rising
  Amount level = 0;
  for (const network::Arrival& change : given) {
    level += change.amount;
    Minute since = change.minute;
    for (; !levels.empty() && levels.back().amount >= level; levels.pop_back()) since = levels.back().minute;
    if (level > 0) levels.push_back({since, level});
  }
  for (std::size_t n = levels.size(); n-- > 1;) levels[n].amount -= levels[n - 1].amount;
  given = std::move(levels);
}

}  // namespace

void keep_to(const Deadline& deadline) {
  if (deadline.passed()) throw Abandoned("Time ran out while the model was being built.");
}

Scope::Scope(const Problem& asked, const Deadline& deadline, std::span<const ItemId> open_items, const Part* only)
    : problem(asked),
      part(only),
      chain(*asked.chain),
      network(chain),
      items_upward(chain.items.size()),
      spreads(any_spreads(chain)),
      stock_is_whole(chain.settings.whole),
      taken_(chain),
      by_item_(chain.items.size()),
      makers_(chain.items.size()) {
  std::iota(items_upward.begin(), items_upward.end(), 0);
  std::stable_sort(items_upward.begin(), items_upward.end(),
                   [&](ItemId a, ItemId b) { return network.level(a) > network.level(b); });
  for (SiteId site = 0; site < chain.sites.size(); ++site) {
    is_dead_end_.push_back(chain.sites[site].customer && chain.lanes_from(site).empty());
  }
  for (const Operation& make : chain.production) {
    makers_[make.item].push_back(&make);
    is_dead_end_[make.site] = false;
  }
  for (const network::Given& given : network::given_by(chain)) give(given.site, given.item, given.arrival);
  add_started();
  add_safety_stock();
  find_overshoot();
  find_surplus(deadline);
  add_needs(open_items);
  add_part();
  walk_back(deadline);
  for (const Move& move : part != nullptr ? part->moves : std::span<const Move>()) {
    if (const Arc* arc = network.arc_of(move)) by_arc_[arc->index].now_moved += move.quantity.value();
  }
  order_places();
  find_bounds();
}

const Place& Scope::place_of(const Order& order) const {
  const Place& place = network.place(order.site, order.item);
  TROTH_ASSERT(place.index < by_place_.size() && !at(place).wanted.empty());
  return place;
}

PlaceScope& Scope::include(SiteId site, ItemId item) {
  const Place& place = network.place(site, item);
  by_place_.resize(network.places().size());
  by_place_[place.index].is_dead_end = is_dead_end_[site];
  return by_place_[place.index];
}

void Scope::give(SiteId site, ItemId item, network::Arrival change) {
  if (change.amount == 0 || (part != nullptr && part->items[item] == Part::Role::left_out)) return;
  PlaceScope& place = include(site, item);
  place.given.push_back(change);
  if (change.amount < 0 && change.minute > problem.now) {  // a firm move needs its inputs as an order would
    place.latest = std::max(place.latest, change.minute);
    by_item_[item].later.resize(chain.periods() + 1);
    by_item_[item].later[chain.calendar().period_of(change.minute)] -= units_of(change.amount);
  }
  stock_is_whole = stock_is_whole && change.amount % network::kUnit == 0;
  by_item_[item].surplus += std::max(0.0, units_of(change.amount));
}

void Scope::add_started() {
  const Calendar& calendar = chain.calendar();
  std::map<std::tuple<Activity, SiteId, SiteId, ItemId, Minute, OperationId>, Move> merged;
  for (const Move& move : problem.started) {
    const auto [at, is_new] =
        merged.try_emplace({move.activity, move.site, move.to, move.item, move.start, move.operation}, move);
    if (!is_new) at->second.quantity += move.quantity;
  }
  std::map<std::pair<LaneId, Minute>, double> departures;
  for (const auto& [key, move] : merged) {
    const std::optional<Operation> operation = chain.operation_of(move);
    if (!operation) throw std::logic_error("a started move is not an operation of the chain");
    const Amount amount = move.quantity.millionths();
    if (part == nullptr) taken_.add(move);
    if (move.start > problem.now) firm_.emplace(operation->id, move.item, move.start);
    for (const network::Usage& input : network::inputs_of(chain, *operation)) {
      give(move.site, input.item, {move.start, -input.per_unit.times(amount)});
    }
    for (const network::Arrival& share : network::arrivals_of(chain, *operation, move.start, amount)) {
      give(move.to, move.item, share);
      const Period ends = calendar.period_of(share.minute) - calendar.period_of(move.start);
      started_cost +=
          (operation->unit_cost + network::carrying_cost(chain, *operation) * ends) * units_of(share.amount);
    }
    if (operation->lane != kNone && !chain.lanes[operation->lane].container_size.is_zero()) {
      departures[{operation->lane, move.start}] += operation->load.value() * units_of(amount);
    }
  }
  for (const auto& [departure, size] : departures) {
    const Lane& lane = chain.lanes[departure.first];
    const double forgiven = chain.settings.whole ? 1e-9 : 1e-4;
    started_cost += lane.container_cost * std::ceil((size - forgiven) / lane.container_size.value());
  }
}

/// What is on hand goes at once, and comes back for its need to take.
void Scope::add_safety_stock() {
  const Calendar& calendar = chain.calendar();
  for (const SafetyStock& kept : problem.safety_stock) {
    const Place& place = network.place(kept.site, kept.item);
    const Period first = kept.lines[0].period;
    give(kept.site, kept.item, {problem.now, -kept.on_hand.millionths()});
    give(kept.site, kept.item, {network.delivery_minute(place, first), kept.on_hand.millionths()});
    started_cost += place.holding * kept.on_hand.value() * (first - std::max(1, calendar.period_of(problem.now)));
    for (const Line& line : kept.lines) {
      started_cost += place.holding * line.quantity.value() * (calendar.periods + 1 - line.period);
      taken_.add_stock(kept.site, kept.item, line.period, line.quantity.millionths());
    }
  }
}

std::map<ItemId, double> Scope::least_parts(ItemId item) const {
  std::map<ItemId, double> parts;
  for (const Operation* make : makers_[item]) {
    for (const network::Usage& input : network::inputs_of(chain, *make)) {
      double& least = parts.try_emplace(input.item, kInfinity).first->second;
      least = std::min(least, input.per_unit.value());
    }
  }
  return parts;
}

void Scope::add_needs(std::span<const ItemId> open_items) {
  const auto want = [&](SiteId site, ItemId item, Window window, double quantity) {
    PlaceScope& place = include(site, item);
    place.latest = std::max(place.latest, chain.calendar().end_of(window.last));
    place.wanted.resize(chain.periods() + 1);
    place.wanted[0] += quantity;
    for (Period period = window.first; period <= window.last; ++period)
      place.wanted[period] += chain.closing(site, period) ? quantity : 0;
  };
  for (int index = 0; index < problem.needs.size(); ++index) {
    const Need& need = problem.needs[index];
    const Order& order = problem.orders[need.order];
    include(order.site, order.item).needs.push_back(index);
    want(order.site, order.item, need.window, need.quantity.value());
    by_item_[order.item].later.resize(chain.periods() + 1);
    by_item_[order.item].later[need.window.last] += need.quantity.value();
  }
  for (const ItemId item : open_items) {
    for (SiteId site = 0; site < chain.sites.size(); ++site) want(site, item, {1, chain.periods()}, 1);
  }
}

void Scope::add_part() {
  if (part == nullptr) return;
  for (const Place& place : network.places()) {
    if (!plans(place.item) && place.stores.empty() && !place.is_customer)
      keep_what_is_free(by_place_[place.index].given);
  }
  for (const Move& move : part->moves) {
    const Minute finish = network::arrivals_of(chain, chain.operation_of(move).value(), move.start, 0)[0].minute;
    PlaceScope& place = include(move.to, move.item);
    place.latest = std::max(place.latest, finish);
  }
}

bool Scope::supplies_started_moves() const {
  return std::any_of(arcs.begin(), arcs.end(), [&](const Arc* arc) {
    const std::vector<network::Arrival>& given = at(*arc->to).given;
    const std::int64_t soonest = range(*arc).earliest + network.least_lead(*arc);
    return std::any_of(given.begin(), given.end(),
                       [&](const network::Arrival& change) { return change.amount < 0 && change.minute >= soonest; });
  });
}

void Scope::add_arcs_into(const Place& place) {
  const std::span<const Arc> into = network.arcs_into(place);
  by_place_.resize(network.places().size());
  for (const Arc& arc : into) {
    TROTH_ASSERT(arc.index == by_arc_.size());  // only this walk builds arcs, and it sees each once
    const Minute frozen = problem.has_frozen_zones ? chain.frozen_at(arc.operation.site) : 0;
    by_arc_.push_back({std::max({problem.now + frozen + 1, arc.earliest, part != nullptr ? part->first : 1}), 0});
    arcs.push_back(&arc);
  }
}

/// From each place that is of use, back along its arcs: their inputs are of use until the last start that is.
void Scope::walk_back(const Deadline& deadline) {
  const Calendar& calendar = chain.calendar();
  std::deque<const Place*> changed;
  for (const Place& place : network.places()) {
    if (at(place).latest > 0) changed.push_back(&place);
  }
  std::vector<Minute> walked;  // by place: the `latest` that its arcs have been given
  for (; !changed.empty(); changed.pop_front()) {
    const Place& to = *changed.front();
    walked.resize(by_place_.size(), -1);
    if (walked[to.index] == at(to).latest || !plans(to.item)) continue;
    keep_to(deadline);
    if (walked[to.index] < 0) add_arcs_into(to);
    const Minute needed = walked[to.index] = at(to).latest;
    for (const Arc& arc : network.arcs_into(to)) {
      // Where arrivals spread, it is enough that the early share comes in time.
      const Minute by = std::min(calendar.horizon(), needed + (arc.spread == 0 ? 0 : calendar.minutes));
      StartRange& starts = by_arc_[arc.index];
      starts.latest = network.latest_start(arc, by);
      if (part != nullptr && starts.latest > part->last) starts.latest = network.last_start(arc, part->last);
      for (const network::Input& input : arc.inputs) {
        if (starts.latest < starts.earliest || starts.latest <= at(*input.place).latest) continue;
        by_place_[input.place->index].latest = starts.latest;
        changed.push_back(input.place);
      }
    }
  }
  std::erase_if(arcs, [&](const Arc* arc) { return range(*arc).latest < range(*arc).earliest; });
  for (const Arc* arc : arcs) {
    by_place_[arc->to->index].arcs_in.push_back(arc);
    for (const network::Input& input : arc->inputs) stock_is_whole = stock_is_whole && input.per_unit.is_whole();
  }
}

void Scope::order_places() {
  std::vector<bool> is_seen(by_place_.size());
  const auto visit = [&](const auto& self, const Place& place) -> void {
    if (is_seen[place.index]) return;
    is_seen[place.index] = true;
    for (const Arc* arc : at(place).arcs_in) {
      for (const network::Input& input : arc->inputs) self(self, *input.place);
    }
    places.push_back(&place);
  };
  for (const Place& place : network.places()) {
    if (at(place).latest > 0 || !at(place).given.empty()) visit(visit, place);
  }
}

}  // namespace troth::plan
