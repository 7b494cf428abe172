#include "book/updates/plan_fitter.hpp"

#include "book/updates/replanning.hpp"
#include "network/rules.hpp"
#include "promise/adopt.hpp"

namespace troth::book {

void PlanFitter::drop_impossible_moves() {
  std::erase_if(plan_.moves, [&](const Move& move) { return !is_possible(move) && (drop(move), true); });
}

bool PlanFitter::is_possible(const Move& move) const {
  const std::optional<Operation> operation = chain_.operation_of(move);
  if (!operation || (chain_.settings.whole && !move.quantity.is_whole())) return false;
  const network::Timing timing(chain_, *operation);
  return timing.next_start(move.start) == move.start && timing.finish(move.start) <= chain_.calendar().horizon();
}

void PlanFitter::drop(const Move& move) {
  if (move.start <= now_) ++plan_.undone;
  add_inputs(chain_, move, plan_.spare);
}

std::set<LotKey> PlanFitter::firm_lots(const FirmMoves& moves) const {
  std::set<LotKey> lots;
  for (const auto& [id, firm] : moves) {
    if (const std::optional<Move> move = move_of(supply_, firm); move && !firm.is_blocked) lots.insert(lot_key(*move));
  }
  return lots;
}

std::vector<Move> PlanFitter::committed_moves(bool and_frozen) const {
  const std::set<LotKey> firm = firm_lots(plan_.firm);
  std::vector<Move> moves;
  std::copy_if(plan_.moves.begin(), plan_.moves.end(), std::back_inserter(moves), [&](const Move& move) {
    return move.start <= now_ + (and_frozen ? chain_.frozen_at(move.site) : 0) || firm.contains(lot_key(move));
  });
  return moves;
}

void PlanFitter::drop_planned_overloads() {
  std::map<LotKey, Quantity> firm;
  for (const auto& [id, own] : plan_.firm) {
    if (const std::optional<Move> move = move_of(supply_, own); move && !own.is_blocked && move->start > now_)
      firm[lot_key(*move)] += own.quantity;
  }
  std::optional<Overloads> overloads;
  for (Move& lot : firm.empty() ? std::span<Move>() : plan_.moves) {
    const auto own = firm.find(lot_key(lot));
    if (own == firm.end() || lot.quantity <= own->second) continue;
    if (!overloads) overloads.emplace(chain_, committed_moves());
    if (!overloads->counts(chain_, lot)) continue;
    Move planned = lot;
    planned.quantity -= lot.quantity = own->second;
    drop(planned);
  }
}

bool PlanFitter::take_out_lost(const promise::PromiseEngine& engine, const std::vector<Move>& committed,
                               const std::vector<Move>& old_moves, bool has_overloads) {
  const std::set<LotKey> was_firm = firm_lots(state_.image().firm);
  std::vector<Move> tried;
  std::vector<Move> others;
  for (const Move& move : committed) {
    if (quantity_planned(engine, move) >= move.quantity || (move.start <= now_ && !has_overloads)) continue;
    (move.start <= now_ || was_firm.contains(lot_key(move)) ? others : tried).push_back(move);
  }
  for (const Move& move : tried) block(move, old_moves);
  for (Move move : tried.empty() ? others : std::vector<Move>()) {
    if (move.start <= now_) move.quantity -= quantity_planned(engine, move);
    plan_.moves.push_back(negated(move));
    add_inputs(chain_, move, plan_.spare);
  }
  if (tried.empty() && others.empty()) return false;
  promise::net_moves(plan_.moves);
  return true;
}

/// What the plan had at the lot's start comes back.
void PlanFitter::block(const Move& lot, const std::vector<Move>& old_moves) {
  const auto is_earlier = [](const Move& a, const Move& b) { return lot_key(a) < lot_key(b); };
  const auto [had, end] = std::equal_range(old_moves.begin(), old_moves.end(), lot, is_earlier);
  plan_.moves.push_back(negated(lot));
  plan_.moves.insert(plan_.moves.end(), had, end);
  for (auto& [id, firm] : plan_.firm) {
    const std::optional<Move> move = move_of(supply_, firm);
    if (move && lot_key(*move) == lot_key(lot)) firm.is_blocked = true;
  }
}

}  // namespace troth::book
