#include "plan/columns/route.hpp"

#include <cmath>
#include <numeric>

#include "model/invariant.hpp"

namespace troth::plan {
namespace {

/// The share of a move that comes a period before the rest, and waits for it.
double early_share(const TimedNetwork& timed, const Arc& arc) {
  return arc.spread == 0 ? 0 : 1 - 1.0 * arc.spread / timed.scope.chain.calendar().minutes;
}

/// Calls `visit(cell, weight)` for each limit and resource that counts a unit on the move.
template <class Visit>
void for_each_load(const TimedNetwork& timed, const TimedMove& move, const Visit& visit) {
  const std::span<const int> cells = timed.cells_of(move);
  for (std::size_t n = 0; n < cells.size(); ++n) {
    if (cells[n] != kNone) visit(cells[n], units_of(move.arc->uses[n].weight));
  }
  for (const TimedWork& work : timed.work_of(move)) {
    if (work.least_each > 0) visit(work.cell, work.least_each);
  }
  if (move.arc->spread == 0) return;
  timed.for_each_store(*move.arc->to, timed.nodes[move.head].first, timed.nodes[move.late_head].first,
                       [&](int cell, double weight) { visit(cell, weight * early_share(timed, *move.arc)); });
}

}  // namespace

void Prices::close(const TimedNetwork& timed, SiteId site) {
  tolls.resize(timed.moves.size());
  for (const Arc* arc : timed.scope.arcs) {
    const auto [origin, destination] = timed.scope.network.sites_opened(arc->operation);
    const auto [first, end] = timed.moves_of(*arc);
    if (origin == site || destination == site) std::fill(tolls.begin() + first, tolls.begin() + end, kInfinity);
  }
}

RouteFinder::RouteFinder(const TimedNetwork& of)
    : timed(of),
      sunk_cost(of.scope.started_cost),
      price_(of.nodes.size()),
      way_in_(of.nodes.size()),
      is_traced_(of.nodes.size()) {
  costs_.reserve(timed.moves.size());
  for (const TimedMove& move : timed.moves) {
    const Arc& arc = *move.arc;
    costs_.push_back(timed.scope.network.unit_cost(arc, move.start) +
                     early_share(timed, arc) * (arc.to->holding - arc.carrying));
    dearest_step = std::max(dearest_step, costs_.back());
  }
  for (const Place* place : timed.scope.places)
    dearest_step = std::max(dearest_step, place->holding * timed.scope.chain.periods());
  add_supplies();
  add_families();
}

/// A started move takes the supply that came last before it, which leaves the most for anything earlier.
void RouteFinder::add_supplies() {
  for (const Place& place : timed.scope.network.places()) {
    first_supply_.push_back(static_cast<int>(supplies.size()));
    const auto [first, end] = timed.nodes_of(place);
    for (int node = first; node < end; ++node) {
      double left = timed.nodes[node].given;
      if (left > 0) supplies.push_back({node, left});
      while (left < 0 && supplies.size() > first_supply_.back()) {
        Supply& last = supplies.back();
        const double taken = std::min(-left, last.quantity);
        sunk_cost += taken * place.holding * (timed.nodes[node].first - timed.nodes[last.node].first);
        left += taken;
        if ((last.quantity -= taken) < 1e-9) supplies.pop_back();
      }
    }
  }
  first_supply_.push_back(static_cast<int>(supplies.size()));
}

void RouteFinder::add_families() {
  const Scope& scope = timed.scope;
  std::vector<ItemId> leader(scope.chain.items.size());
  std::iota(leader.begin(), leader.end(), 0);
  const auto find = [&](ItemId item) {
    while (leader[item] != item) item = leader[item] = leader[leader[item]];
    return item;
  };
  for (const Arc* arc : scope.arcs) {
    for (const network::Input& input : arc->inputs) leader[find(input.place->item)] = find(arc->to->item);
  }
  family_of.assign(leader.size(), kNone);
  std::vector<bool> is_placed(scope.network.places().size());
  for (const Place* place : scope.places) {
    int& index = family_of[find(place->item)];
    if (index == kNone) {
      index = static_cast<int>(families.size());
      families.emplace_back();
    }
    Family& family = families[family_of[place->item] = index];
    for (const Arc* arc : scope.at(*place).arcs_in) {
      for (const network::Input& input : arc->inputs) family.has_loop |= !is_placed[input.place->index];
    }
    family.places.push_back(place);
    is_placed[place->index] = true;
  }
}

void RouteFinder::search(const Family& family, const Prices& prices) {
  for (const Place* place : family.places) {
    const auto [first, end] = timed.nodes_of(*place);
    std::fill(price_.begin() + first, price_.begin() + end, kInfinity);
    for (int supply = first_supply_[place->index]; supply < first_supply_[place->index + 1]; ++supply) {
      price_[supplies[supply].node] = prices.supplies[supply];
      way_in_[supplies[supply].node] = kNone;
    }
  }
  // No move has a negative price, so going round a loop never pays, and the passes end.
  for (bool is_first = true, again = true; again; is_first = false) {
    again = is_first;
    for (const Place* place : family.places) {
      bool is_cheaper = is_first;
      for (const Arc* arc : timed.scope.at(*place).arcs_in) is_cheaper |= relax_moves(*arc, prices);
      if (is_cheaper) relax_holding(*place, prices);
      again |= is_cheaper;
    }
    again &= family.has_loop;
  }
}

/// True where a move of the arc is the cheapest way yet to its node.
bool RouteFinder::relax_moves(const Arc& arc, const Prices& prices) {
  const bool is_one_for_one = arc.inputs.size() == 1 && arc.inputs[0].per_unit.is_one();
  const auto [first, end] = timed.moves_of(arc);
  bool is_cheaper = false;
  for (int index = first; index < end; ++index) {
    const TimedMove& move = timed.moves[index];
    const std::span<const int> tails = timed.tails(move);
    Money price = prices.cost_weight * costs_[index];
    if (is_one_for_one) {
      price += price_[tails[0]];
    } else {
      for (std::size_t n = 0; n < tails.size(); ++n) price += arc.inputs[n].per_unit.value() * price_[tails[n]];
    }
    if (price >= price_[move.late_head]) continue;
    if (!prices.tolls.empty()) price += prices.tolls[index];
    for_each_load(timed, move, [&](int cell, double weight) { price += weight * prices.cells[cell]; });
    if (price >= price_[move.late_head]) continue;
    price_[move.late_head] = price;
    way_in_[move.late_head] = index;
    is_cheaper = true;
  }
  return is_cheaper;
}

Money RouteFinder::price_to_hold(const Place& place, const StockNode& node, const Prices& prices) const {
  if (node.after == node.first) return 0;
  if (place.is_customer) return kInfinity;
  Money price = prices.cost_weight * place.holding * (node.after - node.first);
  timed.for_each_store(place, node.first, node.after,
                       [&](int cell, double weight) { price += weight * prices.cells[cell]; });
  return price;
}

void RouteFinder::relax_holding(const Place& place, const Prices& prices) {
  const auto [first, end] = timed.nodes_of(place);
  for (int node = first + 1; node < end; ++node) {
    const Money price = price_[node - 1] + price_to_hold(place, timed.nodes[node - 1], prices);
    if (price >= price_[node]) continue;
    price_[node] = price;
    way_in_[node] = kHeld;
  }
}

Money RouteFinder::price_to_keep(const Place& place, const Prices& prices) const {
  const auto [first, end] = timed.nodes_of(place);
  return first == end ? kInfinity : price_[end - 1] + price_to_hold(place, timed.nodes[end - 1], prices);
}

/// Lists each source once, after all that feed it.
void RouteFinder::trace(int node, std::vector<Route::Source>& sources) {
  while (way_in_[node] == kHeld) --node;
  if (is_traced_[node]) return;
  is_traced_[node] = true;
  if (way_in_[node] != kNone) {
    for (const int tail : timed.tails(timed.moves[way_in_[node]])) trace(tail, sources);
  }
  sources.push_back({node, way_in_[node]});
}

Route RouteFinder::traced(Route route) {
  TROTH_ASSERT(price_[route.end] != kInfinity);
  trace(route.end, route.sources);
  for (const Route::Source& source : route.sources) is_traced_[source.node] = false;
  std::reverse(route.sources.begin(), route.sources.end());
  work_out(route, 0);
  return route;
}

Route RouteFinder::delivering(int node, int need, Period period, Money delivery_cost) {
  return traced({node, need, period, delivery_cost});
}

Route RouteFinder::keeping(const Place& place) { return traced({timed.nodes_of(place).end - 1}); }

std::optional<Route> RouteFinder::staying(int supply) const {
  const int node = supplies[supply].node;
  if (timed.place_of(timed.nodes[node]).is_customer) return std::nullopt;
  Route route{.end = node, .sources = {{node}}};
  work_out(route, 0);
  return route;
}

Route RouteFinder::in_whole_units(Route route, double units) const {
  work_out(route, units);
  return route;
}

/// Charges for units that stay from a node into the period `until`.
void RouteFinder::hold(Route& route, int from, Period until, double units) const {
  const StockNode& node = timed.nodes[from];
  if (until == node.first) return;
  const Place& place = timed.place_of(node);
  route.cost += units * place.holding * (until - node.first);
  timed.for_each_store(place, node.first, until, [&](int cell, double weight) {
    route.cells.push_back({cell, weight * units});
  });
}

/// Passes the unit's needs down from source to source, and sums cost and loads. With a `lot` above 0, each move is
/// rounded up for that many units.
void RouteFinder::work_out(Route& route, double lot) const {
  const Period never = timed.scope.chain.periods() + 1;
  route.cost = route.delivery_cost;
  route.cells.clear();
  route.supplies.clear();
  std::vector<Route::Source*> by_node;
  by_node.reserve(route.sources.size());
  for (Route::Source& source : route.sources) by_node.emplace_back(&source)->units = 0;
  std::sort(by_node.begin(), by_node.end(), [](auto* a, auto* b) { return a->node < b->node; });
  // Goods that are taken at a node have waited since the route's last source at that place.
  const auto take = [&](int node, Period period, double units) {
    Route::Source& source =
        **(std::partition_point(by_node.begin(), by_node.end(), [&](auto* own) { return own->node <= node; }) - 1);
    source.units += units;
    hold(route, source.node, period, units);
  };
  take(route.end, route.need == kNone ? never : timed.nodes[route.end].first, 1);
  for (Route::Source& source : route.sources) {
    TROTH_ASSERT(source.units > 0);
    if (source.move == kNone) {
      const auto supply = std::partition_point(supplies.begin(), supplies.end(),
                                               [&](const Supply& own) { return own.node < source.node; });
      route.supplies.push_back({static_cast<int>(supply - supplies.begin()), source.units});
      continue;
    }
    if (const double whole = lot > 0 ? std::ceil(source.units * lot - 1e-9) / lot : 0; whole > source.units + 1e-12) {
      hold(route, source.node, never, whole - source.units);
      source.units = whole;
    }
    const TimedMove& move = timed.moves[source.move];
    route.cost += source.units * costs_[source.move];
    for_each_load(timed, move, [&](int cell, double weight) { route.cells.push_back({cell, weight * source.units}); });
    const std::span<const int> tails = timed.tails(move);
    for (std::size_t n = 0; n < tails.size(); ++n) {
      take(tails[n], timed.nodes[tails[n]].first, source.units * move.arc->inputs[n].per_unit.value());
    }
  }
}

}  // namespace troth::plan
