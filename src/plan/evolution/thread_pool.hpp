// Threads that stay ready from one generation to the next, which may be only microseconds.
#pragma once

#include <condition_variable>
#include <exception>
#include <functional>
#include <mutex>
#include <thread>
#include <vector>

namespace troth::plan::evolution {

class ThreadPool {
 public:
  using Task = std::function<void(std::size_t job, std::size_t member)>;

  /// The calling thread is member 0.
  explicit ThreadPool(std::size_t size);
  ThreadPool(const ThreadPool&) = delete;
  ThreadPool& operator=(const ThreadPool&) = delete;
  ~ThreadPool();

  /// Returns when every job is done; throws what any of them threw.
  void run(std::size_t jobs, const Task& task);

 private:
  void work(std::size_t member, std::unique_lock<std::mutex>& lock);

  std::mutex mutex_;
  std::condition_variable has_work_, is_done_;
  const Task* task_ = nullptr;
  std::size_t jobs_ = 0, taken_ = 0, finished_ = 0;
  std::exception_ptr failure_;
  bool dismissed_ = false;
  std::vector<std::jthread> threads_;
};

}  // namespace troth::plan::evolution
