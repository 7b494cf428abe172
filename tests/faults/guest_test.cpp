// A SQLite book that its reader does not own, or may not write to.
#include <poll.h>
#include <sys/prctl.h>
#include <unistd.h>

#include <filesystem>

#include "book/books.hpp"
#include "book/served.hpp"
#include "book/storage/store.hpp"

namespace troth::testing {
namespace {

namespace fs = std::filesystem;

/// Root may write anywhere, so for this scope it becomes a user who owns nothing.
class WithoutPrivilege {
 public:
  WithoutPrivilege() { is_changed_ = ::geteuid() == 0 && ::seteuid(65534) == 0; }
  WithoutPrivilege(const WithoutPrivilege&) = delete;
  WithoutPrivilege& operator=(const WithoutPrivilege&) = delete;
  ~WithoutPrivilege() {
    if (!is_changed_) return;
    EXPECT_EQ(::seteuid(0), 0);
    ::prctl(PR_SET_DUMPABLE, 1);  // which the change has turned off, and LeakSanitizer needs
  }

 private:
  bool is_changed_;
};

class Guest : public ::testing::Test {
 protected:
  void SetUp() override {
    if (const WithoutPrivilege guest; ::geteuid() == 0) GTEST_SKIP() << "root can't become another user here";
    Book::create(file_, Scratch(depot()).path());
  }
  void TearDown() override { allow(0700, 0644); }

  void allow(unsigned folder, unsigned file) const {
    fs::permissions(folder_.path(), fs::perms(folder));
    std::error_code ignored;
    fs::permissions(file_, fs::perms(file), ignored);
  }
  std::size_t files() const { return std::distance(fs::directory_iterator(folder_.path()), {}); }
  /// Without any privilege, and with a book that nobody may write to.
  template <class Work>
  auto as_guest(Work work) const {
    allow(0777, 0444);
    const std::shared_ptr<void> restore(nullptr, [&](void*) { allow(0777, 0644); });
    const WithoutPrivilege guest;
    return work();
  }

  Scratch folder_;
  std::string file_ = folder_.file("50% #1?.book");
};

TEST_F(Guest, ReadsABookInAFolderThatCannotBeWritten) {
  allow(0555, 0666);
  const WithoutPrivilege guest;
  const Book book(file_, Book::Access::read);
  EXPECT_EQ(available(book, 3), 100);
  EXPECT_EQ(audit_text(book), "");
  EXPECT_THROW(Book{file_}, StorageError);
}

TEST_F(Guest, LeavesNoFileThatCouldLockTheOwnerOut) {
  as_guest([&] {
    EXPECT_EQ(audit_text(Book(file_, Book::Access::read)), "");
    EXPECT_THROW(Book{file_}, StorageError);
  });
  EXPECT_EQ(files(), 1);
}

TEST_F(Guest, SeesWhatTheOwnerWritesMeanwhileAndWhatACrashLeaves) {
  const auto open = [&] { return std::make_unique<Book>(file_, Book::Access::read); };
  std::unique_ptr<Book> reader = as_guest(open);
  const auto orders_seen = [&] { return as_guest([&] { return reader->orders().total; }); };
  EXPECT_EQ(orders_seen(), 0);
  const Ran ran = run_troth({"promise", file_, "--order", "O1", "--site", "Shop", "--item", "A", "--quantity", "1"});
  EXPECT_EQ(ran.status, 0) << ran.err;
  EXPECT_EQ(orders_seen(), 1);

  Served server(file_);
  EXPECT_EQ(Client(server.port()).ask("POST /v1/orders", order_json("O2", 1)).status, 201);
  EXPECT_EQ(orders_seen(), 2);
  reader.reset();
  server.kill();
  reader = as_guest(open);
  EXPECT_EQ(orders_seen(), 2);
  EXPECT_EQ(audit_text(*reader), "");
}

TEST_F(Guest, ReadsASoundBookWhileWritersComeAndGo) {
  if (::geteuid() != 0) GTEST_SKIP() << "only root can write as one user while it reads as another";
  constexpr std::size_t kOrders = 25;
  allow(0755, 0644);
  // A long name for each group makes the file grow often.
  FILE* writers = ::popen(fmt::format("for n in $(seq {}); do '{}' promise '{}' --order O$n --site Shop --item A "
                                      "--quantity 1 --group $n-{} >/dev/null || exit 1; done",
                                      kOrders, program_path(), file_, std::string(150, 'g'))
                              .c_str(),
                          "re");
  for (pollfd output{::fileno(writers), POLLIN, 0}; ::poll(&output, 1, 2) == 0 && !HasFailure();) {
    const WithoutPrivilege guest;
    EXPECT_NO_THROW(book::open_store(file_, Book::Access::read)->verify());
  }
  EXPECT_EQ(::pclose(writers), 0);
  EXPECT_EQ(Book(file_).orders().total, kOrders);
}

}  // namespace
}  // namespace troth::testing
