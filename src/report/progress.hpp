// A search's progress, as a table and as a chart. A method that counts iterations gets a row for each; one that works
// towards a bound gets a row for each better plan or bound, and is drawn against time.
#pragma once

#include <span>

#include "troth/plan.hpp"

namespace troth::report {

/// Columns: iteration, seconds, best, mean, bound.
std::string progress_csv(std::span<const PlanProgress> steps);
/// `method` is a name from the method table.
std::string progress_svg(std::span<const PlanProgress> steps, std::string_view method);

}  // namespace troth::report
