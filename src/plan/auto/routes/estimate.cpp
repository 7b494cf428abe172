// The primal-dual hybrid gradient method with diagonal steps, reflected and anchored as by
// Halpern, and restarted at each search for routes. Needs are met exactly, by projection; limits and supplies by price.
#include "plan/auto/routes/estimate.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace troth::plan::automatic {
namespace {

class Estimator {
 public:
  Estimator(Pricer& pricer, Duals duals)
      : timed_(pricer.timed),
        pricer_(pricer),
        needs_(pricer.needs),
        cells_(timed_.cells.size()),
        pool_(needs_.size() + 1),
        duals_(std::move(duals)) {
    for (const CapacityCell& cell : timed_.cells) {
      limit_.push_back(cell.allowance);
      // The cells of one make limit and period say nearly the same, so they share one row's worth of step.
      share_.push_back(1 / std::sqrt(cell.end - cell.first));
    }
    for (const RouteFinder::Supply& supply : pricer.finder.supplies) limit_.push_back(supply.quantity);
    share_.resize(limit_.size(), 1);
    price_ = duals_.cells;
    price_.insert(price_.end(), duals_.supplies.begin(), duals_.supplies.end());

    for (std::int32_t need = 0; need < needs_.size(); ++need) {
      pool_[need].push_back({{{.need = need, .cost = pricer.shortfall_cost(need)}, needs_[need].quantity}});
    }
  }

  void add(Route route, double units) {
    std::vector<Candidate>& own = route.need == kNone ? pool_.back() : pool_[route.need];
    if (route.need != kNone) own[0].loaded.units -= units;
    own.push_back({{std::move(route), units}});
  }

  Estimate run(double precision, const Deadline& deadline, const std::function<void(Money)>& on_bound) {
    constexpr int kMostRounds = 200;
    Money best = -kInfinity;
    for (int round = 0; round < kMostRounds && !deadline.passed(); ++round) {
      pack();
      iterate(std::min(200, 20 + 2 * round), deadline);
      const Money cost = unpack();

      const std::optional<Money> bound = pricer_.price(duals_, deadline, [&](Route route) {
        if (!is_known(route)) add(std::move(route), 0);
      });
      if (!bound) break;
      best = std::max(best, *bound);
      if (on_bound) on_bound(best);
      if (std::abs(cost - best) <= precision * std::abs(cost)) break;
    }
    Estimate estimate{{}, duals_};
    const bool is_stopped = deadline.passed();  // then no LP will want the idle routes
    for (std::vector<Candidate>& own : pool_) {
      for (Candidate& candidate : own) {
        if (!candidate.loaded.route.sources.empty() && (candidate.loaded.units > 0 || !is_stopped))
          estimate.loaded.push_back(std::move(candidate.loaded));
      }
    }
    return estimate;
  }

 private:
  struct Candidate {
    LoadedRoute loaded;  // a need's first has no sources, and stands for what is left short
    int idle = 0;        // rounds
  };

  bool is_known(const Route& route) const {
    const std::vector<Candidate>& own = route.need == kNone ? pool_.back() : pool_[route.need];
    return std::any_of(own.begin(), own.end(), [&](const Candidate& known) { return known.loaded.route == route; });
  }

  /// Lays the routes out flat, and sets the steps from the sums of their rows and columns.
  void pack() {
    std::vector<double> reach = share_;
    timed_.sum_later(reach);
    std::vector<double> crowd(limit_.size());
    terms_.clear();
    ends_.clear();
    cost_.clear();
    units_.clear();
    step_.clear();
    for (std::size_t group = 0; group < pool_.size(); ++group) {
      for (const Candidate& candidate : pool_[group]) {
        const Route& route = candidate.loaded.route;
        const double size = group < needs_.size() ? needs_[group].quantity : leftover_size(route);
        double sum = 0;
        const auto count = [&](std::int32_t row, double weight) {
          terms_.push_back({row, static_cast<float>(weight)});
          sum += weight * reach[row];
          crowd[row] += weight * size;
        };
        for (const solver::Term& use : route.cells) count(use.index, use.value);
        for (const solver::Term& use : route.supplies) count(static_cast<std::int32_t>(cells_) + use.index, use.value);
        ends_.push_back(static_cast<std::int32_t>(terms_.size()));
        cost_.push_back(pricer_.cost_of(route));
        units_.push_back(candidate.loaded.units);
        step_.push_back(size / std::max(sum, 0.5) / balance_);
      }
    }
    timed_.accrue(crowd);
    price_step_.resize(crowd.size());
    for (std::size_t row = 0; row < crowd.size(); ++row) {
      price_step_[row] = balance_ * share_[row] / std::max({crowd[row], limit_[row], 1e-3});
    }
  }

  double leftover_size(const Route& route) const {
    double size = kInfinity;
    for (const solver::Term& use : route.supplies)
      size = std::min(size, pricer_.finder.supplies[use.index].quantity / use.value);
    return route.supplies.empty() ? 1 : size;
  }

  /// The nearest point at which a need's routes carry it all, by Michelot's method, begun at the last step's rise.
  /// `units` comes in unprojected.
  void project(std::size_t need, std::size_t first, std::size_t end, std::vector<double>& units) {
    double rise = duals_.needs[need];
    for (std::size_t pass = 0, before = 0; pass <= end - first + 1; ++pass) {
      double missing = needs_[need].quantity;
      double steps = 0;
      std::size_t count = 0;
      for (std::size_t route = first; route < end; ++route) {
        const bool carries = units[route] + rise * step_[route] > 0;
        missing -= static_cast<double>(carries) * units[route];
        steps += static_cast<double>(carries) * step_[route];
        count += static_cast<std::size_t>(carries);
      }
      if (count == 0 && pass > 0) break;
      if (count > 0 && std::exchange(before, count) == count) break;
      rise = count > 0 ? missing / steps : kInfinity;
    }
    for (std::size_t route = first; route < end; ++route)
      units[route] = std::max(0.0, units[route] + rise * step_[route]);
    duals_.needs[need] = rise;
  }

  /// One step from `units` and `price`, into `units_` and `price_`.
  void step(const std::vector<double>& units, const std::vector<double>& price) {
    scratch_ = price;
    timed_.sum_later(scratch_);
    for (std::size_t route = 0, at = 0; route < units.size(); ++route) {
      double cost = cost_[route];
      for (; at < ends_[route]; ++at) cost += terms_[at].weight * scratch_[terms_[at].row];
      units_[route] = units[route] - step_[route] * cost;
    }
    std::size_t first = 0;
    for (std::size_t need = 0; need < needs_.size(); first += pool_[need++].size())
      project(need, first, first + pool_[need].size(), units_);
    for (; first < units.size(); ++first) units_[first] = std::max(0.0, units_[first]);
    std::fill(scratch_.begin(), scratch_.end(), 0);
    for (std::size_t route = 0, at = 0; route < units.size(); ++route) {
      const double ahead = 2 * units_[route] - units[route];
      if (ahead == 0) at = ends_[route];
      for (; at < ends_[route]; ++at) scratch_[terms_[at].row] += terms_[at].weight * ahead;
    }
    timed_.accrue(scratch_);
    for (std::size_t row = 0; row < price.size(); ++row) {
      price_[row] =
          std::max(row < cells_ ? 0 : -pricer_.penalty, price[row] + price_step_[row] * (scratch_[row] - limit_[row]));
    }
  }

  void iterate(int count, const Deadline& deadline) {
    const std::vector<double> first_units = units_;
    const std::vector<double> first_price = price_;
    std::vector<double> units = units_;
    std::vector<double> price = price_;
    for (int done = 0; done < count && (done == 0 || !deadline.passed()); ++done) {
      step(units, price);
      const double pull = 1.0 / (done + 2);
      const auto anchor = [&](std::vector<double>& now, const std::vector<double>& next,
                              const std::vector<double>& first) {
        for (std::size_t n = 0; n < now.size(); ++n) now[n] = (1 - pull) * (2 * next[n] - now[n]) + pull * first[n];
      };
      anchor(units, units_, first_units);
      anchor(price, price_, first_price);
    }
    // Steps are rebalanced so that units and prices travel alike.
    const auto travel = [](const std::vector<double>& from, const std::vector<double>& to,
                           const std::vector<double>& steps) {
      double sum = 0;
      for (std::size_t n = 0; n < from.size(); ++n)
        sum += steps[n] > 0 ? (to[n] - from[n]) * (to[n] - from[n]) / steps[n] : 0;
      return sum;
    };
    const double moved = travel(first_units, units_, step_);
    const double repriced = travel(first_price, price_, price_step_);
    if (moved > 1e-12 && repriced > 1e-12) balance_ *= std::clamp(std::pow(repriced / moved, 0.25), 0.5, 2.0);
  }

  /// Returns the cost with overruns at their prices, and forgets routes that have long been idle.
  Money unpack() {
    constexpr int kMostIdleRounds = 3;
    std::copy_n(price_.begin(), cells_, duals_.cells.begin());
    std::copy(price_.begin() + cells_, price_.end(), duals_.supplies.begin());
    Money cost = 0;
    std::fill(scratch_.begin(), scratch_.end(), 0);
    std::size_t route = 0;
    std::size_t at = 0;
    for (std::vector<Candidate>& own : pool_) {
      for (Candidate& candidate : own) {
        const double units = candidate.loaded.units = units_[route];
        for (; at < ends_[route]; ++at) scratch_[terms_[at].row] += terms_[at].weight * units;
        cost += units * cost_[route++];
        const bool is_kept = candidate.loaded.route.sources.empty() || candidate.loaded.route.only_stays();
        candidate.idle = units > 0 || is_kept ? 0 : candidate.idle + 1;
      }
      std::erase_if(own, [&](const Candidate& candidate) { return candidate.idle > kMostIdleRounds; });
    }
    timed_.accrue(scratch_);
    for (std::size_t row = 0; row < price_.size(); ++row) {
      if (price_[row] != 0) cost += std::max(0.0, price_[row] * (scratch_[row] - limit_[row]));
    }
    return cost;
  }

  struct Term {
    std::int32_t row;
    float weight;
  };

  const TimedNetwork& timed_;
  Pricer& pricer_;
  const std::vector<RouteNeed>& needs_;
  std::size_t cells_;
  std::vector<std::vector<Candidate>> pool_;  // by need; last, the routes for leftovers
  Duals duals_;
  double balance_ = 1;                                                // of prices against units
  std::vector<double> limit_, share_, price_, price_step_, scratch_;  // by row: the cells, then the supplies
  std::vector<double> cost_, units_, step_;                           // by route
  std::vector<std::int32_t> ends_;                                    // by route: of its terms
  std::vector<Term> terms_;
};

}  // namespace

Estimate estimate_routes(Pricer& pricer, Estimate start, double precision, const Deadline& deadline,
                         const std::function<void(Money)>& on_bound) {
  Estimator estimator(pricer, std::move(start.duals));
  for (LoadedRoute& loaded : start.loaded) estimator.add(std::move(loaded.route), loaded.units);

  return estimator.run(precision, deadline, on_bound);
}

}  // namespace troth::plan::automatic
