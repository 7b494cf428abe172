// Tables in JSON.
#pragma once

#include "io/files/grid.hpp"

namespace troth::io {

/// A list of records or rows, one record, a record a line, or an object whose members are these. Throws InputError.
std::vector<Grid> read_json(const std::string& file, std::string_view text);
/// Throws InputError where brackets nest too deeply.
void require_shallow(const std::string& file, std::string_view json);

}  // namespace troth::io
