// How far the quick quotes' final plan is above the cheapest plan for the same promises. See docs/benchmarks/proofs.md.
//
//   bench-quick_gap SEEDS        that many generated streams of the family `promising`
//   bench-quick_gap FOLDER...    each with tables and orders.csv
#include <fmt/core.h>

#include "generate/generate.hpp"
#include "plan/methods.hpp"
#include "report/text_table.hpp"
#include "support/streams.hpp"
#include "troth/promise.hpp"

namespace {

using namespace troth;

/// In percent of the bound, so never less than the truth.
double gap_of(const std::string& name, const bench::Stream& stream, report::TextTable& table) {
  Promiser promiser(stream.chain);
  for (const Order& order : stream.orders) promiser.promise(order, {.with_supply = false});
  const Money quick = promiser.plan().cost.total();
  const Plan cheapest = plan::solve(bench::problem_of(*stream.chain, promiser.promises()), {.method = "exact"});
  if (!cheapest.bound || *cheapest.bound <= 0) throw std::runtime_error("no bound was found for " + name);
  const double gap = 100 * (quick / *cheapest.bound - 1);
  table.add({name, report::money_text(quick), report::money_text(*cheapest.bound),
             cheapest.status == PlanStatus::optimal ? "yes" : "no", fmt::format("{:.1f}%", gap)});
  return gap;
}

}  // namespace

int main(int argc, char** argv) {
  try {
    if (argc < 2) throw InputError("bench-quick_gap needs an argument", "Give a number of seeds, or folders.");
    report::TextTable table({"Stream", ">Quick plan", ">Bound", "Bound is the optimum", ">Above it"});
    std::vector<double> gaps;
    const bool has_seeds = std::string_view(argv[1]).find_first_not_of("0123456789") == std::string_view::npos;
    for (int n = 1; n <= (has_seeds ? std::stoi(argv[1]) : argc - 1); ++n) {
      if (has_seeds) {
        const generate::Instance instance = generate::draw("promising", {{"seed", n}});
        const ChainPtr chain = instance.chain();
        gaps.push_back(gap_of(fmt::format("seed {}", n), {chain, instance.orders(*chain)}, table));
      } else {
        gaps.push_back(gap_of(argv[n], bench::load_stream(argv[n]), table));
      }
    }
    double sum = 0;
    double worst = 0;
    for (const double gap : gaps) {
      sum += gap;
      worst = std::max(worst, gap);
    }
    fmt::print("{}\nmean {:.1f}%, worst {:.1f}%\n", table.text(), sum / gaps.size(), worst);
  } catch (const std::exception& error) {
    std::fprintf(stderr, "error: %s\n", error.what());
    return 2;
  }
}
