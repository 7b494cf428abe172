// An open book: its copies in memory, the one thread that changes it, and its snapshots.
//
// A quote changes an engine for a moment, so each thread that reads takes a whole copy for itself, and first plays into
// it the decisions committed since it was last used. The writer decides a batch on its own copy, which nobody else sees
// until the batch is synced; if the commit fails, that copy is thrown away.
#pragma once

#include <atomic>
#include <condition_variable>
#include <deque>
#include <mutex>
#include <thread>

#include "book/orders/transaction.hpp"
#include "book/state/clock.hpp"
#include "book/views/change_feed.hpp"
#include "model/task.hpp"

namespace troth::book {

struct OpenBookOptions {
  Book::Access access = Book::Access::write;
  /// Copies beside the writer's. With any, they are kept warm, and other processes' decisions are fetched as they come.
  int readers = 0;
  std::size_t snapshot_bytes = 4 << 20;  // of log, or the last snapshot's size if that is more, between snapshots
  std::function<std::int64_t()> wall_time = book::wall_time;
  std::function<void(std::string_view what, std::string_view error)> on_trouble;  // in work that nobody waits for
};

class OpenBook {
  struct Copy;

 public:
  /// One copy is lent only for quick work, so that quotes need not wait. Another is never lent for a search, which may
  /// take many seconds, so that lists and look-ups need not wait for one.
  enum class Pace : std::uint8_t { quick, slow, searching };

  /// The use of one copy, with every decision that was committed when it was lent.
  class Lease {
   public:
    Lease(OpenBook& open_book, Copy& copy);
    Lease(const Lease&) = delete;
    Lease& operator=(const Lease&) = delete;
    ~Lease();
    State& operator*() const { return *copy_.state; }
    State* operator->() const { return copy_.state.get(); }

   private:
    friend class OpenBook;
    OpenBook& open_book_;
    Copy& copy_;
  };

  struct Counts {
    std::atomic<std::int64_t> commits = 0;
    std::atomic<std::int64_t> decisions = 0;
    std::atomic<std::int64_t> commit_microseconds = 0;
    std::atomic<std::int64_t> failures = 0;
    std::atomic<std::int64_t> snapshots = 0;
  };

  explicit OpenBook(std::unique_ptr<Store> store, OpenBookOptions options = {});
  /// Finishes the changes that are waiting.
  ~OpenBook();

  /// Throws CancelledError if the thread's task is cancelled while it waits.
  Lease read(Pace pace = Pace::slow);
  /// Runs quick work, but only if a copy is free and up to date.
  void read_if_free(const std::function<void(State&)>& work);
  /// Ends the waits, for a copy or for the writer, of the tasks that have been cancelled.
  void end_cancelled();
  /// Fetches what other processes have committed.
  void refresh();
  /// The same, but while the database is away, what is in memory has to do.
  void try_refresh();
  Image image();
  FeedEnd feed_end();
  /// As read_changes, having waited up to `seconds` for one.
  ChangePage changes(std::optional<Sequence> after, std::size_t limit, double seconds);
  /// Copies the book to a new one, and compacts it.
  ArchiveReport archive(const std::string& address);
  /// Drops the closed orders and the history that a copy up to that decision holds.
  ArchiveReport compact(Sequence through);
  Store& store() { return *store_; }
  const Counts& counts() const { return counts_; }

  /// `work` runs on the writer's thread, as part of this thread's task. `done` follows once all that it decided and saw
  /// is synced, with whatever either step threw.
  void submit(std::function<void(Transaction&)> work, std::function<void(std::exception_ptr)> done);
  /// The same, waiting for the result.
  template <class Work>
  auto write(Work work) {
    std::optional<std::invoke_result_t<Work, Transaction&>> result;
    write_and_wait([&](Transaction& transaction) { result.emplace(work(transaction)); });
    return std::move(*result);
  }
  void write_and_wait(std::function<void(Transaction&)> work);

 private:
  struct Copy {
    std::unique_ptr<State> state;  // only for whoever has it lent
    Sequence sequence = 0;         // the state's when it was last returned; 0 where it has none
    bool has_engine = false;
    bool is_lent = false;

    bool is_ready(Sequence last_large) const { return has_engine && sequence >= last_large; }
  };
  struct Change {
    std::function<void(Transaction&)> work;
    std::function<void(std::exception_ptr)> done;
    Task* task = nullptr;
    std::exception_ptr error;
  };

  void load();
  void require_writable() const;
  void fetch(Sequence head);
  void play(Sequence first, Sequence last, SupplyPtr supply);
  void publish(const EventPtr& event, std::size_t bytes);
  Copy* choose(Pace pace);
  Lease lend(std::size_t copy);
  void catch_up(Copy& copy);
  void give_back(Copy& copy);

  // In open_book_threads.cpp.
  void run_writer();
  void commit(std::vector<Change>& batch);
  void run_follower();
  void run_housekeeper();
  void tidy();
  void snapshot_after(std::size_t least_bytes, std::size_t share);
  bool pause(std::chrono::milliseconds time);
  void stop();

  std::unique_ptr<Store> store_;
  OpenBookOptions options_;
  Counts counts_;

  std::mutex fetch_mutex_;  // taken before log_mutex_, which is taken before copies_mutex_
  std::mutex log_mutex_;
  Image image_;
  Sequence netted_at_ = 0;  // the decision after which the image's moves were last summed
  std::size_t snapshot_bytes_ = 0;
  std::size_t bytes_since_snapshot_ = 0;

  std::mutex copies_mutex_;
  std::condition_variable returned_;
  std::vector<Copy> copies_;     // the writer's, the one for quick work alone, the one for no search, then the rest
  std::deque<EventPtr> recent_;  // what some copy has yet to play
  Sequence head_ = 0;
  Sequence base_ = 0;        // a copy from before this decision starts afresh
  Sequence last_large_ = 0;  // a copy from before this decision may take long to catch up

  std::mutex queue_mutex_;
  std::condition_variable queued_;
  std::condition_variable stopped_;
  std::deque<Change> queue_;
  bool is_stopping_ = false;
  std::vector<std::thread> threads_;
};

}  // namespace troth::book
