#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "experiments/trial.hpp"

namespace troth::experiments {
namespace {

/// A row of the paper's tables 3 and 4.
struct Size {
  std::int64_t plants, items, dcs, customers, periods;
  double lp_stock, whole_stock, cplex_cost, cplex_seconds, genetic_cost, genetic_seconds;
};

constexpr std::array kSizes{Size{1, 1, 1, 1, 10, 127.39, 142, 567, 308, 570, 250},
                            Size{1, 1, 1, 1, 50, 119.23, 210, 5138, 3241, 5120, 1428},
                            Size{2, 3, 2, 4, 10, 332.99, 350, 3607, 2104, 3466, 1652},
                            Size{2, 3, 2, 4, 50, 521.11, 615, 43651, 15312, 43450, 7650}};
constexpr double kSolverSeconds = 20;
constexpr Money kHoldingCost = 0.7;

}  // namespace

void kim2010(const Options& options) {
  report::TextTable costs({"Size", ">Bound", ">Cbc", ">genetic", ">Gap %", ">Paper's gap %", ">First generation %",
                           ">--improve 0 %", ">auto %"});
  report::TextTable times(
      {"Size", ">Cbc s", "Cbc's plan", ">genetic s", ">Cbc / genetic", ">Paper's CPLEX / genetic", ">auto s"});
  report::TextTable stocks({"Size", ">LP", ">Paper", ">Whole units", ">Paper"});
  double worst = 0;
  bool is_faster = true;
  bool holds_more = true;
  for (const Size& size : kSizes) {
    const generate::Instance instance = generate::draw("kim2010", {{"plants", size.plants},
                                                                   {"items", size.items},
                                                                   {"dcs", size.dcs},
                                                                   {"customers", size.customers},
                                                                   {"periods", size.periods}});
    const ChainPtr chain = instance.chain();
    const Trial lp = try_method(*instance.chain({{{"quantities", "fractional"}}}), {.method = "exact"});
    const Trial cbc = try_method(*chain, {.method = "exact", .time_limit = kSolverSeconds});
    const Trial usual = try_method(*chain, {.time_limit = kSolverSeconds});
    const Trial genetic = try_method(*chain, {.method = "genetic", .time_limit = 600});
    const Trial first = try_method(*chain, {.method = "genetic", .parameters = {{"generations", "0"}}});
    const Trial plain = try_method(*chain, {.method = "genetic", .time_limit = 600, .parameters = {{"improve", "0"}}});
    const Money bound = std::max(cbc.plan.bound.value_or(0), usual.plan.bound.value_or(0));
    const auto above = [&](const Trial& trial) { return fixed(gap(trial.cost(), bound), 2); };
    const std::string name =
        fmt::format("{}x{}x{}x{}, {}", size.plants, size.items, size.dcs, size.customers, size.periods);
    costs.add({name, fixed(bound, 2), fixed(cbc.cost(), 2), fixed(genetic.cost(), 2), above(genetic),
               fixed(gap(size.genetic_cost, size.cplex_cost), 2), above(first), above(plain), above(usual)});
    times.add({name, fixed(cbc.processor_seconds, 2),
               cbc.plan.status == PlanStatus::optimal ? "optimal"
               : cbc.has_plan()                       ? "not proven"
                                                      : "none",
               fixed(genetic.processor_seconds, 2), fixed(cbc.processor_seconds / genetic.processor_seconds, 1),
               fixed(size.cplex_seconds / size.genetic_seconds, 1), fixed(usual.processor_seconds, 2)});
    const Trial& whole = std::min({std::cref(cbc), std::cref(usual), std::cref(genetic)},
                                  [](const Trial& a, const Trial& b) { return a.cost() < b.cost(); });
    stocks.add({name, fixed(lp.plan.cost.holding / kHoldingCost, 2), fixed(size.lp_stock, 2),
                fixed(whole.plan.cost.holding / kHoldingCost, 0), fixed(size.whole_stock, 0)});
    worst = std::max(worst, gap(genetic.cost(), bound));
    is_faster =
        is_faster && (cbc.plan.status != PlanStatus::optimal || genetic.processor_seconds < cbc.processor_seconds);
    holds_more = holds_more && whole.plan.cost.holding > lp.plan.cost.holding + 1e-3;
    if (options.is_sample) break;
  }
  options.print(fmt::format(
      "Sizes are plants x items x DCs x customers, and periods. Gaps are above the best bound; Cbc and auto get {} s.\n"
      "{}\nProcessor time, summed over cores.\n{}\nStock held, in unit-periods, by the LP and by the cheapest whole "
      "plan.\n{}\n",
      kSolverSeconds, costs.text(), times.text(), stocks.text()));
  options.print(verdict(worst < 3, fmt::format("genetic is within 3% of the optimum (at most {}%).", fixed(worst, 2))));
  options.print(verdict(is_faster, "at every size, Cbc takes longer than genetic or meets its cap."));
  options.print(verdict(holds_more, "whole units hold more stock than the LP at every size."));
}

}  // namespace troth::experiments
