// Takes a request from its head to its response: finds the route, checks the caller, and runs the handler where it
// belongs.
#pragma once

#include "book/replan/background.hpp"
#include "server/jobs.hpp"
#include "server/metrics.hpp"

namespace troth::server {

struct ServerOptions {
  std::string host = "127.0.0.1";
  int port = 8080;  // 0 for any that is free
  int threads = 0;  // for the network and quotes; 0 for one a core, up to four
  std::vector<std::string> allowed_hosts;
  std::vector<Token> tokens;
  Limits limits;
  bool logs_requests = false;  // all of them, not only those that fail on the server or are denied
  bool is_throwaway = false;
  bool replans = false;  // in the background
  book::OpenBookOptions open_book;
};

class Service {
 public:
  /// `options.threads` must be set.
  Service(std::unique_ptr<book::Store> store, const ServerOptions& options);
  /// Finishes the calls that are waiting.
  ~Service();

  /// Once the head has come, before the body is read. Sets the route and parameters, and returns how many bytes the
  /// body may have. Throws InputError.
  std::size_t admit(Call& call);
  /// The call must live until `reply`, which is called once, from any thread.
  void handle(Call& call, const std::function<void(Response)>& reply);
  /// Adds the headers that a refusal needs, and counts and logs the response.
  void conclude(const Call& call, Response& response, double seconds);

  /// Answers the calls that are waiting for a decision, and lets no more wait.
  void end_waits() { may_wait_ = false; }

  book::OpenBook& open_book() { return open_book_; }
  Jobs& jobs() { return jobs_; }
  /// Null unless it re-plans in the background.
  const book::BackgroundReplanner* replanner() const { return replanner_.get(); }
  Metrics& metrics() { return metrics_; }
  const AccessControl& access() const { return access_; }
  const Limits& limits() const { return limits_; }
  bool is_throwaway() const { return is_throwaway_; }

 private:
  Response run_on_worker(Call& call);
  void enqueue(Call& call, const std::function<void(Response)>& reply);
  void work();
  void watch();

  Limits limits_;
  bool logs_requests_;
  bool is_throwaway_;
  AccessControl access_;
  Metrics metrics_;
  book::OpenBook open_book_;
  Jobs jobs_;
  std::unique_ptr<book::BackgroundReplanner> replanner_;

  std::mutex mutex_;
  std::condition_variable queued_;
  std::deque<std::function<void()>> queue_;
  std::condition_variable parked_;
  std::vector<std::pair<Call*, std::function<void(Response)>>> waiting_;  // they hold no worker
  std::atomic<bool> may_wait_ = true;
  bool is_stopping_ = false;
  std::vector<std::thread> workers_;
};

}  // namespace troth::server
