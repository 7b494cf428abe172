#include "io/tables/sources.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <deque>
#include <filesystem>

#include "io/chain/orders.hpp"
#include "io/files/formats.hpp"
#include "io/tables/header.hpp"
#include "io/tables/normalise.hpp"
#include "model/names.hpp"

namespace troth::io {
namespace {

namespace fs = std::filesystem;

/// As the value of table.TABLE, it leaves the table unread.
constexpr std::string_view kNoSource = "none";

std::string stem_of(const std::string& file) { return fs::path(file).stem().string(); }

/// Turns a thrown InputError into findings, so that the other tables are still read.
template <class Work>
void collect_errors(std::vector<Finding>& findings, Work work) {
  try {
    work();
  } catch (const InputError& error) {
    findings.insert(findings.end(), error.findings().begin(), error.findings().end());
  }
}

/// Whether a sheet's or a file's name is that of the table, or the one that the setting table.TABLE gives.
bool is_named(const Spelling& spelling, const std::string& name) {
  if (spelling.source().empty()) return key_of(name) == spelling.table();
  return folded(name) == folded(spelling.source());
}

bool is_table_name(const std::string& name) {
  return std::any_of(schemas().begin(), schemas().end(),
                     [&](const TableSchema& schema) { return schema.name == key_of(name); });
}

/// In a file that is known to hold the table: the sheet of that name, or else the only one with its columns.
const Grid& choose_grid(const std::vector<Grid>& grids, const Spelling& spelling) {
  if (grids.size() == 1) return grids.front();
  std::vector<const Grid*> best;
  std::tuple<bool, bool, bool, bool, bool, bool> best_score;
  for (const Grid& grid : grids) {
    // Receipts have an order's columns too, and must not be taken for orders.
    if (!is_named(spelling, grid.sheet) && is_table_name(grid.sheet) &&
        key_of(grid.sheet) != schema_of(spelling.table()).name)
      continue;
    const Header header = find_header(grid, spelling);
    const bool is_synonym = is_table_synonym(spelling.table(), grid.sheet);
    // Any list of items and quantities could be orders without a site or a date, so it takes one of these to fit.
    const bool fits = header.is_complete && (is_synonym || header.find("due") != nullptr || !header.periods.empty() ||
                                             schema_of(spelling.table()).name != "demand");
    const std::tuple score{is_named(spelling, grid.sheet),
                           fits,
                           fits && is_synonym,
                           fits && !header.uses_defaults,
                           grid.rows() > 0,
                           !grid.is_hidden};
    if (score > best_score) best.clear();
    if (score >= best_score) best.push_back(&grid);
    best_score = std::max(best_score, score);
  }
  const auto filled = std::count_if(grids.begin(), grids.end(), [](const Grid& grid) { return grid.rows() > 0; });
  if (best.empty() || (!std::get<0>(best_score) && !std::get<1>(best_score) && filled > 2)) {
    throw InputError({{.file = grids.front().file,
                       .message = fmt::format("no sheet or list in it holds the {}", spelling.table()),
                       .mend = fmt::format("Name one {0}, or set table.{0} to its name.", spelling.table())}});
  }
  if (best.size() == 1 || !std::get<1>(best_score)) return *best.front();
  throw InputError({{.file = grids.front().file,
                     .message = fmt::format("both {} and {} could hold the {}", in_quotes(best[0]->sheet),
                                            in_quotes(best[1]->sheet), spelling.table()),
                     .mend = fmt::format("Name one of them {0}, or set table.{0} to its name.", spelling.table())}});
}

/// The files and sheets that the tables may be in. A file is read only once it is wanted.
class TableFinder {
 public:
  TableFinder(std::string name, std::vector<Finding>& findings) : name_(std::move(name)), findings_(findings) {}

  void add_file(std::string path, const std::string* bytes = nullptr) { files_.push_back({std::move(path), bytes}); }

  /// A workbook or a JSON document holds several tables, unless only the file itself is named for one.
  void add_document(const std::string& file, const std::string& bytes, const LoadOptions& options) {
    collect_errors(findings_, [&] {
      std::vector<Finding> notes;
      std::vector<Grid> grids = read_grids(file, bytes, Spelling(options.settings, "settings"), notes);
      const bool has_tables =
          std::any_of(grids.begin(), grids.end(), [&](const Grid& grid) { return is_table_name(grid.sheet); });
      if (!has_tables && (is_table_name(stem_of(file)) || (grids.size() == 1 && grids.front().sheet.empty()))) {
        return add_file(file, &bytes);
      }
      findings_.insert(findings_.end(), notes.begin(), notes.end());
      std::move(grids.begin(), grids.end(), std::back_inserter(sheets_));
    });
  }

  void add_bytes(const NamedBytes& file, const LoadOptions& options) {
    const bool is_text = is_one_of(extension_of(file.name), ".csv|.tsv|.tab|.txt") && !is_workbook(file.bytes);
    is_text ? add_file(file.name, &file.bytes) : add_document(file.name, file.bytes, options);
  }

  /// Those of the table `settings`, under the options' own.
  SettingValues settings(const LoadOptions& options) const {
    // The settings table may say how its own start date is written, so it is read twice.
    std::vector<Finding> ignored;
    SettingValues settings;
    const Table first = read_one(Spelling(options.settings, "settings"), ignored).value_or(Table());
    for (std::size_t row = 0; row < first.rows(); ++row) {
      const std::size_t name = first.header()[0] == "setting" ? 0 : 1;
      settings[setting_name(first.cell(row, name))] = first.cell(row, 1 - name);
    }
    for (const auto& [name, value] : options.settings) settings[setting_name(name)] = value;
    return settings;
  }

  /// Whether a file or a sheet has the name that table.TABLE gives.
  bool has_source(const Spelling& spelling) const {
    return std::any_of(files_.begin(), files_.end(), [&](const File& file) { return holds(file, spelling); }) ||
           std::any_of(sheets_.begin(), sheets_.end(), [&](const Grid& sheet) { return holds(sheet, spelling); });
  }

  Tables read(const SettingValues& settings) {
    Tables tables;
    for (const TableSchema& schema : schemas()) {
      if (std::optional<Table> table = read_one(Spelling(settings, schema.name), findings_)) {
        tables[schema.name] = std::move(*table);
      }
    }
    if (tables.empty() && !has_errors(findings_)) {
      findings_.push_back({.file = name_,
                           .message = "no table is found in it",
                           .mend = "Name each file or sheet for its table: settings, stock, lanes, ... "
                                   "troth template writes a workbook to start from."});
    }
    return tables;
  }

 private:
  struct File {
    std::string path;
    const std::string* bytes;  // null for a file on disk
  };

  static bool holds(const File& file, const Spelling& spelling) {
    const std::string name = fs::path(file.path).filename();
    if (spelling.source().empty()) return folded(trimmed(stem_of(name))) == spelling.table();
    return is_named(spelling, stem_of(name)) || is_named(spelling, name);
  }

  /// A workbook's only sheet also goes by the name of its file.
  bool holds(const Grid& sheet, const Spelling& spelling) const {
    if (is_named(spelling, sheet.sheet)) return true;
    const auto is_beside = [&](const Grid& other) { return &other != &sheet && other.file == sheet.file; };
    return !spelling.source().empty() &&
           (is_named(spelling, sheet.place()) ||
            (is_named(spelling, sheet.file) && std::none_of(sheets_.begin(), sheets_.end(), is_beside)));
  }

  std::optional<Table> read_one(const Spelling& spelling, std::vector<Finding>& findings) const {
    std::optional<Table> table;
    collect_errors(findings, [&] {
      const File* file = find_file(spelling, findings);
      const Grid* sheet = find_sheet(spelling, findings);
      if (file != nullptr && sheet != nullptr) throw twice(spelling, file->path, sheet->place());
      if (file != nullptr) {
        table.emplace(file->path, std::vector<std::string>());
        const std::string loaded = file->bytes != nullptr ? "" : read_file(file->path);
        table = parse_table(file->path, file->bytes != nullptr ? *file->bytes : loaded, spelling, findings);
        if (table->is_blank) {
          findings.push_back({false, file->path, 0, "", "the file is empty", "Export it again, or remove it."});
        }
      } else if (sheet != nullptr) {
        table = normalise(*sheet, spelling, findings);
      } else {
        report_absent(spelling, findings);
      }
    });
    return table;
  }

  InputError twice(const Spelling& spelling, const std::string& one, const std::string& other) const {
    return InputError({{.file = one,
                        .message = fmt::format("{} holds the table {} too", other, spelling.table()),
                        .mend = fmt::format("Remove one of them, or set table.{} to its name.", spelling.table())}});
  }

  const File* find_file(const Spelling& spelling, std::vector<Finding>& findings) const {
    std::vector<const File*> found;
    for (const File& file : files_) {
      const std::string name = fs::path(file.path).filename();
      if (!holds(file, spelling)) continue;
      found.insert(name == spelling.table() + ".csv" ? found.begin() : found.end(), &file);
    }
    if (found.size() > 1) {
      if (fs::path(found[0]->path).filename() != spelling.table() + ".csv" || found[0]->bytes != nullptr) {
        throw twice(spelling, found[0]->path, found[1]->path);
      }
      findings.push_back({false, found[1]->path, 0, "", fmt::format("it is not read, as {} is", found[0]->path),
                          fmt::format("To read it instead, set table.{} to its name.", spelling.table())});
    }
    return found.empty() ? nullptr : found.front();
  }

  const Grid* find_sheet(const Spelling& spelling, std::vector<Finding>& findings) const {
    for (const bool by_synonym : {false, true}) {
      const Grid* found = nullptr;
      for (const Grid& sheet : sheets_) {
        const bool is_it = by_synonym ? spelling.source().empty() && !sheet.is_hidden &&
                                            is_table_synonym(spelling.table(), sheet.sheet) &&
                                            find_header(sheet, spelling).is_complete
                                      : holds(sheet, spelling);
        if (is_it && found != nullptr) throw twice(spelling, found->place(), sheet.place());
        if (is_it) found = &sheet;
      }
      if (found != nullptr && found->is_hidden && found->rows() > 1) {
        findings.push_back(
            {false, found->place(), 0, "", "the sheet is hidden, but is read", "Rename it to leave it out."});
      }
      if (found != nullptr) return found;
    }
    return nullptr;
  }

  /// Most tables may be absent, so one under a slightly other name would be ignored silently.
  void report_absent(const Spelling& spelling, std::vector<Finding>& findings) const {
    const std::string& table = spelling.table();
    if (!spelling.source().empty() && spelling.source() != kNoSource) {
      throw InputError({{.file = name_,
                         .message = fmt::format("it has no file or sheet {}", in_quotes(spelling.source())),
                         .mend = fmt::format("Correct the setting table.{}.", table)}});
    }
    const auto warn = [&](const std::string& place) {
      findings.push_back({false, place, 0, "", fmt::format("it is not read, but its name is like the table {}", table),
                          fmt::format("To read it, name it {0}, or set table.{0} to its name.", table)});
    };
    for (const File& file : files_) {
      // orders.csv is kept beside the tables for `replay`, but an export of sales orders is meant as demand.
      const std::string name = stem_of(file.path);
      const bool is_sales = table == "demand" && !key_of(name).starts_with("order") && resembles_table("orders", name);
      if (is_sales || resembles_table(table, name)) warn(file.path);
    }
    for (const Grid& sheet : sheets_) {
      if (sheet.rows() > 1 && resembles_table(table, sheet.sheet)) warn(sheet.place());
    }
  }

  std::string name_;
  std::vector<Finding>& findings_;
  std::vector<File> files_;
  std::deque<Grid> sheets_;
};

}  // namespace

Tables read_tables(const std::string& data, std::vector<Finding>& findings, const LoadOptions& options) {
  std::error_code error;
  if (data != "-" && !fs::exists(data, error)) {
    findings.push_back({.file = data,
                        .message = "there is no such folder or file",
                        .mend = "Name a folder of tables, or a workbook."});
    return {};
  }
  if (!fs::is_directory(data, error)) {
    std::vector<NamedBytes> file;
    collect_errors(findings, [&] { file.push_back({data, read_file(data)}); });
    return file.empty() ? Tables() : parse_tables(file, findings, options);
  }
  std::vector<std::string> paths;
  for (fs::directory_iterator entry(data, error); !error && entry != fs::directory_iterator(); entry.increment(error)) {
    // Editors and macOS keep files like ~$stock.xlsx and ._stock.csv beside the real ones.
    const bool is_hidden = entry->path().filename().string().find_first_of(".~") == 0;
    if (!is_hidden && is_one_of(extension_of(entry->path()),
                                ".csv|.tsv|.tab|.txt|.xlsx|.xlsm|.xlsb|.xls|.ods|.json|.jsonl|.ndjson")) {
      paths.push_back(entry->path());
    }
  }
  if (error) {
    findings.push_back(
        {.file = data, .message = "it can't be read: " + error.message(), .mend = "Check the permissions."});
    return {};
  }
  std::sort(paths.begin(), paths.end());
  TableFinder source(data, findings);
  for (std::string& path : paths) source.add_file(std::move(path));
  return source.read(source.settings(options));
}

Tables parse_tables(std::span<const NamedBytes> files, std::vector<Finding>& findings, const LoadOptions& options) {
  TableFinder source(files.size() == 1 ? files.front().name : "the files", findings);
  for (const NamedBytes& file : files) source.add_bytes(file, options);
  return source.read(source.settings(options));
}

UploadedTables parse_upload(const Upload& upload, const SettingValues& kept) {
  UploadedTables read;
  TableFinder source(upload.files.size() == 1 ? upload.files.front().name : "the files", read.findings);
  const LoadOptions options{upload.settings};
  for (const NamedBytes& file : upload.files) source.add_bytes(file, options);
  read.settings = source.settings(options);
  for (const auto& setting : kept) {
    if (read.settings.insert(setting).second) read.kept.insert(setting);
  }
  SettingValues reading = read.settings;
  for (const TableSchema& schema : schemas()) {
    const std::string name = "table." + schema.name;
    const Spelling spelling(reading, schema.name);
    if (!upload.settings.contains(name) && spelling.source() != kNoSource && !source.has_source(spelling))
      reading.erase(name);
  }
  read.tables = source.read(reading);
  return read;
}

Table parse_table(const std::string& file, std::string_view bytes, const Spelling& spelling,
                  std::vector<Finding>& findings) {
  Table table(file, {});
  collect_errors(findings, [&] {
    const std::vector<Grid> grids = read_grids(file, bytes, spelling, findings);
    if (!grids.empty()) table = normalise(choose_grid(grids, spelling), spelling, findings);
  });
  return table;
}

LoadedOrders parse_orders(const Chain& chain, const std::string& file, std::string_view bytes,
                          const OrderFileOptions& options) {
  std::vector<Finding> findings;
  const Table table = parse_table(file, bytes, Spelling(chain.settings.spelling, "orders"), findings);
  if (has_errors(findings)) throw InputError(std::move(findings));
  if (table.header().empty() && trimmed(bytes) != "[]") {
    throw InputError({{.file = file, .message = "the file is empty", .mend = "Start it with site,item,quantity,due."}});
  }
  LoadedOrders loaded = read_orders(chain, table, options.adds_items);
  loaded.warnings.insert(loaded.warnings.begin(), findings.begin(), findings.end());
  conclude(loaded.warnings, options.strict);
  if (has_errors(loaded.warnings)) throw InputError(std::move(loaded.warnings));
  return loaded;
}

}  // namespace troth::io
