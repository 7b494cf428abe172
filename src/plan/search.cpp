#include "plan/search.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <thread>

namespace troth::plan {
namespace {

/// The end of a search takes about this many times as long as checking a plan; or, until one is checked, this long.
constexpr double kChecksToFinish = 4;
constexpr double kSecondsForANeed = 5e-6;

bool has_plan(const Plan& plan) { return plan.status == PlanStatus::feasible || plan.status == PlanStatus::optimal; }

}  // namespace

std::vector<Promise> promises_of(const Problem& problem) {
  std::vector<Promise> promises;
  promises.reserve(problem.orders.size());
  for (const Order& order : problem.orders) promises.push_back({order, {}});
  for (const Need& need : problem.needs) {
    if (need.is_promised) promises[need.order].lines.push_back({need.window.last, need.quantity});
  }
  return promises;
}

Search::Search(const Problem& problem, const PlanOptions& options)
    : problem_(problem),
      options_(options),
      promises_(promises_of(problem)),
      kept_back_(kSecondsForANeed * static_cast<double>(problem.needs.size())) {}

int Search::threads() const {
  return options_.threads > 0 ? options_.threads : std::max(1, static_cast<int>(std::thread::hardware_concurrency()));
}

double Search::elapsed() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

bool Search::should_stop() const {
  return settled_ || (options_.stop != nullptr && *options_.stop) || seconds_left() <= 0;
}

CheckResult Search::offer(Plan plan) {
  const double began = elapsed();
  CheckResult verdict = check_plan(chain(), plan, promises_);
  const std::lock_guard lock(mutex_);
  kept_back_ = std::max<double>(kept_back_, kChecksToFinish * (elapsed() - began));
  if (verdict.passed() && (!has_plan(best_) || verdict.cost.total() < best_.cost.total())) {
    best_ = {PlanStatus::feasible, best_.bound, verdict.cost, std::move(plan.moves), std::move(plan.deliveries)};
    publish();
  }
  return verdict;
}

void Search::raise_bound(Money bound) {
  const std::lock_guard lock(mutex_);
  bounds_.insert(bound);
  if (!best_.bound || bound > *best_.bound) publish();
}

void Search::declare_infeasible(std::vector<std::string> reasons) {
  const std::lock_guard lock(mutex_);
  if (has_plan(best_)) return;
  best_ = {.status = PlanStatus::infeasible, .reasons = std::move(reasons)};
  settled_ = true;
}

void Search::note_shortcut(std::string reason) {
  const std::lock_guard lock(mutex_);
  if (std::ranges::find(shortcuts_, reason) == shortcuts_.end()) shortcuts_.push_back(std::move(reason));
}

void Search::report(std::int64_t iteration, std::optional<Money> best, std::optional<Money> mean) {
  const std::lock_guard lock(mutex_);
  if (options_.on_progress) options_.on_progress({elapsed(), iteration, best, mean, best_.bound});
}

void Search::drop_disproven_bounds(Money cost) {
  // The checker forgives a fractional plan its rounding, by which it may undercut a true bound. A model pays up to 0.1
  // for rounding a promise.
  const bool has_promises = !problem_.needs.empty() && problem_.needs.front().is_promised;
  const Money forgiven = chain().settings.whole ? 1e-4 + 1e-9 * cost : (has_promises ? 0.1 : 2e-3) + 1e-6 * cost;
  const auto disproven = bounds_.upper_bound(cost + forgiven);
  if (disproven == bounds_.end()) return;
  disproven_bound_ = *bounds_.rbegin();
  bounds_.erase(disproven, bounds_.end());
}

void Search::publish() {
  const Money cost = best_.cost.total();
  if (has_plan(best_)) drop_disproven_bounds(cost);
  best_.bound = bounds_.empty() ? std::nullopt : std::optional(*bounds_.rbegin());
  if (has_plan(best_)) {
    // Writing a fractional plan to six decimals moves its cost a little. A whole one is held to less than a cent.
    const Money rounding =
        chain().settings.whole ? 1e-6 + std::min(1e-9 * cost, 0.004) + 1e-13 * cost : 1e-4 + 1e-7 * cost;
    settled_ = !disproven_bound_ && best_.bound && *best_.bound >= cost - rounding;
    best_.status = settled_ ? PlanStatus::optimal : PlanStatus::feasible;
    if (best_.bound) best_.bound = std::min(*best_.bound, cost);
  }
  if (!options_.on_progress) return;
  options_.on_progress({elapsed(), 0, has_plan(best_) ? std::optional(cost) : std::nullopt, std::nullopt, best_.bound});
}

std::optional<Money> Search::best_cost() const {
  const std::lock_guard lock(mutex_);
  return has_plan(best_) ? std::optional(best_.cost.total()) : std::nullopt;
}

std::optional<Money> Search::bound() const {
  const std::lock_guard lock(mutex_);
  return best_.bound;
}

Plan Search::result() const {
  const std::lock_guard lock(mutex_);
  Plan plan = best_;
  if (plan.status == PlanStatus::unknown || plan.status == PlanStatus::feasible) plan.reasons = shortcuts_;
  if (disproven_bound_) {
    plan.reasons.push_back(
        fmt::format("A bound of {:.2f} was dropped, as a plan that passes the checker costs less. No optimum is "
                    "claimed after that.",
                    *disproven_bound_));
  }
  return plan;
}

}  // namespace troth::plan
