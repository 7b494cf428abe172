// Turns loaded routes into loads, moves and deliveries.
#include "plan/columns/route.hpp"

namespace troth::plan {
namespace {

using DeliveredUnits = std::map<std::pair<Period, int>, double>;  // by period and need

/// Routes count a spread arrival in its later period. A customer can't hold the share that comes sooner, so it takes
/// delivery of it then.
DeliveredUnits delivered_on_arrival(const Scope& scope, const std::vector<Move>& moves,
                                    const DeliveredUnits& delivered) {
  const Chain& chain = scope.chain;
  std::map<std::pair<std::uint64_t, Period>, double> early;  // by site and item, and the later period
  for (const Move& move : moves) {
    if (move.start <= scope.problem.now || !chain.sites[move.to].customer) continue;
    const auto [first, rest] =
        network::arrivals_of(chain, chain.operation_of(move).value(), move.start, move.quantity.millionths());
    if (first.minute != rest.minute)
      early[{pair_key(move.to, move.item), chain.calendar().period_of(rest.minute)}] += units_of(first.amount);
  }
  DeliveredUnits result;
  for (const auto& [key, units] : delivered) {
    const auto [period, index] = key;
    const Need& need = scope.problem.needs[index];
    const Order& order = scope.problem.orders[need.order];
    double& left = early[{pair_key(order.site, order.item), period}];
    const double sooner = period > need.window.first ? std::min(left, units) : 0;
    left -= sooner;
    result[{period - 1, index}] += sooner;
    result[key] += units - sooner;
  }
  return result;
}

}  // namespace

std::vector<double> loads_of(const TimedNetwork& timed, const std::vector<LoadedRoute>& loaded) {
  std::vector<double> loads(timed.cells.size());
  for (const auto& [route, units] : loaded) {
    if (units == 0) continue;
    for (const solver::Term& load : route.cells) loads[load.index] += load.value * units;
  }
  timed.accrue(loads);
  return loads;
}

std::vector<solver::Term> units_by_move(const std::vector<LoadedRoute>& loaded) {
  std::vector<solver::Term> parts;
  for (const auto& [route, units] : loaded) {
    for (const Route::Source& source : route.sources) {
      if (source.move != kNone && units > 0) parts.push_back({source.move, source.units * units});
    }
  }
  std::stable_sort(parts.begin(), parts.end(), [](const auto& a, const auto& b) { return a.index < b.index; });
  std::vector<solver::Term> sums;
  for (const solver::Term& part : parts) {
    if (sums.empty() || sums.back().index != part.index) sums.push_back({part.index});
    sums.back().value += part.value;
  }
  return sums;
}

std::vector<Move> moves_of(const TimedNetwork& timed, const std::vector<LoadedRoute>& loaded) {
  std::vector<Move> moves = timed.scope.problem.started;
  for (const auto [index, units] : units_by_move(loaded)) {
    const TimedMove& move = timed.moves[index];
    if (units >= 5e-7) moves.push_back(move.arc->operation.move(move.start, Quantity::nearest(units)));
  }
  std::stable_sort(moves.begin(), moves.end(), [](const Move& a, const Move& b) { return a.start < b.start; });
  return moves;
}

Plan plan_of(const TimedNetwork& timed, const std::vector<LoadedRoute>& loaded) {
  const Problem& problem = timed.scope.problem;
  Plan plan{.moves = moves_of(timed, loaded)};
  DeliveredUnits delivered;
  for (const auto& [route, units] : loaded) {
    if (route.need != kNone && units > 0) delivered[{route.period, route.need}] += units;
  }
  if (timed.scope.spreads) delivered = delivered_on_arrival(timed.scope, plan.moves, delivered);
  for (const auto& [key, units] : delivered) {
    const Quantity quantity = Quantity::nearest(units);
    if (!quantity.is_zero())
      plan.deliveries.push_back({problem.orders[problem.needs[key.second].order].id, key.first, quantity});
  }
  return plan;
}

}  // namespace troth::plan
