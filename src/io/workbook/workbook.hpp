// The sheets of xlsx, xls and ods files. A date cell becomes an ISO date, a duration hours:minutes:seconds or its ISO
// form, and a formula its saved value. Everything throws InputError.
#pragma once

#include "io/files/grid.hpp"
#include "io/workbook/package.hpp"

namespace troth::io {

std::vector<Grid> read_xlsx(ZipPackage& package);
std::vector<Grid> read_ods(ZipPackage& package);
/// Excel 97 to 2003.
std::vector<Grid> read_xls(const std::string& file, std::string_view bytes);

/// Starts the next sheet.
Grid& add_sheet(std::vector<Grid>& sheets, const std::string& file, std::string_view name);
/// A stored number to the 15 digits that a spreadsheet shows: 0.30000000000000004 gives 0.3.
std::string shown_number(std::string_view stored);

}  // namespace troth::io
