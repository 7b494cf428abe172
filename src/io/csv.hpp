// CSV as RFC 4180 has it, in UTF-8.
#pragma once

#include "io/table.hpp"

namespace troth::io {

/// Trims cells and skips blank rows. Rows that can't be read are added to `findings` and left out.
Table parse_csv(const std::string& file, std::string_view text, std::vector<Finding>& findings);

}  // namespace troth::io
