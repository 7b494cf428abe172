#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "experiments/trial.hpp"

namespace troth::experiments {
namespace {

/// A part of the paper's table 3. Ratios are in hundredths, by sites and then by spread.
struct Block {
  std::int64_t periods;
  std::array<std::int64_t, 4> sites, spreads;
  std::array<int, 16> ratios;
};

constexpr std::array kBlocks{
    Block{10, {5, 10, 20, 50}, {5, 10, 20, 50}, {83, 78, 69, 51, 77, 68, 52, 46, 68, 57, 45, 37, 63, 55, 40, 30}},
    Block{20, {5, 10, 20, 50}, {5, 10, 20, 50}, {81, 77, 67, 48, 76, 66, 49, 41, 68, 55, 42, 32, 57, 49, 39, 28}},
    Block{50, {10, 20, 30, 50}, {10, 20, 30, 50}, {79, 73, 63, 46, 72, 62, 45, 39, 64, 53, 38, 29, 51, 42, 34, 24}},
    Block{100, {10, 20, 30, 50}, {10, 20, 30, 50}, {73, 70, 62, 41, 69, 61, 40, 31, 58, 50, 32, 23, 44, 41, 26, 21}}};
constexpr std::array kIterations{0, 1, 2, 5, 10, 20, 50, 100};

struct Result {
  std::size_t block = 0, row = 0, column = 0;
  double ratio = 0, gap = 0, usual_gap = 0;
  double seconds = 0, usual_seconds = 0;
  std::array<double, kIterations.size()> ratio_at{}, seconds_at{};
};

void run_instance(std::size_t seed, Result& result) {
  const Block& block = kBlocks[result.block];
  const ChainPtr chain = generate::draw("distribution", {{"seed", seed},
                                                         {"periods", block.periods},
                                                         {"nodes", block.sites[result.row]},
                                                         {"spread", block.spreads[result.column]}})
                             .chain();
  const Money myopic = try_method(*chain, {.method = "myopic"}).cost();
  const auto ratio = [&](Money cost) { return myopic > 0 ? cost / myopic : 1; };
  PlanOptions options{.method = "tabu"};
  options.on_progress = [&](const PlanProgress& step) {
    // A search that has no move left stays as it is for the later counts.
    for (std::size_t index = 0; index < kIterations.size(); ++index) {
      if (!step.mean || kIterations[index] < step.iteration) continue;
      result.ratio_at[index] = ratio(step.best.value_or(myopic));
      result.seconds_at[index] = step.seconds;
    }
  };
  const Trial tabu = try_method(*chain, options);
  const Trial usual = try_method(*chain, {.threads = 1});
  const Money optimum = try_method(*chain, {.method = "exact", .threads = 1}).plan.bound.value_or(0);
  result.ratio = ratio(tabu.cost());
  result.gap = gap(tabu.cost(), optimum);
  result.usual_gap = gap(usual.cost(), optimum);
  result.seconds = tabu.seconds;
  result.usual_seconds = usual.seconds;
}

template <class Figure, class Test>
double mean_of(const std::vector<Result>& results, Figure figure, Test is_counted) {
  double sum = 0;
  int count = 0;
  for (const Result& result : results) {
    if (!is_counted(result)) continue;
    sum += std::invoke(figure, result);
    ++count;
  }
  return sum / count;
}

bool every(const Result& /*result*/) { return true; }

std::string grid_text(const std::vector<Result>& results) {
  report::TextTable table({">Periods", ">Sites", "Spreads", "Ratio to myopic", "Paper", "Gap to the optimum, %",
                           ">tabu s", ">auto %", ">auto s"});
  for (std::size_t line = 0; line <= results.back().block * 4 + results.back().row; ++line) {
    const Block& block = kBlocks[line / 4];
    const auto in_line = [&](const Result& result) { return result.block * 4 + result.row == line; };
    std::array<std::string, 4> lists;
    for (std::size_t column = 0; column < 4; ++column) {
      const auto in_cell = [&](const Result& result) { return in_line(result) && result.column == column; };
      lists[0] += fmt::format("{:2} ", block.spreads[column]);
      lists[1] += fixed(mean_of(results, &Result::ratio, in_cell), 2) + " ";
      lists[2] += fixed(block.ratios[line % 4 * 4 + column] / 100.0, 2) + " ";
      lists[3] += fmt::format("{:4.1f} ", mean_of(results, &Result::gap, in_cell));
    }
    table.add({std::to_string(block.periods), std::to_string(block.sites[line % 4]), lists[0], lists[1], lists[2],
               lists[3], fixed(mean_of(results, &Result::seconds, in_line), 3),
               fixed(mean_of(results, &Result::usual_gap, in_line), 1),
               fixed(mean_of(results, &Result::usual_seconds, in_line), 3)});
  }
  return table.text();
}

std::string iterations_text(const std::vector<Result>& results) {
  report::TextTable table({">Iterations", ">Ratio to myopic", ">Seconds"});
  for (std::size_t index = 0; index < kIterations.size(); ++index) {
    table.add({std::to_string(kIterations[index]),
               fixed(mean_of(
                         results, [&](const Result& result) { return result.ratio_at[index]; }, every),
                     3),
               fixed(mean_of(
                         results, [&](const Result& result) { return result.seconds_at[index]; }, every),
                     4)});
  }
  return table.text();
}

/// The mean ratio at each of a factor's four levels.
std::string trend(const std::vector<Result>& results, std::size_t Result::*factor, const char* name) {
  const auto ratio_at = [&](std::size_t level) {
    return mean_of(results, &Result::ratio, [&](const Result& result) { return result.*factor == level; });
  };
  const std::array ratios{ratio_at(0), ratio_at(1), ratio_at(2), ratio_at(3)};
  return verdict(std::is_sorted(ratios.rbegin(), ratios.rend()),
                 fmt::format("the ratio falls with {} ({:.2f}, {:.2f}, {:.2f}, {:.2f}).", name, ratios[0], ratios[1],
                             ratios[2], ratios[3]));
}

}  // namespace

void kwon2005(const Options& options) {
  const ChainPtr example = generate::draw("kwon2005").chain();
  const auto cost_by = [&](const char* method) { return try_method(*example, {.method = method}).cost(); };
  options.print(fmt::format("The paper's example: myopic {}, tabu {}, exact {}, auto {}.\n\n", cost_by("myopic"),
                            cost_by("tabu"), cost_by("exact"), cost_by("auto")));
  const std::size_t draws = options.is_sample ? 1 : 5;
  std::vector<Result> results((options.is_sample ? 1 : kBlocks.size()) * 16 * draws);
  in_parallel(results.size(), [&](std::size_t index) {
    const std::size_t cell = index / draws;
    results[index] = {cell / 16, cell / 4 % 4, cell % 4};
    run_instance(index + 1, results[index]);
  });
  options.print(fmt::format("Means of {} draws a cell.\n{}\nMeans of all {} instances.\n{}\n", draws,
                            grid_text(results), results.size(), iterations_text(results)));
  const auto most = [&](double Result::*figure) {
    return (*std::max_element(results.begin(), results.end(),
                              [&](const Result& a, const Result& b) { return a.*figure < b.*figure; })).*
           figure;
  };
  options.print(fmt::format(
      "Gap to the optimum: tabu {}% on average and {}% at worst; auto {}%. The slowest tabu run took {} s.\n\n",
      fixed(mean_of(results, &Result::gap, every), 2), fixed(most(&Result::gap), 1),
      fixed(mean_of(results, &Result::usual_gap, every), 2), fixed(most(&Result::seconds), 2)));
  const double ratio = mean_of(results, &Result::ratio, every);
  options.print(verdict(ratio < 1, fmt::format("tabu costs less than myopic ({:.2f} of it on average).", ratio)));
  if (!options.is_sample) options.print(trend(results, &Result::block, "more periods"));
  options.print(trend(results, &Result::row, "more sites") + trend(results, &Result::column, "a wider spread"));
}

}  // namespace troth::experiments
