#include "plan/auto/general/general.hpp"

#include "plan/auto/general/relaxation.hpp"
#include "plan/auto/together.hpp"
#include "plan/improve/improver.hpp"

namespace troth::plan::automatic {
namespace {

/// On a larger model, the LP's bound is slow to pass that of routes.
constexpr std::size_t kMostMovesInARelaxation = 400'000;
/// A large plan takes long to check, so it is offered only once it has been searched this many times as long.
constexpr double kSearchForEachCheck = 10;

}  // namespace

std::vector<double> bound_by_relaxation(Search& search, const Deadline& deadline) try {
  const exact::Formulation form(search.problem(), {.starts = {kMostMovesInARelaxation}}, deadline);
  const Relaxation relaxation = relax(form, solver::PackedColumns(form.model), deadline);
  std::vector<double> shares;
  if (relaxation.values.empty()) return shares;
  search.raise_bound(relaxation.bound);
  for (const int column : form.open) shares.push_back(column == kNone ? 1 : relaxation.values[column]);
  return shares;
} catch (const Abandoned&) {
  return {};
}

/// The two halves search apart, each with its own seed, and the second offers its plan last. So the result does not
/// depend on which is quicker.
void improve_best_plan(Search& search, const std::function<bool()>& is_done, const std::function<void()>& beside) {
  if (search.should_stop()) return;
  const Plan start = search.result();
  const Deadline deadline = search.deadline();
  const Deadline first = search.threads() > 1 ? deadline : deadline.within(0.6 * deadline.seconds_left());
  Plan second;
  together(search, [&](int half) {
    if (half == 1 && beside) beside();
    const Deadline& own = half == 0 ? first : deadline;
    if (own.passed()) return;
    const double began = search.elapsed();
    Improver improver(search.problem(), start, 2 * search.options().seed + half);
    double next_offer = search.elapsed() + kSearchForEachCheck * (search.elapsed() - began);
    while (!own.passed() && !improver.is_spent() && (half == 0 || improver.is_whole()) && !is_done()) {
      if (!improver.step(own) || half == 1 || (!improver.is_whole() && search.elapsed() < next_offer)) continue;
      const double offered_at = search.elapsed();
      search.offer(improver.plan());
      next_offer = search.elapsed() + kSearchForEachCheck * (search.elapsed() - offered_at);
    }
    if (half == 1) second = improver.plan();
    if (half == 0 && improver.saved() > 0) search.offer(improver.plan());
  });
  if (second.status == PlanStatus::feasible && second.cost.total() < search.best_cost().value_or(kInfinity))
    search.offer(std::move(second));
}

}  // namespace troth::plan::automatic
