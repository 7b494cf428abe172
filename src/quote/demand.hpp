// The first plan: the rows of `demand`, with as few units unmet as the quick search can leave.
#pragma once

#include "model/chain.hpp"
#include "model/deadline.hpp"

namespace troth::quote {

struct DemandPlan {
  Plan plan;                    // it may break a store limit, where stock and receipts alone do
  std::vector<Quantity> unmet;  // by row
  bool is_complete = false;     // it keeps every rule, and no plan leaves fewer units unmet
};

DemandPlan plan_demand_quickly(const Chain& chain, const Deadline& deadline = {});

}  // namespace troth::quote
