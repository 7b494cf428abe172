#include "plan/auto/auto.hpp"

#include "network/reach.hpp"
#include "plan/auto/flow/network.hpp"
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
bool plan_by_flow(Search& search, const Network& network) {
  solver::FlowSolver solver(network.flow());
  if (solver.solve([&] { return search.should_stop(); }) != solver::FlowStatus::optimal) return false;
  search.raise_bound(network.money(solver.cost()));
  search.offer(network.plan(solver.flows()));
  return true;
}

/// Each need at its cheapest, as if nothing had a limit or a fixed charge.
Money least_unit_costs(const Problem& problem) {
  Reach reach(*problem.chain);
  Money total = 0;
  for (const Need& need : problem.needs) {
    const Order& order = problem.orders[need.order];
    const Money cost = reach.at(order.site, order.item).cost;
    total +=
        need.quantity.value() * (need.window.may_stay_unmet ? std::min(cost, unmet_cost(*problem.chain, order)) : cost);
  }
  return total;
}

/// Empty where time ran out or the model would not fit in memory.
std::unique_ptr<General> general_path(Search& search, bool with_relaxation) try {
  if (search.should_stop()) return nullptr;
  auto general = std::make_unique<General>(search);
  if (with_relaxation) general->relax();
  return general;
} catch (const exact::Abandoned&) {
  return nullptr;
}

/// A proof of the last hundredth of a percent on a large model would take all the time, and fail.
bool is_good_enough(const Search& search, const Layout& layout) {
  constexpr std::size_t kManyMoves = 20'000;
  const std::optional<Money> cost = search.best_cost();
  return cost && layout.steps.size() * layout.chain.periods() > kManyMoves &&
         *cost - search.bound().value_or(0) <= 1e-4 * *cost;
}

/// False where nothing is left for the exact method to do.
bool plan_by_shape(Search& search) {
  const Layout layout(search.problem());
  const Traits& traits = layout.traits;
  const bool is_flow = !traits.has_setups && !traits.has_containers && !traits.has_all_or_nothing;
  const std::optional<Network> network = is_flow ? Network::of(layout) : std::nullopt;
  const std::optional<LotProblem> lots = network ? std::nullopt : LotProblem::of(layout);
  const bool spreads = layout.chain.settings.lead_times == LeadTimeRule::proportional && traits.has_part_periods;
  search.raise_bound(network ? 0 : least_unit_costs(layout.problem));
  std::unique_ptr<General> general;
  Plan guide;
  if (network) {
    if (!traits.has_site_choices) return !plan_by_flow(search, *network) || !is_good_enough(search, layout);
    plan_sites(search, layout, *network, [&] {
      general = general_path(search, true);
      return general ? general->open_shares() : std::vector<double>();
    });
  } else if (lots) {
    plan_lots(search, *lots);
    general = general_path(search, true);
  } else if (traits.has_charges() || spreads) {
    together(search, [&](int half) {
      if (half == 0) guide = plan_by_routes(search, layout, search.deadline().within(0.6 * search.seconds_left()));
      if (half == 1) general = general_path(search, true);
    });
  } else {
    guide = plan_by_routes(search, layout, search.deadline());
    if (!is_good_enough(search, layout)) general = general_path(search, false);
  }
  if (general) general->improve(guide, [&] { return is_good_enough(search, layout); });
  return !is_good_enough(search, layout);
}

}  // namespace
}  // namespace automatic

void run_auto(Search& search) {
  // Only the exact formulation knows of moves that are under way.
  const bool is_fresh = search.problem().now == 0 && search.problem().started.empty();
  if (is_fresh && !automatic::plan_by_shape(search)) return;
  if (!search.should_stop()) run_exact(search);
}

}  // namespace troth::plan
