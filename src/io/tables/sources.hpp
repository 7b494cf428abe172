// Finds the tables in a folder, a workbook, a JSON document or files held in memory. What can't be read is added to
// `findings`. The options' settings, and then the `settings` table, say how the files are written.
#pragma once

#include <span>

#include "io/files/files.hpp"
#include "io/tables/spelling.hpp"
#include "io/tables/table.hpp"
#include "troth/tables.hpp"

namespace troth::io {

using SettingValues = std::map<std::string, std::string>;

/// Files that a user has sent, and settings that override their own.
struct Upload {
  std::vector<NamedBytes> files;
  SettingValues settings;
};

struct UploadedTables {
  Tables tables;
  std::vector<Finding> findings;
  SettingValues settings;  // all that are in force
  SettingValues kept;      // those of them that the upload does not give
};

/// DATA: a folder or a file.
Tables read_tables(const std::string& data, std::vector<Finding>& findings, const LoadOptions& options = {});
/// Each file is named for its one table (stock.csv, Stock.xlsx), or is a workbook or JSON document of several.
Tables parse_tables(std::span<const NamedBytes> files, std::vector<Finding>& findings, const LoadOptions& options = {});
/// The same, with the settings `kept` from an earlier upload under the upload's own. An upload may leave out a table,
/// so a stored table.TABLE that names none of its files is passed over.
UploadedTables parse_upload(const Upload& upload, const SettingValues& kept);
/// The one table that `spelling` is for, from a file of any name.
Table parse_table(const std::string& file, std::string_view bytes, const Spelling& spelling,
                  std::vector<Finding>& findings);
/// As `load_orders`.
LoadedOrders parse_orders(const Chain& chain, const std::string& file, std::string_view bytes,
                          const OrderFileOptions& options = {});

}  // namespace troth::io
