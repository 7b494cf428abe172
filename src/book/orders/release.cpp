// The part of the Transaction that makes moves firm, and undoes that.
#include <fmt/core.h>

#include "book/state/moves.hpp"
#include "book/updates/draft.hpp"
#include "book/updates/update.hpp"
#include "book/views/work_list.hpp"

namespace troth::book {

WorkItem Transaction::release_move(const std::string& id, const std::string& reference) {
  if (!reference.empty()) require_id(reference, "reference");
  WorkItem item = work_item(state_, id);
  if (item.status == MoveStatus::blocked || item.reference == reference ||
      (reference.empty() && !item.reference.empty())) {
    if (state_.image().firm.contains(item.id)) return item;
  }
  if (!item.reference.empty()) {
    throw ConflictError(fmt::format("move {} has been released as {}", item.id, in_quotes(item.reference)),
                        "Undo that first.");
  }
  const std::vector<Receipt>& receipts = state_.chain().receipts;
  const bool is_receipt =
      std::any_of(receipts.begin(), receipts.end(), [&](const Receipt& row) { return row.id == reference; });
  if (!reference.empty() &&
      (is_receipt || (reference != item.id && find_firm(state_.image().firm, reference) != nullptr))) {
    throw ConflictError(fmt::format("{} is the reference of another move, or of a receipt", in_quotes(reference)),
                        "Give each move its own, such as the order's number and its line's.");
  }
  const auto known = state_.image().firm.find(item.id);
  const FirmMove firm{item.id,
                      reference,
                      item.activity,
                      item.site,
                      item.to,
                      item.item,
                      state_.supply().origin() + item.start,
                      item.quantity,
                      known != state_.image().firm.end() && known->second.is_listed,
                      false,
                      item.recipe_or_mode};
  const RollbackGuard guard(state_.engine());
  state_.engine().set_firm(*move_of(state_.supply(), firm), true);
  enter({.kind = "release", .firm = {firm}}, {});
  return work_item(state_, item.id);
}

UpdateReport Transaction::unrelease_move(const std::string& id) {
  const WorkItem item = work_item(state_, id);
  if (item.status == MoveStatus::started)
    throw ConflictError(fmt::format("move {} has started", item.id), "If it has not, send a new count.");
  if (state_.image().firm.contains(item.id)) return refresh(*this, item.id);
  const Cost cost = plan_cost(state_);
  return {.is_applied = true,
          .kept = state_.count(OrderState::held) + state_.count(OrderState::promised),
          .cost_before = cost,
          .cost_after = cost};
}

}  // namespace troth::book
