#include "plan/auto/routes/slope_scaling.hpp"

#include <algorithm>
#include <cmath>

#include "model/deadline.hpp"

namespace troth::plan::automatic {
namespace {

constexpr double kUsed = 1e-6;

}  // namespace

SlopeScaling::SlopeScaling(const Timetable& table)
    : table_(table), chain_(table.layout.chain), tolls_(table.capacity.size()), is_closed_(table.gauges.size()) {
  for (std::int32_t id = 0; id < table.gauges.size(); ++id) {
    if (table.gauges[id].kind != Gauge::Kind::container) continue;
    const Lane& lane = chain_.lanes[table.gauges[id].id];
    set_everywhere(tolls_, id, lane.container_cost / lane.container_size.value());
  }
}

double SlopeScaling::total(const std::vector<double>& loads, std::int32_t gauge) const {
  double sum = 0;
  for (Period period = 1; period <= table_.periods; ++period) sum += loads[table_.cell(gauge, period)];
  return sum;
}

void SlopeScaling::set_everywhere(std::vector<Money>& prices, std::int32_t gauge, Money toll) const {
  for (Period period = 1; period <= table_.periods; ++period) prices[table_.cell(gauge, period)] = toll;
}

void SlopeScaling::spread_over(const std::vector<double>& loads) {
  double busiest = 1;
  for (std::int32_t id = 0; id < table_.gauges.size(); ++id) {
    if (table_.gauges[id].kind != Gauge::Kind::limit) busiest = std::max(busiest, total(loads, id));
  }
  for (std::int32_t id = 0; id < table_.gauges.size(); ++id) {
    const Gauge& gauge = table_.gauges[id];
    if (gauge.kind == Gauge::Kind::limit || is_closed_[id]) continue;
    const double all = total(loads, id);
    if (gauge.kind == Gauge::Kind::site) {
      const double units = all > kUsed ? std::max(1.0, all) : busiest;
      if (all > kUsed || is_first_) set_everywhere(tolls_, id, chain_.sites[gauge.id].fixed_cost / units);
      continue;
    }
    for (Period period = 1; period <= table_.periods; ++period) {
      const double load = loads[table_.cell(id, period)];
      Money& toll = tolls_[table_.cell(id, period)];
      if (gauge.kind == Gauge::Kind::setup) {
        // An untried set-up is taken to make two periods' worth, so that it does not look free.
        const double units = load > kUsed ? load : 2 * (all > kUsed ? all : busiest) / table_.periods;
        if (load > kUsed || is_first_) toll = table_.layout.steps[gauge.id].operation.setup_cost / std::max(1.0, units);
      } else if (load > kUsed) {
        const Lane& lane = chain_.lanes[gauge.id];
        const double size = lane.container_size.value();
        toll = lane.container_cost * std::max(1.0, std::ceil(load / size - kUsed)) / std::max(load, size / 100);
      }
    }
  }
  is_first_ = false;
}

bool SlopeScaling::close_sites(const std::vector<double>& loads, Money toll) {
  bool has_closed = false;
  for (const auto& [kind, most] : chain_.settings.max_open) {
    std::vector<std::pair<double, std::int32_t>> open;
    for (std::int32_t id = 0; id < table_.gauges.size(); ++id) {
      const Gauge& gauge = table_.gauges[id];
      if (gauge.kind != Gauge::Kind::site || is_closed_[id] || chain_.sites[gauge.id].kind != kind) continue;
      open.emplace_back(total(loads, id), id);
    }
    std::sort(open.begin(), open.end());
    const auto excess = static_cast<std::ptrdiff_t>(open.size()) - most;
    for (std::ptrdiff_t n = 0; n < (excess + 2) / 3; ++n) {
      is_closed_[open[n].second] = has_closed = true;
      set_everywhere(tolls_, open[n].second, toll);
    }
  }
  return has_closed;
}

void SlopeScaling::forbid_closed_sites(std::vector<Money>& prices) const {
  for (std::int32_t id = 0; id < table_.gauges.size(); ++id) {
    if (is_closed_[id]) set_everywhere(prices, id, kInfinity);
  }
}

}  // namespace troth::plan::automatic
