#include "book/updates/row_edits.hpp"

#include <fmt/core.h>

#include "book/updates/table_draft.hpp"
#include "io/tables/normalise.hpp"

namespace troth::book {
namespace {

const io::TableSchema& editable_schema(const std::string& table) {
  std::vector<std::string> names;
  for (const io::TableSchema& schema : io::schemas()) {
    if (schema.name == "demand" || schema.name == "released") continue;
    if (schema.name == table) return schema;
    names.push_back(schema.name);
  }
  const std::string close = nearest_name(table, names);
  throw InputError(fmt::format("there is no table {} whose rows can be edited", in_quotes(table)),
                   close.empty() ? "Orders and released moves have routes of their own."
                                 : fmt::format("Did you mean {}?", in_quotes(close)));
}

/// One of the book's tables, with its edits.
class EditedTable {
 public:
  /// Where the added rows stand: in the places that they take, or else before or after all the others.
  enum class Added : std::uint8_t { in_place, first, last };

  EditedTable(const std::string& name, const RowEdits& edits, const Supply& supply, std::vector<Finding>& findings)
      : schema_(editable_schema(name)), own_(name) {
    own_.add(supply.tables);
    find_removed(edits.remove);
    // Titles are our own here, so of the book's spelling only that of numbers and dates counts.
    std::map<std::string, std::string> settings = supply.chain->settings.spelling;
    std::erase_if(settings, [](const auto& own) { return own.first.starts_with("column."); });
    const io::Spelling spelling(settings, name);
    for (const Book::Columns& row : edits.add) added_.push_back(typed(row, added_.size() + 1, spelling, findings));
  }

  /// An added row is numbered as if it came after the book's last, so that a finding's row tells the two apart.
  void put(io::Tables& tables, Added where) const {
    Cells header;
    for (const io::ColumnSchema& column : schema_.columns) header.push_back(column.name);
    io::Table& table = tables[schema_.name] = io::Table(stored_file(), header);
    const auto add = [&](std::size_t first, std::size_t end) {
      for (std::size_t n = first; n < std::min(end, added_.size()); ++n) {
        if (!added_[n].empty()) table.add_row(last_number() + n + 1, added_[n]);
      }
    };
    if (where == Added::first) add(0, added_.size());
    for (std::size_t row = 0; row < own_.rows.size(); ++row) {
      const auto removed = removed_.find(row);
      if (removed == removed_.end()) {
        table.add_row(row + 2, own_.rows[row]);
      } else if (where == Added::in_place) {
        add(removed->second, removed->second + 1);
      }
    }
    if (where != Added::first) add(where == Added::last ? 0 : removed_.size(), added_.size());
  }

  /// Whether the finding is about one of the rows that stay.
  bool is_about_kept(const Finding& finding) const {
    return finding.file == stored_file() && finding.row > 1 && finding.row <= last_number() && !added_.empty();
  }
  /// Makes a finding about an added row point at it.
  void locate(Finding& finding) const {
    if (finding.file != stored_file() || finding.row <= last_number()) return;
    finding.file = edited_file();
    finding.row -= last_number();
  }

  void count_removed(Extract& extract) const {
    const std::size_t count = std::count_if(removed_.begin(), removed_.end(), [&](const auto& own) {
      return own.second >= added_.size() || !is_same_thing(own_.rows[own.first], added_[own.second]);
    });
    note_removed_rows(extract, schema_.name, count, own_.rows.size());
  }

 private:
  std::string stored_file() const { return "the book's " + schema_.name; }
  std::string edited_file() const { return schema_.name + " (edited)"; }
  std::size_t last_number() const { return own_.rows.size() + 1; }

  /// `number` is 0 for a row to remove.
  Cells cells_of(const Book::Columns& row, std::size_t number) const {
    Cells cells(schema_.columns.size());
    for (const auto& [column, text] : row) {
      if (own_.column(column) == cells.size()) {
        throw InputError({{true, edited_file(), number, column, "this column is unknown",
                           fmt::format("The columns are: {}.", schema_.column_list())}});
      }
      cells[own_.column(column)] = text;
    }
    return cells;
  }

  void find_removed(const std::vector<Book::Columns>& rows) {
    std::multimap<Cells, std::size_t> wanted;
    for (const Book::Columns& row : rows) wanted.emplace(cells_of(row, 0), wanted.size());
    for (std::size_t row = 0; row < own_.rows.size() && !wanted.empty(); ++row) {
      const auto found = wanted.lower_bound(own_.rows[row]);
      if (found != wanted.end() && found->first == own_.rows[row]) removed_[row] = wanted.extract(found).mapped();
    }
    if (wanted.empty()) return;
    std::string text;
    for (const std::string& cell : wanted.begin()->first) text += cell.empty() || text.empty() ? cell : ", " + cell;
    throw ConflictError({{.file = schema_.name,
                          .message = fmt::format("somebody has changed or removed the row {}", in_quotes(text)),
                          .mend = "Load the table again, and repeat the edit."}});
  }

  /// Its numbers and dates as a table keeps them; no cells where it has errors. Each row is read alone, so that none is
  /// taken to continue another.
  Cells typed(const Book::Columns& row, std::size_t number, const io::Spelling& spelling,
              std::vector<Finding>& findings) const {
    const Cells cells = cells_of(row, number);
    io::Grid grid(edited_file(), io::Grid::json);
    for (std::size_t n = 0; n < cells.size(); ++n) {
      const io::ColumnSchema& column = schema_.columns[n];
      if (cells[n].empty() && !column.required && column.name != "on_hand") continue;
      grid.put(1, grid.titles.size(), cells[n]);
      grid.titles.push_back(column.name);
    }
    std::vector<Finding> found;
    TableDraft read(schema_.name);
    if (grid.rows() > 0) read.add({{schema_.name, io::normalise(grid, spelling, found)}});
    if (read.rows.size() != 1 && !io::has_errors(found))
      found = {{.message = "the row has nothing that can be read", .mend = "Fill it in, or remove it."}};
    for (Finding& finding : found) {
      finding.file = edited_file();
      finding.row = number;
    }
    findings.insert(findings.end(), found.begin(), found.end());
    return io::has_errors(found) ? Cells() : std::move(read.rows[0]);
  }

  /// Whether the second row is the first with other values or dates, and not a row for something else.
  bool is_same_thing(const Cells& a, const Cells& b) const {
    for (std::size_t n = 0; n < a.size() && !b.empty(); ++n) {
      const std::string& column = schema_.columns[n].name;
      if (column == "id" && !a[n].empty() && !b[n].empty()) return a[n] == b[n];
    }
    for (std::size_t n = 0; n < a.size() && !b.empty(); ++n) {
      const std::string& column = schema_.columns[n].name;
      if (is_key_column(schema_.name, column) && column != "period" && column != "day" && a[n] != b[n]) return false;
    }
    return !b.empty();
  }

  const io::TableSchema& schema_;
  TableDraft own_;
  std::map<std::size_t, std::size_t> removed_;  // by the book's row: its place among those to remove
  std::vector<Cells> added_;
};

class TableEditor {
 public:
  TableEditor(const TableEdits& edits, const Image& image, Minute now) : image_(image), now_(now) {
    for (const auto& [name, rows] : edits) tables_.emplace_back(name, rows, *image.supply, typing_);
    if (io::has_errors(typing_)) throw InputError(std::move(typing_));
  }

  Extract run() const {
    Extract extract;
    try {
      extract = read(EditedTable::Added::in_place);
    } catch (const InputError& error) {
      // Of two rows that clash, the later gets the error.
      throw InputError(located(error.findings(), EditedTable::Added::last));
    }
    // Of several rows with the same warning, the first gets it.
    extract.warnings = located(std::move(extract.warnings), EditedTable::Added::first);
    extract.warnings.insert(extract.warnings.begin(), typing_.begin(), typing_.end());
    for (const EditedTable& table : tables_) table.count_removed(extract);
    return extract;
  }

 private:
  Extract read(EditedTable::Added where) const {
    Given given{.is_merged = true};
    for (const EditedTable& table : tables_) table.put(given.tables, where);
    return next_extract(std::move(given), image_, now_, {.merge = true});
  }

  /// Where a finding falls on a row that stays, the tables are read again with the added rows where it would fall on
  /// one of those.
  std::vector<Finding> located(std::vector<Finding> findings, EditedTable::Added where) const {
    const auto is_about_kept = [&](const Finding& finding) {
      return finding.is_error == (where == EditedTable::Added::last) &&
             std::any_of(tables_.begin(), tables_.end(), [&](const auto& own) { return own.is_about_kept(finding); });
    };
    try {
      if (std::any_of(findings.begin(), findings.end(), is_about_kept)) {
        std::vector<Finding> again = read(where).warnings;
        if (!io::has_errors(findings)) findings = std::move(again);
      }
    } catch (const InputError& error) {
      if (io::has_errors(findings)) findings = error.findings();
    }
    for (Finding& finding : findings) {
      for (const EditedTable& table : tables_) table.locate(finding);
    }
    return findings;
  }

  const Image& image_;
  Minute now_;
  std::vector<Finding> typing_;  // what was found in reading the added cells
  std::deque<EditedTable> tables_;
};

}  // namespace

Extract edited_extract(const TableEdits& edits, const Image& image, Minute now) {
  if (edits.empty()) throw InputError("there are no rows to edit", "Give a table, with rows to remove or to add.");
  return TableEditor(edits, image, now).run();
}

}  // namespace troth::book
