#include "io/tables/normalise.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>

#include "io/chain/id_map.hpp"
#include "io/chain/settings.hpp"
#include "io/files/input_limits.hpp"
#include "io/tables/cells.hpp"
#include "io/tables/data_rows.hpp"
#include "io/text/values.hpp"

namespace troth::io {
namespace {

constexpr std::size_t kAbsent = -1;

/// Counts the rows that one warning is about.
struct RowCount {
  std::size_t first = 0;
  std::size_t count = 0;

  void add(std::size_t number) { first = count++ == 0 ? number : first; }
  std::string rows() const { return count == 1 ? "this row" : fmt::format("this row and {} more", count - 1); }
};

class TableNormaliser {
 public:
  TableNormaliser(const Grid& grid, const Header& header, const Spelling& spelling, std::vector<Finding>& findings)
      : grid_(grid),
        header_(header),
        spelling_(spelling),
        schema_(schema_of(spelling.table())),
        findings_(findings),
        rows_(data_rows(grid, header, findings)),
        cells_(grid, header, rows_, spelling, findings) {}

  Table normalise() {
    name_columns();
    const std::vector<std::string> periods = wide_periods();
    for (const std::size_t row : rows_) {
      read_row(row);
      fill_down(row);
      if (order_ != kAbsent) name_line(row);
      if (periods.empty()) {
        add(row, 0);
      } else {
        add_wide(row, periods);
      }
    }
    if (filled_.count > 0) {
      warn(filled_.first, fmt::format("blank cells of {} are filled from the row above", filled_.rows()),
           "Fill them in if that is wrong.");
    }
    if (lines_.count > 0) {
      warn(lines_.first, fmt::format("an earlier order has a further line in {}, named like ORDER/2", lines_.rows()),
           "Remove a row that is only a copy. Give the lines a group to have them accepted all or none.");
    }
    return std::move(table_);
  }

 private:
  struct FirstLine {
    std::size_t row = 0;
    std::size_t lines = 0;
  };

  std::size_t place_of(std::string_view name) const {
    const auto found = std::find(names_.begin(), names_.end(), name);
    return found == names_.end() ? kAbsent : found - names_.begin();
  }

  void name_columns() {
    std::vector<std::string> titles;
    for (const Header::Column& column : header_.columns) {
      if (column.schema != &line_column() && place_of(column.schema->name) == kAbsent) {
        names_.push_back(column.schema->name);
        titles.push_back(header_.titles[column.at]);
      }
      places_.push_back(place_of(column.schema->name));
    }
    if (!header_.periods.empty()) {
      names_.emplace_back(schema_.name == "demand" ? "due" : "period");
      names_.push_back(schema_.wide_column()->name);
    }
    table_ = Table(grid_.place(), names_, header_.number);
    std::vector<std::string> wide_titles;
    for (const Header::Column& column : header_.periods) wide_titles.push_back(header_.titles[column.at]);
    table_.set_titles(std::move(titles), std::move(wide_titles));
    row_.resize(names_.size());
    above_.resize(names_.size());
    const bool is_orders = schema_.name == "demand";
    order_ = is_orders ? place_of("order") : kAbsent;
    // An ERP repeats an order's number on each line. Under our own title `order`, a repeat is a mistake.
    ids_may_repeat_ =
        order_ != kAbsent && (header_.titles[header_.find("order")->at] != "order" || header_.find("line") != nullptr);
    if (ids_may_repeat_) first_lines_ = IdMap<std::string, FirstLine>(rows_.size());
    if (is_orders || schema_.name == "bom") {
      head_ = place_of(is_orders ? "site" : "item");
      part_ = place_of(is_orders ? "item" : "component");
    }
    due_ = header_.periods.empty() ? place_of("due") : kAbsent;
    group_ = place_of("group");
  }

  std::vector<std::string> wide_periods() {
    DateColumn dates({.file = grid_.place()}, spelling_, findings_);
    for (const Header::Column& column : header_.periods) dates.observe(header_.titles[column.at]);
    std::vector<std::string> periods;
    std::set<std::string> seen;
    for (const Header::Column& column : header_.periods) {
      const std::string& title = header_.titles[column.at];
      const std::string date = dates.normalise(title, header_.number);
      if (seen.insert(periods.emplace_back(date.empty() ? title : date)).second) continue;
      findings_.push_back({true, grid_.place(), header_.number, title, "the header has this period twice",
                           "Remove one of the columns, or add them up."});
    }
    return periods;
  }

  void read_row(std::size_t row) {
    row_.swap(above_);
    line_.clear();
    for (std::string& cell : row_) cell.clear();
    for (std::size_t n = 0; n < places_.size(); ++n) {
      const Header::Column& column = header_.columns[n];
      std::string& cell = places_[n] == kAbsent ? line_ : row_[places_[n]];
      if (column.schema->kind != ColumnSchema::detail) {
        cells_.normalise(row, column, cell);
      } else if (const std::string_view detail = grid_.cell(row, column.at); !detail.empty()) {
        cell.append(cell.empty() ? "" : "/").append(detail);
      }
    }
  }

  /// Whether the row is a further line of the order or bill above. Only a row that lacks a required cell can be.
  bool continues() const {
    if (head_ == kAbsent || row_[part_].empty() || above_[head_].empty()) return false;
    const bool lacks_head = row_[head_].empty();
    if (!lacks_head && (due_ == kAbsent || !row_[due_].empty())) return false;
    if (group_ != kAbsent && !row_[group_].empty()) return row_[group_] == above_[group_];
    if (order_ == kAbsent || id_above_.empty()) return lacks_head && (order_ == kAbsent || row_[order_].empty());
    return row_[order_].empty() || row_[order_] == id_above_;
  }

  void fill_down(std::size_t row) {
    is_continued_ = continues();
    if (is_continued_) {
      filled_.add(grid_.number_of(row));
      const std::size_t own_columns = names_.size() - (header_.periods.empty() ? 0 : 2);
      for (std::size_t n = 0; n < own_columns; ++n) {
        // A further line inherits the order's terms, but never its quantity.
        if (row_[n].empty() && names_[n] != "quantity") row_[n] = n == order_ ? id_above_ : above_[n];
      }
    }
    if (order_ != kAbsent) id_above_ = row_[order_];
  }

  /// An order's first line keeps its id.
  void name_line(std::size_t row) {
    std::string& id = row_[order_];
    const bool goes_on = is_continued_ || grid_.has(row, header_.find("order")->at, Grid::merged);
    if (id.empty()) return;
    if (!ids_may_repeat_) {
      run_ = goes_on && id == run_id_ ? run_ + 1 : 1;
      run_id_ = id;
      if (run_ > 1) id += "/" + std::to_string(run_);
      return;
    }
    FirstLine& first = first_lines_.try_emplace(id, FirstLine{row}).first->second;
    if (++first.lines == 1 || (!goes_on && grid_.cells(row) == grid_.cells(first.row))) return;
    if (!goes_on && line_.empty()) lines_.add(grid_.number_of(row));
    id += "/" + (line_.empty() ? std::to_string(first.lines) : line_);
  }

  void add_wide(std::size_t row, const std::vector<std::string>& periods) {
    const std::string id = order_ == kAbsent ? "" : row_[order_];
    for (std::size_t n = 0; n < periods.size() && header_.periods[n].at < grid_.width(row); ++n) {
      cells_.normalise(row, header_.periods[n], row_.back());
      if (row_.back().empty() || (schema_.name != "limits" && plain_number(row_.back()) == 0.0)) continue;
      row_[row_.size() - 2] = periods[n];
      if (!id.empty()) row_[order_] = id + "/" + periods[n];
      add(row, n);
    }
  }

  void add(std::size_t row, std::size_t wide_column) {
    if (table_.rows() >= kMostTableRows) reject_size(grid_.place(), kMostTableRows, "rows");
    for (const std::string& cell : row_) bytes_ += cell.size();
    if (bytes_ > kMostFileBytes) reject_size(grid_.place(), kMostFileBytes, "bytes of text");
    table_.add_row(grid_.number_of(row), row_, wide_column);
  }

  void warn(std::size_t number, std::string message, std::string mend) {
    findings_.push_back({false, grid_.place(), number, "", std::move(message), std::move(mend)});
  }

  const Grid& grid_;
  const Header& header_;
  const Spelling& spelling_;
  const TableSchema& schema_;
  std::vector<Finding>& findings_;
  std::vector<std::uint32_t> rows_;
  CellNormaliser cells_;
  Table table_;
  std::size_t bytes_ = 0;
  std::vector<std::string> names_;
  std::vector<std::size_t> places_;  // in `names_`, of each of the header's columns
  std::vector<std::string> row_;
  std::vector<std::string> above_;

  std::size_t head_ = kAbsent;  // the column that further lines leave blank: an order's site, a bill's item
  std::size_t part_ = kAbsent;  // the column that they fill: the item, or the component
  std::size_t order_ = kAbsent;
  std::size_t due_ = kAbsent;
  std::size_t group_ = kAbsent;
  bool is_continued_ = false;
  RowCount filled_;

  bool ids_may_repeat_ = false;
  std::string line_;
  std::string id_above_;
  std::string run_id_;
  std::size_t run_ = 0;
  IdMap<std::string, FirstLine> first_lines_;
  RowCount lines_;
};

/// Settings may also come without a header, or as a row of names above a row of values.
std::optional<Grid> upright_settings(const Grid& grid) {
  const bool has_titles = !grid.titles.empty();
  const std::vector<std::string> first = has_titles ? grid.titles : grid.cells(0);
  const auto is_setting = [](const std::string& text) { return is_setting_name(setting_name(text)); };
  if (std::none_of(first.begin(), first.end(), is_setting)) return {};
  const bool is_across = has_titles || (grid.rows() == 2 && (first.size() < 2 || is_setting(first[1])));
  if (is_across && grid.rows() > (has_titles ? 1 : 2)) return {};
  Grid upright = is_across ? Grid(grid.file, grid.format, grid.sheet) : grid;
  upright.titles = {"setting", "value"};
  for (std::size_t at = 0; is_across && at < first.size(); ++at) {
    upright.put(at + 1, 0, first[at]);
    upright.put(at + 1, 1, grid.cell(grid.rows() - 1, at));
  }
  return upright;
}

Table with_iso_start(const Table& settings, const Spelling& spelling, std::vector<Finding>& findings) {
  Table result(settings.file(), settings.header(), settings.header_row());
  const std::size_t name = settings.header()[0] == "setting" ? 0 : 1;
  for (std::size_t row = 0; row < settings.rows(); ++row) {
    std::vector<std::string> cells{std::string(settings.cell(row, 0)), std::string(settings.cell(row, 1))};
    if (setting_name(cells[name]) == "start" && !spelling.setting("date_order").empty()) {
      const std::string date = DateColumn({.file = settings.file(), .column = "value"}, spelling, findings)
                                   .normalise(cells[1 - name], settings.number_of(row));
      if (!date.empty()) cells[1 - name] = date;
    }
    result.add_row(settings.number_of(row), cells);
  }
  return result;
}

}  // namespace

Table normalise(const Grid& grid, const Spelling& spelling, std::vector<Finding>& findings) {
  const bool is_settings = spelling.table() == "settings";
  const Header header = find_header(grid, spelling);
  if (is_settings && !header.is_complete && grid.rows() > 0) {
    if (const std::optional<Grid> upright = upright_settings(grid)) return normalise(*upright, spelling, findings);
  }
  findings.insert(findings.end(), header.findings.begin(), header.findings.end());
  if (!header.is_complete || has_errors(header.findings)) return {grid.place(), {}};
  // Rows may stop short of the header, so a small file can stand for a vast table.
  if (grid.rows() * header.titles.size() > kMostCells) reject_size(grid.place(), kMostCells, "cells");
  Table table = TableNormaliser(grid, header, spelling, findings).normalise();
  if (is_settings) return with_iso_start(table, spelling, findings);
  return table;
}

}  // namespace troth::io
