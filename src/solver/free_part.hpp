// The part of a model that its fixed columns leave to solve.
#pragma once

#include "solver/linear_model.hpp"

namespace troth::solver {

class FreePart {
 public:
  explicit FreePart(const LinearModel& whole);

  std::vector<double> part_of(std::span<const double> whole_values) const;
  std::vector<double> whole_of(std::span<const double> part_values) const;

  LinearModel model;
  bool is_infeasible = false;  // the fixed columns break a row by themselves

 private:
  std::vector<double> fixed_;  // by column of the whole
  std::vector<int> origins_;   // by column of the part
};

}  // namespace troth::solver
