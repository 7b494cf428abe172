// Wins back what rounding to whole units lost, where limits and resources are full.
//
// Each move that takes capacity may be no larger than it is, which keeps the LP's solution whole. A trial lets a few
// grow that the LP's prices ask for, and dives to a whole solution again. The gain may come anywhere: a unit more in
// one shift can serve an order weeks later.
#pragma once

#include "plan/improve/workspace.hpp"

namespace troth::plan {

/// The LP must be solved and whole. It spends about so much work, or ends by the deadline.
void improve_whole_units(Workspace& space, double work, const Deadline& deadline);

}  // namespace troth::plan
