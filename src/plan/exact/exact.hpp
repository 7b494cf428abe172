// The exact method: the whole model, handed to the solver.
#pragma once

#include "plan/search.hpp"

namespace troth::plan {

/// Starts from the search's best plan, where it has one.
void run_exact(Search& search);

}  // namespace troth::plan
