// What the LP and the MIP door share. Only they include it, as it brings in Coin's headers.
#pragma once

#include <ClpSimplex.hpp>

#include "solver/linear_model.hpp"

namespace troth::solver {

void load(ClpSimplex& simplex, const LinearModel& model);
/// With presolve, and without Clp's own handler for Ctrl-C.
void solve_from_cold(ClpSimplex& simplex);

}  // namespace troth::solver
