#include "server/jobs.hpp"

#include <fmt/core.h>
#include <sys/resource.h>
#include <unistd.h>

#include <cmath>
#include <random>
#include <utility>

#include "book/state/state.hpp"
#include "io/chain/chain_reader.hpp"
#include "plan/methods.hpp"
#include "server/http.hpp"

namespace troth::server {
namespace {

constexpr int kNiceness = 19;
constexpr std::size_t kFirstPoints = 200;

}  // namespace

Job::Job(std::string id, Brief brief, book::Image image) : id_(std::move(id)), brief_(std::move(brief)) {
  thread_ = std::thread([this, own = std::move(image)]() mutable {
    ::setpriority(PRIO_PROCESS, ::gettid(), kNiceness);  // for this thread, and the threads and solvers that it starts
    std::shared_ptr<const Result> result;
    std::string error;
    try {
      result = std::make_shared<Result>(plan(std::move(own)));
    } catch (const std::exception& failure) {
      error = failure.what();
    }
    const std::lock_guard lock(mutex_);
    if (unlisted_) status_.progress.push_back(*unlisted_);
    status_.stage = !result ? Stage::failed : stop_ ? Stage::cancelled : Stage::finished;
    status_.seconds = elapsed();
    status_.result = std::move(result);
    status_.error = std::move(error);
  });
}

Job::~Job() {
  cancel();
  thread_.join();
}

Job::Result Job::plan(book::Image image) {
  PlanOptions options = brief_.options;
  options.stop = &stop_;
  options.on_progress = [this](const PlanProgress& point) { note(point); };
  if (!brief_.plans_orders) {
    LoadedChain loaded = io::read_chain(image.supply->tables, brief_.load);
    if (!loaded.chain) throw InputError(std::move(loaded.findings));
    return {loaded.chain, make_plan(*loaded.chain, options)};
  }
  book::State state(std::move(image));
  const book::SearchStart start(state);
  // A published method is run to see what it finds by itself; the default must not do worse than the book's own plan.
  std::optional<Plan> known;
  if (options.method == "auto") known = start.plan();
  options.time_limit = std::max(0.0, options.time_limit - std::floor(elapsed()));
  Result result{state.supply().chain, plan::solve(start.problem(), options, std::move(known))};
  result.proposal = start.proposal_for(result.plan);
  for (Delivery& delivery : result.plan.deliveries) delivery.order.resize(book::own_id(delivery.order).size());
  return result;
}

/// After the first few, points are kept a hundredth of the time so far apart, so that a long run has few more.
void Job::note(const PlanProgress& point) {
  const std::lock_guard lock(mutex_);
  std::vector<PlanProgress>& points = status_.progress;
  unlisted_ = point;
  if (points.size() < kFirstPoints || point.seconds > 1.01 * points.back().seconds)
    points.push_back(*std::exchange(unlisted_, std::nullopt));
}

double Job::elapsed() const { return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count(); }

Job::Status Job::status() const {
  const std::lock_guard lock(mutex_);
  Status status = status_;
  if (status.stage == Stage::running) status.seconds = elapsed();
  return status;
}

Jobs::~Jobs() {
  for (const std::shared_ptr<Job>& job : jobs_) job->cancel();
}

std::shared_ptr<Job> Jobs::start(Job::Brief brief, book::Image image) {
  const std::lock_guard lock(mutex_);
  const auto is_running = [](const std::shared_ptr<Job>& job) { return job->status().stage == Job::Stage::running; };
  if (std::count_if(jobs_.begin(), jobs_.end(), is_running) >= kMostRunning)
    throw HttpError(429, fmt::format("{} jobs are running already", kMostRunning), "Wait for one, or cancel it.");
  if (jobs_.size() >= kMostKept) jobs_.erase(std::find_if_not(jobs_.begin(), jobs_.end(), is_running));
  // At random, so that no other server, and no later run of this one, has a job by the same id.
  std::random_device random;
  const std::string id = fmt::format("{:08x}{:08x}", random(), random());
  return jobs_.emplace_back(std::make_shared<Job>(id, std::move(brief), std::move(image)));
}

std::shared_ptr<Job> Jobs::find(const std::string& id) const {
  for (const std::shared_ptr<Job>& job : all()) {
    if (job->id() == id) return job;
  }
  throw HttpError(404, "this server has no job " + in_quotes(id), fmt::format("It keeps its last {}.", kMostKept));
}

std::vector<std::shared_ptr<Job>> Jobs::all() const {
  const std::lock_guard lock(mutex_);
  return jobs_;
}

}  // namespace troth::server
