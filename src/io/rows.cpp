#include "io/rows.hpp"

#include <fmt/core.h>

#include <algorithm>

namespace troth::io {
namespace {

/// Finding the nearest name reads all of them, which would make a file of nothing but unknown names quadratic.
constexpr std::size_t kMostSuggestions = 200;

}  // namespace

Rows::Rows(const Table& table, const TableSchema& schema, std::vector<Finding>& findings)
    : table_(table), schema_(schema), findings_(findings) {
  if (table.header().empty()) return;
  std::vector<std::string> names;
  std::string list;
  for (const ColumnSchema& column : schema.columns) {
    names.push_back(column.name);
    list += (list.empty() ? "" : ", ") + column.name;
  }
  const auto has = [&](std::string_view name) {
    return std::any_of(columns_.begin(), columns_.end(), [&](const auto& column) { return column.first == name; });
  };
  const auto report = [&](bool is_error, const std::string& column, std::string message, std::string mend) {
    findings.push_back({is_error, table.file(), table.header_row(), column, std::move(message), std::move(mend)});
    if (is_error) next_ = table.rows();
  };
  for (std::size_t at = 0; at < table.header().size(); ++at) {
    const std::string& title = table.header()[at];
    const auto found = std::find(names.begin(), names.end(), lowered(title));
    if (found == names.end()) {
      const std::string close = nearest_name(title, names);
      report(false, title.empty() ? std::to_string(at + 1) : title, "this column is unknown, and is not read",
             close.empty() ? "The columns are: " + list + "." : "Did you mean " + in_quotes(close) + "?");
    } else if (has(*found)) {
      report(true, title, "the header has this column twice", "Remove or rename one of them.");
    } else {
      columns_.emplace_back(schema.columns[found - names.begin()].name, at);
    }
  }
  for (const ColumnSchema& column : schema.columns) {
    if (!column.required || has(column.name)) continue;
    report(true, column.name, "this column is missing",
           fmt::format("Add it to the header, with commas between columns: {}.", column.meaning));
  }
}

bool Rows::next() {
  if (next_ >= table_.rows()) return false;
  ++next_;
  sound_ = true;
  for (const ColumnSchema& column : schema_.columns) {
    if (column.required && text(column.name).empty()) {
      error(column.name, "the cell is blank", fmt::format("Fill it in: {}.", column.meaning));
    }
  }
  return true;
}

std::string_view Rows::text(std::string_view column) const {
  for (const auto& [name, at] : columns_) {
    if (name == column) return table_.cell(index(), at);
  }
  return {};
}

Quantity Rows::quantity(std::string_view column, Quantity blank, Quantity most) {
  return read(column, [&](std::string_view cell) { return parse_quantity(cell, most); }).value_or(blank);
}

std::int32_t Rows::known(std::string_view column, const Names& names, std::string_view what) {
  const std::string_view name = text(column);
  if (name.empty()) return kNone;
  const std::int32_t id = names.find(name);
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
  findings_.push_back({false, table_.file(), number(), std::string(column), std::move(message), std::move(mend)});
}

void Rows::duplicate(std::string_view column, std::string_view what, std::size_t earlier) {
  error(column, fmt::format("row {} has the same {}", earlier, what), "Remove one of the two rows, or merge them.");
}

}  // namespace troth::io
