#include "troth/plan.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/common.hpp"
#include "cli/method_flags.hpp"
#include "io/plan_json.hpp"
#include "plan/methods.hpp"
#include "report/text_table.hpp"

namespace troth::cli {
namespace {

PlanOptions plan_options(const Arguments& arguments) {
  PlanOptions options;
  options.method = plan::method_named(arguments.text("--method", options.method)).name;
  options.time_limit = time_limit(arguments).value_or(options.time_limit);
  options.seed = seed(arguments);
  options.parameters = given_parameters(arguments);
  return options;
}

int run(const Arguments& arguments) {
  PlanOptions options = plan_options(arguments);
  ProgressFiles progress(arguments, options);
  const ChainPtr chain = load_data(arguments);
  const Plan plan = make_plan(*chain, options);
  progress.write();
  if (arguments.has("--json")) {
    io::JsonWriter json;
    io::write_plan_members(json.begin_object(), *chain, plan);
    print(json.end_object().end_line().str());
  } else {
    print(fmt::format("{}\n{}", io::name_of(plan.status), report::cost_text(plan.cost)));
  }
  return plan.status == PlanStatus::optimal || plan.status == PlanStatus::feasible ? kAnswered : kNoPlan;
}

}  // namespace

Command plan_command() {
  std::string methods = "how to plan (default auto)";
  for (const plan::Method& method : plan::methods()) methods += fmt::format("\n{}: {}", method.name, method.summary);
  std::vector<Flag> flags{{"--method", "METHOD", methods},
                          {"--time-limit", "SECONDS", "give the best plan so far after this long (default 60)"},
                          {"--seed", "N", "for a method's random choices (default 1)"}};
  for (Flag& flag : ProgressFiles::flags()) flags.push_back(std::move(flag));
  for (Flag& flag : parameter_flags()) flags.push_back(std::move(flag));
  return {"plan", "Make the least-cost plan for the demand table", data_flags(flags), {"troth plan DATA"}, run};
}

}  // namespace troth::cli
