// A plan for the chain's own demand, and then for its safety stock.
#include <algorithm>

#include "plan/methods.hpp"
#include "promise/adopt.hpp"
#include "promise/demand_dates.hpp"
#include "quote/demand.hpp"
#include "quote/safety_stock.hpp"

namespace troth {
namespace {

/// The share of the time limit that demand gets, where safety stock follows.
constexpr double kShareForDemand = 0.6;

/// What is kept back to break ties where they are likely: so long, and so much for each row, up to a share of the
/// limit.
constexpr double kSecondsForTies = 0.5;
constexpr double kSecondsForARowsTies = 3e-5;
constexpr double kMostShareForTies = 0.1;
/// By date, the share of the time in which the dates are sought, and then of what is left for the method to lower the
/// cost of those very dates.
constexpr double kShareForPlanDates = 0.6;
constexpr double kShareForFixedDates = 0.7;
constexpr std::int64_t kWorkForPlanCost = 3'000'000'000;
/// Checking and reporting the last plan.
constexpr double kSecondsToFinishARow = 1e-5;

bool has_plan(const Plan& plan) { return plan.status == PlanStatus::feasible || plan.status == PlanStatus::optimal; }

bool is_general(const PlanOptions& options) { return options.method == "auto" || options.method == "exact"; }

Deadline deadline_for(const Chain& chain, const PlanOptions& options) {
  return Deadline(options.time_limit - kSecondsToFinishARow * static_cast<double>(chain.demand.size()),
                  [stop = options.stop] { return stop != nullptr && *stop; });
}

/// Lots and set-up times make any plan hard to round from an LP, so those methods start from the quick search's.
Plan plan_by_cost(const Chain& chain, PlanOptions options) {
  const Deadline clock(options.time_limit);
  const Deadline deadline = deadline_for(chain, options);
  std::optional<Plan> quick;
  if (network::has_batches(chain) && chain.settings.lead_times != LeadTimeRule::proportional && is_general(options) &&
      options.time_limit > 0) {
    quick = quote::plan_demand_quickly(chain, clock.within(options.time_limit / 2)).plan;
    options.time_limit = std::max(0.0, clock.seconds_left());
  }
  if (is_general(options) && options.time_limit > 0 && promise::has_likely_ties(chain)) {
    options.time_limit -= std::min(kMostShareForTies * options.time_limit,
                                   kSecondsForTies + kSecondsForARowsTies * static_cast<double>(chain.demand.size()));
  }
  Plan plan = plan::solve(planning_problem(chain), options, std::move(quick));
  // A published method is run to see what it finds by itself.
  return has_plan(plan) && is_general(options) ? promise::break_ties(chain, std::move(plan), deadline) : plan;
}

/// The method lowers the cost of the dates that were found. Other dates may be as good and cost less, which only the
/// search that ranks them can find or rule out.
Plan plan_by_date(const Chain& chain, PlanOptions options) {
  plan::with_defaults(plan::method_named(options.method), options);
  if (!is_general(options))
    throw InputError("the method " + options.method + " plans by cost alone", "Use the method auto or exact.");
  if (!(options.time_limit > 0)) return plan_by_cost(chain, options);
  const Deadline deadline = deadline_for(chain, options);
  const Deadline for_dates = deadline.within(kShareForPlanDates * deadline.seconds_left());
  promise::DemandDates dates(chain, for_dates);
  dates.persist(for_dates, options.seed);
  prove::DateSearch& search = dates.search();
  if (!dates.is_enough()) {
    // The method explains why there is no plan, or finds one after all.
    options.time_limit = std::max(0.0, deadline.seconds_left()) * kShareForPlanDates;
    Plan plan = plan::solve(planning_problem(chain), options);
    if (!has_plan(plan)) return plan;
    search.offer(std::move(plan));
    dates.persist(deadline.within(kShareForPlanDates * deadline.seconds_left()), options.seed);
  }
  const Problem dated = dates.dated();
  const bool is_on_time = dates.is_on_time();
  const bool may_trade = !is_on_time && search.suits_solver(deadline);
  options.time_limit = std::max(0.0, deadline.seconds_left()) * (may_trade ? kShareForFixedDates : 1);
  if (is_on_time) return plan::solve(dated, options, search.plan());  // no other dates are as good
  if (search.plan().status != PlanStatus::optimal) {
    if (options.on_progress) {
      options.on_progress = [tell = options.on_progress](PlanProgress step) {
        step.bound.reset();  // it holds for these dates alone
        tell(step);
      };
    }
    search.offer(plan::solve(dated, options, search.plan()));
    search.lower_cost({deadline, kWorkForPlanCost, true, options.seed});
  }
  Plan plan = search.plan();
  if (plan.status != PlanStatus::optimal) {
    plan.reasons = {search.is_proven() ? "Its dates are proven the best; its cost is not."
                                       : "Its dates are the best that were found, and are not proven."};
  }
  return plan;
}

Plan plan_demand(const Chain& chain, const PlanOptions& options) {
  return options.objective == PlanObjective::date ? plan_by_date(chain, options) : plan_by_cost(chain, options);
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
  Plan plan = plan_demand(chain, for_demand);
  return has_plan(plan) ? with_safety_stock(chain, std::move(plan), options, deadline) : plan;
}

}  // namespace troth
