// The ids of moves, and firm moves in the terms of the present tables.
#pragma once

#include "book/state/operations.hpp"
#include "book/state/record.hpp"
#include "network/rules.hpp"

namespace troth::book {

/// "M7K2Q9XW4HT5B". It follows from the operation's names and the start, so it lasts as long as the move does, through
/// any tables.
std::string move_id(const Supply& supply, const Move& move);

FirmMove firm_of(const Supply& supply, const Move& move, std::string id);
/// Empty where the tables lack its sites or its item.
std::optional<Move> move_of(const Supply& supply, const FirmMove& firm);
/// The one with this id, or else with this reference; null where there is none.
const FirmMove* find_firm(const FirmMoves& firm, std::string_view name);

/// All that one operation starts in one minute is one lot. Keys sort as promise::net_moves does.
inline auto lot_key(const Move& move) {
  return std::tuple(move.start, move.activity, move.site, move.to, move.item, move.operation);
}
using LotKey = decltype(lot_key(Move()));

inline Move negated(Move move) {
  move.quantity = Quantity() - move.quantity;
  return move;
}

/// When a move's goods come: all at once, or in two parts under `proportional`. Empty where the tables have no such
/// operation.
std::vector<std::pair<Minute, Quantity>> arrivals_of(const Chain& chain, const Move& move);

/// What one of its units takes; likewise.
std::vector<network::Usage> inputs_of(const Chain& chain, const Move& move);

}  // namespace troth::book
