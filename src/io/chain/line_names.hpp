// Gives each row of a table of orders an id of its own: S1 for an order's first line, and S1/2 or S1/20 for the others.
#pragma once

#include "io/chain/id_map.hpp"
#include "io/chain/rows.hpp"

namespace troth::io {

/// An id follows from the order and the line's number, or else from the line's place among the order's rows.
class LineNames {
 public:
  /// A row without an order gets `prefix` and its place. Unless `takes_repeats`, or the table is laid out for them,
  /// the same order and item twice is an error.
  LineNames(const Table& table, std::string_view prefix, bool takes_repeats);

  /// Sets the id and the source of the current row's order. Call it for every row, closed ones too.
  /// False for a row that only repeats an earlier one.
  bool name(Rows& rows, Order& order);

 private:
  struct Document {
    std::uint32_t first_row = 0;
    std::uint32_t lines = 0;
    bool has_bare_id = false;  // some line is known by the order's id alone
  };
  struct NumberedLine {
    std::size_t row = 0;
    std::size_t count = 0;
  };

  std::string_view cell(std::size_t row, std::size_t column) const;
  bool is_same_row(std::size_t a, std::size_t b) const;
  bool is_first_line(std::string_view line) const;
  void require_new(Rows& rows, const std::string& id);

  const Table& table_;
  std::string_view prefix_;
  bool takes_repeats_;
  std::size_t order_at_, line_at_, item_at_, customer_at_;
  bool counts_in_tens_ = true;  // lines are numbered 10, 20, ...
  IdMap<std::string_view, Document> documents_;
  std::unordered_map<std::string, NumberedLine> numbered_;                           // by order and line number
  std::unordered_map<std::string, std::size_t, TextHash, std::equal_to<>> made_up_;  // the other ids, and their rows
};

}  // namespace troth::io
