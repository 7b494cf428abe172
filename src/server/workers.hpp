// Threads that take calls in turn.
#pragma once

#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "model/task.hpp"

namespace troth::server {

class Workers {
 public:
  explicit Workers(int threads);
  Workers(const Workers&) = delete;
  Workers& operator=(const Workers&) = delete;
  /// Finishes the work that is waiting.
  ~Workers();

  void add(Task& task, std::function<void()> work);
  /// Runs here, out of turn, the work whose task has been cancelled. It must then return at once.
  void end_cancelled();

 private:
  struct Waiting {
    Task* task;
    std::function<void()> work;
  };

  void run();

  std::mutex mutex_;
  std::condition_variable queued_;
  std::deque<Waiting> queue_;
  bool is_stopping_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace troth::server
