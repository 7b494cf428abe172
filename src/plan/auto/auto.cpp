#include "plan/auto/auto.hpp"

#include "plan/auto/flow/flow_model.hpp"
#include "plan/auto/general/general.hpp"
#include "plan/auto/lots/lots.hpp"
#include "plan/auto/routes/routes.hpp"
#include "plan/auto/sites/sites.hpp"
#include "plan/auto/together.hpp"
#include "plan/exact/exact.hpp"

namespace troth::plan {
namespace automatic {
namespace {

/// False where there is no flow, and so no plan.
bool plan_by_flow(Search& search, const FlowModel& model) {
  solver::FlowSolver solver(model.flow());
  if (solver.solve([&] { return search.should_stop(); }) != solver::FlowStatus::optimal) return false;
  search.raise_bound(model.money(solver.cost()));
  search.offer(model.plan(solver.flows()));
  return true;
}

/// Each need at its cheapest, as if nothing had a limit or a fixed charge.
Money least_unit_costs(const Scope& scope) {
  const Problem& problem = scope.problem;
  Money total = 0;
  for (const Need& need : problem.needs) {
    const Order& order = problem.orders[need.order];
    const Money cost = scope.place_of(order).least_cost;
    total +=
        need.quantity.value() * (need.window.may_stay_unmet ? std::min(cost, unmet_cost(*problem.chain, order)) : cost);
  }
  return total;
}

/// Empty where time ran out or the model would not fit in memory.
std::unique_ptr<GeneralPlanner> general_path(Search& search, bool with_relaxation) try {
  if (search.should_stop()) return nullptr;
  auto general = std::make_unique<GeneralPlanner>(search);
  if (with_relaxation) general->relax();
  return general;
} catch (const Abandoned&) {
  return nullptr;
}

/// Whether to stop without a proof: on a large model, closing the last 0.01% would take all the time, and fail.
bool is_good_enough(const Search& search, const Scope& scope) {
  constexpr std::size_t kManyMoves = 20'000;
  const std::optional<Money> cost = search.best_cost();
  return cost && scope.arcs.size() * scope.chain.periods() > kManyMoves &&
         *cost - search.bound().value_or(0) <= 1e-4 * *cost;
}

/// False where nothing is left for the exact method to do.
bool plan_by_shape(Search& search) try {
  const Scope scope(search.problem(), search.deadline());
  const Shape shape(scope);
  const bool is_flow = !shape.has_setups && !shape.has_containers && !shape.has_all_or_nothing;
  const std::optional<FlowModel> model = is_flow ? FlowModel::of(scope, shape) : std::nullopt;
  const std::optional<LotProblem> lots = model ? std::nullopt : LotProblem::of(scope, shape);

  search.raise_bound(model ? 0 : least_unit_costs(scope));
  std::unique_ptr<GeneralPlanner> general;
  Plan guide;
  if (model) {
    if (!shape.has_site_choices) return !plan_by_flow(search, *model) || !is_good_enough(search, scope);
    plan_sites(search, scope, *model, [&] {
      general = general_path(search, true);
      return general ? general->open_shares() : std::vector<double>();
    });
  } else if (lots) {
    plan_lots(search, *lots);
    general = general_path(search, true);
  } else if (shape.has_charges() || shape.has_lots || scope.spreads) {
    together(search, [&](int half) {
      if (half == 0) guide = plan_by_routes(search, scope, search.deadline().within(0.6 * search.seconds_left()));
      if (half == 1) general = general_path(search, true);
    });
  } else {
    guide = plan_by_routes(search, scope, search.deadline());
    if (!is_good_enough(search, scope)) general = general_path(search, false);
  }
  if (general) general->improve(guide, [&] { return is_good_enough(search, scope); });
  return !is_good_enough(search, scope);
} catch (const Abandoned&) {
  return true;
}

}  // namespace
}  // namespace automatic

void run_auto(Search& search) {
  // Out of time and without a plan, the exact method still tries the one that leaves all demand unmet.
  if (automatic::plan_by_shape(search) && !(search.should_stop() && search.best_cost())) run_exact(search);
}

}  // namespace troth::plan
