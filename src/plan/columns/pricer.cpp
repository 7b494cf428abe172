#include "plan/columns/pricer.hpp"

#include <cmath>
#include <utility>

namespace troth::plan {
namespace {

/// Above the solver's own tolerance, so that a route which it has declined is not offered again.
constexpr double kLeastGain = 1e-6;
/// As `Deadline` counts it: for each move and node of a search, and for each source of a new route.
constexpr std::size_t kWorkOfAStep = 5;
constexpr std::size_t kWorkOfASource = 300;

}  // namespace

Pricer::Pricer(const TimedNetwork& of)
    : timed(of), finder(of), penalty(20 * std::max(1.0, finder.dearest_step)), most_kept_(of.scope.chain.items.size()) {
  for (const RouteFinder::Supply& supply : finder.supplies)
    most_kept_[timed.place_of(timed.nodes[supply.node]).item] += supply.quantity;
  for (const ItemId item : timed.scope.items_upward) {
    for (const auto& [part, each] : timed.scope.least_parts(item)) most_kept_[item] += most_kept_[part] / each;
  }
}

void Pricer::add_need(const Order& order, Window window, double quantity) {
  const Place& place = timed.scope.place_of(order);
  // Where arrivals spread, a customer must be able to take the share that comes a period early.
  const std::vector<const Arc*>& arcs = timed.scope.at(place).arcs_in;
  const auto spreads = [](const Arc* arc) { return arc->spread != 0; };
  if (timed.scope.spreads && place.is_customer && window.first > 1 && std::any_of(arcs.begin(), arcs.end(), spreads)) {
    window.first = std::min(window.first + 1, window.last);
  }
  needs.push_back({&order, &place, window, quantity});
  if (weighs_costs) penalty = std::max(penalty, 20 * unmet_cost(timed.scope.chain, order));
}

Duals Pricer::zero_duals() const {
  return {std::vector<Money>(timed.cells.size()), std::vector<Money>(finder.supplies.size()),
          std::vector<Money>(needs.size())};
}

/// After a search at these duals, which price no limit: each family's part of the Lagrangian bound.
std::vector<Money> Pricer::bounds_by_family(const Duals& duals, const Prices& prices) const {
  std::vector<Money> bounds(finder.families.size());
  for (int need = 0; need < needs.size(); ++need) {
    const Money price = best_period(needs[need], [](Period) { return true; }).first;
    bounds[finder.family_of[needs[need].place->item]] += needs[need].quantity * std::min(price, shortfall_cost(need));
  }
  for (std::size_t n = 0; n < duals.supplies.size(); ++n) {
    const ItemId item = timed.place_of(timed.nodes[finder.supplies[n].node]).item;
    bounds[finder.family_of[item]] -= duals.supplies[n] * finder.supplies[n].quantity;
  }
  std::vector<Money> least(most_kept_.size());
  for (const Place* place : timed.scope.places) {
    const Money price = std::min(least[place->item], finder.price_to_keep(*place, prices));
    bounds[finder.family_of[place->item]] +=
        (price - std::exchange(least[place->item], price)) * most_kept_[place->item];
  }
  return bounds;
}

Duals Pricer::first_duals(const Deadline& deadline) {
  Duals best = zero_duals();
  Duals tried = best;
  std::fill(tried.supplies.begin(), tried.supplies.end(), kInfinity);
  if (finder.supplies.empty() || !search(prices_at(tried), deadline)) return best;
  std::vector<Money> to_replace;
  std::vector<Money> to_keep;
  for (int supply = 0; supply < finder.supplies.size(); ++supply) {
    const auto [first, end] = timed.nodes_of(timed.place_of(timed.nodes[finder.supplies[supply].node]));
    Money price = kInfinity;
    for (int node = first; node < end; ++node) price = std::min(price, finder.price_at(node));
    to_replace.push_back(price == kInfinity ? 0 : price);
    to_keep.push_back(finder.staying(supply).value_or(Route()).cost);
  }
  std::vector<Money> highest(finder.families.size(), -kInfinity);
  for (const auto& [replaced, kept] : {std::pair(0.0, 0.0), {0.0, 1.0}, {0.8, 0.0}, {1.0, 0.0}}) {
    for (std::size_t n = 0; n < to_keep.size(); ++n) tried.supplies[n] = replaced * to_replace[n] - kept * to_keep[n];
    const Prices prices = prices_at(tried);
    if (!search(prices, deadline)) break;
    const std::vector<Money> bounds = bounds_by_family(tried, prices);
    for (std::size_t n = 0; n < to_keep.size(); ++n) {
      const int family = finder.family_of[timed.place_of(timed.nodes[finder.supplies[n].node]).item];
      if (bounds[family] > highest[family]) best.supplies[n] = tried.supplies[n];
    }
    for (std::size_t family = 0; family < bounds.size(); ++family)
      highest[family] = std::max(highest[family], bounds[family]);
  }
  return best;
}

Prices Pricer::prices_at(const Duals& duals) const {
  Prices prices{duals.cells, duals.supplies, tolls, cost_weight()};
  timed.sum_later(prices.cells);
  return prices;
}

bool Pricer::may_stay_unmet(int need) const {
  return needs[need].window.may_stay_unmet && needs[need].allows(timed.scope.chain.periods() + 1);
}

Money Pricer::shortfall_cost(int need) const {
  return may_stay_unmet(need) ? unmet_cost(timed.scope.chain, *needs[need].order) : penalty;
}

Money Pricer::cost_of(const Route& route) const {
  Money cost = weighs_costs ? route.cost : 0;
  if (tolls.empty()) return cost;
  for (const Route::Source& source : route.sources)
    cost += source.move == kNone ? 0 : source.units * tolls[source.move];
  return cost;
}

Route Pricer::delivering(int need, Period period) {
  const RouteNeed& own = needs[need];
  return finder.delivering(timed.delivery_node(*own.place, period), need, period, delivery_cost(*own.order, period));
}

bool Pricer::search(const Prices& prices, const Deadline& deadline) {
  for (const RouteFinder::Family& family : finder.families) {
    if (deadline.passed()) return false;
    finder.search(family, prices);
  }
  deadline.spend(kWorkOfAStep * (timed.moves.size() + timed.nodes.size()));
  return true;
}

Money Pricer::worth(const Duals& duals, const Prices& prices) const {
  Money total = 0;
  const auto add = [&](Money part) { total += part + 1e-12 * std::abs(part); };  // rounding must not understate it
  for (std::size_t cell = 0; cell < duals.cells.size(); ++cell) add(duals.cells[cell] * timed.cells[cell].allowance);
  for (std::size_t n = 0; n < duals.supplies.size(); ++n) add(duals.supplies[n] * finder.supplies[n].quantity);
  // Stock that is left after the horizon counts too, where its price is below nothing.
  std::vector<Money> least(most_kept_.size());
  for (const Place* place : timed.scope.places)
    least[place->item] = std::min(least[place->item], finder.price_to_keep(*place, prices));
  for (ItemId item = 0; item < least.size(); ++item) {
    if (least[item] < 0) add(-least[item] * most_kept_[item]);
  }
  return total;
}

std::optional<Money> Pricer::price(const Duals& duals, const Deadline& deadline, const Take& take) {
  const Prices prices = prices_at(duals);
  if (!search(prices, deadline)) return std::nullopt;
  const auto hand_over = [&](Route route) {
    deadline.spend(kWorkOfASource * route.sources.size());
    take(std::move(route));
  };
  Money bound = finder.sunk_cost - worth(duals, prices);
  for (int index = 0; index < needs.size(); ++index) {
    const RouteNeed& need = needs[index];
    if (index % 256 == 255 && deadline.passed()) return std::nullopt;
    if (need.quantity == 0 && !need.is_probed) continue;
    const auto [price, period] = best_period(need, [&](Period when) { return need.allows(when); });
    bound += need.quantity * std::min(price, shortfall_cost(index));
    if (take && price < duals.needs[index] - kLeastGain - 1e-10 * std::abs(duals.needs[index]))
      hand_over(delivering(index, period));
  }
  // Stock that nobody needs may do better elsewhere.
  for (const Place* place : timed.scope.places) {
    if (take && finder.price_to_keep(*place, prices) < -kLeastGain - 1e-12 * penalty) hand_over(finder.keeping(*place));
  }
  return bound;
}

}  // namespace troth::plan
