// Lee and Han's two theorems on optimal lots, for items of size 1.
#pragma once

#include "plan/marginal_cost/lots.hpp"

namespace troth::experiments {

using plan::marginal_cost::Grid;
using plan::marginal_cost::LotSizing;

/// Theorem 1: between two points of zero stock, an item is made in at most one period whose last container is part
/// full.
bool has_one_part_load_a_run(const LotSizing& sizing, const Grid& lots);
/// Theorem 2: the items' own flows, which are their lots and their stock, form no loop.
bool has_no_loop(const LotSizing& sizing, const Grid& lots);
/// The step of both proofs: moves load round each loop, the way that costs no more, until the loop breaks.
Grid with_loops_broken(const LotSizing& sizing, Grid lots);

}  // namespace troth::experiments
