// Text with a comma, a semicolon, a tab or a bar between its cells, quoted as RFC 4180 has it.
#pragma once

#include "io/files/grid.hpp"
#include "io/tables/spelling.hpp"
#include "troth/model.hpp"

namespace troth::io {

/// The text is UTF-8. Rows that can't be read are added to `findings` and left out.
Grid read_delimited(const std::string& file, std::string_view text, const Spelling& spelling,
                    std::vector<Finding>& findings);

/// Whether a spreadsheet would run the text as a formula, ignoring any apostrophes at its start.
bool looks_like_formula(std::string_view text);

}  // namespace troth::io
