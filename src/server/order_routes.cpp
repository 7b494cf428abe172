// Quotes, and an order's life.
#include <fmt/core.h>

#include "book/orders/order_batch.hpp"
#include "book/views/listing.hpp"
#include "book/views/order_json.hpp"
#include "report/answer_json.hpp"
#include "report/batch_summary.hpp"
#include "server/service.hpp"

namespace troth::server {
namespace {

using book::Columns;
using book::JsonValue;

bool is_option(std::string_view name) {
  return name == "effort" || name == "objective" || name == "method" || name == "time_limit" || name == "seed";
}

/// `is_skipped` picks out the members that are not columns.
Columns columns_in(const JsonValue& object, bool (*is_skipped)(std::string_view)) {
  if (object.kind != JsonValue::Kind::object)
    throw InputError("an order must be a JSON object", "Give site, item, quantity and due as its members.");
  Columns columns;
  for (const JsonValue& member : object.elements) {
    if (!is_skipped(member.key)) columns[member.key] = Call::text_of(member);
  }
  return columns;
}

std::optional<Minute> hold_of(const Call& call) {
  return call.option("hold_minutes",
                     [](std::string_view text) { return Minute(io::parse_integer(text, 1, 1'000'000)); });
}

Response order_reply(const Call& call, const BookedOrder& order) {
  io::JsonWriter json;
  book::write_order(json, call.state->chain(), order);
  return reply(json);
}

std::vector<std::string> quote_texts(const Call& call, std::span<const Columns> lines, const QuoteOptions& options) {
  book::State& state = *call.state;
  std::vector<std::string> texts;
  for (const Answer& answer : book::quote_lines(state, call.book->open_book.store(), lines, options)) {
    io::JsonWriter json;
    report::write_answer_members(json.begin_object(), state.chain(), answer, true);
    texts.push_back(json.end_object().str());
  }
  return texts;
}

Response quote(Call& call) {
  const QuoteOptions options = quote_options(call);
  if (call.is_hurried && (options.method != "auto" || promise::Solvers::may_decide(call.state->chain(), options)))
    return later();
  // A dry run of amending may need a solver too.
  if (call.is_hurried && !call.json["order"].text.empty() && call.state->find(call.json["order"].text) != nullptr)
    return later();
  const Columns columns = columns_in(call.json, is_option);
  return {200, std::move(quote_texts(call, {&columns, 1}, options)[0])};
}

Response place(Call& call) {
  const Columns columns =
      columns_in(call.json, [](std::string_view name) { return is_option(name) || name == "hold_minutes"; });
  book::Taken taken = call.transaction->promise({&columns, 1}, quote_options(call), hold_of(call));
  Response response{taken.is_retry || taken.answers[0].lines.empty() ? 200 : 201, std::move(taken.json[0])};
  if (response.status == 201) response.headers = {{"Location", "/v1/orders/" + url_encoded(taken.answers[0].order)}};
  if (taken.is_retry) response.headers = {{"Idempotent-Replayed", "true"}};
  return response;
}

/// Is given the lines of one order, and where each stands in the list.
using LinesTaker = std::function<void(std::span<const Columns> lines, const std::vector<std::size_t>& places)>;

/// As a file of orders: the lines of a group are taken together when its first comes up, and a bad line spoils only its
/// own group. `texts` gets a place for each line's answer, and has it where the line is spoilt.
void take_each_order(const Call& call, std::vector<std::string>& texts, const LinesTaker& take) {
  const JsonValue& rows = call.json["orders"];
  const std::size_t most = call.service->limits().batch;
  if (rows.kind != JsonValue::Kind::array) throw InputError("orders must be a list", R"(Send {"orders": [...]}.)");
  if (rows.elements.size() > most)
    throw HttpError(413, fmt::format("a batch holds at most {} lines", most), "Send it in parts.");
  std::map<std::string_view, std::vector<std::size_t>> groups;
  for (std::size_t n = 0; n < rows.elements.size(); ++n)
    groups[io::trimmed(rows.elements[n]["group"].text)].push_back(n);
  texts.resize(rows.elements.size());
  task::begin(Task::Stage::planning, texts.size());
  for (std::size_t n = 0; n < texts.size(); ++n, task::advance()) {
    const std::string_view group = io::trimmed(rows.elements[n]["group"].text);
    if (!group.empty() && groups[group][0] != n) continue;
    const std::vector<std::size_t> members = group.empty() ? std::vector{n} : groups[group];
    try {
      std::vector<Columns> lines;
      for (const std::size_t member : members) {
        lines.push_back(columns_in(rows.elements[member], [](std::string_view) { return false; }));
        if (call.transaction != nullptr || lines.back().contains("order")) continue;
        // The row's number is only a label, and must not name an order in the book.
        std::string& id = lines.back()["order"] = std::to_string(member + 1);
        for (const book::Record* own = call.state->find(id); own != nullptr && own->is_open();
             own = call.state->find(id))
          id.insert(0, 1, '#');
      }
      take(lines, members);
    } catch (const InputError& error) {
      for (const std::size_t member : members) {
        io::JsonWriter json;
        report::write_bad_row(json, {{rows.elements[member]["order"].text}, error.findings()});
        texts[member] = json.str();
      }
    }
  }
}

void put_texts(std::vector<std::string> answers, const std::vector<std::size_t>& places,
               std::vector<std::string>& texts) {
  for (std::size_t line = 0; line < places.size(); ++line) texts[places[line]] = std::move(answers[line]);
}

Response answers_reply(const std::vector<std::string>& texts, const BatchAnswers* summary = nullptr) {
  io::JsonWriter json;
  json.begin_object().key("answers").begin_array();
  for (const std::string& text : texts) json.raw(text);
  json.end_array();
  if (summary != nullptr) report::write_batch_summary(json.key("batch"), *summary);
  return reply(json.end_object());
}

Response answer_batch(const Call& call,
                      const std::function<std::vector<std::string>(std::span<const Columns>)>& answer) {
  std::vector<std::string> texts;
  take_each_order(call, texts, [&](std::span<const Columns> lines, const std::vector<std::size_t>& places) {
    put_texts(answer(lines), places, texts);
  });
  return answers_reply(texts);
}

Response place_as_a_whole(const Call& call, QuoteOptions options) {
  // A batch would use up the server's usual limit. Without one its work is bounded, and its answers repeat.
  if (!call.option("time_limit", io::parse_money)) options.time_limit.reset();
  book::OrderBatch batch(*call.transaction, std::move(options), hold_of(call));
  std::vector<std::string> texts;
  std::vector<std::vector<std::size_t>> added;
  take_each_order(call, texts, [&](std::span<const Columns> lines, const std::vector<std::size_t>& places) {
    batch.add(lines);
    added.push_back(places);
  });
  book::OrderBatch::Placed placed = batch.place();
  for (std::size_t n = 0; n < added.size(); ++n) put_texts(std::move(placed.taken[n].json), added[n], texts);
  return answers_reply(texts, &placed.summary);
}

Response quote_batch(Call& call) {
  if (call.is_hurried) return later();
  call.require_members({"orders", "effort", "objective", "method", "time_limit", "seed"});
  const QuoteOptions options = quote_options(call);
  return answer_batch(call, [&](std::span<const Columns> lines) { return quote_texts(call, lines, options); });
}

Response place_batch(Call& call) {
  call.require_members({"orders", "batch", "hold_minutes", "effort", "objective", "method", "time_limit", "seed"});
  const QuoteOptions options = quote_options(call);
  if (call.option("batch", io::parse_yes_no).value_or(false)) return place_as_a_whole(call, options);
  const std::optional<Minute> hold = hold_of(call);
  return answer_batch(
      call, [&](std::span<const Columns> lines) { return call.transaction->promise(lines, options, hold).json; });
}

Response list(Call& call) {
  const OrderQuery query = book::parse_query([&](const std::string& name) { return call.parameter(name); });
  if (const std::size_t most = call.service->limits().page; query.limit > most) {
    throw InputError(
        {{.column = "limit", .message = fmt::format("a page holds at most {} orders", most), .mend = "Use offset."}});
  }
  io::JsonWriter json;
  book::write_page(json, call.state->chain(), book::list_orders(*call.state, query), query);
  return reply(json);
}

Response show(Call& call) {
  // A caller must find here the order that another server has just acknowledged.
  if (call.is_hurried && call.book->open_book.store().is_shared()) return later();
  return order_reply(call, call.state->shown(call.state->record(call.id)));
}

Response history(Call& call) {
  io::JsonWriter json;
  book::write_history(json, call.state->chain(), book::history_of(*call.state, call.book->open_book.store(), call.id));
  return reply(json);
}

/// Runs `work` as a decision or, under dry_run, as none.
Response decide(Call& call, const std::function<Response(book::Transaction&)>& work) {
  if (!call.is_dry_run()) return work(*call.transaction);
  book::Transaction dry_run(*call.state, call.book->open_book.store());
  return work(dry_run);
}

Response amend(Call& call) {
  const Columns changes =
      columns_in(call.json, [](std::string_view name) { return is_option(name) || name == "dry_run"; });
  return decide(call, [&](book::Transaction& transaction) {
    const book::Amended amended = transaction.amend(call.id, changes, quote_options(call));
    return Response{200, book::answer_json(call.state->chain(), amended.answer, amended.order)};
  });
}

Response shipped_reply(const Call& call, const ShipReport& report) {
  io::JsonWriter json;
  book::write_shipped(json, call.state->chain(), report);
  return reply(json);
}

Response ship(Call& call) {
  call.require_members({"quantity", "shipment", "at", "dry_run"});
  const ShipOptions options{call.option("quantity", book::parse_shipped),
                            call.option("shipment", [](const std::string& text) { return text; })
                                .value_or(std::string(call.request.header("idempotency-key"))),
                            call.option("at", [&](std::string_view text) {
                              return book::parse_departure(text, call.state->chain().calendar());
                            })};
  return decide(
      call, [&](book::Transaction& transaction) { return shipped_reply(call, transaction.ship(call.id, options)); });
}

Response void_shipment(Call& call) {
  call.require_members({"shipment", "dry_run"});
  const auto reference = call.option("shipment", [](const std::string& text) { return text; });
  if (!reference) throw InputError("shipment is missing", "Give the reference with which it was recorded.");
  return decide(call, [&](book::Transaction& transaction) {
    return shipped_reply(call, transaction.void_shipment(call.id, *reference));
  });
}

Response cancel_group(Call& call) {
  OrderPage page{.orders = call.transaction->cancel_group(call.id)};
  page.total = page.orders.size();
  io::JsonWriter json;
  book::write_page(json, call.state->chain(), page, {});
  return reply(json);
}

Response available(Call& call) {
  if (call.is_hurried) return later();
  const Chain& chain = call.state->chain();
  const SiteId site = site_id(chain, call.parameter("site"));
  const ItemId item = item_id(chain, call.parameter("item"));
  io::JsonWriter json;
  report::write_availability(json, chain, call.state->engine().available(site, item, quote_options(call)));
  return reply(json);
}

}  // namespace

std::vector<Parameter> list_parameters(const std::vector<book::QueryField>& fields) {
  std::vector<Parameter> parameters;
  parameters.reserve(fields.size());
  for (const book::QueryField& field : fields)
    parameters.push_back(
        {field.name, field.help, field.name == "offset" || field.name == "limit" ? "integer" : "string"});
  return parameters;
}

std::vector<Parameter> filter_parameters(const std::vector<book::QueryField>& fields) {
  std::vector<Parameter> parameters = list_parameters(fields);
  std::erase_if(parameters, [](const Parameter& own) { return own.name == "offset" || own.name == "limit"; });
  return parameters;
}

std::vector<Route> order_routes() {
  const std::pair<const int, std::string> unknown{404, "The book has no such order."};
  const std::pair<const int, std::string> answered{200, "An answer for each line; a bad one has the outcome error."};
  const Parameter dry_run{"dry_run", "only show what would happen", "boolean"};
  // clang-format off
  return {
      {"POST", "/v1/quotes", "quote", "Answer an order, or the amendment of an open one, reserving nothing", Right::read, Runs::searching, quote,
       "QuoteRequest", "Answer", {{200, "The answer, which may be a refusal."}}, with_quote_parameters()},
      {"POST", "/v1/quotes/batch", "quoteBatch", "Answer several orders or groups, each as if it were the only one",
       Right::read, Runs::searching, quote_batch, "QuoteBatch", "Answers", {answered}, with_quote_parameters()},
      {"POST", "/v1/orders", "placeOrder", "Answer an order and reserve for it, or hold it", Right::write,
       Runs::writing, place, "OrderRequest", "Answer",
       {{200, "It is refused; or this is a retry, and gets the first answer."}, {201, "It is reserved."},
        {409, "The id or the group belongs to a different request."}}, with_quote_parameters()},
      {"POST", "/v1/orders/batch", "placeOrders", "Place several orders, in turn or as a whole; the lines of a group, all or none",
       Right::write, Runs::writing, place_batch, "OrderBatch", "Answers", {answered},
       with_quote_parameters({{"batch", "answer them as a whole: by priority, the most units and then the least lateness", "boolean"}})},
      {"GET", "/v1/orders", "listOrders", "Search, filter and sort the orders", Right::read, Runs::slowly, list, "",
       "Orders", {{200, "One page."}}, list_parameters(book::query_fields())},
      {"GET", "/v1/orders/{id}", "getOrder", "An order, with its lines", Right::read, Runs::quickly, show, "", "Order",
       {{200, "The order."}, unknown}},
      {"PATCH", "/v1/orders/{id}", "amendOrder", "Change an order", Right::write, Runs::writing, amend, "Amendment",
       "Answer", {{200, "The new answer. If it is a refusal, the order and its promise stay as they were."}, unknown,
        {409, "It is closed, or too much of it has left."}}, with_quote_parameters({dry_run})},
      {"DELETE", "/v1/orders/{id}", "cancelOrder", "Cancel what has not been shipped", Right::write, Runs::writing,
       [](Call& call) { return order_reply(call, call.transaction->cancel(call.id)); }, "", "Order",
       {{200, "The order."}, unknown, {409, "All of it has been shipped."}}},
      {"POST", "/v1/orders/{id}/confirm", "confirmOrder", "Turn a hold, with the rest of its group, into a promise",
       Right::write, Runs::writing, [](Call& call) { return order_reply(call, call.transaction->confirm(call.id)); }, "",
       "Order", {{200, "The order."}, unknown, {409, "It has expired, or was cancelled or refused."}}},
      {"POST", "/v1/orders/{id}/ship", "shipOrder", "Record a shipment; without a quantity, of all that is left",
       Right::write, Runs::writing, ship, "Shipment?", "Shipped",
       {{200, "The order, and the promises whose goods it took."}, unknown,
        {409, "It is held or closed, or has less left."}}, {dry_run}},
      {"POST", "/v1/orders/{id}/void", "voidShipment", "Take back a shipment, by its reference", Right::write,
       Runs::writing, void_shipment, "Void", "Shipped",
       {{200, "The order, and the promises that give way to it."}, {404, "The book has no such order or shipment."}},
       {dry_run}},
      {"GET", "/v1/orders/{id}/history", "getHistory", "Each decision on an order", Right::read, Runs::slowly, history,
       "", "History", {{200, "The earliest first."}, unknown}},
      {"DELETE", "/v1/groups/{id}", "cancelGroup", "Cancel every line of a group", Right::write, Runs::writing,
       cancel_group, "", "Orders", {{200, "Its lines."}, {404, "The book has no such group."}}},
      {"GET", "/v1/atp", "getAvailability", "Available-to-promise, period by period", Right::read, Runs::searching,
       available, "", "Availability", {{200, "For each period, the most that an order due then could be given."}},
       with_quote_parameters({{"site", "where it is wanted", "string", true},
                              {"item", "what is wanted", "string", true}})},
  };
  // clang-format on
}

}  // namespace troth::server
