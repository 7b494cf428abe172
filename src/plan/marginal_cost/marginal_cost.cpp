#include "plan/marginal_cost/marginal_cost.hpp"

#include <array>

#include "plan/methods.hpp"
#include "plan/published/fit.hpp"

namespace troth::plan::marginal_cost {
namespace {

using Adjustment = bool (*)(const LotSizing&, Grid&);

std::vector<Adjustment> chosen_adjustments(const Search& search) {
  const std::string& text = text_parameter(search, "adjustments");
  std::vector<Adjustment> chosen;
  if (text == "none") return chosen;
  if (text.empty() || text.find_first_not_of("123,") != std::string::npos) {
    throw InputError({{.file = "--adjustments",
                       .message = in_quotes(text) + " is not allowed",
                       .mend = "Give some of 1,2,3, or none."}});
  }
  for (const char digit : text) {
    if (digit != ',') chosen.push_back(std::array{merge_lots, empty_part_containers, postpone_surplus}[digit - '1']);
  }
  return chosen;
}

}  // namespace

void check_fit(const Problem& problem) { const LotSizing sizing(problem); }

void run(Search& search) {
  const std::vector<Adjustment> adjustments = chosen_adjustments(search);
  const LotSizing sizing(search.problem());
  if (std::vector<std::string> reasons = sizing.shortages(); !reasons.empty()) {
    search.declare_infeasible(std::move(reasons));
    return;
  }
  Grid lots = forward_pass(sizing, [&] { return !search.should_stop(); });
  offer_or_misfit(search, sizing.plan_of(lots));
  const Money sunk = search.best_cost().value_or(0) - sizing.cost_of(lots);
  std::int64_t iteration = 0;
  const auto report = [&] {
    const Money cost = sunk + sizing.cost_of(lots);
    search.report(iteration++, cost, cost);
  };
  report();
  for (bool saved = true; saved;) {
    saved = false;
    for (const Adjustment adjust : adjustments) {
      if (search.should_stop()) break;
      saved = adjust(sizing, lots) || saved;
      report();
    }
  }
  search.offer(sizing.plan_of(lots));
}

}  // namespace troth::plan::marginal_cost
