#include "io/tables/mapping.hpp"

#include <algorithm>
#include <filesystem>
#include <set>

#include "io/files/formats.hpp"
#include "io/tables/header.hpp"

namespace troth::io {
namespace {

constexpr std::size_t kExamples = 3;
constexpr std::size_t kRowsForExamples = 200;

/// Blank where no table comes from that place.
std::string table_from(const Tables& tables, const std::string& place) {
  const auto found =
      std::find_if(tables.begin(), tables.end(), [&](const auto& table) { return table.second.file() == place; });
  return found == tables.end() ? "" : found->first;
}

/// A file that can't be read has none; `read.findings` says why.
std::vector<Grid> grids_of(const Upload& upload, const UploadedTables& read) {
  std::vector<Grid> grids;
  for (const NamedBytes& file : upload.files) {
    const std::string table = table_from(read.tables, file.name);
    try {
      std::vector<Finding> ignored;
      for (Grid& grid :
           read_grids(file.name, file.bytes, Spelling(read.settings, table.empty() ? "settings" : table), ignored))
        grids.push_back(std::move(grid));
    } catch (const InputError&) {
      continue;
    }
  }
  return grids;
}

/// The shortest name that tells the grid from the others.
std::string source_of(const Grid& grid, const std::vector<Grid>& all) {
  if (std::count_if(all.begin(), all.end(), [&](const Grid& other) { return other.file == grid.file; }) == 1)
    return grid.file;
  const auto is_namesake = [&](const Grid& other) { return other.sheet == grid.sheet; };
  return std::count_if(all.begin(), all.end(), is_namesake) == 1 ? grid.sheet : grid.place();
}

/// A name counts for more than any number of columns. Zero where the grid can't hold the table.
std::size_t fit_of(const Grid& grid, const Spelling& spelling) {
  const Header header = find_header(grid, spelling);
  if (!header.is_complete || grid.is_hidden || header.columns.size() + header.periods.size() < 2) return 0;
  const bool is_named_alike = resembles_table(spelling.table(), grid.sheet) ||
                              resembles_table(spelling.table(), std::filesystem::path(grid.file).stem());
  return (is_named_alike ? 1'000 : 0) + 2 * header.columns.size() + (header.uses_defaults ? 0 : 1);
}

/// Only a grid's one best table is taken: a wrong guess is worse than none.
void guess_tables(const std::vector<Grid>& grids, const UploadedTables& read, std::vector<SheetMapping>& sheets) {
  std::vector<std::tuple<std::size_t, std::size_t, std::string>> guesses;  // the fit, the grid, the table
  for (std::size_t n = 0; n < grids.size(); ++n) {
    if (!sheets[n].table.empty()) continue;
    std::vector<std::pair<std::size_t, std::string>> fits;
    for (const TableSchema& schema : schemas())
      fits.emplace_back(fit_of(grids[n], Spelling(read.settings, schema.name)), schema.name);
    std::sort(fits.rbegin(), fits.rend());
    if (fits[0].first > fits[1].first) guesses.emplace_back(fits[0].first, n, fits[0].second);
  }
  std::sort(guesses.rbegin(), guesses.rend());
  std::set<std::string> taken;
  for (const auto& [fit, n, table] : guesses) {
    if (read.tables.contains(table) || !taken.insert(table).second) continue;
    sheets[n].table = table;
    sheets[n].is_guess = true;
  }
}

void map_columns(const Grid& grid, const SettingValues& settings, SheetMapping& sheet) {
  Header header{.first_row = 1};
  if (!sheet.table.empty()) {
    header = find_header(grid, Spelling(settings, sheet.table));
  } else if (!grid.titles.empty()) {
    header = {.titles = grid.titles};
  } else if (grid.rows() > 0) {
    header.titles = grid.cells(0);
  }
  sheet.rows = grid.rows() - std::min(grid.rows(), header.first_row);
  for (const std::string& title : header.titles) sheet.columns.push_back({title});
  for (const Header::Column& own : header.columns) sheet.columns[own.at].column = own.schema->name;
  for (const Header::Column& own : header.periods)
    sheet.columns[own.at] = {header.titles[own.at], own.schema->name, true};
  for (std::size_t row = 0; row < std::min(sheet.rows, kRowsForExamples); ++row) {
    for (std::size_t at = 0; at < sheet.columns.size(); ++at) {
      std::vector<std::string>& examples = sheet.columns[at].examples;
      const std::string_view cell = grid.cell(header.first_row + row, at);
      if (!cell.empty() && examples.size() < kExamples && std::count(examples.begin(), examples.end(), cell) == 0)
        examples.emplace_back(cell);
    }
  }
  std::erase_if(sheet.columns, [](const SheetMapping::Column& column) { return column.title.empty(); });
}

}  // namespace

std::vector<SheetMapping> map_sheets(const Upload& upload, const UploadedTables& read, bool guesses) {
  const std::vector<Grid> grids = grids_of(upload, read);
  std::vector<SheetMapping> sheets;
  sheets.reserve(grids.size());
  for (const Grid& grid : grids)
    sheets.push_back({grid.file, grid.sheet, source_of(grid, grids), table_from(read.tables, grid.place())});
  if (guesses) guess_tables(grids, read, sheets);
  for (std::size_t n = 0; n < grids.size(); ++n) map_columns(grids[n], read.settings, sheets[n]);
  return sheets;
}

}  // namespace troth::io
