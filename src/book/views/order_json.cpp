#include "book/views/order_json.hpp"

#include "book/state/clock.hpp"
#include "book/views/json_value.hpp"
#include "io/output/finding_json.hpp"
#include "io/plans/plan_json.hpp"
#include "io/text/values.hpp"
#include "report/answer_json.hpp"

namespace troth::book {
namespace {

/// The member `name` and, where there are dates, `date_name`.
void write_period(io::JsonWriter& json, const Chain& chain, std::string_view name, std::string_view date_name,
                  std::optional<Period> period) {
  period ? json.key(name).integer(*period) : json.key(name).null();
  if (!chain.calendar().start) return;
  period ? json.key(date_name).text(date_of(chain.calendar(), *period)) : json.key(date_name).null();
}

void write_state(io::JsonWriter& json, const Chain& chain, const BookedOrder& order) {
  json.key("state").text(name_of(order.state));
  if (!order.expires) return;
  json.key("expires_minute").integer(*order.expires);
  if (chain.calendar().start) json.key("expires").text(moment_text(chain.calendar(), *order.expires));
}

bool is_past_max_late(const BookedOrder& order) {
  return order.is_open() && order.promised && order.terms.max_late &&
         *order.promised - order.terms.due > *order.terms.max_late;
}

double number_in(const JsonValue& value) { return io::plain_number(value.text).value_or(0); }
Quantity quantity_in(const JsonValue& value) { return Quantity::nearest(number_in(value)); }

std::optional<std::int32_t> id_in(const JsonValue& value, const Names& names) {
  const std::int32_t id = names.find(value.text);
  return id == kNone ? std::nullopt : std::optional(id);
}

std::optional<std::int32_t> integer_in(const JsonValue& value) {
  return value.text.empty() ? std::nullopt : std::optional(std::stoi(value.text));
}

}  // namespace

void write_lines(io::JsonWriter& json, const Chain& chain, const Lines& lines) {
  json.begin_array();
  for (const Line& line : lines) {
    write_period(json.begin_object(), chain, "period", "date", line.period);
    json.key("quantity").quantity(line.quantity).end_object();
  }
  json.end_array();
}

void write_order(io::JsonWriter& json, const Chain& chain, const BookedOrder& order) {
  write_order_members(json.begin_object(), chain, order);
  json.end_object();
}

void write_order_members(io::JsonWriter& json, const Chain& chain, const BookedOrder& order) {
  const Order& terms = order.terms;
  write_state(json.key("order").text(terms.id), chain, order);
  json.key("outcome").text(report::name_of(order.outcome)).key("site").text(order.site).key("item").text(order.item);
  json.key("quantity").quantity(terms.quantity);
  write_period(json, chain, "due", "due_date", terms.due);
  write_period(json, chain, "promised", "promised_date", order.promised);
  write_period(json, chain, "first_promised", "first_promised_date", order.first_promised);
  write_lines(json.key("lines"), chain, order.lines);
  json.key("shipped").quantity(order.shipped).key("unplanned").quantity(order.unplanned);
  json.key("stranded").quantity(order.stranded).key("past_max_late").boolean(is_past_max_late(order));
  json.key("max_early").integer(terms.max_early).key("max_late");
  terms.max_late ? json.integer(*terms.max_late) : json.null();
  json.key("early_cost").number(terms.early_cost).key("late_cost").number(terms.late_cost).key("backlog_cost");
  terms.backlog_cost ? json.number(*terms.backlog_cost) : json.null();
  json.key("unmet_cost").number(terms.unmet_cost).key("partial").boolean(terms.partial);
  json.key("use_safety_stock").boolean(terms.use_safety_stock);
  json.key("priority").integer(terms.priority).key("group");
  terms.group.empty() ? json.null() : json.text(terms.group);
  part_of(terms).empty() ? json.key("part_of").null() : json.key("part_of").text(part_of(terms));
  terms.customer().empty() ? json.key("customer").null() : json.key("customer").text(terms.customer());
  json.key("reasons").begin_array();
  for (const Reason& reason : order.reasons)
    json.begin_object().key("kind").text(reason.kind).key("message").text(reason.message).end_object();
  json.end_array();
}

void write_page(io::JsonWriter& json, const Chain& chain, const OrderPage& page, const OrderQuery& query) {
  const std::size_t next = query.offset + (query.as_wholes ? query.limit : page.orders.size());
  json.begin_object().key("total").integer(static_cast<std::int64_t>(page.total)).key("next_offset");
  next < page.total ? json.integer(static_cast<std::int64_t>(next)) : json.null();
  json.key("orders").begin_array();
  for (const BookedOrder& order : page.orders) write_order(json, chain, order);
  json.end_array().end_object();
}

void write_history(io::JsonWriter& json, const Chain& chain, const std::vector<OrderEvent>& events) {
  json.begin_object().key("events").begin_array();
  for (const OrderEvent& event : events) {
    json.begin_object().key("sequence").integer(event.sequence).key("time").text(event.time);
    write_order(json.key("kind").text(event.kind).key("note").text(event.note).key("order"), chain, event.order);
    json.end_object();
  }
  json.end_array().end_object();
}

std::optional<Period> periods_moved(const Redating& change) {
  if (change.before.empty() || change.order.lines.empty() || !change.order.promised) return std::nullopt;
  Period most = 0;
  Lines before = change.before;
  for (const Line& line : change.order.lines) {
    for (const Line& was : promise::take_earliest(before, line.quantity)) {
      if (std::abs(line.period - was.period) > std::abs(most)) most = line.period - was.period;
    }
  }
  return most;
}

void write_redatings(io::JsonWriter& json, const Chain& chain, const std::vector<Redating>& changes) {
  json.begin_array();
  for (const Redating& change : changes) {
    const std::optional<Period> moved = periods_moved(change);
    json.begin_object().key("change").text(change.change).key("periods_moved");
    moved ? json.integer(*moved) : json.null();
    write_lines(json.key("before"), chain, change.before);
    json.key("reasons").begin_array();
    for (const std::string& reason : change.reasons) json.text(reason);
    write_order(json.end_array().key("order"), chain, change.order);
    json.end_object();
  }
  json.end_array();
}

void write_update(io::JsonWriter& json, const Chain& chain, const UpdateReport& report) {
  json.begin_object()
      .key("applied")
      .boolean(report.is_applied)
      .key("kept")
      .integer(static_cast<std::int64_t>(report.kept));
  chain.calendar().start ? json.key("start").text(iso_date(*chain.calendar().start)) : json.key("start").null();
  write_redatings(json.key("changes"), chain, report.changes);
  if (report.offers) write_redatings(json.key("offers"), chain, *report.offers);
  if (report.offers_complete) json.key("offers_complete").boolean(*report.offers_complete);
  io::write_cost(json.key("cost").begin_object().key("before"), report.cost_before);
  io::write_cost(json.key("after"), report.cost_after);
  json.end_object().key("removed_rows").begin_object();
  for (const auto& [table, rows] : report.removed_rows) json.key(table).integer(static_cast<std::int64_t>(rows));
  io::write_shortfalls(json.end_object().key("safety_stock_short"), chain, report.safety_shortfalls);
  io::write_findings(json.key("problems"), report.warnings);
  json.end_object();
}

void write_shipped(io::JsonWriter& json, const Chain& chain, const ShipReport& report) {
  write_order_members(json.begin_object(), chain, report.order);
  write_redatings(json.key("changes"), chain, report.changes);
  json.end_object();
}

void write_archive(io::JsonWriter& json, const ArchiveReport& report) {
  json.begin_object()
      .key("through")
      .integer(report.through)
      .key("archived")
      .integer(static_cast<std::int64_t>(report.archived));
  json.key("kept").integer(static_cast<std::int64_t>(report.kept)).end_object();
}

void write_audit(io::JsonWriter& json, const AuditReport& report) {
  json.begin_object().key("passed").boolean(report.violations.empty()).key("decisions").integer(report.decisions);
  io::write_cost(json.key("orders").integer(static_cast<std::int64_t>(report.orders)).key("cost"), report.cost);
  json.key("violations").begin_array();
  for (const Violation& violation : report.violations)
    json.begin_object().key("rule").text(violation.rule).key("message").text(violation.message).end_object();
  json.end_array().end_object();
}

void write_clock(io::JsonWriter& json, const State& state) {
  const Calendar& calendar = state.chain().calendar();
  const Minute now = state.now() - state.supply().origin();
  json.begin_object().key("minute").integer(now).period(calendar, now / calendar.minutes + 1);
  if (calendar.start) json.key("now").text(moment_text(calendar, now));
  state.image().clock.zone.empty() ? json.key("follow").null() : json.key("follow").text(state.image().clock.zone);
  if (!state.clock_doubt().empty()) json.key("doubt").text(state.clock_doubt());
  json.end_object();
}

std::string answer_json(const Chain& chain, const Answer& answer, const BookedOrder& order) {
  io::JsonWriter json;
  report::write_answer_members(json.begin_object(), chain, answer, true);
  write_state(json, chain, order);
  return json.end_object().str();
}

Answer answer_in(std::string_view json, const Chain& chain, const BookedOrder& order) {
  const JsonValue given = parse_json(json);
  Answer answer{order.terms.id,
                order.outcome,
                given["proven"].text == "true",
                number_in(given["added_cost"]),
                order.lines,
                quantity_in(given["available_by_due"])};
  const bool has_moved_on =
      !order.lines.empty() && integer_in(given["lines"].elements.at(0)["period"]) != order.lines[0].period;
  for (const JsonValue& reason : given["reasons"].elements) {
    Reason& own = answer.reasons.emplace_back(
        Reason{reason["kind"].text, reason["message"].text, id_in(reason["site"], chain.site_names),
               id_in(reason["to"], chain.site_names), id_in(reason["item"], chain.item_names)});
    own.resource = reason["resource"].text;
    if (!reason["lot"].text.empty()) own.lot = quantity_in(reason["lot"]);
    if (!reason["enough"].text.empty()) own.enough = quantity_in(reason["enough"]);
    if (has_moved_on) continue;
    own.period = integer_in(reason["period"]);
    own.last_period = integer_in(reason["last_period"]);
    own.minute = integer_in(reason["minute"]);
  }
  for (const JsonValue& step : given["supply"].elements) {
    auto kind = SupplyStep::Kind::stock;
    while (kind < SupplyStep::Kind::ship && step["activity"].text != report::name_of(kind))
      kind = SupplyStep::Kind(static_cast<int>(kind) + 1);
    const auto site = id_in(step["site"], chain.site_names);
    const auto to = id_in(step["to"], chain.site_names);
    const auto item = id_in(step["item"], chain.item_names);
    if (has_moved_on || !site || !to || !item) continue;
    answer.supply.push_back({kind, *site, *to, *item, std::stoi(step["start_minute"].text),
                             std::stoi(step["finish_minute"].text), quantity_in(step["quantity"]),
                             step[kind == SupplyStep::Kind::ship ? "mode" : "recipe"].text});
  }
  return answer;
}

}  // namespace troth::book
