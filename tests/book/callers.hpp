// A steady load of orders for A at Shop, and the check that a server has kept what it acknowledged.
#pragma once

#include <atomic>
#include <deque>
#include <mutex>
#include <thread>

#include "book/served.hpp"

namespace troth::testing {

/// More units than any test's callers take.
inline constexpr int kPlenty = 10'000'000;

/// What could still be promised of A for day 10.
double available_at_shop(int port);

/// Callers that place groups of two lines, ship part of one and cancel the other, and remember all that they were told.
class Callers {
 public:
  /// `available` is what there is before their first order.
  explicit Callers(double available = kPlenty) : available_(available) {}

  /// Each goes on until a request fails.
  void start(int port);
  void join();
  void await(std::size_t more) const;
  int last_status() const { return last_status_; }
  std::size_t answered() const { return answered_; }

  /// Holds a server to what was acknowledged since the last check, then sends every request of that time again.
  /// Returns how many of them had been carried out without an answer.
  int check(int port);

 private:
  struct Story {
    std::string id;
    std::vector<std::string> replies;
  };

  void call(int port);

  double available_;
  std::mutex mutex_;
  std::deque<Story> stories_;
  int next_ = 0;
  std::atomic<std::size_t> answered_ = 0;
  std::atomic<int> last_status_ = 0;
  std::vector<std::thread> threads_;
};

}  // namespace troth::testing
