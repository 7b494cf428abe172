#include "prove/pricing.hpp"

#include <algorithm>
#include <tuple>

namespace troth::prove {

using plan::exact::Arc;
using plan::exact::Node;
using plan::exact::Place;
using plan::exact::Way;

Pricing::Pricing(const Chain& chain, const plan::exact::Network& timed) : network(timed) {
  for (const Arc& arc : network.arcs) costs_.push_back(network.unit_cost(arc));
  for (int index = 0; index < network.nodes.size(); ++index) {
    const Node& node = network.nodes[index];
    const Place& place = network.scope.places[node.place];
    const bool is_barred = chain.sites[place.site].customer && node.after > node.first;
    costs_.push_back(is_barred ? kInfinity : chain.holding_cost(place.site, place.item) * (node.after - node.first));
    if (node.given > 0) supplies.push_back(index);
    if (network.is_last(index) && !is_barred) last_nodes.push_back(index);
  }
  const auto item_of = [&](int node) { return network.scope.places[network.nodes[node].place].item; };
  std::stable_sort(last_nodes.begin(), last_nodes.end(), [&](int a, int b) { return item_of(a) < item_of(b); });
  for (const Money cost : costs_) dearest_step = std::max(dearest_step, cost == kInfinity ? 0 : cost);
  add_cells(chain);
  add_steps();
}

void Pricing::add_cells(const Chain& chain) {
  const Calendar& calendar = chain.calendar();
  std::unordered_map<std::uint64_t, int> seen;  // by limit and minute
  const auto add = [&](const LimitUse& use, Minute minute) {
    if (chain.limits[use.limit].by_period[calendar.period_of(minute)] == kUnlimited) return;
    const std::uint64_t key = pair_key(use.limit, network.counted_at(use.limit, minute));
    loads_.push_back({seen.try_emplace(key, seen.size()).first->second, use.weight.value()});
  };
  for (const Arc& arc : network.arcs) {
    first_load_.push_back(static_cast<int>(loads_.size()));
    for (const LimitUse& use : network.scope.ways[arc.way].limits) add(use, arc.start);
  }
  for (const Node& node : network.nodes) {
    first_load_.push_back(static_cast<int>(loads_.size()));
    const Place& place = network.scope.places[node.place];
    if (node.after == node.first) continue;
    for (const LimitUse& use : chain.store_limits(place.site, place.item)) {
      for (Period period = node.first; period < node.after; ++period) add(use, calendar.end_of(period));
    }
  }
  first_load_.push_back(static_cast<int>(loads_.size()));

  std::vector<std::pair<std::uint64_t, int>> sorted(seen.begin(), seen.end());
  std::sort(sorted.begin(), sorted.end());
  std::vector<int> renumbered(sorted.size());
  std::pair<LimitId, Period> current{kNone, 0};
  for (int cell = 0, first = 0; cell < sorted.size(); ++cell) {
    const auto limit = static_cast<LimitId>(sorted[cell].first >> 32U);
    const auto minute = static_cast<Minute>(sorted[cell].first);
    if (current != std::pair(limit, calendar.period_of(minute))) first = cell;
    current = {limit, calendar.period_of(minute)};
    cells.push_back({first, cell + 1, network.allowance(limit, minute)});
    renumbered[sorted[cell].second] = cell;
  }
  for (int cell = static_cast<int>(cells.size()) - 2; cell >= 0; --cell) {
    if (cells[cell].first == cells[cell + 1].first) cells[cell].end = cells[cell + 1].end;
  }
  for (solver::Term& load : loads_) load.index = renumbered[load.index];
}

void Pricing::add_steps() {
  for (int index = 0; index < network.arcs.size(); ++index) {
    const Arc& arc = network.arcs[index];
    const Way& way = network.scope.ways[arc.way];
    const bool is_plain = way.inputs.size() == 1 && way.inputs[0].quantity == 1;
    steps_.push_back({index, is_plain ? network.tails[arc.tails] : kNone, arc.head, way.lead == 0, arc.start});
  }
  for (int node = 0; node < network.nodes.size(); ++node) {
    if (network.is_last(node) || costs_[network.arcs.size() + node] == kInfinity) continue;
    steps_.push_back({kHeld, node, node + 1, false, network.nodes[node].minute});
  }
  // Ways were found from the deliveries backward, so the later ones mostly feed the earlier.
  const auto order = [](const Step& step) { return std::tuple(step.minute, !step.is_instant, -step.arc, step.to); };
  std::sort(steps_.begin(), steps_.end(), [&](const Step& a, const Step& b) { return order(a) < order(b); });
}

std::span<const solver::Term> Pricing::loads_of(int holder) const {
  return {loads_.data() + first_load_[holder], loads_.data() + first_load_[holder + 1]};
}

double Pricing::price_of(int holder) const {
  double price = cost_weight_ * costs_[holder];
  for (const solver::Term& load : loads_of(holder)) price += load.value * load_prices_[load.index];
  return price;
}

bool Pricing::take(const Step& step) {
  if (step.from != kNone && price_[step.from] == kInfinity) return false;
  const int holder = step.arc == kHeld ? static_cast<int>(network.arcs.size()) + step.from : step.arc;
  double price = price_of(holder);
  Money cost = costs_[holder];
  if (step.from != kNone) {
    price += price_[step.from];
    cost += cost_[step.from];
  } else {
    const Arc& arc = network.arcs[step.arc];
    int tail = arc.tails;
    for (const plan::exact::Input& input : network.scope.ways[arc.way].inputs) {
      price += input.quantity * price_[network.tails[tail]];
      cost += input.quantity * cost_[network.tails[tail++]];
    }
  }
  if (price > price_[step.to] || (price == price_[step.to] && cost >= cost_[step.to])) return false;
  price_[step.to] = price;
  cost_[step.to] = cost;
  way_in_[step.to] = step.arc;
  return true;
}

void Pricing::search(const Prices& prices) {
  cost_weight_ = prices.cost_weight;
  load_prices_ = prices.cells;
  for (int cell = static_cast<int>(cells.size()) - 2; cell >= 0; --cell) {
    if (cell + 1 < cells[cell].end) load_prices_[cell] += load_prices_[cell + 1];
  }
  price_.assign(network.nodes.size(), kInfinity);
  cost_.assign(network.nodes.size(), 0);
  way_in_.resize(network.nodes.size());
  for (int supply = 0; supply < supplies.size(); ++supply) {
    price_[supplies[supply]] = prices.supplies[supply];
    way_in_[supplies[supply]] = -2 - supply;
  }
  for (auto step = steps_.begin(); step != steps_.end();) {
    if (!step->is_instant) {
      take(*step++);
      continue;
    }
    // Moves that take no time can feed each other in any order.
    const auto end =
        std::find_if(step, steps_.end(), [&](const Step& s) { return !s.is_instant || s.minute != step->minute; });
    for (bool has_changed = true; has_changed;) {
      has_changed = false;
      for (auto each = step; each != end; ++each) has_changed = take(*each) || has_changed;
    }
    step = end;
  }
}

void Pricing::charge(Route& route, int holder, double units) const {
  route.cost += costs_[holder] * units;
  for (const solver::Term& load : loads_of(holder)) route.cells.push_back({load.index, load.value * units});
}

Route Pricing::route_to(int node) const {
  Route route;
  for (std::vector<solver::Term> open{{node, 1}}; !open.empty();) {
    const auto [at, units] = open.back();
    open.pop_back();
    const int way_in = way_in_[at];
    if (way_in < kHeld) {
      route.supplies.push_back({-2 - way_in, units});
    } else if (way_in == kHeld) {
      charge(route, static_cast<int>(network.arcs.size()) + at - 1, units);
      open.push_back({at - 1, units});
    } else {
      charge(route, way_in, units);
      route.arcs.push_back({way_in, units});
      int tail = network.arcs[way_in].tails;
      for (const plan::exact::Input& input : network.scope.ways[network.arcs[way_in].way].inputs) {
        open.push_back({network.tails[tail++], units * input.quantity});
      }
    }
  }
  return route;
}

Route Pricing::route_to_keep(int node) const {
  Route route = route_to(node);
  charge(route, static_cast<int>(network.arcs.size()) + node, 1);
  return route;
}

std::optional<Route> Pricing::staying(int supply) const {
  Route route{.supplies = {{supply, 1}}};
  for (int node = supplies[supply]; node == supplies[supply] || !network.is_last(node - 1); ++node) {
    charge(route, static_cast<int>(network.arcs.size()) + node, 1);
  }
  return route.cost == kInfinity ? std::nullopt : std::optional(std::move(route));
}

}  // namespace troth::prove
