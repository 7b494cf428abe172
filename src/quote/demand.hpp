// Plans for the rows of `demand` by the quick search.
#pragma once

#include "model/chain.hpp"
#include "model/deadline.hpp"

namespace troth::quote {

struct DemandPlan {
  Plan plan;              // it may break a store limit, where stock and receipts alone do
  bool is_enough = true;  // it meets every row that must be met
};

/// Priority by priority, as many units as it can by each period. It can't split an arrival, as `proportional` does.
DemandPlan plan_demand_quickly(const Chain& chain, const Deadline& deadline = {});

/// The plan with its late and unmet rows brought forward, as a Redater does; not yet checked.
Plan redate_demand(const Chain& chain, const Plan& plan, bool keeps_cost, const Deadline& deadline);

}  // namespace troth::quote
