// Writes the OpenAPI document from the route table and the schemas.
#include <array>
#include <sstream>

#include "server/routes.hpp"

namespace troth::server {
namespace {

using io::JsonWriter;

struct Member {
  std::string name;
  std::string type;
  bool is_required;
};

/// One that a handler reads, or sets in its response of that status.
struct DocumentedHeader {
  std::string_view of;  // a route's name, or the media type that it gives; blank for every route
  int status;           // 0 for the request's
  std::string_view name;
  std::string_view help;
  bool is_required = true;
};

constexpr std::array<DocumentedHeader, 10> kDocumentedHeaders{{
    {"shipOrder", 0, "Idempotency-Key", "the shipment's reference, where the body gives none", false},
    {"placeOrder", 200, "Idempotent-Replayed", "true, where this is a retry", false},
    {"placeOrder", 201, "Location", "the order's address"},
    {"startJob", 202, "Location", "the job's address"},
    {"backup", 200, "Troth-Sequence", "the last decision in the copy"},
    {"backup", 200, "Content-Disposition", "a name for the file"},
    {kWorkbook, 200, "Content-Disposition", "a name for the file"},
    {"", 401, "WWW-Authenticate", "Bearer"},
    {"", 429, "Retry-After", "seconds to wait"},
    {"", 503, "Retry-After", "seconds to wait"},
}};

/// One that any route can give.
struct Refusal {
  int status;
  std::string_view name;
  std::string_view meaning;
  bool is_given_by_open_routes;  // those that need neither a token nor a book
};

constexpr std::array<Refusal, 8> kRefusals{{
    {400, "BadInput", "The request is wrong; problems says where, and how to mend it.", true},
    {401, "NoToken", "The bearer token is missing or unknown.", false},
    {403, "NoRight", "The token may only read, or the Host or Origin is not this server's.", false},
    {408, "TooSlow", "The request took too long to arrive.", true},
    {409, "Conflict", "There is no book yet, the request was cancelled, or its Troth-Task is in use.", false},
    {413, "TooLarge", "The body is over a limit.", true},
    {431, "HeadersTooLarge", "The headers are over the limit.", true},
    {503, "NotNow", "The disk is full, the database is away, or there are too many connections.", true},
}};

/// In an amendment, null puts a column or an option back to its default. These have none.
bool is_cleared_by_null(const Schema& schema, const Member& member) {
  constexpr std::array<std::string_view, 4> kWithoutDefault{"site", "item", "quantity", "due"};
  return schema.name == "Amendment" &&
         std::find(kWithoutDefault.begin(), kWithoutDefault.end(), member.name) == kWithoutDefault.end();
}

void add_members(std::string_view schema, std::vector<Member>& members) {
  const auto found =
      std::find_if(schemas().begin(), schemas().end(), [&](const Schema& own) { return own.name == schema; });
  if (found == schemas().end()) throw std::logic_error("no such schema: " + std::string(schema));
  std::istringstream words(found->members);
  for (std::string word; words >> word;) {
    const std::size_t colon = word.find(':');
    if (colon == std::string::npos) {
      add_members(word, members);
    } else {
      const bool is_required = word[colon - 1] != '?';
      members.push_back({word.substr(0, is_required ? colon : colon - 1), word.substr(colon + 1), is_required});
    }
  }
}

void write_type(JsonWriter& json, std::string_view type, bool is_nullable = false) {
  if (type.ends_with("|null")) return write_type(json, type.substr(0, type.size() - 5), true);
  json.begin_object();
  // In OpenAPI 3.0, nullable counts only beside a type, and a list of values must have null in it as well.
  const bool may_be_text = type == "scalar" || type == "numeral";
  if (is_nullable && !may_be_text) json.key("nullable").boolean(true);
  if (type.starts_with("[]")) {
    write_type(json.key("type").text("array").key("items"), type.substr(2));
  } else if (type.starts_with("{}")) {
    write_type(json.key("type").text("object").key("additionalProperties"), type.substr(2));
  } else if (type[0] >= 'A' && type[0] <= 'Z') {
    json.key("$ref").text("#/components/schemas/" + std::string(type));
  } else if (may_be_text) {
    json.key("oneOf").begin_array();
    write_type(json, "string", is_nullable);
    write_type(json, "number");
    if (type == "scalar") write_type(json, "boolean");
    json.end_array();
  } else if (type == "string" || type == "integer" || type == "number" || type == "boolean" || type == "object") {
    json.key("type").text(type);
  } else {
    json.key("type").text("string").key("enum").begin_array();
    std::istringstream words{std::string(type)};
    for (std::string word; std::getline(words, word, ',');) json.text(word);
    if (is_nullable) json.null();
    json.end_array();
  }
  json.end_object();
}

void write_schema(JsonWriter& json, const Schema& schema) {
  std::vector<Member> members;
  add_members(schema.name, members);
  json.key(schema.name).begin_object().key("type").text("object").key("properties").begin_object();
  for (const Member& member : members)
    write_type(json.key(member.name), member.type, is_cleared_by_null(schema, member));
  json.end_object();
  std::erase_if(members, [](const Member& member) { return !member.is_required; });
  if (!members.empty()) {
    json.key("required").begin_array();
    for (const Member& member : members) json.text(member.name);
    json.end_array();
  }
  json.end_object();
}

/// `body` is a schema, or a media type.
void write_content(JsonWriter& json, const std::string& body) {
  json.key("content").begin_object();
  if (body.find('/') != std::string::npos) {
    json.key(body).raw("{}");
  } else {
    json.key(body == "Problem" ? "application/problem+json" : "application/json").begin_object();
    write_type(json.key("schema"), body);
    json.end_object();
  }
  json.end_object();
}

void write_parameter(JsonWriter& json, const Parameter& parameter, std::string_view place) {
  json.begin_object().key("name").text(parameter.name).key("in").text(place).key("description").text(parameter.help);
  write_type(json.key("required").boolean(parameter.is_required).key("schema"), parameter.type);
  json.end_object();
}

void write_response(JsonWriter& json, const Route& route, int status, std::string_view meaning) {
  json.begin_object().key("description").text(meaning).key("headers").begin_object();
  for (const DocumentedHeader& header : kDocumentedHeaders) {
    if (header.status != status || !(header.of.empty() || header.of == route.name || header.of == route.gives))
      continue;
    json.key(header.name).begin_object().key("description").text(header.help);
    write_type(json.key("required").boolean(header.is_required).key("schema"), "string");
    json.end_object();
  }
  write_content(json.end_object(), status < 400 ? route.gives : "Problem");
  json.end_object();
}

void write_responses(JsonWriter& json, const Route& route) {
  json.key("responses").begin_object();
  for (const auto& [status, meaning] : route.statuses)
    write_response(json.key(std::to_string(status)), route, status, meaning);
  for (const Refusal& refusal : kRefusals) {
    if (route.statuses.contains(refusal.status) || (route.right == Right::none && !refusal.is_given_by_open_routes))
      continue;
    json.key(std::to_string(refusal.status)).begin_object();
    json.key("$ref").text("#/components/responses/" + std::string(refusal.name)).end_object();
  }
  write_response(json.key("default"), route, 500, "A fault of the server's own.");
  json.end_object();
}

void write_operation(JsonWriter& json, const Route& route) {
  json.key(io::lowered(route.method)).begin_object().key("operationId").text(route.name);
  json.key("summary").text(route.summary);
  json.key("security").raw(route.right == Right::none ? "[]" : R"([{"bearer": []}, {}])");
  if (route.right == Right::write) json.key("description").text("Where the server has tokens, needs a read-write one.");
  json.key("parameters").begin_array();
  if (const std::size_t open = route.path.find('{'); open != std::string::npos) {
    const std::string name = route.path.substr(open + 1, route.path.find('}') - open - 1);
    write_parameter(json, {name, "percent-encoded", "string", true}, "path");
  }
  for (const Parameter& parameter : route.parameters) write_parameter(json, parameter, "query");
  if (route.runs != Runs::at_once && route.runs != Runs::always)
    write_parameter(json, {"Troth-Task", "an id of your own, by which /v1/tasks shows or cancels the request"},
                    "header");
  for (const DocumentedHeader& header : kDocumentedHeaders) {
    if (header.of == route.name && header.status == 0)
      write_parameter(json, {std::string(header.name), std::string(header.help)}, "header");
  }
  json.end_array();
  if (!route.takes.empty()) {
    json.key("requestBody").begin_object().key("required").boolean(!route.takes.ends_with('?'));
    write_content(json, route.takes == "file" ? "*/*" : route.takes.substr(0, route.takes.find('?')));
    json.end_object();
  }
  write_responses(json, route);
  json.end_object();
}

}  // namespace

std::string openapi_document() {
  JsonWriter json;
  json.begin_object().key("openapi").text("3.0.3").key("info");
  json.raw(R"({"title": "Troth", "description": "Order promising and supply-chain planning.", "version": "1"})");
  std::map<std::string, std::vector<const Route*>> paths;
  for (const Route& route : routes()) paths[route.path].push_back(&route);
  json.key("paths").begin_object();
  for (const auto& [path, own] : paths) {
    json.key(path).begin_object();
    for (const Route* route : own) write_operation(json, *route);
    json.end_object();
  }
  json.end_object().key("components").begin_object().key("securitySchemes");
  json.raw(R"({"bearer": {"type": "http", "scheme": "bearer"}})").key("responses").begin_object();
  for (const Refusal& refusal : kRefusals) write_response(json.key(refusal.name), {}, refusal.status, refusal.meaning);
  json.end_object().key("schemas").begin_object();
  for (const Schema& schema : schemas()) write_schema(json, schema);
  return json.end_object().end_object().end_object().end_line().str();
}

}  // namespace troth::server
