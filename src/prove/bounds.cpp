#include "prove/bounds.hpp"

#include <cmath>
#include <set>
#include <utility>

#include "model/invariant.hpp"

namespace troth::prove {
namespace {

constexpr std::size_t kMostKeptPrices = 4'000'000;
constexpr std::size_t kMostCuts = 200;
constexpr int kMostRoundings = 60;
/// For each unit of a promise that is not kept: in units of a probe's reward, or of the dearest step.
constexpr double kPenalty = 1000;

double fraction_of(double value) { return value - std::floor(value + 1e-6); }

std::vector<plan::LoadedRoute> staying_routes(const plan::RouteFinder& finder) {
  std::vector<plan::LoadedRoute> routes;
  for (int supply = 0; supply < finder.supplies.size(); ++supply) {
    if (std::optional<plan::Route> route = finder.staying(supply)) routes.push_back({std::move(*route)});
  }
  return routes;
}

}  // namespace

RouteBounds::RouteBounds(const Problem& problem, std::span<const ItemId> items, std::size_t most_moves,
                         const Deadline& deadline)
    : problem_(problem),
      chain_(*problem.chain),
      scope_(problem, deadline, items),
      timed_(scope_, deadline, {most_moves}),
      pricer_(timed_),
      master_(pricer_, staying_routes(pricer_.finder), pricer_.zero_duals()) {
  TROTH_ASSERT(!scope_.spreads);
  weigh_costs(false);
}

void RouteBounds::weigh_costs(bool weighs) {
  pricer_.weighs_costs = weighs;
  pricer_.penalty = kPenalty * (weighs ? 1 + pricer_.finder.dearest_step : 1);
  master_.update_costs();
}

int RouteBounds::row_of(const Order& order, Window window) {
  const Money backlog = order.backlog_cost.value_or(0);
  const Period due = order.early_cost + order.late_cost + backlog > 0 ? order.due : 0;
  const auto [at, is_new] = rows_.try_emplace(
      {scope_.place_of(order).index, window.first, window.last, due, order.early_cost, order.late_cost, backlog}, order,
      pricer_.needs.size());
  if (is_new) {
    pricer_.add_need(at->second.first, {window.first, window.last}, 0);
    master_.set_quantity(at->second.second, 0);
  }
  return at->second.second;
}

void RouteBounds::change(int row, double quantity) {
  master_.set_quantity(row, std::max(0.0, std::round((pricer_.needs[row].quantity + quantity) * 1e6) / 1e6));
}

void RouteBounds::add_claim(const Order& order, Window window, Quantity quantity) {
  claims_.push_back({row_of(order, window), order.id, quantity.value()});
  change(claims_.back().row, quantity.value());
}

void RouteBounds::catch_up() {
  while (claims_.size() < problem_.needs.size()) {
    const Need& need = problem_.needs[claims_.size()];
    add_claim(problem_.orders[need.order], need.window, need.quantity);
  }
  if (master_.loaded().size() > 100 + 2 * (rows_.size() + pricer_.finder.supplies.size())) master_.drop_idle_routes();
}

double RouteBounds::most(const Order& order, Window window, double enough, const Deadline& deadline,
                         Prover::Counts& counts) {
  double most = order.quantity.value();
  if (window.first > window.last || most <= enough) return window.first > window.last ? 0 : most;
  for (auto cut = cuts_.begin(); cut != cuts_.end(); ++cut) {
    most = std::min(most, bound(*cut, order, window));
    if (most > enough) continue;
    cuts_.splice(cuts_.begin(), cuts_, cut);
    ++counts.by_kept_cut;
    return most;
  }
  plan::keep_to(deadline);
  ++counts.by_lp;
  catch_up();
  if (!master_.probe(row_of(order, window), order.quantity.value(), deadline)) {
    plan::keep_to(deadline);
    return most;
  }
  Cut cut = cut_from_duals(deadline);
  const double own = bound(cut, order, window);
  if (own >= order.quantity.value()) return most;
  if (cuts_.size() >= std::min(kMostCuts, 1 + kMostKeptPrices / cut.prices.size())) cuts_.pop_back();
  cuts_.push_front(std::move(cut));
  return std::min(most, own);
}

RouteBounds::Cut RouteBounds::cut_from_duals(const Deadline& deadline) {
  plan::Prices prices = pricer_.prices_at(master_.duals());
  prices.cost_weight = 0;
  if (!pricer_.search(prices, deadline)) throw plan::Abandoned("Time ran out.");
  Cut cut{std::vector<double>(scope_.network.places().size() * chain_.periods()),
          pricer_.worth(master_.duals(), prices)};
  cut.worth += 1e-14 * std::abs(cut.worth);  // covers its rounding, which could lower a bound by a unit
  for (const plan::Place* place : scope_.places) {
    const std::vector<double>& wanted = scope_.at(*place).wanted;
    for (Period period = 1; period < wanted.size(); ++period) {
      cut.prices[place->index * chain_.periods() + period - 1] =
          pricer_.finder.price_at(timed_.delivery_node(*place, period));
    }
  }
  return cut;
}

double RouteBounds::price_of(const Cut& cut, const Order& order, Window window) const {
  const auto first = cut.prices.begin() + std::ptrdiff_t{scope_.place_of(order).index} * chain_.periods();
  return *std::min_element(first + window.first - 1, first + window.last);
}

double RouteBounds::bound(Cut& cut, const Order& order, Window window) const {
  for (; cut.needs_taken < problem_.needs.size(); ++cut.needs_taken) {
    const Need& need = problem_.needs[cut.needs_taken];
    // A promise that rests on a route which comes back to a site has no price; leaving it out only loosens the cut.
    const double price = price_of(cut, problem_.orders[need.order], need.window);
    if (price != kInfinity) cut.worth -= price * need.quantity.value();
  }
  const double price = price_of(cut, order, window);
  if (price < 1e-6) return kInfinity;
  const double most = std::max(0.0, cut.worth) / price;
  return chain_.settings.whole ? std::floor(most + 1e-6) : most;
}

bool RouteBounds::fits(const Deadline& deadline) {
  return master_.optimise(deadline) && master_.infeasibility() < 2e-5;
}

/// From a solution that fits, with at most half of the work that is left. False where it has lost that solution.
bool RouteBounds::lower_cost(const Deadline& deadline) {
  const std::int64_t half = deadline.work_left() / 2;
  const Deadline sooner = deadline.within_work(half);
  weigh_costs(true);
  const bool is_cheapest = fits(sooner);
  deadline.spend(half - sooner.work_left());
  // Rounding is much quicker without costs, and changes few routes.
  if (is_cheapest && !deadline.counts_work()) return true;
  weigh_costs(false);
  return fits(deadline);
}

/// Rounds up one route after another, and lets the rest make room.
bool RouteBounds::make_whole(const Deadline& deadline) {
  const std::vector<plan::LoadedRoute>& loaded = master_.loaded();
  std::map<std::size_t, double> least;
  std::set<std::size_t> declined;
  bool is_whole = false;
  for (int step = 0; step < kMostRoundings; ++step) {
    std::pair<double, std::size_t> nearest{0, 0};
    is_whole = true;
    for (std::size_t route = 0; route < loaded.size(); ++route) {
      const double fraction = fraction_of(loaded[route].units);
      if (fraction < 1e-6 || loaded[route].route.only_stays()) continue;
      is_whole = false;
      if (!declined.contains(route)) nearest = std::max(nearest, {fraction, route});
    }
    const auto [fraction, route] = nearest;
    if (fraction == 0) break;
    const double up = std::ceil(loaded[route].units);
    const double before = std::exchange(least[route], up);
    master_.set_least(route, up);
    if (fits(deadline)) continue;
    declined.insert(route);
    master_.set_least(route, least[route] = before);
    if (!master_.optimise(deadline)) break;
  }
  for (const auto& [route, units] : least) master_.set_least(route, 0);
  return is_whole;
}

std::optional<Plan> RouteBounds::plan_with(std::span<const Promise> promises, const Deadline& deadline) {
  catch_up();
  Problem added{.chain = &chain_};
  for (const Promise& promise : promises) added.add(promise);
  for (const Need& need : added.needs) {
    const Order& order = added.orders[need.order];
    add_claim(order, {std::max(need.window.first, open_window(problem_, order).first), need.window.last},
              need.quantity);
  }
  std::optional<Plan> plan;
  if (fits(deadline) && lower_cost(deadline) && (!chain_.settings.whole || make_whole(deadline))) plan = read_plan();
  weigh_costs(false);
  for (; claims_.size() > problem_.needs.size(); claims_.pop_back())
    change(claims_.back().row, -claims_.back().quantity);
  return plan;
}

/// A row's deliveries go to its claims in turn, the earliest first.
Plan RouteBounds::read_plan() const {
  const auto amount = [&](double value) {
    return chain_.settings.whole ? Quantity::units(std::llround(value)) : Quantity::nearest(value);
  };
  Plan plan{.moves = plan::moves_of(timed_, master_.loaded())};
  for (Move& move : plan.moves) move.quantity = chain_.settings.whole ? amount(move.quantity.value()) : move.quantity;
  std::vector<std::map<Period, double>> delivered(rows_.size());
  for (const auto& [route, units] : master_.loaded()) {
    if (route.need != kNone && units > 1e-9) delivered[route.need][route.period] += units;
  }
  for (const Claim& claim : claims_) {
    std::map<Period, double>& own = delivered[claim.row];
    for (double left = claim.quantity; left > 1e-9 && !own.empty();) {
      const double part = std::min(left, own.begin()->second);
      if (!amount(part).is_zero()) plan.deliveries.push_back({claim.order, own.begin()->first, amount(part)});
      left -= part;
      if ((own.begin()->second -= part) < 1e-9) own.erase(own.begin());
    }
  }
  return plan;
}

}  // namespace troth::prove
