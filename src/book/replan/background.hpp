// Re-plans an open book for as long as it lives, a neighbourhood at a time.
//
// All searching is done on a copy of its own, by threads of the lowest priority. Those may wait long for a core, so
// they never touch the open book: a thread of ordinary priority, which mostly sleeps, fetches the copy and hands in the
// gains.
#pragma once

#include "book/replan/proposal.hpp"

namespace troth::book {

class BackgroundReplanner {
 public:
  using OnAdoption = std::function<void(const promise::Adoption&)>;
  using OnTrouble = std::function<void(std::string_view error)>;
  struct Counts {
    std::atomic<std::int64_t> steps = 0;
    std::atomic<std::int64_t> adoptions = 0;
    std::atomic<std::int64_t> stale_parts = 0;
    std::atomic<Money> saved = 0;
    std::atomic<bool> is_resting = false;
  };

  BackgroundReplanner(OpenBook& open_book, OnAdoption on_adoption, OnTrouble on_trouble);
  ~BackgroundReplanner();

  /// Returns at once; the destructor waits.
  void stop();
  const Counts& counts() const { return counts_; }

 private:
  class Round;

  void run();
  /// False where nothing more can be gained until the book changes.
  bool run_round(Image image);
  /// False once it is to stop.
  bool pause(std::chrono::milliseconds time);

  OpenBook& open_book_;
  OnAdoption on_adoption_;
  OnTrouble on_trouble_;
  Counts counts_;
  std::uint64_t rounds_ = 0;
  std::mutex mutex_;
  std::condition_variable stopped_;
  std::atomic<bool> is_stopping_ = false;
  std::thread thread_;
};

}  // namespace troth::book
