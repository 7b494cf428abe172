// The LP of the exact formulation: solved where it is small, and nearly solved where the simplex method would take too
// long.
#pragma once

#include "plan/exact/formulation.hpp"

namespace troth::plan::automatic {

struct Relaxation {
  std::vector<double> values;  // they may break rows a little; empty where there are none
  Money bound = 0;             // true however far the values are from the optimum
};

Relaxation relax(const exact::Formulation& form, const solver::PackedColumns& packed, const Deadline& deadline);

}  // namespace troth::plan::automatic
