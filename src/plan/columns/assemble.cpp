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

std::vector<double> units_by_move(const TimedNetwork& timed, const std::vector<LoadedRoute>& loaded) {
  std::vector<double> moved(timed.moves.size());
  for (const auto& [route, units] : loaded) {
    for (const Route::Source& source : route.sources) {
      if (source.move != kNone) moved[source.move] += source.units * units;
    }
  }
  return moved;
}

std::vector<Move> moves_of(const TimedNetwork& timed, const std::vector<LoadedRoute>& loaded) {
  const std::vector<double> moved = units_by_move(timed, loaded);
  std::vector<Move> moves = timed.scope.problem.started;
  for (std::size_t n = 0; n < moved.size(); ++n) {
    if (moved[n] < 5e-7) continue;
    moves.push_back(timed.moves[n].arc->operation.move(timed.moves[n].start, Quantity::nearest(moved[n])));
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
