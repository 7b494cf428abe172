#include "report/answer_json.hpp"

#include <array>

#include "io/output/finding_json.hpp"
#include "model/chain.hpp"
#include "report/recipes.hpp"

namespace troth::report {
namespace {

void write_reason(io::JsonWriter& json, const Chain& chain, const Reason& reason) {
  json.begin_object().key("kind").text(reason.kind).key("message").text(reason.message);
  if (reason.site) json.key("site").text(chain.site_names[*reason.site]);
  if (reason.to) json.key("to").text(chain.site_names[*reason.to]);
  if (reason.item) json.key("item").text(chain.item_names[*reason.item]);
  if (reason.period) json.period(chain.calendar(), *reason.period);
  if (reason.last_period) json.key("last_period").integer(*reason.last_period);
  if (reason.last_period && chain.calendar().start)
    json.key("last_date").text(chain.calendar().date_of(*reason.last_period));
  if (!reason.resource.empty()) json.key("resource").text(reason.resource);
  if (reason.minute) json.key("minute").integer(*reason.minute);
  if (reason.lot) json.key("lot").quantity(*reason.lot);
  if (reason.enough) json.key("enough").quantity(*reason.enough);
  json.end_object();
}

}  // namespace

const char* name_of(Outcome outcome) {
  return std::array{"on_time", "split", "late", "refused"}[static_cast<int>(outcome)];
}

const char* name_of(SupplyStep::Kind kind) {
  return std::array{"stock", "receipt", "make", "ship"}[static_cast<int>(kind)];
}

void write_lines(io::JsonWriter& json, const Chain& chain, const std::vector<Line>& lines) {
  json.begin_array();
  for (const Line& line : lines)
    json.begin_object().period(chain.calendar(), line.period).key("quantity").quantity(line.quantity).end_object();
  json.end_array();
}

void write_supply(io::JsonWriter& json, const Chain& chain, const std::vector<SupplyStep>& supply) {
  json.begin_array();
  for (const SupplyStep& step : supply) {
    json.begin_object().key("activity").text(name_of(step.kind));
    json.key("site").text(chain.site_names[step.site]).key("to").text(chain.site_names[step.to]);
    json.key("item").text(chain.item_names[step.item]).key("quantity").quantity(step.quantity);
    write_recipe_or_mode(json, step.kind == SupplyStep::Kind::ship ? Activity::ship : Activity::make,
                         step.recipe_or_mode);
    json.key("start_minute").integer(step.start).key("finish_minute").integer(step.finish);
    json.period(chain.calendar(), std::max(1, chain.calendar().period_of(step.start))).end_object();
  }
  json.end_array();
}

void write_answer_members(io::JsonWriter& json, const Chain& chain, const Answer& answer, bool with_supply) {
  json.key("order").text(answer.order).key("outcome").text(name_of(answer.outcome));
  json.key("proven").boolean(answer.proven).key("added_cost").number(answer.added_cost);
  write_lines(json.key("lines"), chain, answer.lines);
  json.key("available_by_due").quantity(answer.available_by_due).key("reasons").begin_array();
  for (const Reason& reason : answer.reasons) write_reason(json, chain, reason);
  json.end_array();
  if (with_supply) write_supply(json.key("supply"), chain, answer.supply);
}

void write_bad_row(io::JsonWriter& json, const OrderRow& row) {
  json.begin_object().key("order").text(row.order.id).key("outcome").text("error").key("proven").boolean(false);
  json.key("lines").begin_array().end_array().key("error").text(row.errors[0].text());
  io::write_findings(json.key("problems"), row.errors);
  json.end_object();
}

void write_availability(io::JsonWriter& json, const Chain& chain, const std::vector<Availability>& periods) {
  json.begin_object().key("periods").begin_array();
  for (const Availability& entry : periods) {
    json.begin_object().period(chain.calendar(), entry.period).key("available");
    entry.available ? json.quantity(*entry.available) : json.null();
    json.key("proven").boolean(entry.proven).end_object();
  }
  json.end_array().end_object();
}

}  // namespace troth::report
