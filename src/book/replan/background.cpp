#include "book/replan/background.hpp"

#include <sched.h>
#include <sys/resource.h>
#include <unistd.h>

#include <future>

#include "plan/improve/improver.hpp"

namespace troth::book {
namespace {

using namespace std::chrono_literals;

/// Gains are handed in after so many seconds, or so many times as long as it took to make the copy.
constexpr double kLeastStint = 1;
constexpr double kStintInPreparations = 3;
/// No one neighbourhood is worth more.
constexpr double kMostStepSeconds = 10;
constexpr int kLowestNiceness = 19;

/// The solvers that the work starts inherit the priority.
void at_lowest_priority(const std::function<void()>& work) {
  std::async(std::launch::async, [&] {
    ::setpriority(PRIO_PROCESS, ::gettid(), kLowestNiceness);
    // Unlike a nice thread, an idle one gives way the moment that another wakes.
    const sched_param none{};
    ::sched_setscheduler(0, SCHED_IDLE, &none);
    work();
  }).get();
}

}  // namespace

/// One search, from one copy of the book.
class BackgroundReplanner::Round {
 public:
  Round(BackgroundReplanner& owner, Image image) : owner_(owner) {
    const Deadline stopwatch(0);
    State state(std::move(image));
    if (!owner.is_stopping_) state.engine();
    if (!owner.is_stopping_) start_.emplace(state);
    if (!owner.is_stopping_ && start_->problem().now < state.chain().calendar().horizon())
      improver_.emplace(start_->problem(), start_->plan(), ++owner.rounds_);
    stint_ = std::max(kLeastStint, -kStintInPreparations * stopwatch.seconds_left());
  }

  bool is_spent() const { return !improver_ || improver_->is_spent(); }

  /// All that the round has gained so far; empty where this stint has added nothing to that.
  std::optional<Proposal> search_for_a_stint() {
    const auto is_stopping = [&] { return owner_.is_stopping_.load(); };
    bool has_gained = false;
    for (const Deadline stint(stint_, is_stopping); !is_spent() && !stint.passed(); ++owner_.counts_.steps)
      has_gained = improver_->step(Deadline(kMostStepSeconds, is_stopping)) || has_gained;
    if (!has_gained || is_stopping()) return {};
    Proposal proposal = start_->proposal_for(improver_->plan());
    proposal.least.in_all = 0;  // a few neighbourhoods are a small share of a large plan, however much they gain
    return proposal;
  }

 private:
  BackgroundReplanner& owner_;
  std::optional<SearchStart> start_;
  std::optional<plan::Improver> improver_;
  double stint_ = 0;
};

BackgroundReplanner::BackgroundReplanner(OpenBook& open_book, OnAdoption on_adoption, OnTrouble on_trouble)
    : open_book_(open_book),
      on_adoption_(std::move(on_adoption)),
      on_trouble_(std::move(on_trouble)),
      thread_([this] { run(); }) {}

BackgroundReplanner::~BackgroundReplanner() {
  stop();
  thread_.join();
}

void BackgroundReplanner::stop() {
  const std::lock_guard lock(mutex_);
  is_stopping_ = true;
  stopped_.notify_all();
}

bool BackgroundReplanner::pause(std::chrono::milliseconds time) {
  std::unique_lock lock(mutex_);
  return !stopped_.wait_for(lock, time, [&] { return is_stopping_.load(); });
}

void BackgroundReplanner::run() {
  Sequence spent_at = 0;
  std::string last_error;
  for (auto wait = 0ms; pause(wait);) {
    counts_.is_resting = open_book_.feed_end().head == spent_at;
    wait = 250ms;
    if (counts_.is_resting) continue;
    try {
      Image image = open_book_.image();
      image.clock.now = std::max(image.clock.now, open_book_.read()->now());
      const Sequence sequence = image.sequence;
      if (!run_round(std::move(image))) spent_at = sequence;
      last_error.clear();
    } catch (const std::exception& error) {
      if (std::exchange(last_error, error.what()) != error.what()) on_trouble_(error.what());
      wait = 30s;
    }
  }
}

bool BackgroundReplanner::run_round(Image image) {
  const Sequence sequence = image.sequence;
  std::optional<Round> round;
  at_lowest_priority([&] { round.emplace(*this, std::move(image)); });
  const auto has_changed = [&] { return open_book_.feed_end().head != sequence; };
  do {
    std::optional<Proposal> proposal;
    at_lowest_priority([&] { proposal = round->search_for_a_stint(); });
    if (!proposal) continue;
    const promise::Adoption adoption = adopt(open_book_, *proposal);
    counts_.stale_parts += static_cast<std::int64_t>(adoption.stale_parts);
    if (!adoption.is_made) continue;
    ++counts_.adoptions;
    counts_.saved -= adoption.added.total();
    on_adoption_(adoption);
  } while (!is_stopping_ && !round->is_spent() && !has_changed());
  at_lowest_priority([&] { round.reset(); });
  return has_changed();
}

}  // namespace troth::book
