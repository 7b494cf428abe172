// An operation's id holds in one chain only, so a book knows operations by their sites, item, and recipe or mode.
#pragma once

#include "model/chain.hpp"

namespace troth::book {

/// In place of the id of an operation that the tables lack. No chain has one with this id.
inline constexpr OperationId kLostOperation = std::numeric_limits<OperationId>::max();

/// Blank where the move's operation names none, or is lost.
std::string_view recipe_or_mode_of(const Chain& chain, const Move& move);
/// The id of the operation with the move's activity, sites and item, and this recipe or mode. A blank name that none of
/// them has stands for the first, so that moves outlive the naming of their recipe.
OperationId operation_called(const Chain& chain, const Move& move, std::string_view recipe_or_mode);
/// The move with another chain's ids. Its operation is lost, too, where that chain lacks its sites or its item.
Move renumbered(Move move, const Chain& from, const Chain& to);

}  // namespace troth::book
