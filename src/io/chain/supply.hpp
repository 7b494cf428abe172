// The tables `stock` and `receipts`.
#pragma once

#include "io/chain/chain_draft.hpp"

namespace troth::io {

/// Adds up the rows of each site and item. A total may be negative until `settle_negative_stock`.
void read_stock(ChainDraft& draft);
void read_receipts(ChainDraft& draft);
/// Rounds it up where quantities are whole, which is known only once the demand has been looked at.
void settle_safety_stock(ChainData& data);

/// A quantity that adds to the item's supply; zero where the row is set aside or has an error.
Quantity read_supply(ChainDraft& draft, Rows& rows, std::string_view column, ItemId item);
/// The row's `id`, with its `line` if it has one.
std::string order_line_id(const Rows& rows);

/// Takes each negative total out of the earliest receipts there, and makes it 0. Returns what is still owed after that.
std::vector<Stock> settle_negative_stock(ChainDraft& draft);
/// Where such stock can be made or shipped in, adds a row of demand for it that comes before any other.
void order_owed_stock(Chain& chain, const std::vector<Stock>& owed);
/// Whether the id is that of such a row.
bool is_owed_stock(std::string_view order);

}  // namespace troth::io
