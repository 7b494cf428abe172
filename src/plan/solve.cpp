// Finds the method, settles its parameters and runs it.
#include <fmt/core.h>

#include <algorithm>
#include <charconv>
#include <cmath>

#include "plan/improve/improver.hpp"
#include "plan/methods.hpp"

namespace troth::plan {
namespace {

template <class Named>
std::string advice(const std::string& name, const std::vector<Named>& choices, const std::string& prefix) {
  std::vector<std::string> names;
  std::string list;
  for (const Named& choice : choices) {
    names.push_back(choice.name);
    list += (list.empty() ? "" : ", ") + prefix + choice.name;
  }
  const std::string close = nearest_name(name, names);
  if (!close.empty()) return fmt::format("Did you mean {}?", in_quotes(prefix + close));
  return list.empty() ? "Leave it out, or choose the method that it belongs to." : "Use one of " + list + ".";
}

template <class Number>
Number parsed_parameter(const Search& search, const std::string& name, Number least, Number most, const char* what) {
  const std::string& text = text_parameter(search, name);
  Number value = 0;
  const auto [end, error] = std::from_chars(text.data(), text.data() + text.size(), value);
  if (error == std::errc() && end == text.data() + text.size() && value >= least && value <= most) return value;
  throw InputError({{.file = "--" + name,
                     .message = in_quotes(text) + " is not allowed",
                     .mend = fmt::format("Give {} from {} to {}.", what, least, most)}});
}

}  // namespace

PlanOptions with_defaults(const Method& method, PlanOptions options) {
  for (const auto& given : options.parameters) {
    const auto is_it = [&](const Parameter& parameter) { return parameter.name == given.first; };
    if (std::any_of(method.parameters.begin(), method.parameters.end(), is_it)) continue;
    throw InputError(fmt::format("the method {} has no parameter {}", method.name, in_quotes("--" + given.first)),
                     advice(given.first, method.parameters, "--"));
  }
  for (const Parameter& parameter : method.parameters) {
    const auto is_it = [&](const auto& given) { return parameter.name == given.first; };
    if (std::none_of(options.parameters.begin(), options.parameters.end(), is_it)) {
      options.parameters.emplace_back(parameter.name, parameter.default_value);
    }
  }
  return options;
}

const Method& method_named(const std::string& name) {
  for (const Method& method : methods()) {
    if (method.name == name) return method;
  }
  throw InputError("unknown method " + in_quotes(name), advice(name, methods(), ""));
}

const std::string& text_parameter(const Search& search, const std::string& name) {
  for (const auto& [given, value] : search.options().parameters) {
    if (given == name) return value;
  }
  throw std::logic_error("the method table lacks the parameter " + name);
}

double number_parameter(const Search& search, const std::string& name, double least, double most) {
  return parsed_parameter(search, name, least, most, "a number");
}

std::int64_t integer_parameter(const Search& search, const std::string& name, std::int64_t least, std::int64_t most) {
  return parsed_parameter(search, name, least, most, "a whole number");
}

Plan solve(const Problem& problem, const PlanOptions& options, std::optional<Plan> known) {
  if (std::isnan(options.time_limit) || options.time_limit < 0) {
    throw InputError("the time limit is negative or not a number", "Give it in seconds.");
  }
  const Method& method = method_named(options.method);
  const PlanOptions settled = with_defaults(method, options);
  Search search(problem, settled);
  if (known) {
    add_safety_stock(problem, *known);
    search.offer(std::move(*known));
  }
  method.run(search);
  Plan plan = search.result();
  drop_safety_stock(plan);
  if (plan.status == PlanStatus::unknown) {
    if (options.stop != nullptr && *options.stop) {
      plan.reasons.emplace_back("The search was stopped before it had found a plan.");
    } else if (search.seconds_left() <= 0) {
      plan.reasons.push_back(fmt::format("No plan was found in {:g} s. Raise the time limit.", options.time_limit));
    } else if (plan.reasons.empty()) {
      plan.reasons = {fmt::format("The method {} found no plan, and no proof that there is none.", method.name)};
    }
  }
  return plan;
}

}  // namespace troth::plan
