// Keeps a line of an ERP's order under the id that the book first gave it, whichever other lines a file has.
#pragma once

#include "book/state/state.hpp"

namespace troth::book {

inline bool is_line(const Order& order) { return order.source && !order.source->document.empty(); }
/// The ERP's order that it is a line of; else its own id.
inline std::string_view document_of(const Order& order) { return is_line(order) ? order.source->document : order.id; }
inline std::string_view line_of(const Order& order) { return is_line(order) ? order.source->line : std::string_view(); }

/// Sets each row's id to that of the record for the same line, or else to one that no other line has. A line is known
/// by its order and number, or else by its order and item; of several such, by its due date and then by its turn. The
/// rows refer to `chain`, which starts `offset` periods after the book did.
void keep_line_ids(const State& state, const Chain& chain, Period offset, std::span<Order* const> rows);

}  // namespace troth::book
