// A piece of long work that another thread can watch and cancel.
//
// The work finds its task through its thread, so the calls in between need not pass it on. Once a task is cancelled,
// its searches end as if their time were up, and whatever they found must be thrown away: `task::check` and
// `task::settle` see to that. Without a task, as in the command, none of the functions below does anything.
#pragma once

#include <atomic>
#include <stdexcept>

#include "model/deadline.hpp"

namespace troth {

class CancelledError : public std::runtime_error {
 public:
  CancelledError() : std::runtime_error("the request was cancelled, and has changed nothing") {}
};

class Task {
 public:
  enum class Stage : std::uint8_t { reading, checking, planning, offers, saving };
  struct Progress {
    Stage stage = Stage::reading;
    std::size_t done = 0;
    std::size_t total = 0;  // 0 where it is not known
  };

  /// Makes a task, or none, this thread's for a while.
  class Scope {
   public:
    explicit Scope(Task* task);
    Scope(const Scope&) = delete;
    Scope& operator=(const Scope&) = delete;
    ~Scope();

   private:
    Task* outer_;
  };

  /// At the deadline it cancels itself.
  explicit Task(Deadline gives_up = {}) : gives_up_(std::move(gives_up)) {}
  /// This thread's; null where it has none.
  static Task* current();

  /// False where it is too late.
  bool cancel();
  bool is_cancelled();
  /// Is set once `cancel` has succeeded.
  const std::atomic<bool>& stop_flag() const { return stops_; }
  /// From now on it can't be cancelled. False where it has been.
  bool settle();

  Progress progress() const;
  void begin(Stage stage, std::size_t total);
  void advance(std::size_t steps) { done_ += steps; }

 private:
  enum class Fate : std::uint8_t { open, cancelled, settled };
  bool decide(Fate fate);

  Deadline gives_up_;
  std::atomic<Fate> fate_ = Fate::open;
  std::atomic<bool> stops_ = false;
  std::atomic<Stage> stage_ = Stage::reading;
  std::atomic<std::size_t> done_ = 0;
  std::atomic<std::size_t> total_ = 0;
};

const char* name_of(Task::Stage stage);

/// These act on this thread's task. The first four throw CancelledError where that has been cancelled.
namespace task {

void check();
void begin(Task::Stage stage, std::size_t total = 0);
void advance(std::size_t steps = 1);
/// Comes before the first change that will last.
void settle();
bool is_cancelled();
/// For PlanOptions::stop; null without a task.
const std::atomic<bool>* stop_flag();
/// Passes after so many seconds, or once the task is cancelled. It must not be asked after the task's end.
Deadline deadline(double seconds = kInfinity);

}  // namespace task
}  // namespace troth
