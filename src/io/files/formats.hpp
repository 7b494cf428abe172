// Tells a file's format from its content, as its name often misleads, and reads it.
#pragma once

#include "io/files/grid.hpp"
#include "io/tables/spelling.hpp"
#include "troth/model.hpp"

namespace troth::io {

bool is_workbook(std::string_view bytes);
/// One grid for a text file; one for each sheet of a workbook or list in JSON. Throws InputError.
std::vector<Grid> read_grids(const std::string& file, std::string_view bytes, const Spelling& spelling,
                             std::vector<Finding>& findings);

}  // namespace troth::io
