// Rows of `demand` and of files of orders.
#pragma once

#include "io/chain/rows.hpp"
#include "troth/tables.hpp"

namespace troth::io {

/// The current row. Its id, where it has none, is `prefix` and its place among the rows.
Order read_order(Rows& rows, const Chain& chain, std::string_view prefix, bool may_be_zero = false);
/// As `load_orders`, from a table already read.
LoadedOrders read_orders(const Chain& chain, const Table& table);

}  // namespace troth::io
