// A second opinion on the exact method: every move at every step of the day, big-M rows, nothing pruned or tightened.
#pragma once

#include "model/problem.hpp"
#include "solver/mip.hpp"

namespace troth::testing {

/// Searches only a few nodes, so its bound and its best cost may differ. Lead times must be multiples of a quarter
/// period.
solver::MipResult solve_plainly(const Problem& problem);

}  // namespace troth::testing
