// Rewrites a grid's numbers and dates as 1200.5 and 2027-03-05. An ambiguous cell follows the rest of its column.
#pragma once

#include <span>
#include <unordered_map>

#include "io/tables/header.hpp"
#include "io/text/dates.hpp"
#include "io/text/numbers.hpp"

namespace troth::io {

/// Finds a column's order of day and month. Pass every date to `observe` first; the texts must outlive this object.
class DateColumn {
 public:
  /// `place` says where the column is. A finding is reported once for it.
  DateColumn(Finding place, const Spelling& spelling, std::vector<Finding>& findings);
  void observe(std::string_view text, bool is_stored_date = false);
  /// Whether some date's day and month could still be either way round.
  bool is_in_doubt() const;
  /// Takes a date of another column as a sign of how the file writes them.
  void compare(std::string_view text);
  /// The ISO form of a date; empty for other text, and for text that needs no change.
  std::string normalise(std::string_view text, std::size_t row);

 private:
  void report(bool is_error, std::size_t row, std::string message, std::string mend);

  Finding place_;
  std::vector<Finding>& findings_;
  std::string setting_;
  unsigned orders_;
  std::unordered_map<std::string_view, std::string> known_;  // a long column has few different dates
  bool has_stored_date_ = false;
  std::array<bool, 2> reported_{};  // a warning, an error
};

class CellNormaliser {
 public:
  CellNormaliser(const Grid& grid, const Header& header, std::span<const std::uint32_t> rows, const Spelling& spelling,
                 std::vector<Finding>& findings);

  /// A cell that is simply bad is left as it is, for the reader of its table to report with its row.
  void normalise(std::size_t row, const Header::Column& column, std::string& out);

 private:
  enum Marks : std::uint8_t { point = 1, comma = 2 };
  struct ColumnState {
    unsigned marks = 0;  // the decimal marks that the column's cells show
    std::string currency;
    std::optional<DateColumn> dates;
    std::array<bool, 2> reported{};  // a warning, an error
  };

  void normalise_days(std::size_t row, const Header::Column& column, std::string& out);
  void normalise_number(std::size_t row, const Header::Column& column, std::string& out);
  bool allows_unit(std::size_t row, const Header::Column& column, const SpeltNumber& number);
  /// Whether the comma is the decimal mark of an ambiguous number.
  bool has_decimal_comma(std::size_t row, const Header::Column& column, const SpeltNumber& number);
  void find_marks();
  unsigned marks_of_unread_columns() const;
  void report(bool is_error, std::size_t row, const Header::Column& column, std::string message, std::string mend);

  const Grid& grid_;
  const Header& header_;
  std::span<const std::uint32_t> rows_;
  std::vector<Finding>& findings_;
  std::string decimal_mark_;
  std::vector<ColumnState> states_;  // by the grid's column
  std::optional<unsigned> file_marks_;
};

}  // namespace troth::io
