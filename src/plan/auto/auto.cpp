#include "plan/auto/auto.hpp"

#include "plan/auto/flow/flow_model.hpp"
#include "plan/auto/general/general.hpp"
#include "plan/auto/lots/lots.hpp"
#include "plan/auto/routes/routes.hpp"
#include "plan/auto/sites/sites.hpp"
#include "plan/exact/exact.hpp"

namespace troth::plan {
namespace automatic {
namespace {

bool plan_by_shape(Search& search);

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

/// Whether every plan under `round_up` is one here too, and its smaller model may find a better one in the same time.
bool gains_from_rounding_up(const Scope& scope) {
  const Chain& chain = scope.chain;
  const auto is_part_period = [&](const Arc* arc) { return arc->operation.lead % chain.calendar().minutes != 0; };
  return chain.settings.lead_times == LeadTimeRule::exact && chain.calendars.empty() && chain.resources.empty() &&
         scope.problem.now == 0 && scope.problem.started.empty() &&
         std::any_of(scope.arcs.begin(), scope.arcs.end(), is_part_period);
}

void offer_rounded_up_plan(Search& search) {
  ChainData data = search.chain();
  data.settings.lead_times = LeadTimeRule::round_up;
  const Chain chain(std::move(data));
  Problem problem = search.problem();
  problem.chain = &chain;
  PlanOptions options = search.options();
  options.time_limit = 0.4 * search.seconds_left();
  options.on_progress = {};
  Search rounded(problem, options);
  plan_by_shape(rounded);
  if (rounded.best_cost()) search.offer(rounded.result());
}

bool is_very_large(const Scope& scope) {
  constexpr std::size_t kManyNeeds = 20'000;
  return scope.problem.needs.size() > kManyNeeds;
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
  const auto is_done = [&] { return is_good_enough(search, scope); };
  const auto relax = [&] { return bound_by_relaxation(search, search.deadline().within(0.4 * search.seconds_left())); };
  if (model) {
    if (!shape.has_site_choices) return !plan_by_flow(search, *model) || !is_done();
    plan_sites(search, scope, *model, relax);
    if (!search.best_cost()) improve_best_plan(search, is_done);
  } else if (lots) {
    plan_lots(search, *lots);
    improve_best_plan(search, is_done, relax);
  } else if (shape.has_charges() || shape.has_lots || scope.spreads) {
    if (gains_from_rounding_up(scope)) offer_rounded_up_plan(search);
    plan_by_routes(search, scope, search.deadline().within((search.best_cost() ? 0.2 : 0.4) * search.seconds_left()));
    improve_best_plan(search, is_done, relax);
  } else if (search.best_cost() && (is_very_large(scope) || scope.supplies_started_moves())) {
    // Routes would take all the time, or can't bring a firm move its inputs. They still give a bound.
    improve_best_plan(search, is_done, [&] {
      scope.supplies_started_moves() && !is_very_large(scope) ? void(relax())
                                                              : plan_by_routes(search, scope, search.deadline());
    });
  } else {
    plan_by_routes(search, scope, search.deadline().within(0.8 * search.seconds_left()));
    if (!is_done()) improve_best_plan(search, is_done);
  }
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
