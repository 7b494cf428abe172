// What the experiments share.
#pragma once

#include "experiments/experiments.hpp"
#include "generate/generate.hpp"
#include "report/text_table.hpp"
#include "troth/plan.hpp"

namespace troth::experiments {

struct Trial {
  Plan plan;
  double seconds = 0;
  double processor_seconds = 0;  // of the whole process and its solvers, so only for trials made one at a time

  bool has_plan() const { return plan.status == PlanStatus::optimal || plan.status == PlanStatus::feasible; }
  /// Infinite where there is no plan.
  Money cost() const;
};

Trial try_method(const Chain& chain, const PlanOptions& options);
/// Runs the jobs on all cores. Each must keep to its own results.
void in_parallel(std::size_t jobs, const std::function<void(std::size_t)>& job);

/// By how many per cent the cost lies above the bound; above 1, where the bound is less than that.
double gap(Money cost, Money bound);
/// "4.85"; "-" for what is not a finite number.
std::string fixed(double value, int decimals);
/// A line that says whether what we measured bears a claim out.
std::string verdict(bool holds, const std::string& claim);

void kim2009(const Options& options);
void kim2010(const Options& options);
void lim2003(const Options& options);
void lee_han(const Options& options);
void kwon2005(const Options& options);

}  // namespace troth::experiments
