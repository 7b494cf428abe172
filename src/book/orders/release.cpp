// The part of the Transaction that makes moves firm, and undoes that.
#include <fmt/core.h>

#include "book/state/moves.hpp"
#include "book/updates/draft.hpp"
#include "book/updates/update.hpp"
#include "book/views/work_list.hpp"
#include "io/text/text.hpp"

namespace troth::book {

namespace {

FirmMove firm_from(const Supply& supply, const WorkItem& item) {
  return {.id = item.id,
          .activity = item.activity,
          .site = item.site,
          .to = item.to,
          .item = item.item,
          .start = supply.origin() + item.start,
          .quantity = item.quantity,
          .recipe_or_mode = item.recipe_or_mode};
}

}  // namespace

void Transaction::enter_firm(std::vector<FirmMove> moves) {
  const RollbackGuard guard(state_.engine());
  for (const FirmMove& firm : moves) set_firm(state_.engine(), state_.supply(), firm);
  enter({.kind = "release", .firm = std::move(moves)}, {});
}

std::size_t Transaction::release_moves(WorkQuery query, const std::optional<SeenMoves>& seen) {
  query.offset = 0;
  query.limit = SIZE_MAX;
  std::vector<FirmMove> moves;
  SeenMoves missing = seen.value_or(SeenMoves());
  for (const WorkItem& item : list_work(state_, query, false).moves) {
    const auto own = missing.find(item.id);
    if (seen && (own == missing.end() || own->second != item.quantity)) continue;
    if (seen) missing.erase(own);
    if (item.status < MoveStatus::released) moves.push_back(firm_from(state_.supply(), item));
  }
  if (!missing.empty()) {
    throw ConflictError(fmt::format("move {} has been planned anew, so nothing is released", missing.begin()->first),
                        "Look at the list again.");
  }
  const std::size_t count = moves.size();
  if (count > 0) enter_firm(std::move(moves));
  return count;
}

WorkItem Transaction::release_move(const std::string& id, const std::string& given_reference) {
  if (!given_reference.empty()) require_id(given_reference, "reference");
  const std::string reference = io::composed(given_reference);  // as the rows that name it will be read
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
  FirmMove firm = firm_from(state_.supply(), item);
  firm.reference = reference;
  firm.is_listed = known != state_.image().firm.end() && known->second.is_listed;
  enter_firm({firm});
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
