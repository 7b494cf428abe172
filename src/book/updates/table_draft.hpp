// Edits the rows of tables as text, before they are read.
#pragma once

#include "io/chain/rows.hpp"

namespace troth::book {

using Cells = std::vector<std::string>;

/// A table under construction, with the schema's columns in the schema's order.
class TableDraft {
 public:
  explicit TableDraft(const std::string& name) : schema_(io::schema_of(name)) {
    for (const io::ColumnSchema& column : schema_.columns) header_.push_back(column.name);
  }

  TableDraft& add(const io::Tables& tables) {
    const auto found = tables.find(schema_.name);
    if (found == tables.end()) return *this;
    std::vector<Finding> ignored;  // reading the chain reports them
    for (io::Rows from(found->second, schema_, ignored); from.next();) {
      Cells& cells = rows.emplace_back();
      for (const std::string& column : header_) cells.emplace_back(from.text(column));
      numbers_.push_back(from.number());
    }
    return *this;
  }

  std::size_t column(std::string_view name) const {
    return std::find(header_.begin(), header_.end(), name) - header_.begin();
  }

  /// A row that has been emptied is left out.
  void put(io::Tables& tables) const {
    const auto had = tables.find(schema_.name);
    io::Table table(had == tables.end() ? "the book's " + schema_.name : had->second.file(), header_);
    for (std::size_t n = 0; n < rows.size(); ++n) {
      if (!rows[n].empty()) table.add_row(n < numbers_.size() ? numbers_[n] : 0, rows[n]);
    }
    table.repeats_orders = had != tables.end() && had->second.repeats_orders;
    tables[schema_.name] = std::move(table);
  }

  std::vector<Cells> rows;

 private:
  const io::TableSchema& schema_;
  Cells header_;
  std::vector<std::size_t> numbers_;
};

/// Empty for a blank, a weekday, or what is no period.
inline std::optional<io::PeriodRange> periods_in(const std::string& cell, const Calendar& calendar) {
  try {
    return cell.empty() || io::parse_weekday(cell) ? std::nullopt : std::optional(io::parse_periods(cell, calendar));
  } catch (const io::BadValue&) {
    return std::nullopt;
  }
}

}  // namespace troth::book
