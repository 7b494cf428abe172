// Turns a grid, as it was saved, into a table with Troth's column names, plain numbers and ISO dates.
#pragma once

#include "io/files/grid.hpp"
#include "io/tables/spelling.hpp"
#include "io/tables/table.hpp"

namespace troth::io {

/// For the table that `spelling` is for. Where the header has errors, the table has no columns.
Table normalise(const Grid& grid, const Spelling& spelling, std::vector<Finding>& findings);

}  // namespace troth::io
