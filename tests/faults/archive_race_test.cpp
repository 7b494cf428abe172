// A backup or an audit, while another process archives the book.
#include <filesystem>
#include <utility>

#include "book/books.hpp"
#include "book/state/audit.hpp"
#include "book/storage/store.hpp"

namespace troth::testing {
namespace {

/// Reads a book, and has something happen just before its second decision is read.
class Interrupted final : public book::Store {
 public:
  Interrupted(const std::string& address, std::function<void()> meanwhile)
      : real_(book::open_store(address, Book::Access::read)), meanwhile_(std::move(meanwhile)) {}

  std::vector<book::Entry> read(book::Sequence first, book::Sequence last) override {
    if (last >= 2 && meanwhile_) std::exchange(meanwhile_, nullptr)();
    return real_->read(first, last);
  }
  std::string name() const override { return real_->name(); }
  bool is_shared() const override { return real_->is_shared(); }
  book::Sequence head() override { return real_->head(); }
  std::optional<book::Entry> snapshot() override { return real_->snapshot(); }
  book::Sequence lock() override { return head(); }
  void unlock() noexcept override {}
  void append(std::span<const book::Entry> /*entries*/) override {}
  void compact(book::Sequence /*through*/, std::span<const book::Entry> /*entries*/) override {}
  void save_snapshot(const book::Entry& /*entry*/) override {}

 private:
  std::unique_ptr<book::Store> real_;
  std::function<void()> meanwhile_;
};

class ArchivedMeanwhile : public Books {
 protected:
  /// With one open order, so that archiving rewrites each decision and removes none.
  Interrupted interrupted() {
    place(open(), line("O1", 5, 3));
    return {address_, [this] { book_->archive(scratch_.file("archive.book")); }};
  }

  Scratch scratch_;
};
TEST_ON_BOTH_STORES(ArchivedMeanwhile);

TEST_P(ArchivedMeanwhile, ABackupFailsRatherThanCopyWhatCannotBeOpened) {
  Interrupted store = interrupted();
  EXPECT_THROW(book::back_up(store, scratch_.file("copy.book")), book::UnavailableError);
  EXPECT_FALSE(std::filesystem::exists(scratch_.file("copy.book")));
}

TEST_P(ArchivedMeanwhile, AnAuditDoesNotCallTheBookDamaged) {
  Interrupted store = interrupted();
  EXPECT_THROW(book::audit(store), book::UnavailableError);
  EXPECT_TRUE(book::audit(store).violations.empty());
}

}  // namespace
}  // namespace troth::testing
