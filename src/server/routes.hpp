// The route table: requests are dispatched from it, and the OpenAPI document is written from it.
#pragma once

#include "book/orders/transaction.hpp"
#include "book/views/json_value.hpp"
#include "book/views/listing.hpp"
#include "io/output/json_writer.hpp"
#include "io/text/values.hpp"
#include "model/task.hpp"
#include "server/access.hpp"

namespace troth::server {

class Service;
struct ServedBook;
struct Route;

/// One request, as its handler sees it.
struct Call {
  Service* service = nullptr;
  std::shared_ptr<ServedBook> book;  // null only where the route can do without one
  const Route* route = nullptr;
  Request request;
  std::string id;  // what the path has for its {parameter}
  std::map<std::string, std::string, std::less<>> query;
  book::JsonValue json;                      // the body, where the route takes JSON
  book::State* state = nullptr;              // this call's alone, and consistent: its chain, records and engine
  book::Transaction* transaction = nullptr;  // where the route changes the book
  std::shared_ptr<Task> task;                // once it has left the network thread
  bool is_hurried = false;                   // it is on a network thread
  // A worker's handler that returns `later()` runs again after a later decision, or at the deadline.
  std::optional<Deadline> waits_until;
  book::Sequence waits_after = 0;

  /// Blank where it is absent.
  std::string parameter(std::string_view name) const;
  /// The same, parsed; empty where it is absent. Throws InputError.
  template <class Parse>
  auto parameter(std::string_view name, Parse parse) const {
    return parsed(name, parameter(name), parse);
  }
  /// A parameter that says yes or no; no where it is absent. Throws InputError.
  bool is_set(std::string_view name) const { return parameter(name, io::parse_yes_no).value_or(false); }
  /// A member of the body, or else a parameter, in the same way.
  template <class Parse>
  auto option(std::string_view name, Parse parse) const {
    return parsed(name, json[name].kind == book::JsonValue::Kind::null ? parameter(name) : text_of(json[name]), parse);
  }
  /// Whether the body or the query says so. Throws InputError.
  bool is_dry_run() const { return option("dry_run", io::parse_yes_no).value_or(false) || is_set("dry_run"); }
  /// Throws InputError unless the body is absent, or an object with no members but these.
  void require_members(std::initializer_list<std::string> names) const;
  /// Throws InputError for a list or an object.
  static const std::string& text_of(const book::JsonValue& member);
  /// Empty for a blank text. Throws InputError, with `name` as its column.
  template <class Parse>
  static auto parsed(std::string_view name, const std::string& text, Parse parse)
      -> std::optional<decltype(parse(text))> {
    try {
      return text.empty() ? std::nullopt : std::optional(parse(text));
    } catch (const io::BadValue& bad) {
      throw InputError({{.column = std::string(name), .message = bad.what(), .mend = bad.mend()}});
    }
  }
};

/// Where a handler runs, and what it is given.
enum class Runs : std::uint8_t {
  at_once,       // on the network thread, without a state
  always,        // the same, but also while the server has no book
  quickly,       // there too, with a state; it returns `later()` if the request turns out to be slow
  slowly,        // on a worker, with a state that has all that any server has committed
  searching,     // as `quickly`, for a moment; what takes longer starts again among the other searches
  apart,         // on a worker, without a state; it may use the OpenBook as it likes
  without_book,  // the same, but also while the server has no book
  writing,       // on the book's writer, with a transaction; the response leaves once the commit is synced
};

inline constexpr const char* kWorkbook = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet";

struct Parameter {
  std::string name;
  std::string help;
  std::string type = "string";
  bool is_required = false;
};

/// Those of a route that lists orders or moves in pages.
std::vector<Parameter> list_parameters(const std::vector<book::QueryField>& fields);
/// Those of one that takes all that match.
std::vector<Parameter> filter_parameters(const std::vector<book::QueryField>& fields);

struct Route {
  std::string method;
  std::string path;  // with at most one {parameter}
  std::string name;  // its operationId
  std::string summary;
  Right right = Right::read;
  Runs runs = Runs::slowly;
  Response (*handle)(Call&) = nullptr;
  std::string takes;  // a schema of schemas.cpp, with ? if the body is optional; "file" for an upload; or blank
  std::string gives;  // a schema, or a media type
  std::map<int, std::string> statuses;  // beside the refusals that any route can give
  std::vector<Parameter> parameters;    // in the query; any other is refused
};

const std::vector<Route>& routes();
std::vector<Route> order_routes();
std::vector<Route> book_routes();
std::vector<Route> table_routes();
std::vector<Route> work_routes();
std::vector<Route> job_routes();
std::vector<Route> task_routes();
std::vector<Route> update_routes();
std::vector<Route> view_routes();
std::vector<Route> page_routes();

/// Has the request handled again, on a worker.
inline Response later() { return {0}; }
inline Response reply(const io::JsonWriter& json, int status = 200) { return {status, json.str()}; }
/// `name` is never a user's text.
inline Response workbook_reply(std::string bytes, const std::string& name) {
  return {200, std::move(bytes), kWorkbook, {{"Content-Disposition", "attachment; filename=\"" + name + "\""}}};
}
/// A parameter that counts, up to `most`.
std::size_t count_of(const Call& call, std::string_view name, std::size_t usual, std::size_t most = 1'000'000'000);
/// The parameter `limit`.
std::size_t page_size(const Call& call);

/// Effort, objective, method, time limit and seed, from the body or the query.
QuoteOptions quote_options(const Call& call);
std::vector<Parameter> with_quote_parameters(std::vector<Parameter> own = {});

/// The OpenAPI 3 document.
std::string openapi_document();

/// Its members are `name:type`, or `name?:type` where they may be absent. A type is string, integer, number, boolean,
/// object, scalar, numeral (a number, or one as it was typed), a schema's name or words with commas. `[]` before it
/// makes a list, `{}` an object with any keys, and `|null` after it allows null. A word without a colon brings in the
/// members of that schema.
struct Schema {
  std::string name;
  std::string members;
};
const std::vector<Schema>& schemas();

}  // namespace troth::server
