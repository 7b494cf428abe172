// Plans lot sizes with set-ups and shared containers.
#pragma once

#include "plan/auto/lots/lot_problem.hpp"
#include "plan/search.hpp"

namespace troth::plan::automatic {

/// Its bound is Lagrangian: each item's best lots, with freight at the rate of a full container.
void plan_lots(Search& search, const LotProblem& lots);

}  // namespace troth::plan::automatic
