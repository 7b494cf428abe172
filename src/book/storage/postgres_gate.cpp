#include "book/storage/postgres_gate.hpp"

#include <utility>

namespace troth::book {
namespace {

/// Runs the action as its scope ends, however that happens.
template <class Action>
class AtExit {
 public:
  explicit AtExit(Action action) : action_(std::move(action)) {}
  AtExit(const AtExit&) = delete;
  AtExit& operator=(const AtExit&) = delete;
  ~AtExit() { action_(); }

 private:
  Action action_;
};

}  // namespace

void PostgresGate::insist(const Call& call) {
  std::string silence;
  const AtExit note([&] {
    const std::lock_guard lock(mutex_);
    is_slow_ = !silence.empty();
    silence_ = std::move(silence);
    if (is_slow_) changed_.notify_all();
  });
  try {
    call();
  } catch (const PostgresError& error) {
    if (error.cause() == PostgresError::Cause::silent) silence = error.what();
    throw;
  }
}

void PostgresGate::attempt_knowing(const std::function<void(bool is_trial)>& call) {
  std::unique_lock lock(mutex_);
  const bool is_trial = !silence_.empty();
  if (is_trial && std::exchange(is_being_tried_, true)) throw UnavailableError(silence_);
  lock.unlock();
  const AtExit end([&] {
    const std::lock_guard ending(mutex_);
    if (is_trial) is_being_tried_ = false;
  });
  call(is_trial);
}

void PostgresGate::attempt(const Call& call) {
  attempt_knowing([&](bool /*is_trial*/) { insist(call); });
}

void PostgresGate::read(const Call& call) {
  attempt_knowing([&](bool is_trial) {
    std::unique_lock lock(mutex_);
    const auto gives_up = [&] { return !is_trial && !silence_.empty(); };
    changed_.wait(lock, [&] { return !reading_since_ || gives_up(); });
    if (gives_up()) throw UnavailableError(silence_);
    take_turn(lock, [&] { insist(call); });
  });
}

void PostgresGate::read_in_a_hurry(const Call& call) {
  std::unique_lock lock(mutex_);
  while (reading_since_ && !is_slow_) {
    const auto until = *reading_since_ + kHurry;
    if (std::chrono::steady_clock::now() >= until) return;
    changed_.wait_until(lock, until);
  }
  if (is_slow_) return;
  take_turn(lock, [&] {
    try {
      call();
    } catch (const PostgresError& error) {
      // So short a silence is no reason to refuse changes.
      const std::lock_guard noting(mutex_);
      is_slow_ = is_slow_ || error.cause() == PostgresError::Cause::silent;
      throw;
    }
  });
}

/// Is given the mutex locked, and leaves it unlocked.
void PostgresGate::take_turn(std::unique_lock<std::mutex>& lock, const Call& call) {
  reading_since_ = std::chrono::steady_clock::now();
  lock.unlock();
  const AtExit end([&] {
    const std::lock_guard ending(mutex_);
    reading_since_.reset();
    changed_.notify_all();
  });
  call();
}

}  // namespace troth::book
