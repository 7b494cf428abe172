// The minutes at which moves may start.
#pragma once

#include "plan/exact/scope.hpp"

namespace troth::plan::exact {

/// For each way, its starts in rising order. Any plan can be pushed later, at no cost, until each move starts at a
/// period's end, finishes at one, finishes as a move that uses its output starts, or shares a container with one that
/// does; so these starts lose nothing. Throws Abandoned where there are too many.
std::vector<std::vector<Minute>> find_starts(const Chain& chain, const Scope& scope, const Deadline& deadline);

}  // namespace troth::plan::exact
