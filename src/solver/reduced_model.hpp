// What is left of a programme once some columns are fixed.
#pragma once

#include "solver/linear_model.hpp"

namespace troth::solver {

/// Fixing a few decisions forces most other columns, and makes most rows idle. It finds both by passing bounds along.
class ReducedModel {
 public:
  /// `columns` stand in for the model's own. `packed` holds its entries.
  ReducedModel(const LinearModel& whole, const PackedColumns& packed, std::vector<Column> columns);

  LinearModel model;           // its objective is the whole model's
  bool is_infeasible = false;  // the fixed columns break a row, which `model` then has with nothing in it
  std::vector<int> kept;       // by column of `model`: that of the whole

  std::vector<double> part_of(std::span<const double> whole) const;
  std::vector<double> whole_of(std::span<const double> part) const;

 private:
  std::vector<double> fixed_;
};

}  // namespace troth::solver
