// What a planner looks at: names, the network, limits, resources, stock, and workbooks to download.
#include "book/state/audit.hpp"
#include "book/views/attention.hpp"
#include "book/views/listing.hpp"
#include "book/views/order_json.hpp"
#include "book/views/sheets.hpp"
#include "io/plans/plan_json.hpp"
#include "plan/methods.hpp"
#include "quote/pegging.hpp"
#include "report/supply_json.hpp"
#include "server/service.hpp"

namespace troth::server {
namespace {

Response names(Call& call) {
  const bool of_sites = call.parameter("kind", [](std::string_view text) {
    return io::parse_choice(text, {"site", "item"});
  }) == 0;
  io::JsonWriter json;
  report::write_names(json, call.state->chain(), of_sites, call.parameter("search"), page_size(call));
  return reply(json);
}

Response network(Call& call) {
  io::JsonWriter json;
  report::write_network(json, call.state->chain());
  return reply(json);
}

Response limits(Call& call) {
  io::JsonWriter json;
  report::write_limits(json, call.state->engine().ledger(), call.parameter("search"), count_of(call, "offset", 0),
                       page_size(call));
  return reply(json);
}

Response resources(Call& call) {
  io::JsonWriter json;
  report::write_resources(json, call.state->engine().ledger(), call.parameter("search"), count_of(call, "offset", 0),
                          page_size(call));
  return reply(json);
}

Response safety_stock(Call& call) {
  io::JsonWriter json;
  io::write_shortfalls(json.begin_object().key("safety_stock_short"), call.state->chain(),
                       call.state->engine().safety_shortfalls());
  return reply(json.end_object());
}

Response limit_orders(Call& call) {
  book::State& state = *call.state;
  const Chain& chain = state.chain();
  const bool is_number = call.id.size() < 10 && call.id.find_first_not_of("0123456789") == std::string::npos;
  if (!is_number || std::stoul(call.id) >= chain.limits.size())
    throw HttpError(404, "there is no limit " + in_quotes(call.id), "/v1/limits lists them.");
  const Period period =
      *call.parameter("period", [&](std::string_view text) { return io::parse_integer(text, 1, chain.periods()); });
  const std::vector<quote::Share> shares = quote::shares_of(state.engine().ledger(), std::stoi(call.id), period);
  io::JsonWriter json;
  json.begin_object().key("total").integer(std::int64_t(shares.size())).key("orders").begin_array();
  for (const quote::Share& share : std::span(shares).first(std::min(shares.size(), page_size(call)))) {
    json.begin_object().key("load").number(share.load).key("order");
    book::write_order(json, chain, state.shown(state.record(book::own_id(share.order->id))));
    json.end_object();
  }
  return reply(json.end_array().end_object());
}

Response stock(Call& call) {
  const Chain& chain = call.state->chain();
  const SiteId site = site_id(chain, call.parameter("site"));
  io::JsonWriter json;
  report::write_stock(json, call.state->engine().ledger(), site, item_id(chain, call.parameter("item")));
  return reply(json);
}

Response stock_rows(Call& call) {
  const ledger::Ledger& ledger = call.state->engine().ledger();
  const Period periods = ledger.calendar().periods;
  const auto first =
      static_cast<Period>(count_of(call, "from", std::min(ledger.first_open_period(), periods), periods));
  io::JsonWriter json;
  report::write_stock_rows(json, ledger, call.parameter("search"), count_of(call, "offset", 0), page_size(call),
                           std::max(first, 1), static_cast<Period>(count_of(call, "periods", 28, 366)));
  return reply(json);
}

Response workplace(Call& call) {
  io::JsonWriter json;
  report::write_workplace(json, call.state->chain(), site_id(call.state->chain(), call.parameter("site")));
  return reply(json);
}

Response attention(Call& call) {
  io::JsonWriter json;
  book::write_attention(json, *call.state, page_size(call));
  return reply(json);
}

Response shipments(Call& call) {
  io::JsonWriter json;
  json.begin_object().key("shipments").begin_array();
  for (const book::Shipment& own : call.state->record(call.id).shipments) {
    json.begin_object().key("shipment").text(own.reference).key("quantity").quantity(own.quantity);
    json.key("minute").integer(own.at - call.state->supply().origin()).key("void").boolean(own.is_void).end_object();
  }
  return reply(json.end_array().end_object());
}

Response methods(Call& call) {
  const io::Tables& tables = call.state->supply().tables;
  io::JsonWriter json;
  json.begin_object()
      .key("has_demand")
      .boolean(tables.contains("demand") && tables.at("demand").rows() > 0)
      .key("methods")
      .begin_array();
  for (const plan::Method& method : plan::methods())
    json.begin_object().key("method").text(method.name).key("summary").text(method.summary).end_object();
  return reply(json.end_array().end_object());
}

Response orders_workbook(Call& call) {
  OrderQuery query = book::parse_query([&](const std::string& name) { return call.parameter(name); });
  query.limit = SIZE_MAX;
  const io::Sheet sheet = [&] {  // the copy of the book is given back before the slow part
    const book::OpenBook::Lease state = call.book->open_book.read();
    return book::order_sheet(state->chain(), book::list_orders(*state, query).orders);
  }();
  return workbook_reply(io::workbook_bytes({&sheet, 1}), "orders.xlsx");
}

Response plan_workbook(Call& call) {
  const book::Image image = call.book->open_book.image();
  return workbook_reply(io::workbook_bytes(book::export_sheets(image, book::plan_of(image))), "plan.xlsx");
}

}  // namespace

std::vector<Route> view_routes() {
  const Parameter search{"search", "words, each part of a name, in either case"};
  const Parameter offset{"offset", "how many to skip (default 0)", "integer"};
  const Parameter most{"limit", "how many to give (default 50)", "integer"};
  // clang-format off
  return {
      {"GET", "/v1/names", "findNames", "Sites or items, for type-ahead", Right::read, Runs::slowly, names, "", "Names",
       {{200, "The closest first."}}, {{"kind", "what to look for", "site,item", true}, search, most}},
      {"GET", "/v1/network", "getNetwork", "The sites, and the lanes between them", Right::read, Runs::slowly, network,
       "", "Network", {{200, "A lane's lead time is that of its quickest item."}}},
      {"GET", "/v1/limits", "listLimits", "Each limit and its use, period by period", Right::read, Runs::slowly, limits,
       "", "Limits", {{200, "The fullest first. Ids hold until the tables change."}}, {search, offset, most}},
      {"GET", "/v1/resources", "listResources", "Each resource and its load, shift by shift", Right::read, Runs::slowly,
       resources, "", "Resources", {{200, "The busiest first, in minutes."}}, {search, offset, most}},
      {"GET", "/v1/safety-stock", "listSafetyShortfalls", "The safety stock that is short, and when it is rebuilt",
       Right::read, Runs::slowly, safety_stock, "", "SafetyShortfalls", {{200, "By site and item."}}},
      {"GET", "/v1/limits/{id}/orders", "getLimitOrders", "The orders that a limit is used for in one period",
       Right::read, Runs::slowly, limit_orders, "", "LimitOrders",
       {{200, "The largest share first."}, {404, "There is no such limit."}},
       {{"period", "its number", "integer", true}, most}},
      {"GET", "/v1/stock", "getStock", "Projected stock of an item at a site", Right::read, Runs::slowly, stock, "",
       "Stock", {{200, "At each period's end; free is neither safety stock nor ever taken by the plan."}},
       {{"site", "where", "string", true}, {"item", "what", "string", true}}},
      {"GET", "/v1/stocks", "listStock", "Projected stock of many items at once", Right::read, Runs::slowly, stock_rows, "",
       "StockRows", {{200, "At each period's end. Those that fall under their safety stock come first."}},
       {search, offset, most, {"from", "the first period's number (default: the present one)", "integer"},
        {"periods", "how many (default 28, at most 366)", "integer"}}},
      {"GET", "/v1/workplace", "getWorkplace", "A site's resources and shifts", Right::read, Runs::slowly, workplace, "",
       "Workplace", {{200, "A site that is always open has no shifts."}}, {{"site", "which", "string", true}}},
      {"GET", "/v1/attention", "getAttention", "How many orders are in trouble, and the receipts that are overdue",
       Right::read, Runs::slowly, attention, "", "Attention", {{200, "The oldest receipts first."}}, {most}},
      {"GET", "/v1/orders/{id}/shipments", "listShipments", "The shipments recorded for an order", Right::read,
       Runs::slowly, shipments, "", "Shipments", {{200, "The earliest first."}, {404, "The book has no such order."}}},
      {"GET", "/v1/methods", "listMethods", "What a planning job can be asked for", Right::read, Runs::slowly, methods,
       "", "Methods", {{200, "The methods, and whether there is a demand table to plan."}}},
      {"GET", "/v1/plan.xlsx", "getPlanWorkbook", "The orders and the plan, as troth export writes them", Right::read,
       Runs::apart, plan_workbook, "", kWorkbook, {{200, "The workbook."}}},
      {"GET", "/v1/orders.xlsx", "getOrdersWorkbook", "The orders that match, as a workbook", Right::read, Runs::apart,
       orders_workbook, "", kWorkbook, {{200, "The workbook."}}, filter_parameters(book::query_fields())},
  };
  // clang-format on
}

}  // namespace troth::server
