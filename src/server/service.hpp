// Takes a request from its head to its response: finds the route, checks the caller, and runs the handler where it
// belongs.
#pragma once

#include "server/metrics.hpp"
#include "server/served_book.hpp"
#include "server/tasks.hpp"
#include "server/workers.hpp"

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
  std::string new_book;  // where the book is to be made, for a server that starts without one
  bool replans = false;  // in the background
  book::OpenBookOptions open_book;
};

class Service {
 public:
  /// `options.threads` must be set. Without a store, it waits for `make_book`.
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

  /// Unless it is too late, its call then ends with 409 and has changed nothing.
  void cancel(Task& task);
  /// Answers the calls that are waiting for a decision, and lets no more wait.
  void end_waits() { may_wait_ = false; }

  /// Serves the book that `fill` writes, at `options.new_book` or else as a throwaway one. Throws ConflictError where
  /// a book that lasts is being served.
  std::shared_ptr<ServedBook> make_book(const std::function<void(book::Store&)>& fill, bool is_throwaway);
  /// Blank where the next book would be a throwaway one.
  const std::string& new_book() const { return options_.new_book; }

  NamedTasks& tasks() { return tasks_; }
  Metrics& metrics() { return metrics_; }
  const AccessControl& access() const { return access_; }
  const Limits& limits() const { return options_.limits; }

 private:
  std::shared_ptr<ServedBook> served();
  void serve(std::unique_ptr<book::Store> store, bool is_throwaway);
  void start_task(Call& call);
  void enqueue(Call& call, const std::function<void(Response)>& reply);
  void watch();

  ServerOptions options_;
  AccessControl access_;
  Metrics metrics_;
  NamedTasks tasks_;

  std::mutex making_mutex_;
  std::mutex served_mutex_;
  std::shared_ptr<ServedBook> served_;

  std::mutex mutex_;
  std::condition_variable parked_;
  std::vector<std::pair<Call*, std::function<void(Response)>>> waiting_;  // they hold no worker
  std::atomic<bool> may_wait_ = true;
  bool is_stopping_ = false;
  // Each kind of call has workers of its own, so that none waits behind a slower kind.
  Workers reading_;
  Workers searching_;
  Workers others_;
  std::thread watcher_;
};

}  // namespace troth::server
