#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "experiments/theorems.hpp"
#include "experiments/trial.hpp"
#include "troth/check.hpp"

namespace troth::experiments {
namespace {

/// The paper's table 1: by items, container and freight, then by periods.
constexpr std::array<std::array<double, 3>, 18> kPapersGaps{{{1.96, 2.38, 4.25},
                                                             {1.99, 2.87, 4.11},
                                                             {2.61, 3.66, 4.90},
                                                             {2.66, 2.37, 4.51},
                                                             {4.55, 4.82, 8.47},
                                                             {9.42, 8.21, 9.08},
                                                             {2.89, 6.15, 6.22},
                                                             {4.84, 5.65, 7.23},
                                                             {6.24, 12.96, 7.76},
                                                             {0.67, 1.51, 2.08},
                                                             {1.52, 2.69, 3.22},
                                                             {2.89, 2.78, 4.06},
                                                             {2.06, 2.57, 2.84},
                                                             {3.81, 6.13, 6.10},
                                                             {4.58, 6.58, 7.11},
                                                             {4.38, 3.15, 4.25},
                                                             {5.65, 6.30, 6.93},
                                                             {8.26, 8.16, 9.06}}};
constexpr double kPapersMean = 4.85;
constexpr std::size_t kDraws = 5;
constexpr std::size_t kInRow = 3 * kDraws;
constexpr double kProofSeconds = 20;

/// Instances are numbered in the order of the table, and seeded with their number.
generate::Sizes sizes_of(std::size_t index) {
  const std::size_t row = index / kInRow;
  const std::int64_t container = 100 * (1 + row / 3 % 3);
  return {{"seed", index + 1},
          {"items", row < 9 ? 3 : 6},
          {"periods", 4 + 2 * (index / kDraws % 3)},
          {"container", container},
          {"freight", container * std::array{1, 3, 6}[row % 3]}};
}

struct LotResult {
  double before = 0, after = 0, usual = 0;  // gaps
  double seconds = 0, usual_seconds = 0;
  bool is_proven = false;
  bool first_theorem = false, second_theorem = false;
  bool both_in_some_optimum = false;
};

void test_theorems(const Chain& chain, const Plan& optimum, LotResult& result) {
  const Problem problem = planning_problem(chain);
  const LotSizing sizing(problem);
  const Grid lots = sizing.lots_of(optimum);
  result.first_theorem = has_one_part_load_a_run(sizing, lots);
  result.second_theorem = has_no_loop(sizing, lots);
  const Grid extreme = with_loops_broken(sizing, lots);
  const CheckResult checked = check_plan(chain, sizing.plan_of(extreme));
  result.both_in_some_optimum = checked.passed() && gap(checked.cost.total(), optimum.cost.total()) == 0 &&
                                has_one_part_load_a_run(sizing, extreme) && has_no_loop(sizing, extreme);
}

LotResult run_instance(std::size_t index) {
  const ChainPtr chain = generate::draw("lot-sizing", sizes_of(index)).chain();
  const Trial usual = try_method(*chain, {.time_limit = kProofSeconds, .threads = 1});
  const bool is_settled = usual.plan.status == PlanStatus::optimal;
  const Trial cbc =
      is_settled ? usual : try_method(*chain, {.method = "exact", .time_limit = kProofSeconds, .threads = 1});
  const Trial before = try_method(*chain, {.method = "marginal-cost", .parameters = {{"adjustments", "none"}}});
  const Trial after = try_method(*chain, {.method = "marginal-cost"});
  const Money bound = std::max(cbc.plan.bound.value_or(0), usual.plan.bound.value_or(0));
  const Trial& best = cbc.cost() <= usual.cost() ? cbc : usual;
  LotResult result{
      gap(before.cost(), bound),   gap(after.cost(), bound), gap(usual.cost(), bound), after.seconds, usual.seconds,
      gap(best.cost(), bound) == 0};
  if (result.is_proven) test_theorems(*chain, best.plan, result);
  return result;
}

double mean_of(std::span<const LotResult> results, double LotResult::*figure) {
  double sum = 0;
  for (const LotResult& result : results) sum += result.*figure;
  return sum / static_cast<double>(results.size());
}

}  // namespace

void lee_han(const Options& options) {
  std::vector<LotResult> results((options.is_sample ? 1 : kPapersGaps.size()) * kInRow);
  in_parallel(results.size(), [&](std::size_t index) { results[index] = run_instance(index); });
  report::TextTable table({">Items", ">Container", ">Freight", ">4: before", ">after", ">paper", ">6: before", ">after",
                           ">paper", ">8: before", ">after", ">paper", ">auto"});
  for (std::size_t row = 0; row < results.size() / kInRow; ++row) {
    const generate::Sizes sizes = sizes_of(row * kInRow);
    const std::span<const LotResult> own(&results[row * kInRow], kInRow);
    std::vector<std::string> cells;
    for (const char* name : {"items", "container", "freight"}) cells.push_back(std::to_string(sizes.at(name)));
    for (std::size_t column = 0; column < 3; ++column) {
      const std::span<const LotResult> cell = own.subspan(column * kDraws, kDraws);
      for (const double figure :
           {mean_of(cell, &LotResult::before), mean_of(cell, &LotResult::after), kPapersGaps[row][column]}) {
        cells.push_back(fixed(figure, 2));
      }
    }
    cells.push_back(fixed(mean_of(own, &LotResult::usual), 2));
    table.add(std::move(cells));
  }
  options.print(fmt::format(
      "Per cent above the optimum, before and after adjustment, over 4, 6 and 8 periods; {} draws a cell.\n{}\n",
      kDraws, table.text()));

  const auto mean = [&](double LotResult::*figure, double scale = 1) {
    return fixed(scale * mean_of(results, figure), 2);
  };
  const auto count = [&](bool LotResult::*fact) {
    return std::count_if(results.begin(), results.end(), [&](const LotResult& result) { return result.*fact; });
  };
  options.print(fmt::format(
      "Mean of {} instances: {}% before adjustment, {}% after; the paper {}%; auto {}%.\n"
      "Mean time: marginal-cost {} ms, auto {} ms.\n"
      "{} optima are proven within {} s; the other gaps are above a bound.\n"
      "As the solver gave them, {} optima meet theorem 1 and {} meet theorem 2.\n\n",
      results.size(), mean(&LotResult::before), mean(&LotResult::after), kPapersMean, mean(&LotResult::usual),
      mean(&LotResult::seconds, 1000), mean(&LotResult::usual_seconds, 1000), count(&LotResult::is_proven),
      kProofSeconds, count(&LotResult::first_theorem), count(&LotResult::second_theorem)));
  const auto proven = count(&LotResult::is_proven);
  options.print(verdict(mean_of(results, &LotResult::after) <= kPapersMean, "the mean gap is within 4.85%."));
  options.print(verdict(count(&LotResult::first_theorem) == proven && count(&LotResult::second_theorem) == proven,
                        "every optimum meets both theorems, as the paper words them."));
  options.print(
      verdict(count(&LotResult::both_in_some_optimum) == proven,
              fmt::format("some optimum meets both ({} of {}).", count(&LotResult::both_in_some_optimum), proven)));
}

}  // namespace troth::experiments
