// Chooses which sites to open, in any number of tiers, where the rest of the problem is a flow.
#pragma once

#include "plan/auto/flow/flow_model.hpp"
#include "plan/search.hpp"

namespace troth::plan::automatic {

/// `relax` runs beside the first search, and gives the LP's share of being open by site, or nothing.
void plan_sites(Search& search, const Scope& scope, const FlowModel& model,
                const std::function<std::vector<double>()>& relax);

}  // namespace troth::plan::automatic
