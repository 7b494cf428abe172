// What every planning method works through: its options, its clock, and the best plan and bound so far.
#pragma once

#include <chrono>
#include <mutex>
#include <set>

#include "model/deadline.hpp"
#include "model/problem.hpp"
#include "troth/plan.hpp"

namespace troth::plan {

/// What the checker needs to know of a problem.
std::vector<Promise> promises_of(const Problem& problem);

/// Threads may share one.
class Search {
 public:
  Search(const Problem& problem, const PlanOptions& options);

  const Problem& problem() const { return problem_; }
  const Chain& chain() const { return *problem_.chain; }
  const PlanOptions& options() const { return options_; }
  int threads() const;
  double elapsed() const;
  /// It keeps back what it will take to round, check and report the last plan, which on a large problem is seconds.
  double seconds_left() const { return options_.time_limit - elapsed() - kept_back_; }
  /// Time is up, the caller has asked to stop, or the result is known to be final.
  bool should_stop() const;
  /// Passes when `should_stop`; for the solver.
  Deadline deadline() const {
    return Deadline(seconds_left(), [this] { return should_stop(); });
  }

  /// Runs the checker on the plan, and keeps it if it passes and is the cheapest so far. Returns the checker's verdict.
  CheckResult offer(Plan plan);
  /// The caller has a proof that no plan costs less. If a checked plan does, the bound is dropped, the result says so,
  /// and it is never `optimal`.
  void raise_bound(Money bound);
  /// The caller has a proof that there is no plan.
  void declare_infeasible(std::vector<std::string> reasons);
  /// What the method left out or gave up on, and why. It is shown unless the result is proven all the same.
  void note_shortcut(std::string reason);
  /// Tells the caller of an iteration. `mean` is the population's cost, or that of the plan the search is at.
  void report(std::int64_t iteration, std::optional<Money> best, std::optional<Money> mean);

  std::optional<Money> best_cost() const;
  std::optional<Money> bound() const;
  /// The best plan with its bound; `optimal` only where the bound meets its cost.
  Plan result() const;

 private:
  void drop_disproven_bounds(Money cost);
  void publish();

  const Problem& problem_;
  const PlanOptions& options_;
  std::vector<Promise> promises_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  mutable std::mutex mutex_;
  Plan best_;
  std::set<Money> bounds_;  // all that no plan contradicts
  std::optional<Money> disproven_bound_;
  std::vector<std::string> shortcuts_;
  std::atomic<double> kept_back_;
  std::atomic<bool> settled_ = false;
};

}  // namespace troth::plan
