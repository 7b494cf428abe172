// Which models Clp and Cbc can be believed on.
//
// Their tolerances are absolute, about 1e-7. A yes-or-no column that gates a billion units lets a hundred through while
// it passes for "no", and Cbc then discards branches that hold the optimum. It reports that as a proof.
#pragma once

#include "solver/linear_model.hpp"

namespace troth::solver {

/// The rounding of a larger cost drowns the others.
inline constexpr double kLargestCostInRange = 1e10;

/// Whether the sizes of the quantities, coefficients and costs leave the tolerances far below anything that matters.
bool is_in_range(const LinearModel& model);

/// For a result that would have been proven otherwise.
inline constexpr const char* kOutOfRange =
    "The quantities or costs are too large, or too far apart in size, for the solver to prove this. Larger units, such "
    "as tonnes for grams, may help.";

}  // namespace troth::solver
