#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <chrono>

#include "cli/quoting.hpp"
#include "report/comparison.hpp"

namespace troth::cli {
namespace {

int run_compare(const Arguments& arguments) {
  const QuoteOptions options = quote_options(arguments);
  const LoadOptions load = load_options(arguments);
  if (load.settings.contains("lead_times")) {
    throw InputError("compare sets lead_times itself, to each rule in turn", "Leave out --set lead_times.");
  }
  if (arguments.text("ORDERS") == "-") throw InputError("compare reads ORDERS once for each rule", "Name a file.");
  report_findings(load_orders(*load_data(arguments), arguments.text("ORDERS")).warnings);
  const bool is_terminal = ::isatty(STDERR_FILENO) != 0;
  auto shown = std::chrono::steady_clock::now();
  const auto show = [&](LeadTimeRule rule, std::size_t done, std::size_t rows) {
    if (!is_terminal || std::chrono::steady_clock::now() - shown < std::chrono::milliseconds(200)) return;
    shown = std::chrono::steady_clock::now();
    fmt::print(stderr, "\r\x1b[K{}: {} of {} orders\r", name_of(rule), done, rows);
  };
  const std::vector<compare::RuleResult> results =
      compare::compare_rules(arguments.text("DATA"), load, arguments.text("ORDERS"), options, show);
  if (is_terminal) fmt::print(stderr, "\x1b[K");
  report_findings(results[0].errors);
  print(arguments.has("--json") ? report::comparison_json(results) : report::comparison_text(results));
  if (!results[0].errors.empty()) return kBadInput;
  const auto has_plan = [](const compare::RuleResult& result) { return result.no_plan.empty(); };
  return std::any_of(results.begin(), results.end(), has_plan) ? kAnswered : kNoPlan;
}

}  // namespace

Command compare_command() {
  return {"compare",
          "Replay a file of orders under each lead-time rule, side by side",
          data_flags(with_quote_flags({{"ORDERS", "", "a file of orders", Flag::required}})),
          {"troth compare examples/bicycles examples/bicycles/orders.csv"},
          run_compare};
}

}  // namespace troth::cli
