// CSV as RFC 4180 has it, in UTF-8.
#pragma once

#include "io/table.hpp"

namespace troth::io {

/// Trims cells and skips blank rows. Rows that can't be read are added to `findings` and left out.
Table parse_csv(const std::string& file, std::string_view text, std::vector<Finding>& findings);

/// Whether a spreadsheet would run the text, were the apostrophes at its start taken off.
inline bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of('\'');
  return first != std::string_view::npos && std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
}

}  // namespace troth::io
