// Walks a table's rows by column name, turning each bad cell into a finding that says where it is.
#pragma once

#include <optional>

#include "io/tables/row_count.hpp"
#include "io/tables/schema.hpp"
#include "io/tables/table.hpp"
#include "io/text/values.hpp"
#include "model/chain.hpp"

namespace troth::io {

class Rows {
 public:
  /// Checks the header. A table that lacks a required column has no rows.
  Rows(const Table& table, const TableSchema& schema, std::vector<Finding>& findings);

  /// Steps to the next row, and reports its blank required cells. After the last, it reports what has been tallied.
  bool next();
  /// Whether the current row has had no error so far.
  bool is_sound() const { return sound_; }
  std::size_t index() const { return next_ - 1; }
  std::size_t number() const { return table_.number_of(index()); }

  bool has(std::string_view column) const;
  /// Blank where the table lacks the column.
  std::string_view text(std::string_view column) const;

  /// The parsed cell; empty where it is blank or bad.
  template <class Parse>
  auto read(std::string_view column, Parse parse) -> std::optional<decltype(parse(column))> {
    const std::string_view cell = text(column);
    if (cell.empty()) return std::nullopt;
    try {
      return parse(cell);
    } catch (const BadValue& bad) {
      error(column, bad.what(), bad.mend());
      return std::nullopt;
    }
  }
  /// `rounding` is the safe side for more than six decimals: down for supply and room, up for what takes them.
  Quantity quantity(std::string_view column, Quantity blank = {}, Quantity most = kLargestQuantity,
                    Rounding rounding = Rounding::up);
  /// A value from the column, to six decimals. It may be negative.
  Quantity round(std::string_view column, Scaled value, Rounding rounding);
  Money money(std::string_view column) { return read(column, parse_money).value_or(0); }
  /// The id of a name that must be known already; kNone where the cell is blank or unknown.
  std::int32_t known(std::string_view column, const Names& names, std::string_view what);

  void error(std::string_view column, std::string message, std::string mend);
  void warn(std::string_view column, std::string message, std::string mend);
  /// Counts the row for one warning about all that have the same `mend`, in the words of the first.
  void tally(std::string_view column, std::string_view message, std::string_view mend,
             Finding::Kind kind = Finding::Kind::other);
  /// As `warn` would report it.
  Finding warning(std::string_view column, std::string message, std::string mend) const;

  /// Reports the row if an earlier one had the same key. `seen` maps keys to row numbers.
  template <class Map, class Key>
  bool is_first(Map& seen, Key&& key, std::string_view column, std::string_view what,
                std::string_view mend = "Remove one of the two rows, or merge them.") {
    const auto [at, is_new] = seen.try_emplace(std::forward<Key>(key), number());
    if (!is_new) duplicate(column, what, at->second, mend);
    return is_new;
  }

 private:
  void duplicate(std::string_view column, std::string_view what, std::size_t earlier, std::string_view mend);

  const Table& table_;
  std::vector<Finding>& findings_;
  std::vector<std::pair<const ColumnSchema*, std::size_t>> columns_;  // those that the table has, and where
  std::vector<std::pair<Finding, RowCount>> tallies_;
  std::size_t next_ = 0;
  std::size_t suggestions_ = 0;
  bool sound_ = true;
};

}  // namespace troth::io
