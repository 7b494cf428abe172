#include "cli/method_flags.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/files/files.hpp"
#include "plan/genetic/genetic.hpp"
#include "plan/methods.hpp"
#include "report/progress.hpp"

namespace troth::cli {
namespace {

void add_flag(std::vector<Flag>& flags, const plan::Method& method, const plan::Parameter& parameter) {
  const std::string name = "--" + parameter.name;
  const std::string help = fmt::format("{}: {} (default {})", method.name, parameter.help, parameter.default_value);
  const auto known = std::find_if(flags.begin(), flags.end(), [&](const Flag& flag) { return flag.name == name; });
  if (known == flags.end()) {
    flags.push_back({name, "VALUE", help});
  } else {
    known->help += "\n" + help;
  }
}

}  // namespace

std::vector<Flag> parameter_flags() {
  std::vector<Flag> flags;
  for (const plan::Method& method : plan::methods()) {
    for (const plan::Parameter& parameter : method.parameters) add_flag(flags, method, parameter);
  }
  return flags;
}

std::vector<Flag> quote_parameter_flags() {
  std::vector<Flag> flags;
  const plan::Method& method = plan::method_named("genetic");
  for (plan::Parameter parameter : method.parameters) {
    for (const auto& [name, value] : plan::genetic::quote_parameters()) {
      if (name == parameter.name) parameter.default_value = value;
    }
    add_flag(flags, method, parameter);
  }
  return flags;
}

std::vector<std::pair<std::string, std::string>> given_parameters(const Arguments& arguments) {
  std::vector<std::pair<std::string, std::string>> given;
  for (const Flag& flag : parameter_flags()) {
    if (arguments.has(flag.name)) given.emplace_back(flag.name.substr(2), arguments.text(flag.name));
  }
  return given;
}

std::vector<Flag> ProgressFiles::flags() {
  return {{"--progress-csv", "FILE", "write the best and mean cost at each iteration, as CSV"},
          {"--progress-svg", "FILE", "draw the same as a chart"}};
}

ProgressFiles::ProgressFiles(const Arguments& arguments, PlanOptions& options)
    : table_(arguments.text("--progress-csv")), chart_(arguments.text("--progress-svg")), method_(options.method) {
  for (const Flag& flag : flags()) {
    if (arguments.has(flag.name)) io::require_writable(arguments.text(flag.name));
  }
  if (table_.empty() && chart_.empty() && !arguments.has("--report")) return;
  if (!table_.empty() && table_ == chart_)
    throw InputError("the table and the chart have the same file", "Give each its own.");
  options.on_progress = [this, other = std::move(options.on_progress)](const PlanProgress& step) {
    if (other) other(step);
    steps_.push_back(step);
  };
}

void ProgressFiles::write() const {
  if (!table_.empty()) io::write_file(table_, report::progress_csv(steps_));
  if (!chart_.empty()) io::write_file(chart_, report::progress_svg(steps_, method_));
}

}  // namespace troth::cli
