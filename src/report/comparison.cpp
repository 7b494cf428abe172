#include "report/comparison.hpp"

#include <fmt/core.h>

#include "io/output/json_writer.hpp"
#include "report/text_table.hpp"

namespace troth::report {
namespace {

constexpr std::size_t kMostNamed = 10;

std::string notes_on(const compare::RuleResult& result, std::size_t bad_under_all) {
  const char* rule = name_of(result.rule);
  if (!result.no_plan.empty()) return fmt::format("Under {} there is no plan: {}\n", rule, result.no_plan[0].text());
  std::string notes;
  if (result.tally.errors > bad_under_all) {
    notes += fmt::format("Under {}, rows left out, as partial = no is not possible there: {}.\n", rule,
                         count_text(result.tally.errors - bad_under_all));
  }
  if (const std::size_t open = result.tally.answered() - result.tally.proven; open > 0) {
    notes += fmt::format("Under {}, answers not proven to be the best: {}.\n", rule, count_text(open));
  }
  if (!result.unkept || result.unkept->orders.empty()) return notes;
  const std::vector<std::string>& orders = result.unkept->orders;
  notes += fmt::format("Under {}, no real schedule keeps the promises to ", rule);
  for (std::size_t n = 0; n < std::min(orders.size(), kMostNamed); ++n)
    notes += (n == 0 ? "" : ", ") + printable(orders[n]);
  if (orders.size() > kMostNamed) notes += fmt::format(" and {} more", count_text(orders.size() - kMostNamed));
  if (result.unkept->unproven > 0)
    notes += fmt::format(" (for {}, time ran out before a proof)", result.unkept->unproven);
  return notes + ".\n";
}

}  // namespace

std::string comparison_text(std::span<const compare::RuleResult> results) {
  TextTable table({"Lead times", ">Orders", ">Accepted", ">On time", ">Cost", ">Promises that no real schedule keeps"});
  std::string notes;
  for (const compare::RuleResult& result : results) {
    notes += notes_on(result, results[0].no_plan.empty() ? results[0].tally.errors : SIZE_MAX);
    const promise::Tally& tally = result.tally;
    const auto share = [&](std::size_t count) {
      return fmt::format("{} ({})", count_text(count), percent_text(count, tally.answered()));
    };
    if (!result.no_plan.empty()) {
      table.add({name_of(result.rule), "-", "-", "-", "-", "-"});
      continue;
    }
    table.add({name_of(result.rule), count_text(tally.answered()), share(tally.accepted()),
               share(tally.count(Outcome::on_time)), money_text(result.cost),
               result.unkept ? count_text(result.unkept->orders.size()) : "-"});
  }
  return table.text() + (notes.empty() ? "" : "\n" + notes);
}

std::string comparison_json(std::span<const compare::RuleResult> results) {
  io::JsonWriter json;
  json.begin_object().key("rules").begin_array();
  for (const compare::RuleResult& result : results) {
    json.begin_object().key("lead_times").text(name_of(result.rule));
    if (!result.no_plan.empty()) {
      json.key("reasons").begin_array();
      for (const Finding& finding : result.no_plan) json.text(finding.text());
      json.end_array().end_object();
      continue;
    }
    const promise::Tally& tally = result.tally;
    json.key("orders").integer(tally.answered()).key("accepted").integer(tally.accepted());
    json.key("on_time").integer(tally.count(Outcome::on_time)).key("split").integer(tally.count(Outcome::split));
    json.key("late").integer(tally.count(Outcome::late)).key("refused").integer(tally.count(Outcome::refused));
    json.key("errors").integer(tally.errors).key("proven").integer(tally.proven).key("cost").number(result.cost);
    if (!result.unkept) {
      json.key("unkept").null().end_object();
      continue;
    }
    json.key("unkept").integer(result.unkept->orders.size()).key("unkept_unproven").integer(result.unkept->unproven);
    json.key("unkept_orders").begin_array();
    for (const std::string& order : result.unkept->orders) json.text(order);
    json.end_array().end_object();
  }
  return json.end_array().end_object().end_line().str();
}

}  // namespace troth::report
