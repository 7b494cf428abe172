// Tables on their way in and out: templates, the mapping of an upload, a new book, and the book's own rows.
#include "book/updates/update.hpp"
#include "book/views/sheets.hpp"
#include "book/views/table_json.hpp"
#include "generate/starter.hpp"
#include "io/output/finding_json.hpp"
#include "io/tables/schema.hpp"
#include "server/form.hpp"
#include "server/service.hpp"

namespace troth::server {
namespace {

Response table_schemas(Call& /*call*/) {
  io::JsonWriter json;
  book::write_schemas(json);
  return reply(json);
}

Response template_workbook(Call& call) {
  const std::string kind = call.parameter("kind");
  return workbook_reply(io::workbook_bytes(generate::starter_sheets(kind.empty() ? "factory" : kind)), "template.xlsx");
}

Response mapping(Call& call) {
  const io::Upload upload = parse_form(call.request);
  const io::UploadedTables read = io::parse_upload(
      upload, call.book ? call.book->open_book.feed_end().supply->chain->settings.spelling : io::SettingValues());
  io::JsonWriter json;
  book::write_mapping(json, io::map_sheets(upload, read, call.is_set("guess")), read.settings);
  return reply(json);
}

Response make_book(Call& call) {
  LoadOptions options{.settings = {}, .strict = call.is_set("strict")};
  book::Given given = book::upload_given(parse_form(call.request), nullptr, options);
  const book::Extract extract = book::first_extract(std::move(given), options);
  const bool is_made = !call.is_set("dry_run");
  std::vector<Finding> warnings = extract.warnings;
  const auto fill = [&](book::Store& store) { warnings = book::found_book(store, extract); };
  if (is_made) call.service->make_book(fill, call.is_set("throwaway"));
  const Chain& chain = *extract.with_demand;
  io::JsonWriter json;
  json.begin_object().key("made").boolean(is_made).key("sites").integer(std::ssize(chain.sites));
  json.key("items").integer(chain.item_names.size());
  json.key("orders").integer(std::ssize(chain.demand) + std::ssize(extract.after_horizon));
  io::write_findings(json.key("problems"), warnings);
  return reply(json.end_object(), is_made ? 201 : 200);
}

Response table_rows(Call& call) {
  const std::vector<io::TableSchema>& all = io::schemas();
  if (std::none_of(all.begin(), all.end(), [&](const io::TableSchema& schema) { return schema.name == call.id; }))
    throw HttpError(404, "there is no table " + in_quotes(call.id), "/v1/tables lists them.");
  const book::SupplyPtr supply = call.book->open_book.feed_end().supply;
  const auto found = supply->tables.find(call.id);
  const io::Table none;
  io::JsonWriter json;
  book::write_rows(json, found == supply->tables.end() ? none : found->second, call.parameter("search"),
                   count_of(call, "offset", 0), page_size(call));
  return reply(json);
}

Response tables_workbook(Call& call) {
  const book::SupplyPtr supply = call.book->open_book.feed_end().supply;
  return workbook_reply(io::workbook_bytes(book::table_sheets(supply->tables)), "tables.xlsx");
}

}  // namespace

std::vector<Route> table_routes() {
  // clang-format off
  return {
      {"GET", "/v1/tables", "listTables", "The tables that Troth reads, and their columns", Right::read,
       Runs::without_book, table_schemas, "", "TableSchemas",
       {{200, "A column that is not stored is folded into the row's quantity on reading."}}},
      {"GET", "/v1/tables/{id}", "getTable", "The rows of one of the book's tables", Right::read, Runs::apart,
       table_rows, "", "TableRows", {{200, "One page. Blank cells are left out."}, {404, "There is no such table."}},
       {{"search", "words that the row must have, in either case"},
        {"offset", "how many to skip (default 0)", "integer"},
        {"limit", "how many to give (default 50)", "integer"}}},
      {"GET", "/v1/tables.xlsx", "getTablesWorkbook", "The book's tables, as a workbook to edit and send back",
       Right::read, Runs::apart, tables_workbook, "", kWorkbook, {{200, "The workbook."}}},
      {"GET", "/v1/template.xlsx", "getTemplate", "A commented workbook to start from", Right::read, Runs::without_book,
       template_workbook, "", kWorkbook, {{200, "The workbook."}}, {{"kind", "as for troth template (default factory)"}}},
      {"POST", "/v1/mapping", "getMapping", "How each sheet and column of a form's files is understood", Right::write,
       Runs::without_book, mapping, "file", "Mapping", {{200, "Nothing is changed."}},
       {{"guess", "suggest a table for each sheet that is not read", "boolean"}}},
      {"POST", "/v1/book", "makeBook", "Make the book from a form of files and settings", Right::write,
       Runs::without_book, make_book, "file", "NewBook",
       {{200, "The tables are sound; nothing is made."}, {201, "It is made, and is being served."},
        {409, "The server has a book that lasts."}, {422, "The tables allow no plan."}},
       {{"dry_run", "only read the tables", "boolean"},
        {"throwaway", "keep it in memory alone, so that another can take its place", "boolean"},
        {"strict", "make an error of every row that would be set aside", "boolean"}}},
  };
  // clang-format on
}

}  // namespace troth::server
