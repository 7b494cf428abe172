// The table of planning methods.
#pragma once

#include "plan/search.hpp"

namespace troth::plan {

/// A method's own setting. It becomes the flag --NAME.
struct Parameter {
  std::string name;
  std::string default_value;
  std::string help;
};

struct Method {
  std::string name;
  std::string summary;
  std::vector<Parameter> parameters;
  /// Offers plans and bounds until it is done or should stop. Throws InputError for tables outside its problem.
  void (*run)(Search& search) = nullptr;
};

const std::vector<Method>& methods();
/// Throws InputError, suggesting the nearest name.
const Method& method_named(const std::string& name);

/// The options with every parameter of the method. Throws InputError for one that it does not have.
PlanOptions with_defaults(const Method& method, PlanOptions options);

/// As `make_plan`, for any problem. The method finds each of its parameters in `search.options()`, given or default.
/// `known` is a plan to fall back on, and to beat.
Plan solve(const Problem& problem, const PlanOptions& options, std::optional<Plan> known = {});

/// A parameter of the running method. These throw InputError, naming the flag, for a value outside least..most.
const std::string& text_parameter(const Search& search, const std::string& name);
double number_parameter(const Search& search, const std::string& name, double least, double most);
std::int64_t integer_parameter(const Search& search, const std::string& name, std::int64_t least, std::int64_t most);

}  // namespace troth::plan
