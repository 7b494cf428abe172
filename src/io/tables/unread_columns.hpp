// Says which of a file's columns are not read.
#pragma once

#include "io/tables/header.hpp"

namespace troth::io {

/// Adds to the header's findings: one warning for each column that looks as if it changes the meaning of another (a
/// status, a received quantity, a unit), and one for all the rest.
void report_unread(const Grid& grid, const TableSchema& schema, const Synonyms& synonyms, Header& header);

}  // namespace troth::io
