// The book as a whole: its plan, clock, tables, audit and backup.
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "book/state/audit.hpp"
#include "book/storage/format.hpp"
#include "book/updates/update.hpp"
#include "book/views/order_json.hpp"
#include "io/plans/plan_json.hpp"
#include "server/form.hpp"
#include "server/service.hpp"

namespace troth::server {
namespace {

Response describe(Call& call) {
  const book::State& state = *call.state;
  const Settings& settings = state.chain().settings;
  const bool is_throwaway = call.book->is_throwaway;
  io::JsonWriter json;
  json.begin_object().key("throwaway").boolean(is_throwaway).key("store");
  json.text(is_throwaway ? "memory" : call.book->open_book.store().is_shared() ? "postgresql" : "sqlite");
  json.key("new_book");
  is_throwaway && !call.service->new_book().empty() ? json.text(call.service->new_book()) : json.null();
  json.key("format").integer(book::kFormat).key("sequence").integer(state.sequence());
  json.key("access").text(call.service->access().right_of(call.request) == Right::write ? "write" : "read");
  json.key("periods").integer(settings.calendar.periods).key("period_minutes").integer(settings.calendar.minutes);
  settings.calendar.start ? json.key("start").text(iso_date(*settings.calendar.start)) : json.key("start").null();
  json.key("lead_times").text(name_of(settings.lead_times));
  book::write_clock(json.key("quantities").text(settings.whole ? "whole" : "fractional").key("clock"), state);
  json.key("has_safety_stock").boolean(state.chain().has_safety_stock()).key("orders").begin_object();
  for (const OrderState own : book::kOrderStates) json.key(book::name_of(own)).integer(std::int64_t(state.count(own)));
  return reply(json.end_object().end_object());
}

Response plan(Call& call) {
  const book::Image image = call.book->open_book.image();
  io::JsonWriter json;
  io::write_plan_members(json.begin_object(), *image.supply->chain, book::plan_of(image));
  return reply(json.end_object());
}

Response get_clock(Call& call) {
  io::JsonWriter json;
  book::write_clock(json, *call.state);
  return reply(json);
}

Response set_clock(Call& call) {
  call.require_members({"to", "minute", "by", "follow", "confirm"});
  if (call.json.elements.size() != 1)
    throw InputError("the clock takes one change", "Give to, minute, by, follow or confirm.");
  call.transaction->change_clock(call.json.elements[0].key, Call::text_of(call.json.elements[0]));
  return get_clock(call);
}

Response update_reply(const book::Updated& updated) {
  io::JsonWriter json;
  book::write_update(json, *updated.chain, updated.report);
  return reply(json);
}

Response update(Call& call) {
  const auto is_set = [&](std::string_view name) { return call.parameter(name, io::parse_yes_no).value_or(false); };
  UpdateOptions options{{.settings = {}, .strict = is_set("strict")},
                        is_set("dry_run"),
                        is_set("merge"),
                        is_set("recount"),
                        is_set("as_planned"),
                        call.parameter("time_limit", io::parse_money)};
  book::OpenBook& open_book = call.book->open_book;
  const book::SupplyPtr supply = open_book.feed_end().supply;
  const std::string name = call.parameter("name").empty() ? "upload" : call.parameter("name");
  book::Given given = is_form(call.request)
                          ? book::upload_given(parse_form(call.request), supply->chain.get(), options.load)
                          : book::parse_given({name, std::move(call.request.body)}, *supply->chain);
  if (is_set("whole")) book::leave_no_other_tables(given, *supply);
  return update_reply(book::update(open_book, std::move(given), options));
}

Response offers(Call& call) { return update_reply(book::improve(call.book->open_book, false, {})); }

Response accept_offers(Call& call) {
  call.require_members({"orders"});
  const book::JsonValue& named = call.json["orders"];
  std::vector<std::string> orders;
  orders.reserve(named.elements.size());
  for (const book::JsonValue& id : named.elements) orders.push_back(Call::text_of(id));
  if (!call.json.elements.empty() && (named.kind != book::JsonValue::Kind::array || orders.empty()))
    throw InputError("orders must be a list of ids", "Leave it out to accept every offer.");
  return update_reply(book::improve(call.book->open_book, true, orders));
}

Response audit(Call& call) {
  io::JsonWriter json;
  book::write_audit(json, book::audit(call.book->open_book.store()));
  return reply(json);
}

Response backup(Call& call) {
  std::string folder = std::filesystem::temp_directory_path() / "troth-backup-XXXXXX";
  if (::mkdtemp(folder.data()) == nullptr) throw StorageError("can't make a folder for the backup");
  const std::shared_ptr<void> remover(nullptr, [&](void*) {
    std::error_code ignored;
    std::filesystem::remove_all(folder, ignored);
  });
  const std::string file = folder + "/book";
  const book::Sequence head = book::back_up(call.book->open_book.store(), file);
  Response response{
      200,
      std::string(std::filesystem::file_size(file), '\0'),
      "application/vnd.sqlite3",
      {{"Content-Disposition", R"(attachment; filename="backup.book")"}, {"Troth-Sequence", std::to_string(head)}}};
  if (!std::ifstream(file, std::ios::binary).read(response.body.data(), std::streamsize(response.body.size())))
    throw StorageError("can't read the backup back");
  return response;
}

}  // namespace

std::vector<Route> book_routes() {
  // clang-format off
  return {
      {"GET", "/v1/book", "getBook", "The book's calendar, clock and counts, and what the caller may do", Right::read,
       Runs::slowly, describe, "", "Book", {{200, "The summary."}}},
      {"GET", "/v1/plan", "getPlan", "The plan that keeps every promise", Right::read, Runs::apart, plan, "", "Plan",
       {{200, "The plan, which the checker has passed."}}},
      {"GET", "/v1/clock", "getClock", "The book's clock", Right::read, Runs::slowly, get_clock, "", "Clock",
       {{200, "The clock."}}},
      {"POST", "/v1/clock", "setClock", "Move the clock, or have it follow a time zone's wall clock", Right::write,
       Runs::writing, set_clock, "ClockChange", "Clock",
       {{200, "The clock."}, {409, "It would go back, or it follows the wall clock."}}},
      {"POST", "/v1/update", "update", "Take new tables: a workbook, JSON, one CSV table, or a form of files and settings", Right::write, Runs::apart,
       update, "file", "Update", {{200, "Who slips, by how much and why."}, {422, "The tables allow no plan."}},
       {{"name", "the file's name, for findings; for CSV, the table's, such as receipts.csv"},
        {"dry_run", "only show what would happen", "boolean"},
        {"merge", "rows replace the book's rows with the same key, not whole tables", "boolean"},
        {"whole", "the book keeps no table that is not given", "boolean"},
        {"strict", "make an error of every row that would be set aside", "boolean"},
        {"recount", "stock is what is there now, not at the start", "boolean"},
        {"as_planned", "what the plan had begun before the count did happen, and the tables leave it out", "boolean"},
        {"time_limit", "seconds; after them, promises that are short get only the supply that is free", "number"}}},
      {"GET", "/v1/improve", "getOffers", "Earlier dates that late orders could have", Right::read, Runs::apart, offers,
       "", "Update", {{200, "The offers; nothing is changed."}}},
      {"POST", "/v1/improve", "acceptOffers", "Give those dates to the orders named, or to all", Right::write,
       Runs::apart, accept_offers, "OfferRequest?", "Update",
       {{200, "The new promises."}, {404, "The book has no such order."}}},
      {"GET", "/v1/audit", "audit", "Play the whole log, and check the plan that it ends in", Right::read, Runs::apart,
       audit, "", "Audit", {{200, "The verdict."}}},
      {"GET", "/v1/backup", "backup", "A copy of the book, as a SQLite file", Right::read, Runs::apart, backup, "",
       "application/vnd.sqlite3", {{200, "Every decision committed when the request came; Troth-Sequence is the last."}}},
  };
  // clang-format on
}

}  // namespace troth::server
