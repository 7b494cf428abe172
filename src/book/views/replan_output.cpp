#include "book/views/replan_output.hpp"

#include <fmt/core.h>

#include "io/plans/plan_json.hpp"
#include "model/names.hpp"
#include "report/text_table.hpp"

namespace troth::book {
namespace {

/// The share of the plan's cost that may yet be saved.
double gap_of(const Cost& cost, Money bound) { return cost.total() > 0 ? 1 - bound / cost.total() : 0; }

std::string savings_text(const ReplanReport& report) {
  using report::count_text, report::money_text;
  report::TextTable table({"Cost", ">Before", ">After", ">Saved"});
  const auto add = [&](const char* part, Money before, Money after) {
    const Money saved = std::abs(before - after) < 0.005 ? 0 : before - after;
    if (std::max(before, after) >= 0.005) table.add({part, money_text(before), money_text(after), money_text(saved)});
  };
  const auto before = io::parts_of(report.before);
  const auto after = io::parts_of(report.after);
  for (std::size_t n = 0; n < before.size(); ++n) add(before[n].first, before[n].second, after[n].second);
  add("total", report.before.total(), report.after.total());
  const auto count = [](std::size_t moves) { return count_text(static_cast<std::int64_t>(moves)); };
  return fmt::format("{} {} ({}), with every promise kept.\n\n{}\nMoves: {} added, {} changed, {} dropped.\n",
                     report.is_applied ? "Saved" : "Would save", money_text(report.saved()),
                     report::percent_text(report.saved(), report.before.total()), table.text(2),
                     count(report.moves_added), count(report.moves_changed), count(report.moves_dropped));
}

}  // namespace

std::string replan_text(const ReplanReport& report) {
  std::string text = report.saved() > 0
                         ? savings_text(report)
                         : "The plan stays as it is. It costs " + report::money_text(report.before.total()) + ".\n";
  if (report.bound) {
    text += fmt::format("No plan for these promises costs less than {}: a gap of {:.2f}%.\n",
                        report::money_text(*report.bound), 100 * gap_of(report.after, *report.bound));
  }
  for (const std::string& reason : report.reasons) text += printable(reason) + '\n';
  return text;
}

void write_replan(io::JsonWriter& json, const ReplanReport& report) {
  json.begin_object().key("applied").boolean(report.is_applied).key("saved").number(report.saved());
  io::write_cost(json.key("before"), report.before);
  io::write_cost(json.key("after"), report.after);
  report.bound ? json.key("bound").number(*report.bound) : json.key("bound").null();
  report.bound ? json.key("gap").number(gap_of(report.after, *report.bound)) : json.key("gap").null();
  const auto count = [&](const char* name, std::size_t value) {
    json.key(name).integer(static_cast<std::int64_t>(value));
  };
  count("moves_added", report.moves_added);
  count("moves_changed", report.moves_changed);
  count("moves_dropped", report.moves_dropped);
  count("stale_parts", report.stale_parts);
  json.key("reasons").begin_array();
  for (const std::string& reason : report.reasons) json.text(reason);
  json.end_array().end_object();
}

}  // namespace troth::book
