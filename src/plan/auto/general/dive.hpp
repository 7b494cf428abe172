// Rounding by way of the LP: a few columns at a time, with the others solved for again.
#pragma once

#include "solver/linear_model.hpp"

namespace troth::plan::automatic {

/// When a column is rounded.
struct RoundingTurn {
  int stage = 0;         // 0 for a decision
  bool follows = false;  // it is a share of another column of its stage, rounded down
};

/// A solution, or nothing where the roundings lead nowhere or the deadline passes.
std::vector<double> dive(const solver::LinearModel& model, const std::vector<RoundingTurn>& turns,
                         const Deadline& deadline);

}  // namespace troth::plan::automatic
