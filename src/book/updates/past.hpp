// New tables say what holds from now on. These keep them from ruling out what was done under the old ones.
#pragma once

#include "book/state/state.hpp"
#include "book/updates/extract.hpp"

namespace troth::book {

/// Gives the extract's chain the old limits for the periods that have ended, the old hours for the shifts that have
/// begun, and validity dates that cover the moves of those periods. `moves` are the state's, summed.
void keep_past(const State& state, const std::vector<Move>& moves, Extract& extract);

}  // namespace troth::book
