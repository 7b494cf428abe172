#include "plan/evolution/thread_pool.hpp"

#include <system_error>
#include <utility>

namespace troth::plan::evolution {

ThreadPool::ThreadPool(std::size_t size) {
  threads_.reserve(size);
  for (std::size_t member = 1; member < size; ++member) {
    try {
      threads_.emplace_back([this, member] {
        std::unique_lock lock(mutex_);
        while (!dismissed_) {
          has_work_.wait(lock, [&] { return dismissed_ || taken_ < jobs_; });
          work(member, lock);
        }
      });
    } catch (const std::system_error&) {
      break;  // those that did start share the jobs
    }
  }
}

ThreadPool::~ThreadPool() {
  const std::lock_guard lock(mutex_);
  dismissed_ = true;
  has_work_.notify_all();
}

void ThreadPool::work(std::size_t member, std::unique_lock<std::mutex>& lock) {
  while (taken_ < jobs_) {
    const std::size_t job = taken_++;
    std::exception_ptr failure;
    lock.unlock();
    try {
      (*task_)(job, member);
    } catch (...) {
      failure = std::current_exception();
    }
    lock.lock();
    if (failure) failure_ = failure;
    if (++finished_ == jobs_) is_done_.notify_one();
  }
}

void ThreadPool::run(std::size_t jobs, const Task& task) {
  std::unique_lock lock(mutex_);
  task_ = &task;
  jobs_ = jobs;
  taken_ = finished_ = 0;
  has_work_.notify_all();
  work(0, lock);
  is_done_.wait(lock, [&] { return finished_ == jobs_; });
  if (failure_) std::rethrow_exception(std::exchange(failure_, nullptr));
}

}  // namespace troth::plan::evolution
