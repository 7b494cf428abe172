#include "promise/by_solver.hpp"

namespace troth::promise {
namespace {

[[noreturn]] void not_available() {
  throw InputError("quotes by solver are not available yet",
                   "Use --effort quick, --objective date and a lead-time rule other than proportional.");
}

}  // namespace

bool Solvers::may_decide(const Chain& chain, const QuoteOptions& options) {
  return options.effort == Effort::prove || options.objective != Objective::date || options.method == "exact" ||
         chain.settings.lead_times == LeadTimeRule::proportional;
}

Decision Solvers::decide(const Desk&, std::span<const Order>, const std::vector<Answer>&, const QuoteOptions&) {
  not_available();
}

void Solvers::add(const Promise&) {}

DemandPlan plan_demand_by_solver(const Chain& chain, DemandPlan quick) {
  if (chain.settings.lead_times == LeadTimeRule::proportional) not_available();
  for (const Violation& violation : check_plan(chain, quick.plan).violations) {
    if (violation.rule != "delivery")
      throw NoPlanError(violation.message, "Raise the limit, or correct the stock and receipts.");
  }
  return quick;
}

void available_by_solver(const Desk&, SiteId, ItemId, const QuoteOptions&, std::vector<Availability>&) {
  not_available();
}

}  // namespace troth::promise
