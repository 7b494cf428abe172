#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <numeric>

#include "experiments/trial.hpp"

namespace troth::experiments {
namespace {

/// A row of the paper's table 11.
struct Population {
  int population, generations, best, worst, mean;
};

constexpr std::array kPopulations{
    Population{25, 1000, 1'143'675, 1'147'750, 1'147'540}, Population{50, 2000, 1'128'365, 1'128'485, 1'128'385},
    Population{75, 2500, 1'133'030, 1'133'945, 1'133'480}, Population{100, 3000, 1'111'590, 1'125'875, 1'116'740}};

struct Runs {
  Money best = 0, worst = 0, mean = 0;
  double found_in = 0;  // the mean generation of a run's last gain
  double seconds = 0;
};

Runs run_seeds(const Chain& chain, const Population& size, std::size_t count, bool improves) {
  std::vector<Money> costs(count);
  std::vector<double> seconds(count);
  std::vector<double> found_in(count);
  in_parallel(count, [&](std::size_t run) {
    PlanOptions options{.method = "genetic-design",
                        .time_limit = 600,
                        .seed = run + 1,
                        .threads = 1,
                        .parameters = {{"population", std::to_string(size.population)},
                                       {"generations", std::to_string(size.generations)}}};
    if (!improves) options.parameters.emplace_back("improve", "0");
    std::optional<Money> best;
    options.on_progress = [&](const PlanProgress& step) {
      if (!step.mean || best == step.best) return;
      best = step.best;
      found_in[run] = static_cast<double>(step.iteration);
    };
    const Trial trial = try_method(chain, options);
    costs[run] = trial.cost();
    seconds[run] = trial.seconds;
  });
  const auto mean = [&](const std::vector<double>& values) {
    return std::accumulate(values.begin(), values.end(), 0.0) / count;
  };
  return {*std::min_element(costs.begin(), costs.end()), *std::max_element(costs.begin(), costs.end()), mean(costs),
          mean(found_in), mean(seconds)};
}

}  // namespace

void lim2003(const Options& options) {
  const ChainPtr chain = generate::draw("lim2003").chain();
  const std::size_t count = options.is_sample ? 2 : 10;
  const Trial cbc = try_method(*chain, {.method = "exact"});
  const Trial usual = try_method(*chain, {});
  const auto whole = [](Money cost) { return std::isfinite(cost) ? report::count_text(std::llround(cost)) : "-"; };
  report::TextTable table({"Population", "Run by", ">Best", ">Worst", ">Mean", ">Last gain in generation", ">Seconds"});
  std::vector<Runs> by_size;
  for (const Population& size : kPopulations) {
    table.add({fmt::format("{} x {}", size.population, size.generations), "the paper", whole(size.best),
               whole(size.worst), whole(size.mean), "", ""});
    for (const bool improves : {true, false}) {
      const Runs runs = run_seeds(*chain, size, count, improves);
      table.add({"", improves ? "genetic-design" : "with --improve 0", whole(runs.best), whole(runs.worst),
                 whole(runs.mean), fixed(runs.found_in, 1), fixed(runs.seconds, 2)});
      if (improves) by_size.push_back(runs);
    }
    if (options.is_sample) break;
  }
  table.add({"", "exact", whole(cbc.cost()), "", "", "", fixed(cbc.seconds, 2)});
  table.add({"", "auto", whole(usual.cost()), "", "", "", fixed(usual.seconds, 2)});
  options.print(fmt::format(
      "Population x generations, {} runs each. The paper's figures include costs that it does not give.\n{}\n", count,
      table.text()));
  const auto is_optimal = [&](const Runs& runs) { return gap(runs.best, cbc.plan.bound.value_or(0)) == 0; };
  options.print(verdict(std::all_of(by_size.begin(), by_size.end(), is_optimal),
                        fmt::format("the best run of each size finds the optimum, {}.", whole(cbc.cost()))));
  options.print(verdict(by_size.back().mean < by_size.front().mean, "the largest size does better than the smallest."));
}

}  // namespace troth::experiments
