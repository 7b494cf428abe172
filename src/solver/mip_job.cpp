#include "solver/mip_job.hpp"

#include <cmath>
#include <numeric>

#include "solver/verified_search.hpp"

namespace troth::solver {
namespace {

/// Cbc looks for solutions, which can be tested. Every bound and proof comes from the verified search.
MipStatus solve_out_of_range(const MipJob& job, const MipProgress& progress) {
  VerifiedSearch verified(job, progress);
  if (const std::optional<MipStatus> settled = verified.search(0)) return *settled;
  // A retry follows a crash, and does without Cbc.
  if (!job.settings.is_retry)
    run_cbc(job, {[&](const std::vector<double>& values) { verified.offer(values); }, [](double) {}});
  return verified.search(job.settings.node_limit).value_or(MipStatus::out_of_range);
}

/// The searches fix columns at their bounds, so those of a whole column must be whole. False where one has no value.
bool round_bounds(LinearModel& model) {
  for (Column& column : model.columns) {
    if (!column.is_integer) continue;
    column.lower = std::ceil(column.lower - kSolutionTolerance) + 0.0;  // never -0
    column.upper = std::floor(column.upper + kSolutionTolerance);
    if (column.lower > column.upper) return false;
  }
  return true;
}

MipStatus solve_job(MipJob& job, const MipProgress& progress) {
  if (!round_bounds(job.model)) return MipStatus::infeasible;
  return job.settings.is_in_range ? run_cbc(job, progress) : solve_out_of_range(job, progress);
}

}  // namespace

Message mip_request(const LinearModel& model, const std::vector<double>& start, const MipSettings& settings) {
  Message request;
  request.put(model.columns).put(model.rows).put(model.entries).put(model.constant).put(start).put(settings);
  return request;
}

void answer_mip_request(Message request, const Listener& reply) {
  MipJob job{
      {request.take_list<Column>(), request.take_list<Row>(), request.take_list<Entry>(), request.take<double>()},
      request.take_list<double>(),
      request.take<MipSettings>()};
  request = {};
  const auto tell = [&](MipReply kind, const auto& what) { reply(std::move(Message().put(kind).put(what))); };
  const MipProgress progress{[&](const std::vector<double>& values) { tell(MipReply::solution, values); },
                             [&](double bound) { tell(MipReply::bound, bound); }};
  tell(MipReply::status, solve_job(job, progress));
}

double least_gain(const LinearModel& model) {
  constexpr double kTiniest = 1e-6;
  std::int64_t millionths = 0;
  for (const Column& column : model.columns) {
    if (column.cost == 0 || column.lower == column.upper) continue;
    const double scaled = column.cost * 1e6;
    if (!column.is_integer || std::abs(scaled) > 1e15 || std::abs(scaled - std::round(scaled)) > 1e-3) return kTiniest;
    millionths = std::gcd(millionths, std::llround(scaled));
  }
  return std::max(kTiniest, 0.99 * static_cast<double>(millionths) / 1e6);
}

}  // namespace troth::solver
