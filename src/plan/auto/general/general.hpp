// The path for any mix of features: local search for plans, and the strong formulation's LP for a bound.
#pragma once

#include "plan/search.hpp"

namespace troth::plan::automatic {

/// Solves the LP and raises the search's bound. Returns how far the LP opens each site; nothing where the model is too
/// large, or time ran out.
std::vector<double> bound_by_relaxation(Search& search, const Deadline& deadline);

/// Improves the search's best plan, or finds one, for as long as that pays. `beside` is other work, done meanwhile on
/// the second thread before that searches too.
void improve_best_plan(Search& search, const std::function<bool()>& is_done, const std::function<void()>& beside = {});

}  // namespace troth::plan::automatic
