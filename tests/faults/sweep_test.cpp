// A fault is moved through every write, sync and commit of a scripted history. After each, the book must open, pass its
// audit, have the step whole or not at all, and have it if it was acknowledged.
#include <filesystem>

#include "book/books.hpp"
#include "faults/faulty_disk.hpp"
#include "faults/lossy_proxy.hpp"
#include "faults/scripted_history.hpp"

namespace troth::testing {
namespace {

/// Null where that fails.
std::unique_ptr<book::OpenBook> open_for_writing(const std::string& address) {
  try {
    return std::make_unique<book::OpenBook>(book::open_store(address, Book::Access::write));
  } catch (const StorageError&) {
    return nullptr;
  }
}

bool is_acknowledged(const HistoryStep& step, book::OpenBook& open_book) {
  try {
    step.take(open_book);
    return true;
  } catch (const StorageError& error) {
    EXPECT_PRED_FORMAT2(::testing::IsNotSubstring, "damaged", error.what());
    return false;
  }
}

class FaultSweep : public OnBothStores {
 protected:
  /// Calls `sweep` with each step, and a SQLite book that has had the steps before it.
  void for_each_step(const std::function<void(const HistoryStep&, const std::string& start)>& sweep) {
    const Scratch scratch;
    const std::string start = scratch.file("start.book");
    const std::string end = scratch.file("end.book");
    Book::create(end, history_.tables());
    for (const HistoryStep& step : history_.steps()) {
      SCOPED_TRACE(step.name);
      std::filesystem::copy_file(end, start, std::filesystem::copy_options::overwrite_existing);
      before_ = audited_state(end);
      step.take(*open_for_writing(end));
      after_ = audited_state(end);
      EXPECT_EQ(before_ == after_, step.name == "a snapshot") << after_;
      sweep(step, start);
      history_.check_archives();
    }
  }

  void expect_whole(const std::string& address, bool was_acknowledged, Book::Access access) const {
    const std::string state = audited_state(address, access);
    EXPECT_EQ(state, !was_acknowledged && state == before_ ? before_ : after_);
  }

  /// Returns whether the step came as far as that operation.
  bool fail_disk(const HistoryStep& step, const std::string& start, int operation, bool is_lasting) {
    SCOPED_TRACE(fmt::format("operation {}{}", operation, is_lasting ? " and all after it" : ""));
    const Scratch scratch;
    const std::string file = scratch.file("a.book");
    std::filesystem::copy_file(start, file);
    FaultyDisk disk(file, operation, is_lasting);
    std::unique_ptr<book::OpenBook> open_book = open_for_writing(file);
    bool is_done = open_book && is_acknowledged(step, *open_book);
    const bool was_done_before_fault = is_done && !disk.has_failed();
    if (!is_lasting && open_book && !is_done) {  // the caller tries again; otherwise it closes on a disk that fails
      step.take(*open_book);
      is_done = true;
    }
    open_book.reset();
    if (!disk.has_failed()) return false;
    disk.mend();
    expect_whole(file, is_done, Book::Access::write);
    if (is_lasting) return true;
    for (const std::string& remains : {disk.after_kill(), disk.after_power_cut()})
      expect_whole(remains, was_done_before_fault, Book::Access::write);
    return true;
  }

  bool fail_connection(const HistoryStep& step, const std::string& start, int statement, LossyProxy::Loses loses) {
    SCOPED_TRACE(
        fmt::format("statement {}, its {}", statement, loses == LossyProxy::Loses::reply ? "reply" : "request"));
    const std::string address = new_address();
    Book(start, Book::Access::read).backup(address);
    const LossyProxy proxy(address, statement, loses);
    book::OpenBook open_book(book::open_store(proxy.address(), Book::Access::write));
    const bool is_done = is_acknowledged(step, open_book);
    if (!proxy.has_failed()) return false;
    const bool is_committed = proxy.has_failed_at_commit() && loses == LossyProxy::Loses::reply;
    lost_commits_ += is_committed ? 1 : 0;
    expect_whole(address, is_done || is_committed, Book::Access::read);
    step.take(open_book);
    expect_whole(address, true, Book::Access::read);
    return true;
  }

  ScriptedHistory history_;
  std::string before_;
  std::string after_;
  std::size_t lost_commits_ = 0;
};
TEST_ON_BOTH_STORES(FaultSweep);

TEST_P(FaultSweep, NoFaultLosesWhatWasAcknowledgedOrLeavesHalfAStep) {
  int faults = 0;
  for_each_step([&](const HistoryStep& step, const std::string& start) {
    const auto fail = [&](int at, bool is_second_way) {
      if (!is_shared()) return fail_disk(step, start, at, is_second_way);
      return fail_connection(step, start, at, is_second_way ? LossyProxy::Loses::reply : LossyProxy::Loses::request);
    };
    int at = 1;
    while (!HasFailure() && fail(at, false) && fail(at, true)) ++at;
    EXPECT_GT(at, 2);
    faults += 2 * (at - 1);
  });
  EXPECT_EQ(lost_commits_, is_shared() ? history_.steps().size() - 1 : 0);  // a snapshot needs no COMMIT
  RecordProperty("faults", faults);
}

TEST(KillAndPowerCut, ARetryIsNotAcknowledgedFromALogThatWasNeverSynced) {
  const Scratch data(depot());
  Book::create(data.file("a.book"), data.path());
  {
    Book book(data.file("a.book"));
    place(book, line("O1", 5, 3));
    for (const std::string ending : {"", "-wal"})  // as a kill just before the sync would leave them
      std::filesystem::copy_file(data.file("a.book" + ending), data.file("killed.book" + ending));
  }
  FaultyDisk disk(data.file("killed.book"), 0, false);
  Book book(data.file("killed.book"));
  EXPECT_EQ(place(book, line("O1", 5, 3)), "5@3");
  disk.keep_remains();
  EXPECT_EQ(Book(disk.after_power_cut()).orders().total, 1);
}

}  // namespace
}  // namespace troth::testing
