// A book's orders and tables, for a spreadsheet.
#pragma once

#include "book/state/record.hpp"
#include "io/output/sheet.hpp"

namespace troth::book {

/// It has the orders' own columns, so it can be read again as a file of orders.
io::Sheet order_sheet(const Chain& chain, std::span<const BookedOrder> orders);
/// Reading them again gives the same tables.
std::vector<io::Sheet> table_sheets(const io::Tables& tables);
/// The orders, and then the book's plan.
std::vector<io::Sheet> export_sheets(const Image& image, const Plan& plan);

}  // namespace troth::book
