// Planning runs. Each works on an image of the book, on a thread of its own and at low priority, so it holds up
// nothing.
#pragma once

#include <atomic>
#include <mutex>
#include <thread>

#include "book/replan/proposal.hpp"
#include "troth/plan.hpp"

namespace troth::server {

class Job {
 public:
  enum class Stage : std::uint8_t { running, finished, cancelled, failed };
  struct Brief {
    bool plans_orders = false;  // the book's promises, rather than the table `demand`
    PlanOptions options;
    LoadOptions load;  // overrides for the settings, where it plans `demand`
  };
  struct Result {
    ChainPtr chain;
    Plan plan;
    std::optional<book::Proposal> proposal;  // where it planned the book's orders
  };
  struct Status {
    Stage stage = Stage::running;
    double seconds = 0;
    std::vector<PlanProgress> progress;
    std::shared_ptr<const Result> result;  // once it has finished, or been cancelled
    std::string error;
  };

  Job(std::string id, Brief brief, book::Image image);
  Job(const Job&) = delete;
  Job& operator=(const Job&) = delete;
  ~Job();

  const std::string& id() const { return id_; }
  const Brief& brief() const { return brief_; }
  Status status() const;
  /// It ends soon after, with the best plan so far.
  void cancel() { stop_ = true; }

 private:
  Result plan(book::Image image);
  void note(const PlanProgress& point);
  double elapsed() const;

  std::string id_;
  Brief brief_;
  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  std::atomic<bool> stop_ = false;
  mutable std::mutex mutex_;
  Status status_;
  std::optional<PlanProgress> unlisted_;  // the latest point, where it came too soon after the one before
  std::thread thread_;
};

class Jobs {
 public:
  static constexpr std::size_t kMostRunning = 4;
  static constexpr std::size_t kMostKept = 20;

  ~Jobs();
  /// These two throw HttpError.
  std::shared_ptr<Job> start(Job::Brief brief, book::Image image);
  std::shared_ptr<Job> find(const std::string& id) const;
  std::vector<std::shared_ptr<Job>> all() const;

 private:
  mutable std::mutex mutex_;
  std::vector<std::shared_ptr<Job>> jobs_;
};

}  // namespace troth::server
