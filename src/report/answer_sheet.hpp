// Answers as a table. It has the orders' own columns, so it can be read again as a file of orders.
#pragma once

#include "io/output/sheet.hpp"
#include "troth/promise.hpp"
#include "troth/tables.hpp"

namespace troth::report {

/// The sheet "orders", without rows.
io::Sheet answer_sheet();
/// Without an answer, the row's errors.
void add_answer(io::Sheet& sheet, const Chain& chain, const OrderRow& row, const Answer* answer);

}  // namespace troth::report
