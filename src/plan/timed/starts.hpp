// The one rule for the minutes at which the planners let moves start.
//
// Any plan can be pushed later, at no cost, until each move is the last to start in its period, finishes as a period
// ends or as a move that uses its output starts, or shares a container with one that does. So these starts lose
// nothing. A job that takes resources keeps its shift, so it gets a start in each.
#pragma once

#include "plan/timed/scope.hpp"

namespace troth::plan {

struct StartLimit {
  std::size_t most = 4'000'000;  // the exact method's solver takes about a kilobyte for each
  /// Where there would be more, goods are taken to be needed on a coarser grid of minutes, down to one a period. That
  /// grid may have three times `most`.
  bool may_thin = false;
};

struct Starts {
  std::vector<std::vector<Minute>> by_arc;  // by the arc's index, rising
  bool is_thinned = false;                  // the best plan may need others
};

/// Throws Abandoned where there are too many.
Starts find_starts(const Scope& scope, StartLimit limit, const Deadline& deadline);

}  // namespace troth::plan
