// Works out how much of an exported row still counts, from its status, its flags and its other quantities.
#pragma once

#include "io/tables/cells.hpp"
#include "io/tables/row_count.hpp"

namespace troth::io {

/// For the rows of `stock`, `receipts`, `demand` and orders, in the file's order.
class Qualifiers {
 public:
  Qualifiers(const Grid& grid, const Header& header, const Spelling& spelling, CellNormaliser& cells);

  /// Makes the row's `quantity` what is open, or 0 for a row that does not count; it then returns why, else nothing.
  /// A row that `continues` an order takes that order's status where its own cell is blank.
  std::string_view apply(std::size_t row, bool continues, std::string& quantity);
  /// Warns of the statuses that were not understood.
  void report(std::vector<Finding>& findings) const;

 private:
  struct Marker {
    const Header::Column* column = nullptr;
    std::unordered_map<std::string_view, std::string_view> verdicts;  // a long column has few different texts
    std::string_view above;                                           // the verdict on the order's first row
    std::string unknown;                                              // the first status that was not understood
    std::size_t unknown_row = 0;
  };

  std::string_view verdict_of(Marker& marker, std::size_t row) const;
  std::string_view reduce_to_open(std::size_t row, std::string& quantity);
  std::string_view take_off_blocked(std::size_t row, std::string& quantity);

  const Grid& grid_;
  const Header& header_;
  CellNormaliser& cells_;
  std::string table_;
  bool is_stock_;
  std::vector<Marker> markers_;
  std::vector<const Header::Column*> blocked_;
  bool includes_blocked_ = false;  // `on_hand` is a total, not the unrestricted stock
  const Header::Column* open_;
  const Header::Column* delivered_;
  const Header::Column* confirmed_;
  std::string cell_;
};

}  // namespace troth::io
