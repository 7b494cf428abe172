// Lim, Jung, Kim and Park 2003: a genetic algorithm for which sites to open. See docs/methods/genetic-design.md.
#pragma once

#include "plan/search.hpp"

namespace troth::plan::genetic_design {

/// These throw Misfit.
void check_fit(const Problem& problem);
void run(Search& search);

}  // namespace troth::plan::genetic_design
