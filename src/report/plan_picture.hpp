// A plan reduced to what its pictures need, and the one-file report that shows them.
#pragma once

#include <span>

#include "io/output/json_writer.hpp"
#include "troth/plan.hpp"

namespace troth::report {

/// The cost, the moves as rows of bars, container fill by lane, and the open sites. Its size is bounded, whatever the
/// plan's: the largest rows are kept, and a crowded row has one bar a period.
void write_picture(io::JsonWriter& json, const Chain& chain, const Plan& plan);

void write_progress(io::JsonWriter& json, std::span<const PlanProgress> points);

struct PlanRun {
  std::string title;
  std::string method;
  double seconds = 0;
  std::span<const PlanProgress> progress;
};

/// HTML that fetches nothing.
std::string plan_page(const Chain& chain, const Plan& plan, const PlanRun& run);

}  // namespace troth::report
