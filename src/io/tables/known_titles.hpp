// The titles and names that other systems, and other languages, have for our columns and tables.
#pragma once

#include <span>
#include <string_view>

namespace troth::io {

/// The best title comes first. "@d" gives the unit of its bare numbers, "?" marks a vague title, and "!" one that is
/// read even beside our own name.
struct SynonymList {
  std::string_view tables;  // empty for all
  std::string_view column;
  std::string_view titles;
};

std::span<const SynonymList> column_synonyms();
/// A list like "stocks|inventory", as `key_of` gives its names; empty for an unknown table.
std::string_view table_synonyms(std::string_view table);

}  // namespace troth::io
