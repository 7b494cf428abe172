// Rows of `demand` and of files of orders.
#pragma once

#include "io/chain/chain_draft.hpp"
#include "troth/tables.hpp"

namespace troth::io {

/// The `max_late` of a row of demand that is overdue or has no date, and so may come in any period.
inline constexpr Period kAnyLateness = 1'000'000'000;

/// Declares the sites and items that only `demand` names. Unless the setting `quantities` is given, it also makes them
/// fractional where goods are ordered by length, weight or the like.
void prepare_demand(ChainDraft& draft, bool has_quantities_setting);
/// Fills `chain.demand`, and gives the rows that it leaves out to `loaded`. Returns the number of each row in the
/// chain.
std::vector<std::size_t> read_demand(const Table& table, Chain& chain, LoadedChain& loaded,
                                     std::vector<Finding>& findings);
/// As `load_orders`, from a table already read.
LoadedOrders read_orders(const Chain& chain, const Table& table, bool adds_items = false);

}  // namespace troth::io
