// When each operation may start: the minutes that get a gene.
#pragma once

#include "model/problem.hpp"

namespace troth::plan::genetic {

struct OperationStarts {
  Operation operation;
  std::vector<Minute> starts;  // in order
};

/// By item. Starts are period ends and, under exact lead times, those that finish just as the goods are needed; and
/// those of `seed`. Throws Misfit where there are too many.
std::vector<std::vector<OperationStarts>> gene_starts(const Problem& problem, const Plan& seed);

}  // namespace troth::plan::genetic
