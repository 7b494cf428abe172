#include "io/chain/rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/files/grid.hpp"

namespace troth::io {
namespace {

/// Finding the nearest name reads all of them, which would make a file of nothing but unknown names quadratic.
constexpr std::size_t kMostSuggestions = 200;

bool is_spreadsheet_error(std::string_view cell) {
  return cell.starts_with('#') &&
         (cell == kUncalculated || cell == kNested ||
          is_one_of(cell, "#N/A|#REF!|#VALUE!|#DIV/0!|#NAME?|#NUM!|#NULL!|#SPILL!|#CALC!|#NV|#WERT!|#BEZUG!"));
}

}  // namespace

Rows::Rows(const Table& table, const TableSchema& schema, std::vector<Finding>& findings)
    : table_(table), findings_(findings) {
  if (table.header().empty()) return;
  std::vector<std::string> names;
  for (const ColumnSchema& column : schema.columns) names.push_back(column.name);
  const auto report = [&](bool is_error, const std::string& column, std::string message, std::string mend) {
    findings.push_back({is_error, table.file(), table.header_row(), column, std::move(message), std::move(mend)});
    if (is_error) next_ = table.rows();
  };
  for (std::size_t at = 0; at < table.header().size(); ++at) {
    const std::string& title = table.header()[at];
    const auto found = std::find(names.begin(), names.end(), lowered(title));
    if (found == names.end()) {
      const std::string close = nearest_name(title, names);
      report(
          false, title.empty() ? std::to_string(at + 1) : title, "this column is unknown, and is not read",
          close.empty() ? "The columns are: " + schema.column_list() + "." : "Did you mean " + in_quotes(close) + "?");
    } else if (has(*found)) {
      report(true, title, "the header has this column twice", "Remove or rename one of them.");
    } else {
      columns_.emplace_back(&schema.columns[found - names.begin()], at);
    }
  }
  for (const ColumnSchema& column : schema.columns) {
    if (!column.required || column.has_default || has(column.name)) continue;
    report(true, column.name, "this column is missing", fmt::format("Add it: {}.", column.meaning));
  }
}

bool Rows::next() {
  if (next_ >= table_.rows()) {
    for (auto& [finding, rows] : std::exchange(tallies_, {})) {
      if (rows.count() > 1) finding.message += " (" + rows.text() + ")";
      findings_.push_back(std::move(finding));
    }
    return false;
  }
  ++next_;
  sound_ = true;
  for (const auto& [column, at] : columns_) {
    const std::string_view cell = table_.cell(index(), at);
    if (cell.empty() && column->required && !column->has_default) {
      error(column->name, "the cell is blank", fmt::format("Fill it in: {}.", column->meaning));
    } else if (cell == kUncalculated) {
      error(column->name, "the formula has no saved value", "Open the workbook, calculate it, and save it.");
    } else if (cell == kNested) {
      error(column->name, "it is a list or an object", "Give one value.");
    } else if (is_spreadsheet_error(cell)) {
      error(column->name, "the cell holds the error " + in_quotes(cell), "Mend the formula, or type the value.");
    }
  }
  return true;
}

std::string_view Rows::text(std::string_view column) const {
  for (const auto& [known, at] : columns_) {
    if (known->name != column) continue;
    const std::string_view cell = table_.cell(index(), at);
    return is_spreadsheet_error(cell) ? std::string_view() : cell;  // `next` has reported it
  }
  return {};
}

bool Rows::has(std::string_view column) const {
  return std::any_of(columns_.begin(), columns_.end(), [&](const auto& known) { return known.first->name == column; });
}

Quantity Rows::quantity(std::string_view column, Quantity blank, Quantity most, Rounding rounding) {
  const std::optional<Scaled> value =
      read(column, [&](std::string_view cell) { return parse_scaled(cell, most.value()); });
  return value ? round(column, *value, rounding) : blank;
}

Quantity Rows::round(std::string_view column, Scaled value, Rounding rounding) {
  if (value < 0) return Quantity() - round(column, -value, rounding == Rounding::up ? Rounding::down : Rounding::up);
  const Quantity down = rounded(value, Rounding::down);
  if (Scaled{down.millionths()} * Quantity::kScale == value || down == rounded(value, Rounding::up)) return down;
  tally(column, "more than six decimals are rounded, supply down and needs up", "Use a smaller unit to keep them.");
  return rounded(value, rounding);
}

std::int32_t Rows::known(std::string_view column, const Names& names, std::string_view what) {
  const std::string_view name = text(column);
  if (name.empty()) return kNone;
  std::int32_t id = names.find(name);
  if (id == kNone) id = names.find(what == "site" ? spelt_site(names, name) : spelt_item(names, name));
  if (id == kNone) {
    error(column, fmt::format("unknown {} {}", what, in_quotes(name)),
          (suggestions_++ < kMostSuggestions ? names.advice(name, what) : Names().advice(name, what)));
  }
  return id;
}

void Rows::error(std::string_view column, std::string message, std::string mend) {
  warn(column, std::move(message), std::move(mend));
  findings_.back().is_error = true;
  sound_ = false;
}

void Rows::warn(std::string_view column, std::string message, std::string mend) {
  findings_.push_back(warning(column, std::move(message), std::move(mend)));
}

void Rows::tally(std::string_view column, std::string_view message, std::string_view mend, Finding::Kind kind) {
  auto found = std::find_if(tallies_.begin(), tallies_.end(), [&](const auto& own) { return own.first.mend == mend; });
  if (found == tallies_.end()) {
    found = tallies_.emplace(found, warning(column, std::string(message), std::string(mend)), RowCount());
    found->first.kind = kind;
  }
  found->second.add(number());
}

Finding Rows::warning(std::string_view column, std::string message, std::string mend) const {
  for (const auto& [known, at] : columns_) {
    if (known->name == column) {
      column = table_.title_of(index(), at);
      break;
    }
  }
  return {false, table_.file(), number(), std::string(column), std::move(message), std::move(mend)};
}

void Rows::duplicate(std::string_view column, std::string_view what, std::size_t earlier, std::string_view mend) {
  error(column, fmt::format("row {} has the same {}", earlier, what), std::string(mend));
}

}  // namespace troth::io
