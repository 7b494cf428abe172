#include "report/resource_load.hpp"

#include <set>

#include "network/rules.hpp"

namespace troth::report {

std::vector<ResourceLoad> resource_loads_of(const Chain& chain, std::span<const Move> moves) {
  std::vector<ResourceLoad> loads;
  for (const Resource& resource : chain.resources) {
    ResourceLoad& load = loads.emplace_back(ResourceLoad{&resource});
    const Resource as_written{.count = resource.count, .calendar = resource.calendar};
    const Hours& hours = chain.hours_at(resource.site);
    for (const Shift& shift : hours.shifts().first(hours.shifts_by(chain.calendar().horizon()))) {
      load.shifts.push_back({shift, network::minutes_given(chain, as_written, shift)});
      load.given += load.shifts.back().given;
    }
  }
  std::set<std::pair<OperationId, Minute>> set_up;  // a plan may list one move in parts
  for (const Move& move : loads.empty() ? std::span<const Move>() : moves) {
    if (move.activity != Activity::make || move.quantity.is_zero()) continue;
    const Operation make = chain.operation_of(move).value();
    const bool is_first = set_up.emplace(make.id, move.start).second;
    for (const network::ShiftWork& work : network::work_of(chain, make, move.start)) {
      const double minutes = work.each * move.quantity.value() + (is_first ? work.setup : 0);
      loads[work.resource].shifts.at(work.shift).used += minutes;
      loads[work.resource].used += minutes;
    }
  }
  const auto share = [](const ResourceLoad& load) { return ShiftLoad{{}, load.given, load.used}.share(); };
  std::stable_sort(loads.begin(), loads.end(), [&](const auto& a, const auto& b) { return share(a) > share(b); });
  return loads;
}

}  // namespace troth::report
