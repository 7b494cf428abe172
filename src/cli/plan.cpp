#include "troth/plan.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "cli/common.hpp"
#include "io/plan_json.hpp"
#include "plan/methods.hpp"
#include "report/text_table.hpp"

namespace troth::cli {
namespace {

/// Methods may share a parameter's name, each with its own default.
std::vector<Flag> parameter_flags() {
  std::vector<Flag> flags;
  for (const plan::Method& method : plan::methods()) {
    for (const plan::Parameter& parameter : method.parameters) {
      const std::string name = "--" + parameter.name;
      const std::string help = fmt::format("{}: {} (default {})", method.name, parameter.help, parameter.default_value);
      const auto known = std::find_if(flags.begin(), flags.end(), [&](const Flag& flag) { return flag.name == name; });
      if (known == flags.end()) {
        flags.push_back({name, "VALUE", help});
      } else {
        known->help += "\n" + help;
      }
    }
  }
  return flags;
}

PlanOptions plan_options(const Arguments& arguments) {
  PlanOptions options;
  options.method = plan::method_named(arguments.text("--method", options.method)).name;
  options.time_limit = time_limit(arguments).value_or(options.time_limit);
  options.seed = seed(arguments);
  for (const Flag& flag : parameter_flags()) {
    if (arguments.has(flag.name)) options.parameters.emplace_back(flag.name.substr(2), arguments.text(flag.name));
  }
  return options;
}

int run(const Arguments& arguments) {
  const PlanOptions options = plan_options(arguments);
  const ChainPtr chain = load_data(arguments);
  const Plan plan = make_plan(*chain, options);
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
  for (Flag& flag : parameter_flags()) flags.push_back(std::move(flag));
  return {"plan", "Make the least-cost plan for the demand table", data_flags(flags), {"troth plan DATA"}, run};
}

}  // namespace troth::cli
