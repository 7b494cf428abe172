#include "troth/check.hpp"

#include <fmt/core.h>

#include <cmath>
#include <unordered_set>

#include "cli/common.hpp"
#include "io/plans/plan_json.hpp"
#include "report/text_table.hpp"

namespace troth::cli {
namespace {

/// An order that the plan delivers nothing to was refused, unless another line of its group was accepted.
std::vector<Promise> accepted_orders(const Chain& chain, const std::string& file, const Plan& plan) {
  LoadedOrders loaded = load_orders(chain, file);
  report_findings(loaded.warnings);
  std::unordered_set<std::string_view> served;
  for (const Delivery& delivery : plan.deliveries) served.insert(delivery.order);
  std::unordered_set<std::string> groups;
  for (const OrderRow& row : loaded.rows) {
    if (!row.order.group.empty() && served.contains(row.order.id)) groups.insert(row.order.group);
  }
  std::vector<Promise> accepted;
  for (OrderRow& row : loaded.rows) {
    if (!row.errors.empty()) {
      report_findings(row.errors);
    } else if (served.contains(row.order.id) || groups.contains(row.order.group)) {
      accepted.push_back({std::move(row.order), {}});
    }
  }
  return accepted;
}

std::string json_of(const CheckResult& result) {
  io::JsonWriter json;
  io::write_cost(json.begin_object().key("passed").boolean(result.passed()).key("cost"), result.cost);
  json.key("violations").begin_array();
  for (const Violation& violation : result.violations) {
    json.begin_object().key("rule").text(violation.rule).key("message").text(violation.message).end_object();
  }
  return json.end_array().end_object().end_line().str();
}

std::string text_of(const CheckResult& result) {
  report::TextTable table({"Rule", "Broken by"});
  for (const Violation& violation : result.violations) table.add({violation.rule, violation.message});
  return (result.passed() ? "The plan keeps every rule.\n" : table.text()) + "\n" + report::cost_text(result.cost);
}

int run_check(const Arguments& arguments) {
  const ChainPtr chain = load_data(arguments);
  const LoadedPlan loaded = load_plan(*chain, arguments.text("PLAN"));
  std::vector<Promise> accepted;
  if (arguments.has("--orders")) accepted = accepted_orders(*chain, arguments.text("--orders"), loaded.plan);
  CheckResult result = check_plan(*chain, loaded.plan, accepted);
  const Money total = result.cost.total();
  if (result.passed() && loaded.stated_cost && std::abs(*loaded.stated_cost - total) > 1e-3 + 1e-6 * total) {
    result.violations.push_back(
        {"cost", fmt::format("the plan says that it costs {}, but it costs {:.6f}", *loaded.stated_cost, total)});
  }
  print(arguments.has("--json") ? json_of(result) : text_of(result));
  return result.passed() ? kAnswered : kNoPlan;
}

}  // namespace

Command check_command() {
  return {"check",
          "Give a plan's cost and every rule that it breaks",
          data_flags({{"PLAN", "", "a plan: JSON, or the workbook or folder that --out writes", Flag::required},
                      {"--orders", "ORDERS", "the file of orders that the plan serves beside `demand`"}}),
          {"troth check examples/bicycles plan.json --orders examples/bicycles/orders.csv"},
          run_check};
}

}  // namespace troth::cli
