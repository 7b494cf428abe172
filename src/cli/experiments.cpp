#include "experiments/experiments.hpp"

#include <algorithm>

#include "cli/common.hpp"
#include "model/names.hpp"

namespace troth::cli {
namespace {

std::string names_text() {
  std::string names;
  for (const experiments::Experiment& experiment : experiments::all())
    names += (names.empty() ? "" : ", ") + experiment.name;
  return names;
}

std::vector<experiments::Experiment> chosen(const Arguments& arguments) {
  const std::vector<experiments::Experiment>& all = experiments::all();
  if (!arguments.has("PAPERS")) return all;
  std::vector<experiments::Experiment> some;
  for (const std::string& name : arguments.values.at("PAPERS")) {
    const auto found = std::find_if(all.begin(), all.end(), [&](const auto& one) { return one.name == name; });
    if (found == all.end()) throw InputError("unknown paper " + in_quotes(name), "Use one of " + names_text() + ".");
    some.push_back(*found);
  }
  return some;
}

int run_experiments(const Arguments& arguments) {
  for (const experiments::Experiment& experiment : chosen(arguments)) {
    print(experiment.title + "\n" + std::string(experiment.title.size(), '=') + "\n");
    experiment.run({arguments.has("--sample"), print});
    print("\n");
  }
  return kAnswered;
}

}  // namespace

Command experiments_command() {
  return {"experiments",
          "Repeat the five papers' experiments, and print our figures beside theirs",
          {{"PAPERS", "", "any of " + names_text() + "; all five take several minutes", Flag::repeated},
           {"--sample", "", "only the smallest sizes and a few draws, in seconds"}},
          {"troth experiments kwon2005", "troth experiments --sample"},
          run_experiments};
}

}  // namespace troth::cli
