// A book in a SQLite file: one writer, and any number of readers beside it.
#include <fcntl.h>
#include <fmt/core.h>
#include <sqlite3.h>
#include <sys/file.h>
#include <unistd.h>

#include <cstring>
#include <filesystem>
#include <mutex>
#include <thread>

#include "book/storage/format.hpp"
#include "book/storage/store.hpp"

namespace troth::book {
namespace {

namespace fs = std::filesystem;

constexpr int kApplicationId = 0x54726f74;  // "Trot"
constexpr int kBusyMilliseconds = 10'000;
constexpr std::uintmax_t kSmallFile = 8 << 20;
constexpr std::chrono::seconds kWriterPatience{2};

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

/// The lock is on a file of its own, as closing any descriptor of the database would drop SQLite's locks on it.
std::unique_ptr<Descriptor> lock_as_writer(const std::string& file) {
  auto lock = std::make_unique<Descriptor>(fs::canonical(file).string() + "-lock", O_RDONLY | O_CREAT);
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
  SqliteStore(std::string name, std::string path, std::unique_ptr<Descriptor> lock = nullptr)
      : name_(std::move(name)), path_(std::move(path)), lock_(std::move(lock)) {
    sqlite3* database = nullptr;
    const int status = sqlite3_open_v2(path_.c_str(), &database, SQLITE_OPEN_READWRITE | SQLITE_OPEN_NOMUTEX, nullptr);
    database_.reset(database);
    check(status);
    sqlite3_busy_timeout(database, kBusyMilliseconds);
    // Closing would fold a log left by a crash into the file, which must wait until the book is known to be sound.
    std::error_code error;
    const std::uintmax_t left = fs::file_size(path_ + "-wal", error);
    sqlite3_db_config(database, SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, !error && left > 0 ? 1 : 0, nullptr);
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
    if (number("SELECT count(*) FROM sqlite_master WHERE name = 'troth_book'") == 0)
      throw StorageError(fmt::format("{} is not a Troth book, or is damaged. It has been left as it is.", name_));
    require_known_format(name_, number("SELECT format FROM troth_book"));
  }

  void run(const std::string& sql) { check(sqlite3_exec(database_.get(), sql.c_str(), nullptr, nullptr, nullptr)); }

  std::string name() const override { return name_; }
  bool is_shared() const override { return false; }

  Sequence head() override {
    const std::lock_guard guard(mutex_);
    return number("SELECT head FROM troth_book");
  }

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
    const std::lock_guard guard(mutex_);
    const Statement statement = prepare("PRAGMA quick_check(1)");
    check(sqlite3_step(statement.get()));
    if (const std::string verdict = text(statement, 0); verdict != "ok")
      throw_damaged(name_, verdict.substr(verdict.rfind('\n') + 1));
  }

  void trust() override {
    const std::lock_guard guard(mutex_);
    sqlite3_db_config(database_.get(), SQLITE_DBCONFIG_NO_CKPT_ON_CLOSE, 0, nullptr);
    if (lock_) run("PRAGMA journal_mode = WAL; PRAGMA synchronous = FULL; PRAGMA journal_size_limit = 16777216");
  }

 private:
  struct Close {
    void operator()(sqlite3* database) const { sqlite3_close(database); }
    void operator()(sqlite3_stmt* statement) const { sqlite3_finalize(statement); }
  };
  using Statement = std::unique_ptr<sqlite3_stmt, Close>;

  void check(int status) const {
    if (status == SQLITE_OK || status == SQLITE_ROW || status == SQLITE_DONE) return;
    const std::string message = sqlite3_errmsg(database_.get());
    if (status == SQLITE_NOTADB)
      throw StorageError(fmt::format("{} is not a Troth book, or is damaged. It has been left as it is.", name_));
    if (status == SQLITE_CORRUPT || status == SQLITE_ERROR) throw_damaged(name_, message);
    const int cause = status == SQLITE_IOERR || status == SQLITE_CANTOPEN ? sqlite3_system_errno(database_.get()) : 0;
    throw StorageError(fmt::format("can't use the book {}: {}{}", name_, message,
                                   cause == 0 ? "" : fmt::format(" ({})", std::strerror(cause))));
  }

  Statement prepare(const std::string& sql) const {
    sqlite3_stmt* statement = nullptr;
    check(sqlite3_prepare_v2(database_.get(), sql.c_str(), -1, &statement, nullptr));
    return Statement(statement);
  }

  std::int64_t number(const std::string& sql) const {
    const Statement statement = prepare(sql);
    check(sqlite3_step(statement.get()));
    return sqlite3_column_int64(statement.get(), 0);
  }

  static std::string text(const Statement& statement, int column) {
    const auto* bytes = static_cast<const char*>(sqlite3_column_blob(statement.get(), column));
    return bytes == nullptr ? std::string() : std::string(bytes, sqlite3_column_bytes(statement.get(), column));
  }

  std::vector<Entry> entries(const std::string& from) {
    const std::lock_guard guard(mutex_);
    const Statement statement = prepare("SELECT sequence, body, checksum FROM " + from);
    std::vector<Entry> found;
    int status = SQLITE_OK;
    while ((status = sqlite3_step(statement.get())) == SQLITE_ROW) {
      found.push_back(
          {sqlite3_column_int64(statement.get(), 0), text(statement, 1), sqlite3_column_int64(statement.get(), 2)});
    }
    check(status);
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
    } catch (const StorageError&) {
      sqlite3_exec(database_.get(), "ROLLBACK", nullptr, nullptr, nullptr);
      throw;
    }
  }

  std::string name_;
  std::string path_;
  std::unique_ptr<Descriptor> lock_;  // outlives the database
  std::unique_ptr<sqlite3, Close> database_;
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
  auto store = std::make_unique<SqliteStore>(file, fs::canonical(file).string(),
                                             access == Book::Access::write ? lock_as_writer(file) : nullptr);
  store->check_format();
  if (access == Book::Access::read) store->run("PRAGMA query_only = ON");
  return store;
}

void create_sqlite(const std::string& file, const std::function<void(Store&)>& fill) {
  std::error_code error;
  // SQLite would play a log that another book of this name left behind into the new one.
  for (const std::string& path : {file, file + "-wal"}) {
    if (fs::exists(fs::symlink_status(path, error))) throw_exists(path);
  }
  const fs::path draft = fs::absolute(fmt::format("{}-draft-{}-{}", file, ::getpid(), ::gettid()));
  const Descriptor folder(draft.parent_path(), O_RDONLY | O_DIRECTORY);
  if (folder.id() < 0) throw InputError({{.file = file, .message = "its folder does not exist", .mend = "Make it."}});
  const Descriptor made(draft, O_RDWR | O_CREAT | O_TRUNC);
  require(made.id() >= 0, file);
  try {
    {
      SqliteStore store(file, draft);
      store.make_tables();
      fill(store);
      store.run("PRAGMA journal_mode = WAL");
    }
    require(::fsync(made.id()) == 0, file);
    bool is_placed = ::renameat2(AT_FDCWD, draft.c_str(), AT_FDCWD, file.c_str(), RENAME_NOREPLACE) == 0;
    if (!is_placed && errno == EINVAL) is_placed = ::link(draft.c_str(), file.c_str()) == 0;  // as on NFS
    if (!is_placed && errno == EEXIST) throw_exists(file);
    require(is_placed && ::fsync(folder.id()) == 0, file);
    fs::remove(draft, error);
  } catch (...) {
    fs::remove(draft, error);
    throw;
  }
}

std::unique_ptr<Store> memory_store() {
  auto store = std::make_unique<SqliteStore>("in memory", ":memory:");
  store->make_tables();
  return store;
}

}  // namespace troth::book
