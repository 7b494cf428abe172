// Tables for a page to show: their columns, their rows, and how an upload was understood.
#pragma once

#include "io/output/json_writer.hpp"
#include "io/tables/mapping.hpp"

namespace troth::book {

void write_schemas(io::JsonWriter& json);
/// Its cells as they are stored, but for the blank ones.
void write_row(io::JsonWriter& json, const io::Table& table, std::size_t row);
/// One page of the rows that have every word of `search`.
void write_rows(io::JsonWriter& json, const io::Table& table, std::string_view search, std::size_t offset,
                std::size_t most);
void write_mapping(io::JsonWriter& json, std::span<const io::SheetMapping> sheets, const io::SettingValues& settings);

}  // namespace troth::book
