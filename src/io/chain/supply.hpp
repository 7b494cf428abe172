// The tables `stock`, `receipts` and `released`.
#pragma once

#include "io/chain/chain_draft.hpp"

namespace troth::io {

/// Adds up the rows of each site and item. A total may be negative until `settle_negative_stock`.
void read_stock(ChainDraft& draft);
void read_receipts(ChainDraft& draft);
/// Comes after the tables that name the sites and items.
void read_released(ChainDraft& draft);

/// Takes each negative total out of the earliest receipts there, and makes it 0. Returns what is still owed after that.
std::vector<Stock> settle_negative_stock(ChainDraft& draft);
/// Where such stock can be made or shipped in, adds a row of demand for it that comes before any other.
void order_owed_stock(Chain& chain, const std::vector<Stock>& owed);
/// Whether the id is that of such a row.
bool is_owed_stock(std::string_view order);

}  // namespace troth::io
