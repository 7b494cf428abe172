// The work list, firm moves, the change feed and archiving.
#include <fmt/core.h>

#include "book/views/change_feed.hpp"
#include "book/views/order_json.hpp"
#include "book/views/work_list.hpp"
#include "server/service.hpp"

namespace troth::server {
namespace {

constexpr double kLongestWait = 300;

std::int64_t sequence_in(std::string_view text) { return io::parse_integer(text, 0, std::int64_t{1} << 53U); }

Quantity quantity_in(std::string_view text) { return io::parse_quantity(text, kLargestQuantity); }

void require_page(const Call& call, std::size_t limit) {
  const std::size_t most = call.service->limits().page;
  if (limit > most)
    throw InputError({{.column = "limit",
                       .message = fmt::format("a page holds at most {}", most),
                       .mend = "Ask for the next page after it."}});
}

WorkQuery work_query(const Call& call) {
  return book::parse_work_query(call.state->chain(), [&](const std::string& name) { return call.parameter(name); });
}

Response list_moves(Call& call) {
  const WorkQuery query = work_query(call);
  require_page(call, query.limit);
  io::JsonWriter json;
  book::write_work_page(json, call.state->chain(), book::list_work(*call.state, query), query);
  return reply(json);
}

Response moves_workbook(Call& call) {
  WorkQuery query = work_query(call);
  if (call.parameter("limit").empty()) query.limit = SIZE_MAX;
  const std::vector<io::Sheet> sheets =
      book::work_sheets(call.state->chain(), book::list_work(*call.state, query), false);
  return workbook_reply(io::workbook_bytes(sheets), "moves.xlsx");
}

Response move_reply(const Call& call, const WorkItem& item) {
  io::JsonWriter json;
  book::write_work_item(json, call.state->chain(), item);
  return reply(json);
}

Response release_move(Call& call) {
  call.require_members({"reference"});
  const auto reference = call.option("reference", [](const std::string& text) { return text; });
  return move_reply(call, call.transaction->release_move(call.id, reference.value_or("")));
}

Response release_moves(Call& call) {
  call.require_members({"moves"});
  const book::JsonValue& named = call.json["moves"];
  std::optional<book::SeenMoves> seen;
  if (!call.json.elements.empty()) {
    const auto bad_list = [] {
      return InputError("moves must be a list of ids with quantities", "Leave it out to release all that match.");
    };
    if (named.kind != book::JsonValue::Kind::array || named.elements.empty()) throw bad_list();
    seen.emplace();
    for (const book::JsonValue& move : named.elements) {
      const std::string& id = Call::text_of(move["id"]);
      const std::optional<Quantity> quantity = Call::parsed("quantity", Call::text_of(move["quantity"]), quantity_in);
      if (id.empty() || !quantity) throw bad_list();
      (*seen)[id] = *quantity;
    }
  }
  const std::size_t released = call.transaction->release_moves(work_query(call), seen);
  io::JsonWriter json;
  return reply(json.begin_object().key("released").integer(static_cast<std::int64_t>(released)).end_object());
}

Response unrelease_move(Call& call) {
  const UpdateReport report = call.transaction->unrelease_move(call.id);
  io::JsonWriter json;
  book::write_update(json, call.state->chain(), report);
  return reply(json);
}

Response list_changes(Call& call) {
  book::OpenBook& open_book = call.book->open_book;
  const std::size_t limit =
      call.parameter("limit", [](std::string_view text) { return io::parse_integer(text, 1, 1'000'000'000); })
          .value_or(call.service->limits().page);
  require_page(call, limit);
  const double wait = std::min(call.parameter("wait", io::parse_money).value_or(0), kLongestWait);
  const book::FeedEnd end = open_book.feed_end();
  const ChangePage page = book::read_changes(open_book.store(), end, call.parameter("after", sequence_in), limit);
  if (!call.waits_until) call.waits_until = Deadline(wait);
  if (page.changes.empty() && !call.waits_until->passed()) {
    call.query["after"] = std::to_string(call.waits_after = page.next);
    return later();
  }
  io::JsonWriter json;
  book::write_changes(json, *end.supply->chain, page);
  return reply(json);
}

Response archive(Call& call) {
  call.require_members({"through"});
  const std::optional<book::Sequence> through = call.option("through", sequence_in);
  if (!through)
    throw InputError("through is missing", "Keep the file from GET /v1/backup, and give its Troth-Sequence header.");
  io::JsonWriter json;
  book::write_archive(json, call.book->open_book.compact(*through));
  return reply(json);
}

}  // namespace

std::vector<Route> work_routes() {
  const std::pair<const int, std::string> unknown{404, "The plan has no such move."};
  // clang-format off
  return {
      {"GET", "/v1/moves", "listMoves", "The work list: what to make, buy and ship", Right::read, Runs::slowly,
       list_moves, "", "WorkList", {{200, "One page, by start."}}, list_parameters(book::work_query_fields())},
      {"GET", "/v1/moves.xlsx", "getMovesWorkbook", "The work list, with a sheet each for make, buy and ship",
       Right::read, Runs::slowly, moves_workbook, "", kWorkbook, {{200, "All that match."}},
       list_parameters(book::work_query_fields())},
      {"POST", "/v1/moves/release", "releaseMoves", "Make firm all the moves that match, or those of them that are named",
       Right::write, Runs::writing, release_moves, "ReleaseMany?", "Released",
       {{200, "How many were not firm before."}, {409, "A named move has changed, so none is released."}},
       filter_parameters(book::work_query_fields())},
      {"GET", "/v1/moves/{id}", "getMove", "A move, by its id or its reference", Right::read, Runs::slowly,
       [](Call& call) { return move_reply(call, book::work_item(*call.state, call.id)); }, "", "WorkItem",
       {{200, "The move."}, unknown}},
      {"POST", "/v1/moves/{id}/release", "releaseMove", "Make a move firm", Right::write, Runs::writing, release_move,
       "Release?", "WorkItem", {{200, "The move."}, unknown, {409, "It has another reference, or another has this one."}}},
      {"DELETE", "/v1/moves/{id}/release", "unreleaseMove", "Leave a firm move to the plan again", Right::write,
       Runs::writing, unrelease_move, "", "Update",
       {{200, "Who slips, where the move had overloaded a limit."}, unknown, {409, "It has started."}}},
      {"GET", "/v1/changes", "listChanges", "Each change to a promise, in order", Right::read, Runs::apart,
       list_changes, "", "Changes",
       {{200, "Those of whole decisions; go on after `next`."}, {409, "Some have been archived."}},
       {{"after", "only those after this decision", "integer"},
        {"limit", "stop at the end of the decision that makes this many", "integer"},
        {"wait", "if there are none, hold the request for up to this many seconds (at most 300)", "number"}}},
      {"POST", "/v1/archive", "archive", "Drop the closed orders and old history that a backup holds", Right::write,
       Runs::apart, archive, "ArchiveRequest", "Archive", {{200, "What has gone."}, {409, "No backup ends there."}}},
  };
  // clang-format on
}

}  // namespace troth::server
