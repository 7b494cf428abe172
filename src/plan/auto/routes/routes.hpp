// Plans many items by column generation over timed routes, then rounds to whole units.
#pragma once

#include "plan/search.hpp"
#include "plan/timed/scope.hpp"

namespace troth::plan::automatic {

/// Takes any problem. Without fixed charges its bound is the fractional optimum; with them it is a heuristic whose
/// bound is weak.
void plan_by_routes(Search& search, const Scope& scope, const Deadline& deadline);

}  // namespace troth::plan::automatic
