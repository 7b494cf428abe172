#include "model/task.hpp"

#include <array>
#include <utility>

namespace troth {
namespace {

thread_local Task* current_task = nullptr;  // NOLINT(cppcoreguidelines-avoid-non-const-global-variables)

}  // namespace

Task::Scope::Scope(Task* task) : outer_(std::exchange(current_task, task)) {}
Task::Scope::~Scope() { current_task = outer_; }

Task* Task::current() { return current_task; }

bool Task::decide(Fate fate) {
  Fate had = Fate::open;
  return fate_.compare_exchange_strong(had, fate) || had == fate;
}

bool Task::cancel() { return decide(Fate::cancelled) && (stops_ = true); }
bool Task::settle() { return decide(Fate::settled); }
bool Task::is_cancelled() { return fate_ == Fate::cancelled || (gives_up_.passed() && cancel()); }

Task::Progress Task::progress() const {
  const std::size_t total = total_;
  return {stage_, total == 0 ? done_.load() : std::min(done_.load(), total), total};
}

void Task::begin(Stage stage, std::size_t total) {
  done_ = 0;
  total_ = total;
  stage_ = stage;
}

const char* name_of(Task::Stage stage) {
  return std::array{"reading", "checking", "planning", "offers", "saving"}[static_cast<int>(stage)];
}

bool task::is_cancelled() { return current_task != nullptr && current_task->is_cancelled(); }

const std::atomic<bool>* task::stop_flag() { return current_task == nullptr ? nullptr : &current_task->stop_flag(); }

void task::check() {
  if (is_cancelled()) throw CancelledError();
}

void task::begin(Task::Stage stage, std::size_t total) {
  check();
  if (current_task != nullptr) current_task->begin(stage, total);
}

void task::advance(std::size_t steps) {
  check();
  if (current_task != nullptr) current_task->advance(steps);
}

void task::settle() {
  if (current_task == nullptr) return;
  if (!current_task->settle()) throw CancelledError();
  current_task->begin(Task::Stage::saving, 0);
}

Deadline task::deadline(double seconds) {
  if (current_task == nullptr) return Deadline(seconds);
  return Deadline(seconds, [own = current_task] { return own->is_cancelled(); });
}

}  // namespace troth
