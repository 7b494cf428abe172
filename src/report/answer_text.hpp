// Answers and available-to-promise, for people.
#pragma once

#include "troth/promise.hpp"
#include "troth/tables.hpp"

namespace troth::report {

/// A few lines on one order: the promise, what holds it up, and where its units come from.
std::string answer_text(const Chain& chain, const Order& order, const Answer& answer);
std::string availability_text(const Chain& chain, const std::vector<Availability>& periods);

/// One line an order. The columns are sized from the orders, so that rows can be printed as they are answered.
class AnswerRows {
 public:
  AnswerRows(const Chain& chain, std::span<const OrderRow> rows);
  std::string header() const;
  /// Without an answer, the row's errors.
  std::string row(const OrderRow& row, const Answer* answer) const;

 private:
  std::vector<std::string> cells_of(const Order& order) const;
  std::string line(const std::vector<std::string>& cells, std::string_view outcome, std::string_view rest) const;

  const Chain& chain_;
  std::vector<std::size_t> widths_;
};

}  // namespace troth::report
