// The book as a whole: its plan, clock, audit and backup.
#include <cstdlib>
#include <filesystem>
#include <fstream>

#include "book/state/audit.hpp"
#include "book/storage/format.hpp"
#include "book/views/order_json.hpp"
#include "io/plans/plan_json.hpp"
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
      {"GET", "/v1/audit", "audit", "Play the whole log, and check the plan that it ends in", Right::read, Runs::apart,
       audit, "", "Audit", {{200, "The verdict."}}},
      {"GET", "/v1/backup", "backup", "A copy of the book, as a SQLite file", Right::read, Runs::apart, backup, "",
       "application/vnd.sqlite3", {{200, "Every decision committed when the request came; Troth-Sequence is the last."}}},
  };
  // clang-format on
}

}  // namespace troth::server
