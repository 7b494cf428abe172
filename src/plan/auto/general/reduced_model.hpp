// What is left of a programme once some columns are fixed.
#pragma once

#include "solver/linear_model.hpp"

namespace troth::plan::automatic {

/// Fixing a few decisions forces most other columns, and makes most rows idle. It finds both by passing bounds along.
class ReducedModel {
 public:
  /// `columns` stand in for the model's own. `packed` holds its entries.
  ReducedModel(const solver::LinearModel& whole, const solver::PackedColumns& packed,
               std::vector<solver::Column> columns);

  /// Its objective is the whole model's. Where the fixed columns break a row, it has a row that nothing satisfies.
  solver::LinearModel model;
  std::vector<int> kept;  // by column of `model`: that of the whole

  std::vector<double> part_of(std::span<const double> whole) const;
  std::vector<double> whole_of(std::span<const double> part) const;

 private:
  std::vector<double> fixed_;
};

}  // namespace troth::plan::automatic
