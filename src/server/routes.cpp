#include "server/routes.hpp"

#include "server/service.hpp"

namespace troth::server {
namespace {

/// A solver holds up whatever shares its copy of the book, so no request may give it longer.
constexpr double kUsualSeconds = 10;
constexpr double kMostSeconds = 300;

Response health(Call& /*call*/) { return {200, R"({"status": "ok"})"}; }

Response readiness(Call& call) {
  // The route needs no token, so it names neither the database nor the cause.
  if (!call.book || call.book->open_book.store().is_reachable()) return health(call);
  return problem(503, "the book's database can't be used; the server's log says why");
}

Response metrics(Call& call) {
  return {200, call.service->metrics().text(*call.state, call.book->open_book.counts(), call.book->replanner.get()),
          "text/plain; version=0.0.4; charset=utf-8"};
}

Response openapi(Call& /*call*/) {
  static const std::string document = openapi_document();
  return {200, document};
}

std::vector<Route> service_routes() {
  // clang-format off
  return {
      {"GET", "/healthz", "getHealth", "Whether the server is alive", Right::none, Runs::at_once, health, "", "Health",
       {{200, "It is alive."}}},
      {"GET", "/readyz", "getReadiness", "Whether the server can use its database", Right::none, Runs::at_once,
       readiness, "", "Health", {{200, "It is ready."}, {503, "The database is away, or has lost decisions."}}},
      {"GET", "/metrics", "getMetrics", "Counts and timings, for Prometheus", Right::read, Runs::quickly, metrics, "",
       "text/plain", {{200, "The metrics."}}},
      {"GET", "/openapi.json", "getOpenApi", "This document", Right::none, Runs::at_once, openapi, "",
       "application/json", {{200, "The whole API."}}},
  };
  // clang-format on
}

}  // namespace

const std::vector<Route>& routes() {
  static const std::vector<Route> all = [] {
    std::vector<Route> list;
    for (const auto part : {order_routes, book_routes, update_routes, table_routes, work_routes, job_routes,
                            task_routes, view_routes, service_routes, page_routes}) {
      for (Route& route : part()) list.push_back(std::move(route));
    }
    return list;
  }();
  return all;
}

std::string Call::parameter(std::string_view name) const {
  const auto found = query.find(name);
  return found == query.end() ? "" : found->second;
}

const std::string& Call::text_of(const book::JsonValue& member) {
  if (member.is_scalar()) return member.text;
  throw InputError({{.column = member.key, .message = "it is not a single value", .mend = "Give a text or a number."}});
}

void Call::require_members(std::initializer_list<std::string> names) const {
  if (json.kind != book::JsonValue::Kind::object && !request.body.empty())
    throw InputError("the body is not a JSON object", "Send one; /openapi.json gives its members.");
  for (const book::JsonValue& member : json.elements) {
    if (std::find(names.begin(), names.end(), member.key) != names.end()) continue;
    const std::string close = nearest_name(member.key, names);
    throw InputError("unknown member " + in_quotes(member.key), close.empty()
                                                                    ? "Remove it; /openapi.json lists the members."
                                                                    : "Did you mean " + in_quotes(close) + "?");
  }
}

std::size_t count_of(const Call& call, std::string_view name, std::size_t usual, std::size_t most) {
  return call.parameter(name, [&](std::string_view text) { return io::parse_integer(text, 0, std::int64_t(most)); })
      .value_or(usual);
}

std::size_t page_size(const Call& call) { return count_of(call, "limit", 50, call.service->limits().page); }

QuoteOptions quote_options(const Call& call) {
  const auto choice = [&](std::string_view name, std::initializer_list<std::string_view> words) {
    return call.option(name, [&](std::string_view text) { return io::parse_choice(text, words); }).value_or(0);
  };
  const auto whole = [](std::string_view text) { return io::parse_integer(text, 0, std::int64_t{1} << 53U); };
  return {Effort(choice("effort", {"quick", "prove"})), Objective(choice("objective", {"date", "cost", "service"})),
          call.option("method", [](const std::string& text) { return text; }).value_or("auto"),
          std::min(call.option("time_limit", io::parse_money).value_or(kUsualSeconds), kMostSeconds),
          static_cast<std::uint64_t>(call.option("seed", whole).value_or(1))};
}

std::vector<Parameter> with_quote_parameters(std::vector<Parameter> own) {
  own.insert(own.end(), {{"effort", "prove also asks a solver", "quick,prove"},
                         {"objective", "what the best answer has", "date,cost,service"},
                         {"method", "auto, exact or genetic"},
                         {"time_limit", "seconds for a solver: 10 unless given, and at most 300", "number"},
                         {"seed", "for a method's random choices", "integer"}});
  return own;
}

}  // namespace troth::server
