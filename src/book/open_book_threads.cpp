// The OpenBook's threads: the writer, the follower of a shared book, and the housekeeper.
#include "book/open_book.hpp"
#include "book/storage/format.hpp"

namespace troth::book {
namespace {

using namespace std::chrono_literals;

constexpr std::size_t kLargestBatch = 1'000;
constexpr std::size_t kSnapshotBytesAtClose = 256 << 10;

/// Runs work that nobody waits for, and reports each new way in which it fails.
class BackgroundTask {
 public:
  BackgroundTask(const OpenBookOptions& options, std::string_view what) : options_(options), what_(what) {}

  bool run(const std::function<void()>& work) {
    try {
      work();
      last_.clear();
      return true;
    } catch (const std::exception& error) {
      if (options_.on_trouble && last_ != error.what()) options_.on_trouble(what_, error.what());
      last_ = error.what();
      return false;
    }
  }

 private:
  const OpenBookOptions& options_;
  std::string_view what_;
  std::string last_;
};

}  // namespace

void OpenBook::submit(std::function<void(Transaction&)> work, std::function<void(std::exception_ptr)> done) {
  if (options_.access != Book::Access::write)
    return done(std::make_exception_ptr(ConflictError("the book is open only for reading", "Open it for writing.")));
  {
    const std::lock_guard lock(queue_mutex_);
    queue_.push_back({std::move(work), std::move(done), Task::current()});
  }
  queued_.notify_one();
}

void OpenBook::end_cancelled() {
  std::vector<Change> cancelled;
  {
    const std::lock_guard lock(queue_mutex_);
    const auto goes_on = [](const Change& change) { return change.task == nullptr || !change.task->is_cancelled(); };
    const auto first = std::stable_partition(queue_.begin(), queue_.end(), goes_on);
    std::move(first, queue_.end(), std::back_inserter(cancelled));
    queue_.erase(first, queue_.end());
  }
  for (const Change& change : cancelled) change.done(std::make_exception_ptr(CancelledError()));
  const std::lock_guard lock(copies_mutex_);  // so that no reader is between its test and its wait
  returned_.notify_all();
}

void OpenBook::write_and_wait(std::function<void(Transaction&)> work) {
  // The error is moved across, not shared as a future would share it, so that it ends on the thread that reads it.
  std::mutex mutex;
  std::condition_variable ended;
  std::optional<std::exception_ptr> outcome;
  submit(std::move(work), [&](std::exception_ptr error) {
    const std::lock_guard lock(mutex);
    outcome = std::move(error);
    ended.notify_one();
  });
  std::unique_lock lock(mutex);
  ended.wait(lock, [&] { return outcome.has_value(); });
  if (*outcome) std::rethrow_exception(*outcome);
}

void OpenBook::run_writer() {
  for (;;) {
    // Whatever came during the last sync shares the next.
    std::vector<Change> batch;
    {
      std::unique_lock lock(queue_mutex_);
      queued_.wait(lock, [&] { return is_stopping_ || !queue_.empty(); });
      if (queue_.empty()) return;
      for (; !queue_.empty() && batch.size() < kLargestBatch; queue_.pop_front())
        batch.push_back(std::move(queue_.front()));
    }
    try {
      commit(batch);
    } catch (...) {
      ++counts_.failures;
      // Even a change that failed by itself may have failed because of one that is now lost.
      for (Change& change : batch) change.error = std::current_exception();
    }
    for (Change& change : batch) change.done(std::move(change.error));
  }
}

void OpenBook::commit(std::vector<Change>& batch) {
  const Lease state = lend(0);
  if (store_->is_shared()) state->engine();  // before other writers have to wait
  const Sequence head = store_->lock();
  try {
    fetch(head);
    catch_up(state.copy_);
    Transaction transaction(*state, *store_, options_.wall_time());
    for (Change& change : batch) {
      try {
        const Task::Scope scope(change.task);
        task::check();
        change.work(transaction);
        task::check();  // it has decided nothing, or else can no longer be cancelled
      } catch (...) {
        change.error = std::current_exception();
      }
    }
    if (transaction.entries().empty()) return store_->unlock();
    const auto began = std::chrono::steady_clock::now();
    store_->append(transaction.entries());
    counts_.commit_microseconds += (std::chrono::steady_clock::now() - began) / 1us;
    ++counts_.commits;
    counts_.decisions += static_cast<std::int64_t>(transaction.events().size());
    for (std::size_t n = 0; n < transaction.events().size(); ++n)
      publish(transaction.events()[n], transaction.entries()[n].text.size());
  } catch (...) {
    store_->unlock();
    state.copy_.state.reset();
    throw;
  }
}

bool OpenBook::pause(std::chrono::milliseconds time) {
  std::unique_lock lock(queue_mutex_);
  return !stopped_.wait_for(lock, time, [&] { return is_stopping_; });
}

void OpenBook::run_follower() {
  BackgroundTask following(options_, "following the database");
  const auto follow = [&] {
    store_->await_change(200ms);
    refresh();
  };
  while (pause(following.run(follow) ? 0ms : 200ms)) {
  }
}

void OpenBook::run_housekeeper() {
  BackgroundTask tidying(options_, "housekeeping");
  while (pause(tidying.run([&] { tidy(); }) ? 100ms : 2'000ms)) {
  }
}

void OpenBook::tidy() {
  bool is_behind_time = false;
  for (std::size_t n = 0; n < copies_.size() && options_.readers > 0 && pause(0ms); ++n) {
    std::unique_lock lock(copies_mutex_);
    if (copies_[n].is_lent) continue;
    copies_[n].is_lent = true;
    lock.unlock();
    const Lease state(*this, copies_[n]);
    state->engine();
    is_behind_time = state->is_behind_time();
  }
  if (options_.access != Book::Access::write) return;
  if (is_behind_time)
    submit([](Transaction&) {}, [](const std::exception_ptr&) {});  // a transaction begins by moving the clock
  snapshot_after(options_.snapshot_bytes, 1);
}

/// Writes one if the log has grown by `least_bytes` since the last, and by that one's size over `share`.
void OpenBook::snapshot_after(std::size_t least_bytes, std::size_t share) {
  std::unique_lock log(log_mutex_);
  const std::size_t grown = bytes_since_snapshot_;
  if (grown <= std::max(least_bytes, snapshot_bytes_ / share)) return;
  log.unlock();
  const Image whole = image();
  const Entry entry = sealed(whole.sequence, encode(whole));
  store_->save_snapshot(entry);
  ++counts_.snapshots;
  log.lock();
  bytes_since_snapshot_ -= std::min(grown, bytes_since_snapshot_);
  snapshot_bytes_ = entry.text.size();
}

void OpenBook::stop() {
  {
    const std::lock_guard lock(queue_mutex_);
    is_stopping_ = true;
  }
  queued_.notify_all();
  stopped_.notify_all();
  for (std::thread& thread : threads_) thread.join();
  if (counts_.commits > 0)
    BackgroundTask(options_, "the last snapshot").run([&] { snapshot_after(kSnapshotBytesAtClose, 4); });
}

}  // namespace troth::book
