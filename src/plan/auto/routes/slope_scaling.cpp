#include "plan/auto/routes/slope_scaling.hpp"

#include <cmath>
#include <tuple>

#include "plan/auto/shape.hpp"

namespace troth::plan::automatic {
namespace {

constexpr double kUsed = 1e-6;

}  // namespace

SlopeScaling::SlopeScaling(const TimedNetwork& timed) : timed_(timed), chain_(timed.scope.chain) {
  std::map<std::tuple<Charge::Kind, int, Minute>, int> known;
  const auto charge_at = [&](const Charge& charge, Minute when) {
    const auto [at, is_new] = known.try_emplace({charge.kind, charge.series, when}, charges_.size());
    if (is_new) charges_.push_back(charge);
    return at->second;
  };
  for (const Arc* arc : timed.scope.arcs) {
    if (!arc->has_charges) continue;
    const Operation& operation = arc->operation;
    const auto [first, end] = timed.moves_of(*arc);
    for (const SiteId site : choices_opened(timed.scope, operation)) {
      const int charge = charge_at({Charge::site, site, chain_.sites[site].fixed_cost}, 0);
      for (int move = first; move < end; ++move) shares_.push_back({move, charge});
    }
    for (int move = first; move < end && operation.setup_cost > 0; ++move) {
      const Period period = chain_.calendar().period_of(timed.moves[move].start);
      shares_.push_back({move, charge_at({Charge::setup, arc->index, operation.setup_cost}, period)});
    }
    if (!arc->ships() || chain_.lanes[operation.lane].container_size.is_zero()) continue;
    const Lane& lane = chain_.lanes[operation.lane];
    const Charge full{Charge::containers, operation.lane, lane.container_cost,
                      lane.container_cost / lane.container_size.value()};
    for (int move = first; move < end; ++move)
      shares_.push_back({move, charge_at(full, timed.moves[move].start), operation.load.value()});
  }
}

std::vector<Money> SlopeScaling::tolls() const {
  std::vector<Money> tolls(shares_.empty() ? 0 : timed_.moves.size());
  for (const Share& share : shares_) tolls[share.move] += share.weight * charges_[share.charge].toll;
  return tolls;
}

Money SlopeScaling::highest_toll() const {
  Money highest = 0;
  for (const Charge& charge : charges_) highest = std::max(highest, charge.is_closed ? 0 : charge.toll);
  return highest;
}

void SlopeScaling::weigh(const std::vector<LoadedRoute>& loaded) {
  std::vector<double> moved(timed_.moves.size());
  for (const auto [move, units] : units_by_move(loaded)) moved[move] = units;
  for (Charge& charge : charges_) charge.load = 0;
  for (const Share& share : shares_) charges_[share.charge].load += share.weight * moved[share.move];
}

void SlopeScaling::spread() {
  std::map<std::pair<Charge::Kind, int>, double> totals;
  double busiest = 1;
  for (const Charge& charge : charges_)
    busiest = std::max(busiest, totals[{charge.kind, charge.series}] += charge.load);
  for (Charge& charge : charges_) {
    const bool is_used = charge.load > kUsed;
    if (charge.is_closed || (!is_used && !is_first_)) continue;
    if (charge.kind == Charge::site) {
      charge.toll = charge.cost / (is_used ? std::max(1.0, charge.load) : busiest);
    } else if (charge.kind == Charge::setup) {
      // An untried set-up is taken to make two periods' worth, so that it does not look free.
      const double all = totals[{charge.kind, charge.series}];
      charge.toll =
          charge.cost / std::max(1.0, is_used ? charge.load : 2 * (all > kUsed ? all : busiest) / chain_.periods());
    } else if (is_used) {
      const double size = chain_.lanes[charge.series].container_size.value();
      charge.toll =
          charge.cost * std::max(1.0, std::ceil(charge.load / size - kUsed)) / std::max(charge.load, size / 100);
    }
  }
  is_first_ = false;
}

bool SlopeScaling::close_sites(Money toll) {
  bool has_closed = false;
  for (const auto& [kind, most] : chain_.settings.max_open) {
    std::vector<std::pair<double, Charge*>> open;
    for (Charge& charge : charges_) {
      if (charge.kind == Charge::site && !charge.is_closed && chain_.sites[charge.series].kind == kind)
        open.emplace_back(charge.load, &charge);
    }
    std::sort(open.begin(), open.end());
    for (std::ptrdiff_t n = 0; n < (std::ssize(open) - most + 2) / 3; ++n) {
      open[n].second->is_closed = has_closed = true;
      open[n].second->toll = toll;
    }
  }
  return has_closed;
}

void SlopeScaling::forbid_closed_sites(Prices& prices) const {
  for (const Charge& charge : charges_) {
    if (charge.is_closed) prices.close(timed_, charge.series);
  }
}

}  // namespace troth::plan::automatic
