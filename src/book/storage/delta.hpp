// New tables are stored as their difference from the old: runs of the old text's lines, and the lines that are new.
#pragma once

#include "book/storage/fields.hpp"

namespace troth::book {

/// Writes the line "delta", and the rest up to the line "end", with which both texts end.
void write_delta(Writer& writer, std::string_view before, std::string_view after);
/// The reader is on the line "delta".
std::string read_delta(Reader& reader, std::string_view before);

}  // namespace troth::book
