// The reasons that come from calendars, resources, lots and safety stock, in a planner's words.
#pragma once

#include "quote/reasons/obstacle.hpp"

namespace troth::quote {

/// For an obstacle of the kind `closed`, `resource`, `lot`, `validity`, `departure` or `safety_stock`.
Reason tell_factory_obstacle(const Ledger& ledger, const Obstacle& obstacle);

}  // namespace troth::quote
