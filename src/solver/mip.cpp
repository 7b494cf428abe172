#include "solver/mip.hpp"

#include <cmath>

#include "solver/mip_job.hpp"
#include "solver/range.hpp"

namespace troth::solver {
namespace {

/// Gathers the replies of one or two tries into a result, and believes no try that a solution contradicts.
class MipReplies {
 public:
  MipReplies(const LinearModel& model, const MipOptions& options) : model_(model), options_(options) {
    for (const Column& column : model.columns) {
      if (!column.is_integer) dearest_ = std::max(dearest_, std::abs(column.cost));
    }
  }

  void listen(Message reply) {
    switch (reply.take<MipReply>()) {
      case MipReply::solution:
        return take_solution(reply.take_list<double>());
      case MipReply::bound:
        return take_bound(reply.take<double>());
      case MipReply::status:
        result.status = reply.take<MipStatus>();
    }
  }

  void begin_try() {
    result.status = MipStatus::failed;
    is_contradicted_ = false;
  }

  void end_try() {
    const bool is_settled = result.status == MipStatus::optimal || result.status == MipStatus::infeasible;
    if (!is_settled) return;
    if (is_contradicted_ || (result.status == MipStatus::infeasible && result.has_solution)) {
      result.status = MipStatus::failed;
    } else {
      take_bound(std::min(result.objective, options_.cutoff));
    }
  }

  MipResult result;

 private:
  /// A solution may undercut a true bound by what the tolerance on a few of its rows is worth, and no more.
  bool is_above_solution(double bound) const {
    return bound > result.objective + 10 * kSolutionTolerance * dearest_ + 1e-7 * std::abs(result.objective);
  }

  void take_solution(std::vector<double> values) {
    const double objective = model_.objective_of(values);
    if (objective >= result.objective) return;
    result.has_solution = true;
    result.values = std::move(values);
    result.objective = objective;
    is_contradicted_ = is_contradicted_ || is_above_solution(result.bound);
    result.bound = is_above_solution(result.bound) ? -kInfinity : std::min(result.bound, objective);
    if (options_.on_solution) options_.on_solution(result.values, objective);
  }

  void take_bound(double bound) {
    is_contradicted_ = is_contradicted_ || is_above_solution(bound);
    bound = std::min({bound, result.objective, options_.cutoff});
    if (is_contradicted_ || bound <= result.bound || bound == kInfinity) return;
    result.bound = bound;
    if (options_.on_bound) options_.on_bound(bound);
  }

  const LinearModel& model_;
  const MipOptions& options_;
  double dearest_ = 1;  // of the columns that need not be whole
  bool is_contradicted_ = false;
};

}  // namespace

MipResult solve_mip(const LinearModel& model, const MipOptions& options) {
  MipReplies replies(model, options);
  MipSettings settings{.cutoff = options.cutoff,
                       .node_limit = options.node_limit,
                       .with_cuts = options.with_cuts,
                       .is_brief = options.is_brief,
                       .is_in_range = is_in_range(model),
                       .seed = options.seed};
  for (const bool is_retry : {false, true}) {
    settings.is_retry = is_retry;
    replies.begin_try();
    const WorkerEnd end = ask_worker(
        mip_request(model, options.start, settings), [&](Message reply) { replies.listen(std::move(reply)); },
        options.deadline);
    if (end == WorkerEnd::stopped) replies.result.status = MipStatus::stopped;
    replies.end_try();
    if (replies.result.status != MipStatus::failed) break;
  }
  return std::move(replies.result);
}

}  // namespace troth::solver
