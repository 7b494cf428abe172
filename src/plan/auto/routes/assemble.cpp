// Turns loaded routes into moves and deliveries.
#include <algorithm>
#include <cmath>

#include "plan/auto/routes/packing.hpp"

namespace troth::plan::automatic {
namespace {

using ByPeriod = std::map<std::pair<Period, std::int32_t>, double>;  // units, by period and leg or need

/// Routes count a spread arrival in its later period. A customer can't hold the share that comes sooner, so it takes
/// delivery of it then.
ByPeriod delivered_on_arrival(const Timetable& table, const ByPeriod& moved, const ByPeriod& delivered) {
  const Layout& layout = table.layout;
  const Minute minutes = layout.chain.calendar().minutes;
  const std::int64_t grain = layout.grain().millionths();
  std::map<std::pair<PlaceId, Period>, double> early;  // by the later period
  for (const auto& [key, units] : moved) {
    const Leg& leg = table.legs[key.second];
    const Step& step = layout.steps[leg.step];
    const Minute over = step.operation.lead % minutes;
    if (over == 0 || layout.places[step.output].may_hold) continue;
    const std::int64_t grains = Quantity::nearest(units).millionths() / grain;
    const auto sooner = static_cast<std::int64_t>(static_cast<__int128>(grains) * (minutes - over) / minutes);
    early[{step.output, key.first + leg.periods}] += Quantity::from_millionths(sooner * grain).value();
  }
  ByPeriod result;
  for (const auto& [key, units] : delivered) {
    const auto [period, need] = key;
    double& left = early[{layout.place_of_need[need], period}];
    const double sooner = period > layout.problem.needs[need].window.first ? std::min(left, units) : 0;
    left -= sooner;
    result[{period - 1, need}] += sooner;
    result[key] += units - sooner;
  }
  return result;
}

}  // namespace

Plan plan_of(const Timetable& table, const std::vector<Loaded>& loaded) {
  const Layout& layout = table.layout;
  ByPeriod moved;
  ByPeriod delivered;
  for (const auto& [route, units] : loaded) {
    for (const Route::Ride& ride : route.rides) moved[{ride.period, ride.leg}] += ride.units * units;
    if (route.need != kNone) delivered[{route.period, route.need}] += units;
  }
  if (table.spreads_arrivals) delivered = delivered_on_arrival(table, moved, delivered);
  Plan plan;
  for (const auto& [key, units] : moved) {
    const Leg& leg = table.legs[key.second];
    const Quantity quantity = Quantity::nearest(units);
    if (quantity.is_zero()) continue;
    plan.moves.push_back(
        layout.steps[leg.step].operation.move(layout.chain.calendar().end_of(key.first) - leg.offset, quantity));
  }
  for (const auto& [key, units] : delivered) {
    const Quantity quantity = Quantity::nearest(units);
    if (quantity.is_zero()) continue;
    plan.deliveries.push_back({layout.problem.orders[layout.problem.needs[key.second].order].id, key.first, quantity});
  }
  return plan;
}

}  // namespace troth::plan::automatic
