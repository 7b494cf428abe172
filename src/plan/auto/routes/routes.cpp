#include "plan/auto/routes/routes.hpp"

#include <algorithm>
#include <cmath>

#include "plan/auto/routes/estimate.hpp"
#include "plan/auto/routes/packing.hpp"
#include "plan/auto/routes/slope_scaling.hpp"
#include "plan/auto/shape.hpp"
#include "plan/columns/master.hpp"

namespace troth::plan::automatic {
namespace {

constexpr double kTolerance = 1e-6;
/// This keeps the timed network near half a gigabyte, and one search of it near a twentieth of a second.
constexpr std::size_t kMostMoves = 6'000'000;

class RoutePlanner {
 public:
  RoutePlanner(Search& search, const Scope& scope, const Deadline& deadline)
      : search_(search),
        shape_(scope),
        problem_(scope.problem),
        deadline_(deadline),
        timed_(scope, deadline, {kMostMoves, true}),
        tolls_(timed_),
        pricer_(timed_) {
    for (const Need& need : problem_.needs)
      pricer_.add_need(problem_.orders[need.order], need.window, need.quantity.value());
    take_up_tolls();
    if (timed_.is_thinned)
      search.note_shortcut("There are too many minutes at which moves could start, so only some were tried.");
  }

  void run() {
    Estimate estimate = greedy_start();
    if (deadline_.passed()) return;
    estimate = estimate_routes(pricer_, std::move(estimate), 1e-3, deadline_, [&](Money bound) { raise_bound(bound); });
    round_and_fill(estimate.loaded, estimate.duals);
    if (shape_.has_charges()) scale_slopes(estimate);
    if (deadline_.passed()) return;
    master_ = std::make_unique<MasterLp>(pricer_, std::move(estimate.loaded), std::move(estimate.duals));
    if (!relax() || !is_feasible()) return;
    const bool is_whole = problem_.chain->settings.whole;
    if (!is_whole && !shape_.has_all_or_nothing && offer_as_it_is()) return;
    round_and_fill(master_->loaded(), master_->duals());
    if (settle_periods() && is_whole) dive();
    if (is_whole || !offer_as_it_is()) round_and_fill(master_->loaded(), master_->duals());
  }

 private:
  void take_up_tolls() {
    pricer_.tolls = tolls_.tolls();
    pricer_.penalty = std::max(pricer_.penalty, 20 * tolls_.highest_toll());
  }

  bool is_feasible() const { return master_->infeasibility() <= kTolerance; }

  void raise_bound(Money bound) {
    if (bounds_cost_ && !has_scaled_ && bound > 0) search_.raise_bound(bound);
  }

  /// Offers a bound and a plan, so that there are both within moments.
  Estimate greedy_start() {
    Duals first = pricer_.first_duals(deadline_);
    if (const std::optional<Money> bound = pricer_.price(first, deadline_, {})) raise_bound(*bound);
    Duals duals = pricer_.zero_duals();
    std::vector<LoadedRoute> stays;
    for (std::int32_t supply = 0; supply < duals.supplies.size(); ++supply) {
      const std::optional<Route> stay = pricer_.finder.staying(supply);
      duals.supplies[supply] = stay ? -stay->cost : -pricer_.penalty;
      if (stay) stays.push_back({*stay});
    }
    Packing packing(pricer_, true);
    packing.fill(pricer_.prices_at(duals), deadline_);
    const double began = search_.elapsed();
    search_.offer(plan_of(timed_, packing.loaded()));
    // Rounding the last solution, and freeing its routes, takes about four times as long as that did.
    deadline_ = deadline_.within(search_.seconds_left() - 4 * (search_.elapsed() - began));
    Estimate start{packing.loaded(), std::move(first)};
    start.loaded.insert(start.loaded.end(), stays.begin(), stays.end());
    return start;
  }

  bool relax() {
    for (int tries = 0; master_->optimise(deadline_, [&](Money bound) { raise_bound(bound); }); ++tries) {
      if (is_feasible() || tries == 2) return true;
      pricer_.penalty *= 100;
      master_->update_costs();
    }
    return false;
  }

  /// For fractional quantities, where the checker forgives the rounding to six decimals. So does the proof.
  bool offer_as_it_is() {
    const CheckResult verdict = search_.offer(plan_of(timed_, master_->loaded()));
    const Money cost = verdict.cost.total();
    if (verdict.passed() && cost - search_.bound().value_or(0) <= 1e-7 * cost) search_.raise_bound(cost);
    return verdict.passed();
  }

  double rounded_down(double units) const {
    const double grain = units_of(timed_.scope.network.grain());
    return std::floor(units / grain + kTolerance) * grain;
  }

  /// It may run a little past the deadline, so as not to lose the LP's work. Returns the cost of a plan that passes.
  Money round_and_fill(const std::vector<LoadedRoute>& solution, const Duals& duals) {
    std::vector<const LoadedRoute*> used;
    for (const LoadedRoute& loaded : solution) {
      if (!loaded.route.only_stays() && rounded_down(loaded.units) > 0) used.push_back(&loaded);
    }
    // The first route of an order with `partial = no` settles its period.
    std::stable_sort(used.begin(), used.end(),
                     [](const LoadedRoute* a, const LoadedRoute* b) { return a->units > b->units; });
    Packing packing(pricer_, true);
    for (const LoadedRoute* loaded : used) packing.fit(loaded->route, rounded_down(loaded->units));
    Prices prices = pricer_.prices_at(duals);
    tolls_.forbid_closed_sites(prices);
    packing.fill(std::move(prices), deadline_.passed() ? Deadline(0.2) : deadline_);
    const CheckResult verdict = search_.offer(plan_of(timed_, packing.loaded()));
    return verdict.passed() ? verdict.cost.total() : kInfinity;
  }

  void scale_slopes(Estimate& estimate) {
    constexpr int kMostRounds = 15;
    constexpr int kMostIdleRounds = 3;
    const Money closing_toll = pricer_.penalty;
    has_scaled_ = true;
    Money best = kInfinity;
    for (int round = 0, idle = 0; !deadline_.passed(); ++round) {
      tolls_.weigh(estimate.loaded);
      const bool has_closed = round > 1 && tolls_.close_sites(closing_toll);
      if (!has_closed && (round >= kMostRounds || idle >= kMostIdleRounds)) return;
      tolls_.spread();
      take_up_tolls();
      estimate = estimate_routes(pricer_, std::move(estimate), 3e-3, deadline_, {});
      const Money cost = round_and_fill(estimate.loaded, estimate.duals);
      idle = cost < best || has_closed ? 0 : idle + 1;
      best = std::min(best, cost);
    }
  }

  /// Orders with `partial = no` that must come in the same period.
  struct JointDelivery {
    std::vector<std::int32_t> needs;
    std::vector<bool> untried;  // by period, T + 1 standing for unmet
    Period period = 0;          // 0 while the LP is free to choose
  };

  std::vector<JointDelivery> joint_deliveries() const {
    const std::vector<std::int32_t> leaders = group_leaders(problem_);
    std::map<std::int32_t, JointDelivery> by_leader;
    for (std::int32_t id = 0; id < problem_.needs.size(); ++id) {
      const Need& need = problem_.needs[id];
      if (problem_.orders[need.order].partial) continue;
      JointDelivery& joint = by_leader[leaders[need.order]];
      joint.needs.push_back(id);
      joint.untried.resize(problem_.chain->periods() + 2, true);
      for (Period period = 0; period <= problem_.chain->periods() + 1; ++period) {
        const bool fits = period > problem_.chain->periods()
                              ? need.window.may_stay_unmet
                              : period >= need.window.first && period <= need.window.last;
        if (!fits) joint.untried[period] = false;
      }
    }
    std::vector<JointDelivery> all;
    all.reserve(by_leader.size());
    for (auto& [leader, joint] : by_leader) all.push_back(std::move(joint));
    return all;
  }

  /// Fixes the delivery's period. Period 0 frees it again, and rules out the one that it had.
  void settle(JointDelivery& joint, Period period) {
    if (period == 0) joint.untried[joint.period] = false;
    joint.period = period;
    std::vector<bool> allowed = period == 0 ? joint.untried : std::vector<bool>(joint.untried.size());
    allowed[period] = true;
    for (const std::int32_t need : joint.needs) master_->allow(need, allowed);
  }

  /// The period in which the LP delivers the greatest share of the joint delivery; 0 where none is left to try.
  std::pair<double, Period> favourite(const JointDelivery& joint,
                                      const std::vector<std::vector<std::size_t>>& used) const {
    std::vector<double> units(joint.untried.size());
    double all = 0;
    for (const std::int32_t need : joint.needs) {
      all += problem_.needs[need].quantity.value();
      units.back() += master_->shortfall(need);
      for (const std::size_t route : used[need])
        units[master_->loaded()[route].route.period] += master_->loaded()[route].units;
    }
    std::pair<double, Period> best{-1, 0};
    for (Period period = 1; period < units.size(); ++period) {
      if (joint.untried[period] && units[period] / all > best.first) best = {units[period] / all, period};
    }
    return best;
  }

  /// Gives each joint delivery one period, those that the LP is surest of first. One that then does not fit tries
  /// another.
  bool settle_periods() {
    if (!shape_.has_all_or_nothing) return true;
    std::vector<JointDelivery> all = joint_deliveries();
    for (;;) {
      std::vector<std::vector<std::size_t>> used(problem_.needs.size());
      for (std::size_t route = 0; route < master_->loaded().size(); ++route) {
        const std::int32_t need = master_->loaded()[route].route.need;
        if (need != kNone && master_->loaded()[route].units > 0) used[need].push_back(route);
      }
      std::vector<std::tuple<double, Period, JointDelivery*>> split;
      std::vector<std::pair<Period, JointDelivery*>> whole;
      bool has_given_up = false;
      for (JointDelivery& joint : all) {
        const auto is_short = [&](std::int32_t need) { return master_->shortfall(need) > kTolerance; };
        if (joint.period == 0) {
          const auto [share, period] = favourite(joint, used);
          if (period == 0) return false;
          if (share < 1 - kTolerance) split.emplace_back(-share, period, &joint);
          whole.emplace_back(period, &joint);
        } else if (joint.period <= problem_.chain->periods() &&
                   std::any_of(joint.needs.begin(), joint.needs.end(), is_short)) {
          settle(joint, 0);
          has_given_up = true;
        }
      }
      if (split.empty() && !has_given_up) {
        for (const auto& [period, joint] : whole) settle(*joint, period);
        return master_->optimise(deadline_);
      }
      std::sort(split.begin(), split.end());
      split.resize(has_given_up ? 0 : (split.size() + 2) / 3);
      for (const auto& [share, period, joint] : split) settle(*joint, period);
      if (!master_->optimise(deadline_)) return false;
    }
  }

  /// Keeps every whole unit of the LP's solution, rounds up the routes that are nearest to one more, and solves again.
  void dive() {
    for (;;) {
      std::vector<std::pair<double, std::size_t>> parts;
      Packing packing(pricer_, false);
      for (std::size_t route = 0; route < master_->loaded().size(); ++route) {
        const double whole = rounded_down(master_->loaded()[route].units);
        if (whole > 0) {
          master_->set_least(route, whole);
          packing.load(master_->loaded()[route].route, whole);
        }
        if (master_->loaded()[route].units > whole + kTolerance)
          parts.emplace_back(whole - master_->loaded()[route].units, route);
      }
      std::sort(parts.begin(), parts.end());

      std::size_t raised = 0;
      for (const auto& [part, route] : parts) {
        if (raised > parts.size() / 10) break;
        if (packing.room(master_->loaded()[route].route) < 1) continue;
        packing.load(master_->loaded()[route].route, 1);
        master_->set_least(route, rounded_down(master_->loaded()[route].units) + 1);
        ++raised;
      }
      if (raised == 0 || !master_->optimise(deadline_)) return;
    }
  }

  Search& search_;
  const Shape shape_;
  const Problem& problem_;
  Deadline deadline_;
  TimedNetwork timed_;
  SlopeScaling tolls_;
  Pricer pricer_;
  std::unique_ptr<MasterLp> master_;
  /// Routes give started moves the stock that is there, though new supply might do better.
  const bool bounds_cost_ = !timed_.is_thinned && !timed_.scope.spreads && !timed_.scope.supplies_started_moves();
  bool has_scaled_ = false;  // once the tolls have been scaled, the LP bounds nothing
};

}  // namespace

void plan_by_routes(Search& search, const Scope& scope, const Deadline& deadline) try {
  RoutePlanner(search, scope, deadline).run();
} catch (const Abandoned&) {
  return;  // the other planners may still find a plan
}

}  // namespace troth::plan::automatic
