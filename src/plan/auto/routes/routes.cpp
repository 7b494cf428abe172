#include "plan/auto/routes/routes.hpp"

#include <algorithm>
#include <cmath>

#include "plan/auto/routes/master.hpp"
#include "plan/auto/routes/packing.hpp"
#include "plan/auto/routes/slope_scaling.hpp"

namespace troth::plan::automatic {
namespace {

constexpr double kTolerance = 1e-6;

class RoutePlanner {
 public:
  RoutePlanner(Search& search, const Layout& layout, const Deadline& deadline)
      : search_(search),
        layout_(layout),
        problem_(layout.problem),
        deadline_(deadline),
        table_(layout),
        tolls_(table_),
        pricer_(table_, tolls_.by_cell()) {}

  void run() {
    const Traits& traits = layout_.traits;
    Estimate estimate =
        estimate_routes(table_, pricer_, greedy_start(), 1e-4, deadline_, [&](Money bound) { raise_bound(bound); });
    round_and_fill(estimate.loaded, estimate.duals);
    if (traits.has_charges()) scale_slopes(estimate);
    if (search_.should_stop()) return;
    master_ = std::make_unique<Master>(table_, pricer_, std::move(estimate));
    if (!relax() || !master_->is_feasible()) return;
    const bool is_whole = layout_.chain.settings.whole;
    if (!is_whole && !traits.has_all_or_nothing && offer_as_it_is()) return;
    round_and_fill(master_->loaded(), master_->duals());
    if (settle_periods() && is_whole) dive();
    if (is_whole || !offer_as_it_is()) round_and_fill(master_->loaded(), master_->duals());
  }

  Plan fractional_plan() const { return master_ ? plan_of(table_, master_->loaded()) : Plan(); }

 private:
  void raise_bound(Money bound) {
    if (table_.is_complete && !has_scaled_ && bound > 0) search_.raise_bound(bound);
  }

  /// Offers a plan, so that there is one within moments.
  Estimate greedy_start() {
    Duals duals(table_);
    std::vector<Loaded> stays;
    for (std::int32_t supply = 0; supply < duals.supplies.size(); ++supply) {
      const std::optional<Route> stay = staying(table_, supply);
      duals.supplies[supply] = stay ? -stay->cost : -pricer_.penalty;
      if (stay) stays.push_back({*stay});
    }
    Packing packing(table_, true);
    packing.fill(pricer_.prices_at(duals), deadline_);
    search_.offer(plan_of(table_, packing.loaded()));
    Estimate start{packing.loaded(), Duals(table_)};
    start.loaded.insert(start.loaded.end(), stays.begin(), stays.end());
    return start;
  }

  bool relax() {
    for (int tries = 0; master_->optimise(deadline_, [&](Money bound) { raise_bound(bound); }); ++tries) {
      if (master_->is_feasible() || tries == 2) return true;
      pricer_.penalty *= 100;
      master_->update_costs();
    }
    return false;
  }

  /// For fractional quantities, where the checker forgives the rounding to six decimals. So does the proof.
  bool offer_as_it_is() {
    const CheckResult verdict = search_.offer(fractional_plan());
    const Money cost = verdict.cost.total();
    if (verdict.passed() && cost - search_.bound().value_or(0) <= 1e-7 * cost) search_.raise_bound(cost);
    return verdict.passed();
  }

  double rounded_down(double units) const {
    const double grain = layout_.grain().value();
    return std::floor(units / grain + kTolerance) * grain;
  }

  /// It may run a little past the deadline, so as not to lose the LP's work. Returns the cost of a plan that passes.
  Money round_and_fill(const std::vector<Loaded>& solution, const Duals& duals) {
    std::vector<const Loaded*> used;
    for (const Loaded& loaded : solution) {
      const bool stays = loaded.route.need == kNone && loaded.route.rides.empty();
      if (!stays && rounded_down(loaded.units) > 0) used.push_back(&loaded);
    }
    // The first route of an order with `partial = no` settles its period.
    std::stable_sort(used.begin(), used.end(), [](const Loaded* a, const Loaded* b) { return a->units > b->units; });
    Packing packing(table_, true);
    for (const Loaded* loaded : used) packing.fit(loaded->route, rounded_down(loaded->units));
    Prices prices = pricer_.prices_at(duals);
    tolls_.forbid_closed_sites(prices.cells);
    packing.fill(std::move(prices), deadline_.passed() ? Deadline(0.2) : deadline_);
    const CheckResult verdict = search_.offer(plan_of(table_, packing.loaded()));
    return verdict.passed() ? verdict.cost.total() : kInfinity;
  }

  void scale_slopes(Estimate& estimate) {
    constexpr int kMostRounds = 15;
    constexpr int kMostIdleRounds = 3;
    const Money closing_toll = pricer_.penalty;
    has_scaled_ = true;
    Money best = kInfinity;
    for (int round = 0, idle = 0; !deadline_.passed(); ++round) {
      const std::vector<double> loads = loads_of(table_, estimate.loaded);
      const bool has_closed = round > 1 && tolls_.close_sites(loads, closing_toll);
      if (!has_closed && (round >= kMostRounds || idle >= kMostIdleRounds)) return;
      tolls_.spread_over(loads);
      pricer_.tolls = tolls_.by_cell();
      for (const Money toll : pricer_.tolls) {
        if (toll != closing_toll) pricer_.penalty = std::max(pricer_.penalty, 20 * toll);
      }
      estimate = estimate_routes(table_, pricer_, std::move(estimate), 3e-3, deadline_, {});
      const Money cost = round_and_fill(estimate.loaded, estimate.duals);
      idle = cost < best || has_closed ? 0 : idle + 1;
      best = std::min(best, cost);
    }
  }

  /// Orders with `partial = no` that must come in the same period.
  struct Bundle {
    std::vector<std::int32_t> needs;
    std::vector<bool> untried;  // by period, T + 1 standing for unmet
    Period period = 0;          // 0 while the LP is free to choose
  };

  std::vector<Bundle> bundles() const {
    const std::vector<std::int32_t> leaders = group_leaders(problem_);
    std::map<std::int32_t, Bundle> by_leader;
    for (std::int32_t id = 0; id < problem_.needs.size(); ++id) {
      const Need& need = problem_.needs[id];
      if (problem_.orders[need.order].partial) continue;
      Bundle& bundle = by_leader[leaders[need.order]];
      bundle.needs.push_back(id);
      bundle.untried.resize(table_.periods + 2, true);
      for (Period period = 0; period <= table_.periods + 1; ++period) {
        const bool fits = period > table_.periods ? need.window.may_stay_unmet
                                                  : period >= need.window.first && period <= need.window.last;
        if (!fits) bundle.untried[period] = false;
      }
    }
    std::vector<Bundle> all;
    all.reserve(by_leader.size());
    for (auto& [leader, bundle] : by_leader) all.push_back(std::move(bundle));
    return all;
  }

  /// With 0 the bundle gives up the period that it had.
  void settle(Bundle& bundle, Period period) {
    if (period == 0) bundle.untried[bundle.period] = false;
    bundle.period = period;
    std::vector<bool> allowed = period == 0 ? bundle.untried : std::vector<bool>(bundle.untried.size());
    allowed[period] = true;
    for (const std::int32_t need : bundle.needs) master_->allow(need, allowed);
  }

  /// The period in which the LP delivers the greatest share of the bundle; 0 where none is left to try.
  std::pair<double, Period> favourite(const Bundle& bundle, const std::vector<std::vector<std::size_t>>& used) const {
    std::vector<double> units(bundle.untried.size());
    double all = 0;
    for (const std::int32_t need : bundle.needs) {
      all += problem_.needs[need].quantity.value();
      units.back() += master_->shortfall(need);
      for (const std::size_t route : used[need])
        units[master_->loaded()[route].route.period] += master_->loaded()[route].units;
    }
    std::pair<double, Period> best{-1, 0};
    for (Period period = 1; period < units.size(); ++period) {
      if (bundle.untried[period] && units[period] / all > best.first) best = {units[period] / all, period};
    }
    return best;
  }

  /// Gives each bundle one period, those that the LP is surest of first. One that then does not fit tries another.
  bool settle_periods() {
    if (!layout_.traits.has_all_or_nothing) return true;
    std::vector<Bundle> all = bundles();
    for (;;) {
      std::vector<std::vector<std::size_t>> used(problem_.needs.size());
      for (std::size_t route = 0; route < master_->loaded().size(); ++route) {
        const std::int32_t need = master_->loaded()[route].route.need;
        if (need != kNone && master_->loaded()[route].units > 0) used[need].push_back(route);
      }
      std::vector<std::tuple<double, Period, Bundle*>> split;
      std::vector<std::pair<Period, Bundle*>> whole;
      bool has_given_up = false;
      for (Bundle& bundle : all) {
        const auto is_short = [&](std::int32_t need) { return master_->shortfall(need) > kTolerance; };
        if (bundle.period == 0) {
          const auto [share, period] = favourite(bundle, used);
          if (period == 0) return false;
          if (share < 1 - kTolerance) split.emplace_back(-share, period, &bundle);
          whole.emplace_back(period, &bundle);
        } else if (bundle.period <= table_.periods && std::any_of(bundle.needs.begin(), bundle.needs.end(), is_short)) {
          settle(bundle, 0);
          has_given_up = true;
        }
      }
      if (split.empty() && !has_given_up) {
        for (const auto& [period, bundle] : whole) settle(*bundle, period);
        return master_->optimise(deadline_);
      }
      std::sort(split.begin(), split.end());
      split.resize(has_given_up ? 0 : (split.size() + 2) / 3);
      for (const auto& [share, period, bundle] : split) settle(*bundle, period);
      if (!master_->optimise(deadline_)) return false;
    }
  }

  /// Keeps every whole unit of the LP's solution, rounds up the routes that are nearest to one more, and solves again.
  void dive() {
    for (;;) {
      std::vector<std::pair<double, std::size_t>> parts;
      Packing packing(table_, false);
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
  const Layout& layout_;
  const Problem& problem_;
  const Deadline& deadline_;
  Timetable table_;
  SlopeScaling tolls_;
  Pricer pricer_;
  std::unique_ptr<Master> master_;
  bool has_scaled_ = false;  // the tolls, after which the LP bounds nothing
};

}  // namespace

Plan plan_by_routes(Search& search, const Layout& layout, const Deadline& deadline) {
  RoutePlanner planner(search, layout, deadline);
  planner.run();
  return search.should_stop() ? Plan() : planner.fractional_plan();
}

}  // namespace troth::plan::automatic
