// One solve as it crosses to a worker, and what comes back.
#pragma once

#include "solver/mip.hpp"
#include "solver/workers.hpp"

namespace troth::solver {

/// How far a solution may break a row.
inline constexpr double kSolutionTolerance = 1e-5;

struct MipSettings {
  double cutoff = kInfinity;
  int node_limit = -1;
  bool with_cuts = true;
  bool is_brief = false;
  bool is_retry = false;    // without cuts or heuristics, where most of Cbc's faults lie
  bool is_in_range = true;  // see `is_in_range`; if not, Cbc's word is not taken for any proof
  std::uint64_t seed = 1;
};

struct MipJob {
  LinearModel model;
  std::vector<double> start;
  MipSettings settings;
};

/// Each reply is one of these, and then a list of values, a bound or a MipStatus.
enum class MipReply : std::uint8_t { solution, bound, status };

Message mip_request(const LinearModel& model, const std::vector<double>& start, const MipSettings& settings);
/// The worker's side.
void answer_mip_request(Message request, const Listener& reply);

/// How a search tells of each better solution, and each higher bound.
struct MipProgress {
  std::function<void(const std::vector<double>& values)> on_solution;
  std::function<void(double bound)> on_bound;
};

/// Cbc is not thread-safe, prints and can abort, so only a worker calls this.
MipStatus run_cbc(const MipJob& job, const MipProgress& progress);

/// A better solution is better by at least this much.
double least_gain(const LinearModel& model);

}  // namespace troth::solver
