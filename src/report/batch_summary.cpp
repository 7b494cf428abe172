#include "report/batch_summary.hpp"

#include <fmt/core.h>

#include <cmath>

#include "report/text_table.hpp"

namespace troth::report {
namespace {

BatchPriority::Service gain_of(const BatchPriority& own) {
  return {own.batch.accepted - own.in_turn.accepted, own.in_turn.late - own.batch.late};
}

void write_service(io::JsonWriter& json, const BatchPriority::Service& service) {
  json.key("accepted").quantity(service.accepted).key("late").number(service.late);
}

std::string units_text(double units) {
  return std::abs(units - std::round(units)) < 1e-6 ? count_text(std::llround(units)) : money_text(units);
}

std::string change_text(double change) {
  return (change < 0 ? "-" : change > 0 ? "+" : "") + units_text(std::abs(change));
}

}  // namespace

void write_batch_summary(io::JsonWriter& json, const BatchAnswers& batch) {
  json.begin_object().key("proven").boolean(batch.proven).key("priorities").begin_array();
  for (const BatchPriority& own : batch.priorities) {
    json.begin_object().key("priority").integer(own.priority).key("ordered").quantity(own.ordered);
    write_service(json, own.batch);
    for (const auto& [name, service] :
         {std::pair{"in_turn", own.in_turn}, {"gain", gain_of(own)}, {"bound", own.bound}}) {
      write_service(json.key(name).begin_object(), service);
      json.end_object();
    }
    json.key("proven").boolean(own.proven).end_object();
  }
  json.end_array().end_object();
}

std::string batch_summary_text(const BatchAnswers& batch) {
  if (batch.priorities.empty()) return "The batch had no new order to answer.\n";
  TextTable table(
      {">Priority", ">Ordered", ">Accepted", ">Change", ">At most", ">Late", ">Change", ">At least", "Proven"});
  for (const BatchPriority& own : batch.priorities) {
    const BatchPriority::Service gain = gain_of(own);
    table.add({std::to_string(own.priority), units_text(own.ordered.value()), units_text(own.batch.accepted.value()),
               change_text(gain.accepted.value()), units_text(own.bound.accepted.value()), units_text(own.batch.late),
               change_text(-gain.late), units_text(own.bound.late), own.proven ? "yes" : "no"});
  }
  return "As a batch, in units and unit-periods late, with the change from answering in turn:\n" + table.text(2);
}

}  // namespace troth::report
