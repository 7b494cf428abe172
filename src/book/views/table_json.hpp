// Tables for a page to show: their columns, their rows, and how an upload was understood.
#pragma once

#include "io/output/json_writer.hpp"
#include "io/tables/mapping.hpp"

namespace troth::book {

void write_schemas(io::JsonWriter& json);
/// One page of the rows that have every word of `search`, with their cells as they are stored.
void write_rows(io::JsonWriter& json, const io::Table& table, std::string_view search, std::size_t offset,
                std::size_t most);
void write_mapping(io::JsonWriter& json, std::span<const io::SheetMapping> sheets, const io::SettingValues& settings);

}  // namespace troth::book
