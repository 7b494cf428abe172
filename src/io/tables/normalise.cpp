#include "io/tables/normalise.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "io/chain/settings.hpp"
#include "io/files/input_limits.hpp"
#include "io/tables/cells.hpp"
#include "io/tables/data_rows.hpp"
#include "io/tables/qualifiers.hpp"
#include "io/text/values.hpp"

namespace troth::io {
namespace {

constexpr std::size_t kAbsent = -1;

/// 000010 and 10.0 are both line 10.
std::string line_number(std::string_view text) {
  const double number = plain_number(folded(text)).value_or(-1);
  const bool is_whole = number >= 0 && number < 1e9 && number == std::floor(number);
  return is_whole ? std::to_string(static_cast<int>(number)) : std::string(text);
}

class TableNormaliser {
 public:
  TableNormaliser(const Grid& grid, const Header& header, const Spelling& spelling, std::vector<Finding>& findings)
      : grid_(grid),
        header_(header),
        spelling_(spelling),
        schema_(schema_of(spelling.table())),
        findings_(findings),
        rows_(data_rows(grid, header, skipped_, findings)),
        cells_(grid, header, rows_, spelling, findings),
        qualifiers_(grid, header, spelling, cells_) {}

  Table normalise() {
    name_columns();
    const std::vector<std::string> periods = wide_periods();
    for (const std::size_t row : rows_) {
      read_row(row);
      const bool is_continued = continues();
      const bool is_line = is_record(row, is_continued);
      if (is_continued && is_line) fill_down(row);
      if (recipe_ != kAbsent && header_.has_nested_lines && !is_continued) name_bill();
      if (is_line) periods.empty() ? add(row, 0) : add_wide(row, periods);
      if (is_line || !is_continued) row_.swap(above_);
    }
    if (filled_.count() > 0) {
      findings_.push_back({false, grid_.place(), filled_.first(), "",
                           fmt::format("blank cells are filled from the row above ({})", filled_.text()),
                           "Fill them in if that is wrong."});
    }
    if (has_order_lines_ && rows_.size() > 1 && table_.rows() == 0 && periods.empty()) {
      findings_.push_back({true, grid_.place(), header_.number, header_.titles[header_.find("item")->at],
                           "no row has an item, as after an export that failed",
                           "Export it again, with the items' codes."});
    }
    qualifiers_.report(findings_);
    skipped_.report(grid_.place(), findings_);
    return std::move(table_);
  }

 private:
  std::size_t place_of(std::string_view name) const {
    const auto found = std::find(names_.begin(), names_.end(), name);
    return found == names_.end() ? kAbsent : found - names_.begin();
  }

  void name_columns() {
    std::vector<std::string> titles;
    for (const Header::Column& column : header_.columns) {
      const bool is_qualifier = std::any_of(schema_.qualifiers.begin(), schema_.qualifiers.end(),
                                            [&](const ColumnSchema& own) { return &own == column.schema; });
      if (!is_qualifier && place_of(column.schema->name) == kAbsent) {
        names_.push_back(column.schema->name);
        titles.push_back(header_.titles[column.at]);
      }
      places_.push_back(place_of(column.schema->name));
    }
    if (header_.has_nested_lines && place_of("recipe") == kAbsent) titles.push_back(names_.emplace_back("recipe"));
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
    find_roles();
  }

  void find_roles() {
    const bool is_bom = schema_.name == "bom";
    const bool is_long = header_.periods.empty();
    has_order_lines_ = schema_.find("open") != nullptr;
    order_ = schema_.name == "demand" ? place_of("order") : kAbsent;
    line_ = place_of("line");
    recipe_ = is_bom ? place_of("recipe") : kAbsent;
    group_ = place_of("group");
    if (is_long && !schema_.qualifiers.empty()) quantity_ = place_of(has_order_lines_ ? "quantity" : "on_hand");
    if (order_ != kAbsent)
      table_.repeats_orders = header_.titles[header_.find("order")->at] != "order" || line_ != kAbsent;
    if (!is_bom && !has_order_lines_) return;
    part_ = place_of(is_bom ? "component" : "item");
    due_ = is_long && schema_.name == "demand" ? place_of("due") : kAbsent;
    const std::string part_title = folded(header_.titles[header_.find(names_[part_])->at]);
    has_nested_items_ = part_title.starts_with("order lines/") || part_title.starts_with("order_line/") ||
                        part_title.ends_with("(items)");
    const char* heads = is_bom                     ? "item"
                        : schema_.name == "demand" ? "site|customer"
                        : has_nested_items_        ? "site|period"
                                                   : "";
    for (std::size_t n = 0; n < names_.size(); ++n) {
      if (is_one_of(names_[n], heads)) heads_.push_back(n);
    }
    if (heads_.empty() && order_ != kAbsent) heads_.push_back(order_);
    // In a table with only our own titles, a row without an item is a mistake rather than a service.
    may_have_services_ = has_order_lines_ && (part_title != "item" || !header_.unread.empty());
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
    for (std::string& cell : row_) cell.clear();
    for (std::size_t n = 0; n < places_.size(); ++n) {
      if (places_[n] == kAbsent) continue;
      const Header::Column& column = header_.columns[n];
      std::string& cell = row_[places_[n]];
      if (column.schema->kind != ColumnSchema::detail) {
        cells_.normalise(row, column, cell);
      } else if (const std::string_view detail = grid_.cell(row, column.at); !detail.empty()) {
        cell.append(cell.empty() ? "" : "/").append(places_[n] == line_ ? line_number(detail) : std::string(detail));
      }
    }
    if (order_ != kAbsent && grid_.format == Grid::workbook)
      table_.repeats_orders |= grid_.has(row, header_.find("order")->at, Grid::merged);
  }

  bool lacks_head(const std::vector<std::string>& cells) const {
    return std::all_of(heads_.begin(), heads_.end(), [&](std::size_t at) { return cells[at].empty(); });
  }

  /// Whether the row is a further line of the order or bill above: it leaves out the head, and has no id of its own.
  bool continues() const {
    if (lacks_head(above_)) return false;
    const bool is_headless = lacks_head(row_);
    if (!is_headless && (due_ == kAbsent || !row_[due_].empty())) return false;
    if (group_ != kAbsent && !row_[group_].empty()) return row_[group_] == above_[group_];
    if (order_ == kAbsent || above_[order_].empty()) return is_headless && (order_ == kAbsent || row_[order_].empty());
    return row_[order_].empty() || (row_[order_] == above_[order_] && (is_headless || !above_[due_].empty()));
  }

  /// Applies the row's status and other qualifiers. A closed or cancelled line stays, with the quantity 0: it keeps its
  /// place among its order's lines, and replaces its earlier self in a merge. False for a row that has no item.
  bool is_record(std::size_t row, bool is_continued) {
    if (!header_.periods.empty()) {
      std::string any = "1";
      const std::string_view verdict = qualifiers_.apply(row, is_continued, any);
      if (!verdict.empty()) skipped_.add(verdict, grid_.number_of(row));
      return verdict.empty();
    }
    if (quantity_ == kAbsent) return true;
    const bool had_quantity = !row_[quantity_].empty();
    std::string_view verdict = qualifiers_.apply(row, is_continued, row_[quantity_]);
    const bool lacks_item = has_order_lines_ && row_[part_].empty();
    if (lacks_item && (verdict == "zero" || (!had_quantity && (is_continued || may_have_services_))))
      verdict = "section";
    if (lacks_item && verdict.empty() && may_have_services_) verdict = "service";
    if (!verdict.empty()) skipped_.add(verdict, grid_.number_of(row));
    return !lacks_item || verdict.empty();
  }

  /// A further line inherits the order's terms, but nothing that is the line's own.
  void fill_down(std::size_t row) {
    if (!header_.has_nested_lines && !has_nested_items_) filled_.add(grid_.number_of(row));  // else it is the layout
    table_.repeats_orders = true;
    const std::size_t own_columns = names_.size() - (header_.periods.empty() ? 0 : 2);
    for (std::size_t n = 0; n < own_columns; ++n) {
      if (row_[n].empty() && n != part_ && !is_one_of(names_[n], "quantity|unit|line")) row_[n] = above_[n];
    }
  }

  /// Where only a bill's first row names its item, each further such row starts another bill.
  void name_bill() {
    if (bills_.empty()) count_bills();
    auto& [named, all] = bills_[row_[heads_[0]]];
    if (++named; row_[recipe_].empty() && all > 1 && has_headless_rows_)
      row_[recipe_] = "bill " + std::to_string(named);
  }

  void count_bills() {
    for (const std::size_t row : rows_) {
      const std::string_view item = grid_.cell(row, header_.find("item")->at);
      has_headless_rows_ |= item.empty();
      ++bills_[std::string(item)].second;
    }
  }

  void add_wide(std::size_t row, const std::vector<std::string>& periods) {
    const std::string id = order_ == kAbsent ? "" : row_[order_];
    for (std::size_t n = 0; n < periods.size() && header_.periods[n].at < grid_.width(row); ++n) {
      cells_.normalise(row, header_.periods[n], row_.back());
      if (row_.back().empty() || (schema_.name != "limits" && plain_number(row_.back()) == 0.0)) continue;
      if (schema_.name != "limits" && plain_number(row_.back()).value_or(0) < 0) {
        skipped_.add("return", grid_.number_of(row));
        continue;
      }
      row_[row_.size() - 2] = periods[n];
      if (!id.empty()) row_[order_] = id + "/" + periods[n];
      add(row, n);
    }
    if (!id.empty()) row_[order_] = id;
  }

  void add(std::size_t row, std::size_t wide_column) {
    if (table_.rows() >= kMostTableRows) reject_size(grid_.place(), kMostTableRows, "rows");
    for (const std::string& cell : row_) bytes_ += cell.size();
    if (bytes_ > kMostFileBytes) reject_size(grid_.place(), kMostFileBytes, "bytes of text");
    table_.add_row(grid_.number_of(row), row_, wide_column);
  }

  const Grid& grid_;
  const Header& header_;
  const Spelling& spelling_;
  const TableSchema& schema_;
  std::vector<Finding>& findings_;
  SkippedRows skipped_;
  std::vector<std::uint32_t> rows_;
  CellNormaliser cells_;
  Qualifiers qualifiers_;
  Table table_;
  std::size_t bytes_ = 0;
  std::vector<std::string> names_;
  std::vector<std::size_t> places_;  // in `names_`, of each of the header's columns
  std::vector<std::string> row_;
  std::vector<std::string> above_;

  // Places in `names_`.
  std::vector<std::size_t> heads_;  // the columns that further lines leave blank: an order's site, a bill's item
  std::size_t part_ = kAbsent;      // the column that they fill: the item, or the component
  std::size_t quantity_ = kAbsent;  // the one that qualifiers apply to
  std::size_t order_ = kAbsent;
  std::size_t line_ = kAbsent;
  std::size_t due_ = kAbsent;
  std::size_t group_ = kAbsent;
  std::size_t recipe_ = kAbsent;

  bool has_order_lines_ = false;   // sales or purchase orders
  bool has_nested_items_ = false;  // as in "Order Lines/Product"
  bool may_have_services_ = false;
  bool has_headless_rows_ = false;
  std::unordered_map<std::string, std::pair<std::size_t, std::size_t>> bills_;  // by item: those so far, and all
  RowCount filled_;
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
  if (!header.is_complete || has_errors(header.findings)) {
    Table none(grid.place(), {});
    none.is_blank = grid.rows() == 0 && grid.format != Grid::json;
    return none;
  }
  // Rows may stop short of the header, so a small file can stand for a vast table.
  if (grid.rows() * header.titles.size() > kMostCells) reject_size(grid.place(), kMostCells, "cells");
  Table table = TableNormaliser(grid, header, spelling, findings).normalise();
  if (is_settings) return with_iso_start(table, spelling, findings);
  return table;
}

}  // namespace troth::io
