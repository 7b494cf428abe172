#include "book/views/table_json.hpp"

#include "io/tables/schema.hpp"
#include "io/text/search.hpp"

namespace troth::book {
namespace {

void write_text_or_null(io::JsonWriter& json, const std::string& text) { text.empty() ? json.null() : json.text(text); }

void write_column_schema(io::JsonWriter& json, const io::ColumnSchema& column, bool is_stored) {
  json.begin_object().key("column").text(column.name).key("required").boolean(column.required);
  json.key("numeric").boolean(column.holds_numbers()).key("stored").boolean(is_stored);
  json.key("meaning").text(column.meaning).end_object();
}

}  // namespace

void write_schemas(io::JsonWriter& json) {
  json.begin_object().key("tables").begin_array();
  for (const io::TableSchema& schema : io::schemas()) {
    json.begin_object().key("table").text(schema.name).key("columns").begin_array();
    for (const io::ColumnSchema& column : schema.columns) write_column_schema(json, column, true);
    for (const io::ColumnSchema& column : schema.qualifiers) write_column_schema(json, column, false);
    json.end_array().end_object();
  }
  json.end_array().end_object();
}

void write_row(io::JsonWriter& json, const io::Table& table, std::size_t row) {
  json.begin_object();
  for (std::size_t column = 0; column < table.header().size(); ++column) {
    if (!table.cell(row, column).empty()) json.key(table.header()[column]).text(table.cell(row, column));
  }
  json.end_object();
}

void write_rows(io::JsonWriter& json, const io::Table& table, std::string_view search, std::size_t offset,
                std::size_t most) {
  const io::Search words(search);
  std::vector<std::string_view> cells(table.header().size());
  std::vector<bool> is_filled(cells.size());
  std::size_t total = 0;
  json.begin_object().key("rows").begin_array();
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (std::size_t column = 0; column < cells.size(); ++column) {
      cells[column] = table.cell(row, column);
      if (!cells[column].empty()) is_filled[column] = true;
    }
    if (words.matches(cells) && ++total > offset && total <= offset + most) write_row(json, table, row);
  }
  json.end_array().key("total").integer(static_cast<std::int64_t>(total)).key("filled").begin_array();
  for (std::size_t column = 0; column < cells.size(); ++column) {
    if (is_filled[column]) json.text(table.header()[column]);
  }
  json.end_array().end_object();
}

void write_mapping(io::JsonWriter& json, std::span<const io::SheetMapping> sheets, const io::SettingValues& settings) {
  json.begin_object().key("sheets").begin_array();
  for (const io::SheetMapping& sheet : sheets) {
    json.begin_object().key("file").text(sheet.file).key("sheet").text(sheet.sheet).key("source").text(sheet.source);
    write_text_or_null(json.key("table"), sheet.table);
    json.key("guessed").boolean(sheet.is_guess).key("rows").integer(static_cast<std::int64_t>(sheet.rows));
    json.key("columns").begin_array();
    for (const io::SheetMapping::Column& column : sheet.columns) {
      write_text_or_null(json.begin_object().key("title").text(column.title).key("column"), column.column);
      json.key("is_period").boolean(column.is_period).key("examples").begin_array();
      for (const std::string& example : column.examples) json.text(example);
      json.end_array().end_object();
    }
    json.end_array().end_object();
  }
  json.end_array().key("settings").begin_object();
  for (const auto& [name, value] : settings) json.key(name).text(value);
  json.end_object().end_object();
}

}  // namespace troth::book
