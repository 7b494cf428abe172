// Starter workbooks: a small instance of a family, with every column of its tables and a note on each.
#pragma once

#include "io/output/sheet.hpp"

namespace troth::generate {

/// Throws InputError for an unknown kind.
std::vector<io::Sheet> starter_sheets(std::string_view kind);

}  // namespace troth::generate
