// Tells the rows of data from what reports put among them: totals, rules, comments and repeated headers.
#pragma once

#include "io/tables/header.hpp"
#include "io/tables/row_count.hpp"

namespace troth::io {

/// The grid's rows that hold data. The others are added to `skipped`. Cells under no title are reported.
std::vector<std::uint32_t> data_rows(const Grid& grid, const Header& header, SkippedRows& skipped,
                                     std::vector<Finding>& findings);

}  // namespace troth::io
