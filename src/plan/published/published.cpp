#include "plan/published/published.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "plan/genetic/genetic.hpp"
#include "plan/genetic_design/genetic_design.hpp"
#include "plan/marginal_cost/marginal_cost.hpp"
#include "plan/published/fit.hpp"
#include "plan/tabu/tabu.hpp"

namespace troth::plan {
namespace {

struct MethodScope {
  std::string_view method;
  void (*check_fit)(const Problem&);
};

constexpr std::array kScopes{
    MethodScope{"genetic", genetic::check_fit}, MethodScope{"genetic-design", genetic_design::check_fit},
    MethodScope{"marginal-cost", marginal_cost::check_fit}, MethodScope{"tabu", tabu::check_fit}};

[[noreturn]] void refuse(const Search& search, const Misfit& misfit) {
  const std::string& method = search.options().method;
  std::string others;
  for (const MethodScope& scope : kScopes) {
    if (scope.method == (method == "myopic" ? "tabu" : method)) continue;
    try {
      require_no_factory_rules(search.chain());
      scope.check_fit(search.problem());
      others += fmt::format("{}{}", others.empty() ? "" : " or ", scope.method);
    } catch (const Misfit&) {
      continue;
    }
  }
  throw InputError(fmt::format("{} can't plan these tables: {}", method, printable(misfit.what())),
                   fmt::format("It is for {}. Use --method {}auto or exact, which take any tables.",
                               method_named(method).summary, others.empty() ? "" : others + "; or "));
}

template <void (*Run)(Search&)>
void run_if_fit(Search& search) {
  try {
    require_no_factory_rules(search.chain());
    Run(search);
  } catch (const Misfit& misfit) {
    refuse(search, misfit);
  }
}

}  // namespace

std::vector<Method> with_published_methods(std::vector<Method> table) {
  table.push_back({"genetic",
                   "making and shipping in whole units, without components or fixed charges (Kim 2010)",
                   {{"population", "12", "chromosomes in a generation"},
                    {"generations", "60", "generations to breed"},
                    {"crossover", "1", "the chance of crossover for parents of no more than mean fitness"},
                    {"mutation", "0.005", "the chance of mutation for each of their genes"},
                    {"improve", "100", "passes that a repair may spend on lowering cost; 0 only restores feasibility"}},
                   run_if_fit<genetic::run>});
  table.push_back(
      {"genetic-design",
       "choosing the sites to open for one period (Lim, Jung, Kim and Park 2003)",
       {{"population", "25", "chromosomes in a generation"},
        {"generations", "1000", "generations to breed"},
        {"crossover", "0.5", "the chance of crossover"},
        {"mutation", "0.1", "the chance of mutation for each gene"},
        {"improve", "4", "sites that a repair tries to close after rerouting; 0 only restores feasibility"}},
       run_if_fit<genetic_design::run>});
  table.push_back({"marginal-cost",
                   "lots with set-up costs that share containers on one lane (Lee and Han)",
                   {{"adjustments", "1,2,3", "which of the paper's adjustments to make, or none"}},
                   run_if_fit<marginal_cost::run>});
  table.push_back({"tabu",
                   "one item on a tree of sites with a limited supplier (Kwon, Baek and Kim 2005)",
                   {{"iterations", "100", "moves to make"},
                    {"tabu-list", "7", "recent moves whose reverse is barred"},
                    {"neighbours", "5000", "the most moves to work out in full in an iteration"}},
                   run_if_fit<tabu::run>});
  table.push_back({"myopic",
                   "one item on a tree of sites with a limited supplier, never looking ahead (the start of tabu)",
                   {},
                   run_if_fit<tabu::run_myopic>});
  return table;
}

}  // namespace troth::plan
