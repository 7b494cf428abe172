// A schedule of the one machine, and the paper's insertion move on it.
#pragma once

#include "plan/tabu/tree.hpp"

namespace troth::plan::tabu {

/// Puts some or all of a piece in another slot.
struct Insertion {
  std::int32_t piece = 0;
  Slot to = 0;
  std::int64_t quantity = 0;
  Money estimate = 0;  // of the change in cost, from the marginal price of room in each slot
};

class Schedule {
 public:
  Schedule(const Tree& tree, std::vector<Piece> pieces);

  const std::vector<Piece>& pieces() const { return pieces_; }
  Money cost() const { return cost_; }
  /// Each whole late piece to each slot before it, and each early piece to each slot after it. Only the `most` with the
  /// best estimates, where there are more.
  std::vector<Insertion> neighbours(std::size_t most) const;
  /// What the schedule would cost after the move; empty where the piece would be pushed straight out again.
  std::optional<Money> cost_after(const Insertion& move);
  void apply(const Insertion& move);

 private:
  bool is_late(const Piece& piece) const { return piece.slot > jobs_[piece.job].due; }
  /// Where a piece goes when it is pushed out of its slot.
  Slot next_slot(const Piece& piece) const { return piece.slot < jobs_[piece.job].last ? piece.slot + 1 : never_; }
  Money change(const Piece& piece, Slot to) const {
    return jobs_[piece.job].cost_in(to) - jobs_[piece.job].cost_in(piece.slot);
  }
  /// The piece that costs least to push out of the slot; kNone where it is empty.
  std::int32_t cheapest_to_push(Slot slot) const;
  /// The late piece that saves most in the slot, counting what the room that it leaves saves in turn.
  std::pair<std::int32_t, Money> best_to_pull(Slot slot) const;

  bool insert(const Insertion& move);
  void transfer(std::int32_t piece, Slot to, std::int64_t quantity);
  void undo();
  void settle();

  const Tree& tree_;
  const std::vector<Job>& jobs_;
  Slot never_;
  std::vector<Piece> pieces_;
  std::vector<std::vector<std::int32_t>> in_slot_;
  std::vector<std::int64_t> room_;     // by slot; negative while a move overfills it
  std::vector<std::int32_t> late_;     // latest slot first
  std::vector<Money> room_saves_;      // by slot: what one more grain of supply would save
  std::vector<std::int32_t> sources_;  // for undoing: the piece that each new one was taken from
  Money cost_ = 0;
};

}  // namespace troth::plan::tabu
