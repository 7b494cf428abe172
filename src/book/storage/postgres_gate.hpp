// Keeps threads from queueing up for a PostgreSQL that has stopped answering.
//
// Each call has a deadline, but a hundred calls in turn would still take a hundred deadlines. So once one has passed,
// a single call at a time tries the database again, and the others fail at once.
#pragma once

#include <condition_variable>
#include <mutex>

#include "book/storage/postgres_connection.hpp"

namespace troth::book {

class PostgresGate {
 public:
  using Call = std::function<void()>;
  /// How long a reader that can do without the database waits for it.
  static constexpr std::chrono::seconds kHurry{1};

  /// Makes the call, unless the database is silent and another call is trying it already.
  void attempt(const Call& call);
  /// Makes it in any case, as for the rest of a transaction.
  void insist(const Call& call);
  /// As `attempt`, for one reader at a time: they share a connection.
  void read(const Call& call);
  /// The same for a call whose deadline is kHurry. It is left out while the database is known to be slower than that.
  void read_in_a_hurry(const Call& call);

 private:
  void attempt_knowing(const std::function<void(bool is_trial)>& call);
  void take_turn(std::unique_lock<std::mutex>& lock, const Call& call);

  std::mutex mutex_;
  std::condition_variable changed_;
  std::string silence_;  // the error, while the last call to end has missed its deadline
  bool is_being_tried_ = false;
  bool is_slow_ = false;                                                // it has missed even a reader in a hurry
  std::optional<std::chrono::steady_clock::time_point> reading_since_;  // while a reader has the turn
};

}  // namespace troth::book
