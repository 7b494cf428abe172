// A plan for the chain's own demand, and then for its safety stock.
#include <chrono>

#include "plan/methods.hpp"
#include "promise/adopt.hpp"
#include "quote/demand.hpp"
#include "quote/safety_stock.hpp"

namespace troth {
namespace {

/// The share of the time limit that demand gets, where safety stock follows.
constexpr double kShareForDemand = 0.6;

bool has_plan(const Plan& plan) { return plan.status == PlanStatus::feasible || plan.status == PlanStatus::optimal; }

/// Lots and set-up times make any plan hard to round from an LP, so those methods start from the quick search's.
Plan plan_demand(const Chain& chain, PlanOptions options) {
  const Deadline deadline(options.time_limit);
  std::optional<Plan> quick;
  if (network::has_batches(chain) && chain.settings.lead_times != LeadTimeRule::proportional &&
      (options.method == "auto" || options.method == "exact") && options.time_limit > 0) {
    quick = quote::plan_demand_quickly(chain, deadline.within(options.time_limit / 2)).plan;
    options.time_limit = std::max(0.0, deadline.seconds_left());
  }
  return plan::solve(planning_problem(chain), options, std::move(quick));
}

/// Keeps the plan's deliveries as promises, rebuilds safety stock beside them, and has the method lower the cost of
/// both. The bound for demand alone still holds.
Plan with_safety_stock(const Chain& chain, Plan first, PlanOptions options, const Deadline& deadline) {
  std::deque<Promise> promises;
  auto delivered = promise::deliveries_by_order(first);
  for (const Order& order : chain.demand) promises.push_back({order, promise::lines_of(order, delivered[order.id])});
  const std::unique_ptr<ledger::Ledger> ledger = promise::ledger_of(chain, first, promises, 0);
  quote::SupplySearch search(*ledger);
  quote::rebuild_safety_stock(*ledger, search);
  const auto is_move = [](const ledger::Ledger::Change& change) {
    return change.kind == ledger::Ledger::Change::Kind::lot;
  };
  if (std::none_of(ledger->uncommitted().begin(), ledger->uncommitted().end(), is_move)) {
    first.safety_shortfalls = quote::safety_shortfalls(*ledger);
    if (ledger->network().spreads_arrivals() && !first.safety_shortfalls.empty()) {
      first.status = PlanStatus::feasible;
      first.reasons.emplace_back("Under proportional lead times, safety stock is not rebuilt.");
    }
    return first;
  }
  Problem problem{.chain = &chain};
  quote::add_safety_stock(*ledger, problem);
  for (const Promise& promise : promises) problem.add(promise);
  options.time_limit = std::max(0.0, deadline.seconds_left());
  options.on_progress = {};
  Plan plan = plan::solve(problem, options, ledger->plan());
  if (!has_plan(plan)) throw std::logic_error("the checker rejects the plan that rebuilds safety stock");
  plan.status = PlanStatus::feasible;
  plan.bound = first.bound;
  plan.reasons.insert(plan.reasons.begin(), "The bound is that of the demand alone, without rebuilding safety stock.");
  plan.safety_shortfalls = quote::safety_shortfalls(*promise::ledger_of(chain, plan, promises, 0));
  return plan;
}

}  // namespace

Plan make_plan(const Chain& chain, const PlanOptions& options) {
  if (!chain.has_safety_stock()) return plan_demand(chain, options);
  const Deadline deadline(options.time_limit);
  PlanOptions for_demand = options;
  for_demand.time_limit *= kShareForDemand;
  Plan plan = plan_demand(chain, std::move(for_demand));
  return has_plan(plan) ? with_safety_stock(chain, std::move(plan), options, deadline) : plan;
}

}  // namespace troth
