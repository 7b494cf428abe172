// Kwon, Baek and Kim 2005: distribution from a limited supplier, by tabu search. See docs/methods/tabu.md.
#pragma once

#include "plan/search.hpp"

namespace troth::plan::tabu {

/// These throw Misfit.
void check_fit(const Problem& problem);
void run_myopic(Search& search);
void run(Search& search);

}  // namespace troth::plan::tabu
