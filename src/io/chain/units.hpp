// Units of measure: which one each item is counted in, the table `units`, and converting a row's quantity.
#pragma once

#include "io/chain/chain_draft.hpp"

namespace troth::io {

/// Fills `data.units`. An item's own unit is the one in `items`; else the first that stock, bom, demand or receipts
/// use.
void read_units(ChainDraft& draft);

/// Whether the unit counts pieces, as a blank one does, rather than a length, a weight or a pack.
bool counts_pieces(std::string_view unit);

/// The row's quantity in the item's own unit; it may be negative, and is 0 for a blank or bad cell. Empty where its
/// unit can't be converted: the row is then tallied as set aside, with `effect` saying what follows from that.
std::optional<Scaled> read_converted(Rows& rows, std::string_view column, const ChainData& data, ItemId item,
                                     std::string_view effect = "the row is set aside");

}  // namespace troth::io
