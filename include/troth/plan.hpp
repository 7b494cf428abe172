// Planning: the least-cost way to serve the chain's `demand`. See docs/planning.md.
#pragma once

#include <atomic>
#include <functional>
#include <string>
#include <vector>

#include "troth/model.hpp"

namespace troth {

struct PlanProgress {
  double seconds = 0;
  std::int64_t iteration = 0;  // 0 where the method does not count them
  std::optional<Money> best;   // the cost of the best plan so far
  std::optional<Money> mean;   // of the population, or of the plan that the search is at
  std::optional<Money> bound;
};

enum class PlanObjective : std::uint8_t {
  cost,  // the least; among equal costs, the best dates
  /// For each priority in turn, the fewest units unmet and then the fewest unit-periods late; then the least cost. The
  /// plan's `bound` is for plans with dates as good as its own, and `optimal` says that its dates are proven too.
  date,
};

struct PlanOptions {
  std::string method = "auto";
  double time_limit = 60;  // seconds
  std::uint64_t seed = 1;
  int threads = 0;                                              // 0 for one a core
  std::vector<std::pair<std::string, std::string>> parameters;  // a method's own, by the names of their flags
  std::function<void(const PlanProgress&)> on_progress;         // never called from two threads at once
  const std::atomic<bool>* stop = nullptr;                      // once true, the best plan so far is returned
  PlanObjective objective = PlanObjective::cost;
};

/// A plan that has passed the checker; or none, with the status `infeasible` or `unknown` and the reasons.
/// Throws InputError for an unknown method or parameter, and for tables outside the method's problem.
Plan make_plan(const Chain& chain, const PlanOptions& options = {});

}  // namespace troth
