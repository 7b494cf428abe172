#include "server/workers.hpp"

namespace troth::server {

Workers::Workers(int threads) {
  for (int n = 0; n < threads; ++n) threads_.emplace_back([this] { run(); });
}

Workers::~Workers() {
  {
    const std::lock_guard lock(mutex_);
    is_stopping_ = true;
  }
  queued_.notify_all();
  for (std::thread& thread : threads_) thread.join();
}

void Workers::add(Task& task, std::function<void()> work) {
  const std::lock_guard lock(mutex_);
  queue_.push_back({&task, std::move(work)});
  queued_.notify_one();
}

void Workers::end_cancelled() {
  std::unique_lock lock(mutex_);
  const auto first =
      std::stable_partition(queue_.begin(), queue_.end(), [](const Waiting& own) { return !own.task->is_cancelled(); });
  const std::vector<Waiting> cancelled(std::make_move_iterator(first), std::make_move_iterator(queue_.end()));
  queue_.erase(first, queue_.end());
  lock.unlock();
  for (const Waiting& own : cancelled) own.work();
}

void Workers::run() {
  std::unique_lock lock(mutex_);
  for (;;) {
    queued_.wait(lock, [&] { return is_stopping_ || !queue_.empty(); });
    if (queue_.empty()) return;
    const std::function<void()> work = std::move(queue_.front().work);
    queue_.pop_front();
    lock.unlock();
    work();
    lock.lock();
  }
}

}  // namespace troth::server
