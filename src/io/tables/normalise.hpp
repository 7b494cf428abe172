// Turns a grid, as its author left it, into a table in Troth's own words and forms.
#pragma once

#include "io/files/grid.hpp"
#include "io/tables/spelling.hpp"
#include "io/tables/table.hpp"

namespace troth::io {

/// For the table that `spelling` is for. Where the header is of no use, the table has no columns.
Table settle(const Grid& grid, const Spelling& spelling, std::vector<Finding>& findings);

}  // namespace troth::io
