#include "plan/tabu/schedule.hpp"

#include <algorithm>
#include <tuple>

namespace troth::plan::tabu {

Schedule::Schedule(const Tree& tree, std::vector<Piece> pieces)
    : tree_(tree), jobs_(tree.jobs()), never_(tree.never()), pieces_(std::move(pieces)) {
  settle();
}

/// Joins the pieces of one job and slot, and works out all that follows from them.
void Schedule::settle() {
  std::sort(pieces_.begin(), pieces_.end(),
            [](const Piece& a, const Piece& b) { return std::tie(b.slot, a.job) < std::tie(a.slot, b.job); });
  std::vector<Piece> joined;
  for (const Piece& piece : pieces_) {
    if (!joined.empty() && joined.back().job == piece.job && joined.back().slot == piece.slot) {
      joined.back().quantity += piece.quantity;
    } else if (piece.quantity > 0) {
      joined.push_back(piece);
    }
  }
  pieces_ = std::move(joined);
  in_slot_.assign(never_ + 1, {});
  room_ = tree_.supply();
  late_.clear();
  sources_.clear();
  cost_ = 0;
  for (std::int32_t index = 0; index < pieces_.size(); ++index) {
    const Piece& piece = pieces_[index];
    in_slot_[piece.slot].push_back(index);
    room_[piece.slot] -= piece.quantity;
    cost_ += jobs_[piece.job].cost_in(piece.slot) * piece.quantity;
    if (is_late(piece)) late_.push_back(index);
  }
  room_saves_.assign(never_ + 1, 0);
  for (Slot slot = never_ - 1; slot > 0; --slot) room_saves_[slot] = best_to_pull(slot).second;
}

std::int32_t Schedule::cheapest_to_push(Slot slot) const {
  std::int32_t cheapest = kNone;
  std::pair<Money, Slot> least;
  for (const std::int32_t index : in_slot_[slot]) {
    const Piece& piece = pieces_[index];
    if (piece.quantity == 0) continue;
    // A piece that is left unserved pushes out nothing more; one that moves on takes room in the next slot.
    // Of two that cost the same, the one due later can go further before it is late.
    const Job& job = jobs_[piece.job];
    const Money step = slot < job.due ? -job.holding : change(piece, next_slot(piece));
    const std::pair rank{step + room_saves_[next_slot(piece)], -job.due};
    if (cheapest == kNone || rank < least) std::tie(cheapest, least) = std::pair(index, rank);
  }
  return cheapest;
}

std::pair<std::int32_t, Money> Schedule::best_to_pull(Slot slot) const {
  std::pair<std::int32_t, Money> best{kNone, 0};
  for (const std::int32_t index : late_) {
    const Piece& piece = pieces_[index];
    if (piece.slot <= slot) break;
    const Job& job = jobs_[piece.job];
    if (piece.quantity == 0 || job.due > slot || slot > job.last) continue;
    const Money saving = room_saves_[piece.slot] - change(piece, slot);
    if (saving > best.second) best = {index, saving};
  }
  return best;
}

std::vector<Insertion> Schedule::neighbours(std::size_t most) const {
  // Overflow goes on slot by slot, each at the price of its cheapest piece, until it finds room or is dropped.
  std::vector<Money> pushes_before(never_ + 1);
  std::vector<Slot> chain_end(never_ + 1, never_);
  std::vector<Slot> pushed_to(never_ + 1);
  for (Slot slot = 1; slot < never_; ++slot) {
    const std::int32_t piece = cheapest_to_push(slot);
    pushed_to[slot] = piece == kNone ? slot + 1 : next_slot(pieces_[piece]);
    pushes_before[slot + 1] = pushes_before[slot] + (piece == kNone ? 0 : change(pieces_[piece], pushed_to[slot]));
  }
  for (Slot slot = never_ - 1; slot > 0; --slot) {
    chain_end[slot] = room_[slot] > 0 ? slot : pushed_to[slot] == never_ ? slot + 1 : chain_end[slot + 1];
  }

  std::vector<Insertion> moves;
  const auto keep_best = [&] {
    const auto better = [](const Insertion& a, const Insertion& b) {
      return std::tie(a.estimate, a.piece, a.to) < std::tie(b.estimate, b.piece, b.to);
    };
    if (moves.size() > most) {
      std::nth_element(moves.begin(), moves.begin() + most, moves.end(), better);
      moves.resize(most);
    }
    std::sort(moves.begin(), moves.end(), better);
  };
  for (std::int32_t index = 0; index < pieces_.size(); ++index) {
    const Piece& piece = pieces_[index];
    const Job& job = jobs_[piece.job];
    if (piece.slot == job.due) continue;
    const Slot last = is_late(piece) ? std::min(piece.slot - 1, job.last) : job.last;
    for (Slot to = is_late(piece) ? 1 : piece.slot + 1; to <= last; ++to) {
      if (tree_.supply()[to] == 0) continue;
      const bool closes = to < piece.slot && piece.slot <= chain_end[to] && piece.slot != never_;
      const Money pushes = pushes_before[closes ? piece.slot : chain_end[to]] - pushes_before[to];
      moves.push_back({index, to, piece.quantity,
                       (change(piece, to) + pushes - (closes ? 0 : room_saves_[piece.slot])) * piece.quantity});
    }
    if (moves.size() / 16 > most) keep_best();
  }
  keep_best();
  return moves;
}

void Schedule::transfer(std::int32_t piece, Slot to, std::int64_t quantity) {
  cost_ += change(pieces_[piece], to) * quantity;
  pieces_[piece].quantity -= quantity;
  room_[pieces_[piece].slot] += quantity;
  room_[to] -= quantity;
  in_slot_[to].push_back(pieces_.size());
  pieces_.push_back({pieces_[piece].job, to, quantity});
  sources_.push_back(piece);
}

void Schedule::undo() {
  for (; !sources_.empty(); sources_.pop_back(), pieces_.pop_back()) {
    const Piece& added = pieces_.back();
    Piece& source = pieces_[sources_.back()];
    source.quantity += added.quantity;
    room_[source.slot] -= added.quantity;
    room_[added.slot] += added.quantity;
    in_slot_[added.slot].pop_back();
  }
}

bool Schedule::insert(const Insertion& move) {
  const Slot from = pieces_[move.piece].slot;
  const std::size_t inserted = pieces_.size();
  transfer(move.piece, move.to, move.quantity);
  for (Slot slot = move.to; slot < never_ && room_[slot] < 0; ++slot) {
    while (room_[slot] < 0) {
      const std::int32_t piece = cheapest_to_push(slot);
      transfer(piece, next_slot(pieces_[piece]), std::min(-room_[slot], pieces_[piece].quantity));
    }
    if (pieces_[inserted].quantity == 0) return false;
  }
  for (Slot slot = from; slot < never_; ++slot) {
    while (room_[slot] > 0 && room_saves_[slot] > 0) {
      const std::int32_t piece = best_to_pull(slot).first;
      if (piece == kNone) break;
      transfer(piece, slot, std::min(room_[slot], pieces_[piece].quantity));
    }
  }
  return true;
}

std::optional<Money> Schedule::cost_after(const Insertion& move) {
  const Money before = cost_;
  const std::optional<Money> after = insert(move) ? std::optional(cost_) : std::nullopt;
  undo();
  cost_ = before;
  return after;
}

void Schedule::apply(const Insertion& move) {
  insert(move);
  settle();
}

}  // namespace troth::plan::tabu
