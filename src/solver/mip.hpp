// Solves a mixed-integer programme with Cbc, in a worker process: the deadline is hard, and a crash is only a status.
#pragma once

#include <cstdint>

#include "solver/linear_model.hpp"

namespace troth::solver {

/// The callbacks run in the caller's thread, while the solver goes on.
struct MipOptions {
  Deadline deadline;
  /// A value for each column. Where they break a row, the integer ones are kept and the rest solved for.
  std::vector<double> start;
  double cutoff = kInfinity;  // only solutions that cost less are wanted

  int node_limit = -1;    // bounds the work in a way that repeats; -1 for none
  bool with_cuts = true;  // off suits a small neighbourhood that is solved many times
  bool is_brief = false;  // for a few nodes: no trial branching or heuristics; with cuts, a few of them and one dive
  std::uint64_t seed = 1;

  std::function<void(std::span<const double> values, double objective)> on_solution;  // each better one
  std::function<void(double bound)> on_bound;  // each higher one; a later solution may yet disprove it
};

enum class MipStatus : std::uint8_t {
  optimal,
  infeasible,  // or nothing is below the cutoff
  unbounded,
  stopped,       // by the deadline or the node limit
  failed,        // the solver crashed, or gave an answer that breaks the model, however it was set
  out_of_range,  // the search ended, but with numbers of these sizes it proves nothing; see range.hpp
};

struct MipResult {
  MipStatus status = MipStatus::stopped;
  bool has_solution = false;   // possible under `stopped` and `failed` too
  std::vector<double> values;  // tested against the model; integer columns are whole
  double objective = kInfinity;
  double bound = -kInfinity;  // no solution found contradicts it
};

/// Any thread may call it. A model without integer columns is solved as an LP, with the same protection.
MipResult solve_mip(const LinearModel& model, const MipOptions& options = {});

}  // namespace troth::solver
