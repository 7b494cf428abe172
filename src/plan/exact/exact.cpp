#include "plan/exact/exact.hpp"

#include <cmath>

#include "plan/exact/explain.hpp"
#include "solver/range.hpp"

namespace troth::plan {

using exact::Formulation;

bool offer_solution(Search& search, const Formulation& formulation, std::span<const double> values) {
  const CheckResult verdict = search.offer(formulation.plan_of(values));
  if (search.chain().settings.whole) return verdict.passed();
  if (verdict.passed() && verdict.cost.total() <= formulation.model.objective_of(values) + 1e-3) return true;
  return search.offer(formulation.plan_of(values, Formulation::Rounding::down)).passed() || verdict.passed();
}

namespace {

/// False where the checker has rejected the solver's last plan, and allowing for rounding may help.
bool solve_whole_model(Search& search, const exact::FormulationOptions& how) {
  const Problem& problem = search.problem();
  const Formulation formulation(problem, how, search.deadline());
  solver::MipOptions options{.deadline = search.deadline(), .seed = search.options().seed};
  if (const Plan best = search.result(); !best.deliveries.empty()) {
    options.start = formulation.values_of(best);
    options.cutoff = best.cost.total() + 1e-3;
  }
  bool has_passed = true;
  options.on_solution = [&](std::span<const double> values, double) {
    has_passed = offer_solution(search, formulation, values);
  };
  if (!how.allows_for_rounding) options.on_bound = [&](double bound) { search.raise_bound(bound); };
  const solver::MipResult result = formulation.solve(formulation.model, options);
  if (how.allows_for_rounding) return true;  // it proves nothing
  if (result.status == solver::MipStatus::infeasible && !search.best_cost()) {
    search.declare_infeasible(exact::explain_infeasible(problem, search.deadline()));
  } else if (result.status == solver::MipStatus::out_of_range) {
    search.note_shortcut(solver::kOutOfRange);
  } else if (result.status == solver::MipStatus::failed) {
    search.note_shortcut(
        "The solver failed on this model. Numbers of very different sizes in the tables can cause that.");
  } else if (const auto cost = search.best_cost(); result.status == solver::MipStatus::optimal && cost) {
    // The solver's optimum may undercut its own plan by the tolerance on its rows.
    if (std::abs(*cost - result.bound) <= 1e-5) search.raise_bound(*cost);
  }
  return has_passed || !formulation.rounds_components();
}

}  // namespace

void run_exact(Search& search) try {
  if (!search.best_cost()) search.offer({.moves = search.problem().started});  // a plan, where all may stay unmet
  if (!solve_whole_model(search, {})) solve_whole_model(search, {.allows_for_rounding = true});
} catch (const Abandoned& abandoned) {
  if (!search.should_stop()) search.note_shortcut(abandoned.what());
}

std::string model_text(const Problem& problem, const Deadline& deadline) {
  return solver::mps_text(Formulation(problem, {.with_names = true}, deadline).model);
}

}  // namespace troth::plan
