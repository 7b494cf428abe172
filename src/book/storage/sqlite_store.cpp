// A book in a SQLite file: one writer, and any number of readers beside it.
#include <fcntl.h>
#include <fmt/core.h>
#include <sqlite3.h>
#include <sys/file.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <mutex>
#include <thread>

#include "book/storage/format.hpp"
#include "book/storage/sqlite_guest.hpp"
#include "book/storage/store.hpp"

namespace troth::book {
namespace {

namespace fs = std::filesystem;

constexpr int kApplicationId = 0x54726f74;  // "Trot"
constexpr int kBusyMilliseconds = 10'000;
constexpr std::uintmax_t kSmallFile = 8 << 20;
constexpr std::chrono::seconds kWriterPatience{2};
constexpr int kGuestTries = 100;
constexpr std::chrono::milliseconds kGuestPause{10};

class Descriptor {
 public:
  Descriptor(const std::string& path, int flags) : id_(::open(path.c_str(), flags | O_CLOEXEC, 0666)) {}
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor() {
    if (id_ >= 0) ::close(id_);
  }
  int id() const { return id_; }

 private:
  int id_;
};

/// Gives a new one the book's owner and permissions, so that whoever writes first does not lock the others out.
std::unique_ptr<Descriptor> open_lock_file(const std::string& path) {
  auto made = std::make_unique<Descriptor>(path + "-lock", O_RDONLY | O_CREAT | O_EXCL);
  if (made->id() < 0) return errno == EEXIST ? std::make_unique<Descriptor>(path + "-lock", O_RDONLY) : std::move(made);
  if (struct stat book{}; ::stat(path.c_str(), &book) == 0) {
    ::fchmod(made->id(), book.st_mode & 0666U);
    [[maybe_unused]] const int only_for_root = ::fchown(made->id(), book.st_uid, book.st_gid);
  }
  return made;
}

/// The lock is on a file of its own, as closing any descriptor of the database would drop SQLite's locks on it.
std::unique_ptr<Descriptor> lock_as_writer(const std::string& file, const std::string& path) {
  // SQLite would open it for reading instead, and leave log files that its owner can't write to.
  if (const int error = write_error(path); error != 0)
    throw StorageError(fmt::format("can't write to the book {} or to its folder: {}", file, std::strerror(error)));
  std::unique_ptr<Descriptor> lock = open_lock_file(path);
  const auto until = std::chrono::steady_clock::now() + kWriterPatience;
  while (lock->id() < 0 || ::flock(lock->id(), LOCK_EX | LOCK_NB) != 0) {
    if (errno != EWOULDBLOCK && errno != EINTR)
      throw StorageError(fmt::format("can't lock the book {}: {}", file, std::strerror(errno)));
    if (std::chrono::steady_clock::now() > until) {
      throw StorageError(
          fmt::format("the book {} is in use by another writer, and a SQLite book has only one. If that is troth "
                      "serve, send the change to it; to share a book among writers, keep it in PostgreSQL.",
                      file));
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(5));
  }
  return lock;
}

class SqliteStore final : public Store {
 public:
  /// `name` is for messages; `path` is what is opened.
  SqliteStore(std::string name, std::string path) : name_(std::move(name)), path_(std::move(path)) {}

  /// With a lock, it may write once the book is trusted.
  void open(std::unique_ptr<Descriptor> lock = nullptr) {
    lock_ = std::move(lock);
    connect(path_, SQLITE_OPEN_READWRITE);
    // Closing would fold a log left by a crash into the file, which must wait until the book is known to be sound.
    std::error_code error;
    has_left_log_ = fs::file_size(path_ + "-wal", error) > 0 && !error;
    sqlite3_db_config(database_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, has_left_log_ ? 1 : 0, nullptr);
  }

  /// As sqlite_guest.hpp describes.
  void open_as_guest() {
    connect(file_alone_uri(path_), SQLITE_OPEN_READONLY | SQLITE_OPEN_URI);
    if (const int status = lock_as_guest(database_.get(), kBusyMilliseconds); status != SQLITE_OK)
      throw UnavailableError(fmt::format("can't lock the book {}: {}", name_, sqlite3_errstr(status)));
    if (!uses_log_files(database_.get())) return connect(path_, SQLITE_OPEN_READONLY);
    // This connection has noted the file's size already, and a writer may have changed that before the lock was taken.
    guest_lock_ = std::move(database_);
    connect(file_alone_uri(path_), SQLITE_OPEN_READONLY | SQLITE_OPEN_URI);
    reads_file_alone_ = true;
  }

  void make_tables() {
    run(fmt::format(
        "PRAGMA application_id = {}; PRAGMA synchronous = OFF; PRAGMA journal_mode = MEMORY;"
        "CREATE TABLE troth_book (format INTEGER NOT NULL, head INTEGER NOT NULL);"
        "CREATE TABLE troth_log (sequence INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, body TEXT NOT NULL);"
        "CREATE TABLE troth_snapshot (sequence INTEGER PRIMARY KEY, checksum INTEGER NOT NULL, body TEXT NOT NULL);"
        "INSERT INTO troth_book VALUES ({}, 0)",
        kApplicationId, kFormat));
  }

  void check_format() {
    if (read_number("SELECT count(*) FROM sqlite_master WHERE name = 'troth_book'") == 0)
      throw StorageError(fmt::format("{} is not a Troth book, or is damaged. It has been left as it is.", name_));
    require_known_format(name_, read_number("SELECT format FROM troth_book"));
  }

  void run(const std::string& sql) { check(sqlite3_exec(database_.get(), sql.c_str(), nullptr, nullptr, nullptr)); }

  std::string name() const override { return name_; }
  bool is_shared() const override { return false; }

  Sequence head() override { return read_number("SELECT head FROM troth_book"); }

  std::vector<Entry> read(Sequence first, Sequence last) override {
    return entries(fmt::format("troth_log WHERE sequence BETWEEN {} AND {} ORDER BY sequence", first, last));
  }

  std::optional<Entry> snapshot() override {
    std::vector<Entry> found = entries("troth_snapshot ORDER BY sequence DESC LIMIT 1");
    return found.empty() ? std::nullopt : std::optional(std::move(found[0]));
  }

  Sequence lock() override { return head(); }
  void unlock() noexcept override {}

  void append(std::span<const Entry> entries) override {
    write("troth_log", entries, fmt::format("UPDATE troth_book SET head = {}", entries.back().sequence));
  }

  void compact(Sequence through, std::span<const Entry> entries) override {
    write("troth_log", entries, fmt::format("UPDATE troth_book SET head = {}", entries.back().sequence),
          fmt::format("; DELETE FROM troth_snapshot; DELETE FROM troth_log WHERE sequence <= {}", through));
    // Where there is no room or leave to shrink the file, later decisions use the freed pages.
    const std::lock_guard guard(mutex_);
    sqlite3_exec(database_.get(), "VACUUM; PRAGMA wal_checkpoint(TRUNCATE)", nullptr, nullptr, nullptr);
  }

  void save_snapshot(const Entry& entry) override {
    // The old one goes first, so that the new one takes its pages.
    write("troth_snapshot", {&entry, 1}, "", "; DELETE FROM troth_snapshot");
  }

  bool is_small() override {
    std::error_code error;
    return fs::file_size(path_, error) <= kSmallFile;
  }

  void verify() override {
    std::string verdict;
    select("PRAGMA quick_check(1)", [&](const Statement& statement) {
      check(sqlite3_step(statement.get()));
      verdict = text(statement, 0);
    });
    if (verdict != "ok") throw_damaged(name_, verdict.substr(verdict.rfind('\n') + 1));
  }

  void trust() override {
    const std::lock_guard guard(mutex_);
    sqlite3_db_config(database_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, nullptr);
    if (!lock_) return;
    run("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 16777216");
    if (has_left_log_) sync_log();
  }

 private:
  struct Close {
    void operator()(sqlite3* database) const { sqlite3_close(database); }
    void operator()(sqlite3_stmt* statement) const { sqlite3_finalize(statement); }
  };
  using Statement = std::unique_ptr<sqlite3_stmt, Close>;

  void connect(const std::string& address, int flags) {
    sqlite3* database = nullptr;
    const int status = sqlite3_open_v2(address.c_str(), &database, flags | SQLITE_OPEN_NOMUTEX, nullptr);
    database_.reset(database);
    check(status);
    sqlite3_busy_timeout(database, kBusyMilliseconds);
  }

  /// A writer that was killed may have written a decision without syncing it. A retry of that request would now be
  /// acknowledged without any write, and so without a sync.
  void sync_log() {
    sqlite3_file* log = nullptr;
    sqlite3_file_control(database_.get(), "main", SQLITE_FCNTL_JOURNAL_POINTER, &log);
    if (log == nullptr || log->pMethods == nullptr) return;
    if (const int status = log->pMethods->xSync(log, SQLITE_SYNC_NORMAL); status != SQLITE_OK)
      throw UnavailableError(fmt::format("can't use the book {}: {}", name_, sqlite3_errstr(status)));
  }

  void check(int status) const {
    if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE) return;
    const std::string message = sqlite3_errmsg(database_.get());
    if (status == SQLITE_NOTADB)
      throw StorageError(fmt::format("{} is not a Troth book, or is damaged. It has been left as it is.", name_));
    if (status == SQLITE_CORRUPT || status == SQLITE_ERROR) throw_damaged(name_, message);
    const int cause = status == SQLITE_IOERR || status == SQLITE_CANTOPEN ? sqlite3_system_errno(database_.get()) : 0;
    throw UnavailableError(fmt::format("can't use the book {}: {}{}", name_, message,
                                       cause == 0 ? "" : fmt::format(" ({})", std::strerror(cause))));
  }

  Statement prepare(const std::string& sql) const {
    sqlite3_stmt* statement = nullptr;
    check(sqlite3_prepare_v2(database_.get(), sql.c_str(), -1, &statement, nullptr));
    return Statement(statement);
  }

  /// `take` may be called again, and must then start afresh.
  void select(const std::string& sql, const std::function<void(const Statement&)>& take) {
    const std::lock_guard guard(mutex_);
    if (reads_file_alone_) {
      try {
        take(prepare(sql));
        if (!has_log_files(path_)) return;
      } catch (const StorageError&) {
        if (!has_log_files(path_)) throw;
      }
      reads_file_alone_ = false;
      connect(file_and_log_uri(path_), SQLITE_OPEN_READONLY | SQLITE_OPEN_URI);
    }
    // A guest can't set up the log's index, and has to wait while a writer that is starting does so.
    for (int tries_left = guest_lock_ ? kGuestTries : 1;; std::this_thread::sleep_for(kGuestPause)) {
      try {
        return take(prepare(sql));
      } catch (const UnavailableError&) {
        if (--tries_left == 0) throw;
      }
    }
  }

  std::int64_t read_number(const std::string& sql) {
    std::int64_t number = 0;
    select(sql, [&](const Statement& statement) {
      check(sqlite3_step(statement.get()));
      number = sqlite3_column_int64(statement.get(), 0);
    });
    return number;
  }

  static std::string text(const Statement& statement, int column) {
    const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement.get(), column));
    return bytes == nullptr ? std::string() : std::string(bytes, sqlite3_column_bytes(statement.get(), column));
  }

  std::vector<Entry> entries(const std::string& from) {
    std::vector<Entry> found;
    select("SELECT sequence, body, checksum FROM " + from, [&](const Statement& statement) {
      found.clear();
      int status = SQLITE_OK;
      while ((status = sqlite3_step(statement.get())) == SQLITE_ROW) {
        found.push_back(
            {sqlite3_column_int64(statement.get(), 0), text(statement, 1), sqlite3_column_int64(statement.get(), 2)});
      }
      check(status);
    });
    return found;
  }

  void write(const std::string& table, std::span<const Entry> rows, const std::string& then,
             const std::string& first = "") {
    const std::lock_guard guard(mutex_);
    try {
      run("BEGIN IMMEDIATE" + first);
      const Statement insert = prepare("INSERT INTO " + table + " VALUES (?, ?, ?)");
      for (const Entry& row : rows) {
        sqlite3_bind_int64(insert.get(), 1, row.sequence);
        sqlite3_bind_int64(insert.get(), 2, row.checksum);
        check(sqlite3_bind_text64(insert.get(), 3, row.text.data(), row.text.size(), SQLITE_STATIC, SQLITE_UTF8));
        check(sqlite3_step(insert.get()));
        sqlite3_reset(insert.get());
      }
      run(fmt::format("{0}; UPDATE troth_book SET format = {1} WHERE format < {1}; COMMIT", then, kFormat));
    } catch (...) {
      sqlite3_exec(database_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
      throw;
    }
  }

  std::string name_;
  std::string path_;
  std::unique_ptr<Descriptor> lock_;            // outlives the database
  std::unique_ptr<sqlite3, Close> guest_lock_;  // a connection that only holds it
  std::unique_ptr<sqlite3, Close> database_;
  bool has_left_log_ = false;
  bool reads_file_alone_ = false;
  std::mutex mutex_;
};

void require(bool is_done, const std::string& file) {
  if (!is_done) throw StorageError(fmt::format("can't make the book {}: {}", file, std::strerror(errno)));
}

[[noreturn]] void throw_exists(const std::string& file) {
  throw InputError({{.file = file,
                     .message = "it exists already, and a book is never overwritten",
                     .mend = "Choose another name, or bring new tables into a book with troth update."}});
}

}  // namespace

std::unique_ptr<Store> open_sqlite(const std::string& file, Book::Access access) {
  std::error_code error;
  if (!fs::is_regular_file(file, error)) {
    throw InputError(
        {{.file = file,
          .message = fs::is_directory(file, error) ? "it is a folder, not a book" : "there is no such book",
          .mend = "Make one with troth init BOOK DATA."}});
  }
  const std::string path = fs::canonical(file);
  auto store = std::make_unique<SqliteStore>(file, path);
  if (access == Book::Access::write) {
    store->open(lock_as_writer(file, path));
  } else {
    is_guest_of(path) ? store->open_as_guest() : store->open();
  }
  store->check_format();
  if (access == Book::Access::read) store->run("PRAGMA query_only = ON");
  return store;
}

void create_sqlite(const std::string& file, const std::function<void(Store&)>& fill) {
  std::error_code error;
  // SQLite would play a log that another book of this name left behind into the new one.
  for (const std::string& path : {file, file + "-wal", file + "-journal"}) {
    if (fs::exists(fs::symlink_status(path, error))) throw_exists(path);
  }
  const fs::path draft = fs::absolute(fmt::format("{}-draft-{}-{}", file, ::getpid(), ::gettid()));
  const Descriptor folder(draft.parent_path(), O_RDONLY | O_DIRECTORY);
  if (folder.id() < 0 && (errno == ENOENT || errno == ENOTDIR))
    throw InputError({{.file = file, .message = "its folder does not exist", .mend = "Make it."}});
  require(folder.id() >= 0, file);
  const auto remove_draft = [&] {
    for (const char* ending : {"", "-journal", "-wal", "-shm"}) fs::remove(draft.string() + ending, error);
  };
  remove_draft();  // left by a process that had this id; in a container, each may have
  const Descriptor made(draft, O_RDWR | O_CREAT | O_EXCL);
  require(made.id() >= 0, file);
  try {
    {
      SqliteStore store(file, draft);
      store.open();
      store.make_tables();
      fill(store);
      store.run("PRAGMA journal_mode = WAL");
    }
    require(::fsync(made.id()) == 0, file);
    bool is_placed = ::renameat2(AT_FDCWD, draft.c_str(), AT_FDCWD, file.c_str(), RENAME_NOREPLACE) == 0;
    if (!is_placed && errno == EINVAL) is_placed = ::link(draft.c_str(), file.c_str()) == 0;  // as on NFS
    if (!is_placed && errno == EEXIST) throw_exists(file);
    require(is_placed && ::fsync(folder.id()) == 0, file);
    remove_draft();
  } catch (...) {
    remove_draft();
    throw;
  }
}

std::unique_ptr<Store> memory_store() {
  auto store = std::make_unique<SqliteStore>("in memory", ":memory:");
  store->open();
  store->make_tables();
  return store;
}

}  // namespace troth::book
