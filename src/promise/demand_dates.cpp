#include "promise/demand_dates.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "plan/exact/explain.hpp"
#include "promise/lines.hpp"
#include "quote/demand.hpp"

namespace troth::promise {
namespace {

/// As a Deadline counts it. Every quote on tables with late demand waits for the first two.
constexpr std::int64_t kWorkForDemandDates = 3'000'000'000;
constexpr std::int64_t kWorkForDemandCost = 1'500'000'000;
constexpr std::int64_t kWorkForRequiredRows = 60'000'000'000;  // where the tables would otherwise be refused
constexpr std::int64_t kWorkForLikelyTies = 3'000'000'000;
constexpr std::int64_t kWorkForChanceTies = 500'000'000;

bool splits_arrivals(const Chain& chain) { return chain.settings.lead_times == LeadTimeRule::proportional; }

bool may_be_late(const Chain& chain, const Order& row) {
  const Window window = demand_window(chain, row);
  return window.may_stay_unmet || window.last > row.due;
}

[[noreturn]] void throw_no_plan(const Chain& chain, PlanStatus status) {
  if (status != PlanStatus::infeasible)
    throw std::runtime_error("no plan for the demand table was found, nor a proof that there is none; try troth plan");
  std::vector<std::string> reasons = plan::exact::unavoidable_faults(planning_problem(chain), {});
  if (reasons.empty()) reasons = {"Stock and receipts break a store limit, or stay with a customer."};
  std::vector<Finding> findings;
  for (std::string& reason : reasons) {
    if (reason.ends_with('.')) reason.pop_back();
    findings.push_back({.message = reason, .mend = "Raise the limit, or correct the stock and receipts."});
  }
  throw NoPlanError(std::move(findings));
}

}  // namespace

DemandDates::DemandDates(const Chain& chain, const Deadline& deadline)
    : chain_(chain),
      deadline_(deadline),
      ranking_(planning_problem(chain), prove::Ranking::Rule::demand),
      search_(ranking_, {.polish = [this] {
                if (is_enough() && !splits_arrivals(chain_))
                  search_.offer(quote::redate_demand(chain_, search_.plan(), false, deadline_));
              }}) {
  if (!splits_arrivals(chain)) search_.offer(quote::plan_demand_quickly(chain, deadline).plan);
  if (search_.has_plan() && is_on_time()) return;
  search_.improve_dates({deadline, is_enough() ? kWorkForDemandDates : kWorkForRequiredRows});
  if (is_enough()) search_.lower_cost({deadline, kWorkForDemandCost});
}

void DemandDates::persist(const Deadline& deadline, std::uint64_t seed) {
  deadline_ = deadline;
  search_.improve_dates({deadline, kWorkForDemandDates, true, seed});
}

bool DemandDates::is_on_time() const {
  return std::all_of(search_.score().begin(), search_.score().end(), [](double value) { return value == 0; });
}

std::vector<Promise> DemandDates::promises(std::vector<Finding>& warnings) const {
  if (!search_.has_plan()) throw_no_plan(chain_, search_.plan().status);
  std::vector<Promise> promises;
  std::vector<Finding> errors;
  for (const Order& order : chain_.demand) {
    const Quantity unmet = order.quantity - total_of(search_.lines()[promises.size()]);
    promises.push_back({order, search_.lines()[promises.size()]});
    if (unmet.is_zero()) continue;
    const Window window = demand_window(chain_, order);
    (window.may_stay_unmet ? warnings : errors)
        .push_back(
            {.is_error = !window.may_stay_unmet,
             .message = fmt::format("demand {}: {} of {} {} for {} {} by {}", order.id, unmet.text(),
                                    order.quantity.text(), chain_.item_names[order.item], chain_.site_names[order.site],
                                    window.may_stay_unmet ? "stay unmet" : "can't be delivered",
                                    chain_.calendar().label(window.last)),
             .mend = window.may_stay_unmet ? ""
                                           : "Demand must be met inside its window: add supply, or give the row "
                                             "a backlog_cost and a blank max_late."});
  }
  if (!errors.empty() && search_.proven() == 0)
    errors[0].mend += " The search was cut short, so a plan may exist; troth plan looks further.";
  if (!errors.empty()) throw NoPlanError(std::move(errors));
  return promises;
}

bool has_likely_ties(const Chain& chain) {
  std::set<int> priorities;
  for (const Order& row : chain.demand) {
    if (!may_be_late(chain, row)) continue;
    priorities.insert(row.priority);
    if (priorities.size() > 1 || row.backlog_cost.value_or(0) == 0) return true;
  }
  return false;
}

Plan break_ties(const Chain& chain, Plan plan, const Deadline& deadline) {
  const auto may_be = [&](const Order& row) { return may_be_late(chain, row); };
  if (deadline.passed() || std::none_of(chain.demand.begin(), chain.demand.end(), may_be)) return plan;
  const bool are_likely = has_likely_ties(chain);
  if (!are_likely && plan.cost.lateness == 0) return plan;
  const prove::Ranking ranking(planning_problem(chain), prove::Ranking::Rule::demand);
  prove::DateSearch search(ranking, {.most_cost = plan.cost.total()});
  if (!search.offer(plan) || search.is_proven()) return plan;
  const auto redate = [&] {
    if (!are_likely || splits_arrivals(chain) || search.is_proven() || deadline.passed()) return;
    search.offer(quote::redate_demand(chain, search.plan(), true, deadline));
  };
  redate();
  if (search.improve_dates({deadline, are_likely ? kWorkForLikelyTies : kWorkForChanceTies})) redate();
  plan.cost = search.plan().cost;
  plan.moves = search.plan().moves;
  plan.deliveries = search.plan().deliveries;
  if (plan.bound) plan.bound = std::min(*plan.bound, plan.cost.total());
  return plan;
}

}  // namespace troth::promise
