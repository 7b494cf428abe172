#include <algorithm>
#include <utility>

#include "io/files/input_limits.hpp"
#include "io/text/durations.hpp"
#include "io/text/values.hpp"
#include "io/workbook/workbook.hpp"

namespace troth::io {
namespace {

class OdsReader {
 public:
  explicit OdsReader(ZipPackage& package) : package_(package) {}

  std::vector<Grid> read() {
    package_.read("content.xml",
                  {[&](const XmlElement& element) { start(element); }, [&](std::string_view name) { end(name); },
                   [&](std::string_view text) { add(text); }});
    return std::move(sheets_);
  }

 private:
  struct Cell {
    std::size_t column = 0;
    std::size_t repeats = 1;
    std::string value;  // empty where the text that is shown is the value
    std::string shown;
    bool is_number = false;
    bool has_formula = false;
    bool has_paragraph = false;
  };

  void start(const XmlElement& element) {
    const std::string_view name = element.name;
    // Comments and drawings hold paragraphs, and even tables, of their own.
    const bool is_aside = in_cell_ ? !in_paragraph_ && name != "p" : name == "shapes" || name == "dde-links";
    if (aside_depth_ > 0 || is_aside) {
      ++aside_depth_;
    } else if (in_cell_) {
      if (name == "p" && std::exchange(cell_.has_paragraph, true)) cell_.shown += '\n';
      in_paragraph_ = true;
      if (name == "s") add(std::string(std::min<std::size_t>(element.count("c", 1), 64), ' '));
      if (name == "tab" || name == "line-break") add(name == "tab" ? "\t" : "\n");
    } else if (name == "table") {
      add_sheet(sheets_, package_.file(), element["name"]);
      row_ = 1;
    } else if (name == "table-row") {
      row_repeats_ = element.count("number-rows-repeated", 1);
      column_ = 0;
    } else if (name == "table-cell" || name == "covered-table-cell") {
      start_cell(element);
    }
  }

  void start_cell(const XmlElement& element) {
    in_cell_ = true;
    cell_ = {.column = column_, .repeats = element.count("number-columns-repeated", 1)};
    column_ += cell_.repeats;
    cell_.has_formula = !element["formula"].empty() && element["value-type"].empty();
    if (const std::size_t span = element.count("number-rows-spanned", 1); span > 1) {
      merges_.push_back({row_, row_ + span - 1, cell_.column});
    }
    if (element["calcext:value-type"] == "error") return;
    const std::string_view type = element["value-type"];
    cell_.is_number = type == "float" || type == "percentage" || type == "currency";
    cell_.value = cell_.is_number ? shown_number(element["value"]) : std::string(element[std::string(type) + "-value"]);
  }

  void add(std::string_view text) {
    if (in_paragraph_ && aside_depth_ == 0) cell_.shown += text;
  }

  void end(std::string_view name) {
    if (aside_depth_ > 0) {
      --aside_depth_;
    } else if (name == "p") {
      in_paragraph_ = false;
    } else if (in_cell_ && (name == "table-cell" || name == "covered-table-cell")) {
      end_cell();
    } else if (name == "table-row" && !sheets_.empty()) {
      end_row();
    } else if (name == "table" && !sheets_.empty()) {
      sheets_.back().spread(std::exchange(merges_, {}));
    }
  }

  void end_cell() {
    in_cell_ = in_paragraph_ = false;
    if (cell_.has_formula && !cell_.has_paragraph) cell_.value = kUncalculated;
    if (cell_.is_number) {  // a format may show 42 as 0042, or 10 as 10 h
      const std::string& shown = cell_.shown;
      const std::string_view unit = trimmed(std::string_view(shown).substr(shown.find_last_of("0123456789") + 1));
      if (is_digits(shown) && plain_number(shown) == plain_number(cell_.value)) cell_.value = shown;
      if (seconds_in(unit) > 0) cell_.value += " " + std::string(unit);
    }
    cell_.value = std::string(trimmed(cell_.value.empty() ? cell_.shown : cell_.value));
    if (cell_.value.empty() || cell_.repeats == 0) return;
    if (column_ > kMostColumns || cells_.size() >= kMostColumns) reject_size(package_.file(), kMostColumns, "columns");
    cells_.push_back(std::move(cell_));
  }

  /// A blank row may repeat a million times, to the sheet's end; that costs nothing.
  void end_row() {
    if (!cells_.empty()) {
      const std::size_t width = cells_.back().column + cells_.back().repeats;
      if (row_ + row_repeats_ - 1 > kMostTableRows) reject_size(sheets_.back().place(), kMostTableRows, "rows");
      if (row_repeats_ * width > kMostCells) reject_size(package_.file(), kMostCells, "cells");
    }
    for (std::size_t row = row_; !cells_.empty() && row < row_ + row_repeats_; ++row) {
      for (const Cell& cell : cells_) {
        for (std::size_t column = cell.column; column < cell.column + cell.repeats; ++column) {
          sheets_.back().put(row, column, cell.value, cell.is_number ? Grid::stored_number : 0);
        }
      }
    }
    row_ += row_repeats_;
    cells_.clear();
  }

  ZipPackage& package_;
  std::vector<Grid> sheets_;
  std::vector<Grid::Merge> merges_;
  std::vector<Cell> cells_;  // those of the row that are not blank
  Cell cell_;
  std::size_t row_ = 1;
  std::size_t row_repeats_ = 1;
  std::size_t column_ = 0;
  std::size_t aside_depth_ = 0;
  bool in_cell_ = false;
  bool in_paragraph_ = false;
};

}  // namespace

std::vector<Grid> read_ods(ZipPackage& package) { return OdsReader(package).read(); }

}  // namespace troth::io
