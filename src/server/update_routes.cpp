// New tables, edits of their rows, and the earlier dates that they allow.
#include <fmt/core.h>

#include "book/updates/update.hpp"
#include "book/views/order_json.hpp"
#include "server/form.hpp"
#include "server/service.hpp"

namespace troth::server {
namespace {

using book::JsonValue;

UpdateOptions update_options(const Call& call) {
  return {{.settings = {}, .strict = call.is_set("strict")},
          call.is_set("dry_run"),
          call.is_set("merge"),
          call.is_set("recount"),
          call.is_set("as_planned"),
          call.parameter("time_limit", io::parse_money),
          call.is_set("offers"),
          call.is_set("improve")};
}

Response update_reply(const book::Updated& updated) {
  io::JsonWriter json;
  book::write_update(json, *updated.chain, updated.report);
  return reply(json);
}

Response update(Call& call) {
  UpdateOptions options = update_options(call);
  book::OpenBook& open_book = call.book->open_book;
  const book::SupplyPtr supply = open_book.feed_end().supply;
  const std::string name = call.parameter("name").empty() ? "upload" : call.parameter("name");
  std::optional<io::NamedBytes> shipments;
  book::Given given = is_form(call.request)
                          ? book::upload_given(parse_form(call.request, &shipments), supply->chain.get(), options.load)
                          : book::parse_given({name, std::move(call.request.body)}, *supply->chain);
  given.shipments = std::move(shipments);
  if (call.is_set("whole")) book::leave_no_other_tables(given, *supply);
  return update_reply(book::update(open_book, std::move(given), options));
}

void require_kind(const JsonValue& value, JsonValue::Kind kind) {
  if (value.kind == kind) return;
  throw InputError("the edits are not laid out as tables of rows",
                   R"(Send them like {"stock": {"remove": [{"site": "Lyon", ...}], "add": [...]}}.)");
}

book::RowEdits row_edits_in(const JsonValue& table) {
  require_kind(table, JsonValue::Kind::object);
  book::RowEdits edits;
  for (const JsonValue& list : table.elements) {
    if (list.key != "remove" && list.key != "add")
      throw InputError(fmt::format("unknown member {}", in_quotes(list.key)), "A table's edits are remove and add.");
    require_kind(list, JsonValue::Kind::array);
    for (const JsonValue& row : list.elements) {
      require_kind(row, JsonValue::Kind::object);
      book::Columns& columns = (list.key == "add" ? edits.add : edits.remove).emplace_back();
      for (const JsonValue& cell : row.elements) columns[cell.key] = Call::text_of(cell);
    }
  }
  return edits;
}

Response edit_tables(Call& call) {
  require_kind(call.json, JsonValue::Kind::object);
  book::TableEdits edits;
  for (const JsonValue& table : call.json.elements) edits[table.key] = row_edits_in(table);
  return update_reply(book::edit_rows(call.book->open_book, edits, update_options(call)));
}

Response offers(Call& call) {
  std::vector<std::string> orders;
  if (call.query.contains("order")) orders.push_back(call.parameter("order"));
  return update_reply(
      book::improve(call.book->open_book, false, orders, call.parameter("time_limit", io::parse_money)));
}

Response accept_offers(Call& call) {
  const bool accepts = !call.is_dry_run();
  if (accepts) call.service->access().admit(call.request, Right::write);
  call.require_members({"orders", "dry_run", "time_limit"});
  std::vector<std::string> orders;
  for (const JsonValue& member : call.json.elements) {
    if (member.key != "orders") continue;
    if (member.kind != JsonValue::Kind::array || member.elements.empty())
      throw InputError("orders must be a list of ids", "Leave it out to accept every offer.");
    for (const JsonValue& id : member.elements) orders.push_back(Call::text_of(id));
  }
  return update_reply(book::improve(call.book->open_book, accepts, orders, call.option("time_limit", io::parse_money)));
}

std::vector<Parameter> with_update_parameters(std::vector<Parameter> own = {}) {
  own.insert(
      own.end(),
      {{"dry_run", "only show what would happen", "boolean"},
       {"offers", "also list the late orders that could come earlier under the new tables", "boolean"},
       {"improve", "and give them those dates", "boolean"},
       {"time_limit", "seconds; after them, promises that are short get only the supply that is free", "number"}});
  return own;
}

}  // namespace

std::vector<Route> update_routes() {
  const std::pair<const int, std::string> slips{200, "Who slips, by how much and why."};
  const std::pair<const int, std::string> no_plan{422, "The tables allow no plan."};
  const std::pair<const int, std::string> unknown{404, "The book has no such order."};
  const Parameter time_limit{"time_limit", "seconds; after them, no more orders are tried", "number"};
  // clang-format off
  return {
      {"POST", "/v1/update", "update", "Take new tables: a workbook, JSON, one CSV table, or a form of files and settings. A form's file under the name shipments lists what left before the count",
       Right::write, Runs::apart, update, "file", "Update", {slips, no_plan},
       with_update_parameters(
           {{"name", "the file's name, for findings; for CSV, the table's, such as receipts.csv"},
            {"merge", "rows replace the book's rows with the same key, not whole tables", "boolean"},
            {"whole", "the book keeps no table that is not given", "boolean"},
            {"strict", "make an error of every row that would be set aside", "boolean"},
            {"recount", "stock is what is there now, not at the start", "boolean"},
            {"as_planned", "what the plan had begun before the count did happen, and the tables leave it out", "boolean"}})},
      {"PATCH", "/v1/tables", "editTables", "Remove, add and change rows of the book's tables", Right::write, Runs::apart,
       edit_tables, "TableEdits", "Update", {slips, {409, "A row to remove is no longer there."}, no_plan},
       with_update_parameters()},
      {"GET", "/v1/improve", "getOffers", "Earlier dates that late orders could have", Right::read, Runs::apart, offers,
       "", "Update", {{200, "The offers; nothing is changed."}, unknown}, {{"order", "only for this one"}, time_limit}},
      {"POST", "/v1/improve", "acceptOffers",
       "Give those dates to the orders named, or to all. Only a dry run is open to a read-only token", Right::read,
       Runs::apart, accept_offers, "OfferRequest?", "Update", {{200, "The new promises."}, unknown},
       {{"dry_run", "only show what would happen", "boolean"}, time_limit}},
  };
  // clang-format on
}

}  // namespace troth::server
