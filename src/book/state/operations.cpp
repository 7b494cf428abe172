#include "book/state/operations.hpp"

namespace troth::book {

std::string_view recipe_or_mode_of(const Chain& chain, const Move& move) {
  if (move.operation < 0 || move.operation == kLostOperation) return {};
  const auto lane = static_cast<LaneId>(move.operation - std::ssize(chain.production));
  return lane < 0 ? chain.production[move.operation].terms().recipe : chain.lanes[lane].mode;
}

OperationId operation_called(const Chain& chain, const Move& move, std::string_view recipe_or_mode) {
  OperationId first = kLostOperation;
  if (move.activity == Activity::make) {
    for (const OperationId id : chain.recipes(move.site, move.item)) {
      if (chain.production[id].terms().recipe == recipe_or_mode) return id;
      first = std::min(first, id);
    }
  } else {
    for (const LaneId id : chain.lanes_between(move.site, move.to)) {
      const Lane& lane = chain.lanes[id];
      if (!lane.any_item && !lane.by_item.contains(move.item)) continue;
      const OperationId own = static_cast<OperationId>(chain.production.size()) + id;
      if (lane.mode == recipe_or_mode) return own;
      first = std::min(first, own);
    }
  }
  return recipe_or_mode.empty() ? first : kLostOperation;
}

Move renumbered(Move move, const Chain& from, const Chain& to) {
  const std::string_view name = recipe_or_mode_of(from, move);
  move.site = to.site_names.find(from.site_names[move.site]);
  move.to = to.site_names.find(from.site_names[move.to]);
  move.item = to.item_names.find(from.item_names[move.item]);
  move.operation =
      std::min({move.site, move.to, move.item}) == kNone ? kLostOperation : operation_called(to, move, name);
  return move;
}

}  // namespace troth::book
