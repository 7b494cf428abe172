// A book in PostgreSQL. Writers take turns at the one row of troth_book, so the database orders the decisions.
//
// After a failover or a restore, the log may lack decisions that this process holds in memory, and other servers may
// since have given their numbers to new ones. So the store remembers the last decision that it has seen, with its
// checksum, and reads or writes only where the log still has it.
#include <endian.h>
#include <fmt/core.h>

#include <atomic>
#include <cstring>

#include "book/storage/format.hpp"
#include "book/storage/postgres_gate.hpp"

namespace troth::book {
namespace {

/// For another writer to finish, as it may be in a long update; and for archiving to delete a long log.
constexpr std::chrono::seconds kLongestWork{120};

std::int64_t binary_number(const PostgresRows& rows, int row, int column) {
  std::uint64_t bits = 0;
  if (PQgetlength(rows.get(), row, column) == sizeof bits)
    std::memcpy(&bits, PQgetvalue(rows.get(), row, column), sizeof bits);
  return static_cast<std::int64_t>(be64toh(bits));
}

std::int64_t text_number(const PostgresRows& rows, int column = 0) {
  return PQntuples(rows.get()) == 1 ? std::atoll(PQgetvalue(rows.get(), 0, column)) : 0;
}

std::vector<Entry> select_entries(PostgresConnection& connection, const std::string& from) {
  const PostgresRows rows = connection.run_binary("SELECT sequence, body, checksum FROM " + from);
  std::vector<Entry> found(PQntuples(rows.get()));
  for (int row = 0; row < found.size(); ++row) {
    found[row] = {binary_number(rows, row, 0),
                  std::string(PQgetvalue(rows.get(), row, 1), PQgetlength(rows.get(), row, 1)),
                  binary_number(rows, row, 2)};
  }
  return found;
}

void insert_entries(PostgresConnection& connection, std::string_view table, std::span<const Entry> rows,
                    std::string_view then = "") {
  std::string sql = fmt::format("INSERT INTO {} VALUES ", table);
  std::vector<std::string_view> bodies;
  for (const Entry& row : rows) {
    bodies.push_back(row.text);
    sql += fmt::format("{}({}, {}, ${})", bodies.size() > 1 ? ", " : "", row.sequence, row.checksum, bodies.size());
  }
  connection.run_binary(sql.append(then), bodies);
}

class PostgresStore final : public Store {
 public:
  explicit PostgresStore(const PostgresAddress& address)
      : address_(address), writer_(address), reader_(address), listener_(address) {}

  bool exists() { return ask("SELECT count(to_regclass('troth_book'))") == 1; }
  void check_format() { require_known_format(name(), ask("SELECT format FROM troth_book")); }

  void create(const std::function<void(Store&)>& fill) {
    writer_.afresh([&] {
      writer_.run(fmt::format(
          "BEGIN; CREATE TABLE troth_book (format integer NOT NULL, head bigint NOT NULL);"
          "CREATE TABLE troth_log (sequence bigint PRIMARY KEY, checksum bigint NOT NULL, body bytea NOT NULL);"
          "CREATE TABLE troth_snapshot (LIKE troth_log INCLUDING ALL); INSERT INTO troth_book VALUES ({}, 0)",
          kFormat));
    });
    is_being_made_ = true;
    fill(*this);
    writer_.run("COMMIT", kLongestWork);
  }

  std::string name() const override { return address_.name; }
  bool is_shared() const override { return true; }
  bool is_reachable() const override { return is_reachable_; }

  Sequence head() override {
    Sequence head = 0;
    try {
      with_reader([&] { head = checked_head(reader_); });
    } catch (const StorageError&) {
      is_reachable_ = false;
      throw;
    }
    is_reachable_ = true;
    return head;
  }

  std::optional<Sequence> head_in_a_hurry() override {
    std::optional<Sequence> head;
    gate_.read_in_a_hurry([&] { reader_.afresh([&] { head = checked_head(reader_, "", PostgresGate::kHurry); }); });
    return head;
  }

  std::vector<Entry> read(Sequence first, Sequence last) override {
    return entries(fmt::format("troth_log WHERE sequence BETWEEN {} AND {} ORDER BY sequence", first, last));
  }

  std::optional<Entry> snapshot() override {
    std::vector<Entry> found = entries("troth_snapshot ORDER BY sequence DESC LIMIT 1");
    return found.empty() ? std::nullopt : std::optional(std::move(found[0]));
  }

  Sequence lock() override {
    // The head is read by a statement of its own, as the one that waits sees the log as it was before the wait.
    Sequence head = 0;
    const auto take = [&] { head = checked_head(writer_, "BEGIN; SELECT FROM troth_book FOR UPDATE;"); };
    for (const auto until = std::chrono::steady_clock::now() + kLongestWork;;) {
      try {
        gate_.attempt([&] { writer_.afresh(take); });
        return head;
      } catch (const PostgresError& error) {
        if (error.cause() != PostgresError::Cause::locked || std::chrono::steady_clock::now() > until) throw;
      } catch (...) {
        unlock();
        throw;
      }
    }
  }

  void append(std::span<const Entry> entries) override {
    constexpr std::size_t kAtOnce = 1'000;
    gate_.insist([&] {
      for (std::size_t at = 0; at < entries.size(); at += kAtOnce)
        insert_entries(writer_, "troth_log", entries.subspan(at, std::min(kAtOnce, entries.size() - at)));
      writer_.run(fmt::format("UPDATE troth_book SET format = {}, head = {}{}", kFormat, entries.back().sequence,
                              is_being_made_ ? "" : "; NOTIFY troth_book; COMMIT"));
    });
    see({entries.back().sequence, entries.back().checksum});
  }

  void compact(Sequence through, std::span<const Entry> entries) override {
    gate_.insist([&] {
      writer_.run(fmt::format("SET LOCAL lock_timeout = 0; DELETE FROM troth_snapshot;"
                              "DELETE FROM troth_log WHERE sequence <= {}",
                              through),
                  kLongestWork);
    });
    append(entries);
  }

  void unlock() noexcept override { writer_.roll_back(); }

  void save_snapshot(const Entry& entry) override {
    if (is_being_made_) return insert_entries(writer_, "troth_snapshot", {&entry, 1});
    PostgresConnection own(address_);  // as a large one would hold up the readers
    const auto save = [&] {
      checked_head(own);
      // Until a decision raises the format, an older Troth may be sharing the book, and could not read this.
      if (text_number(own.run("SELECT format FROM troth_book")) < kFormat) return;
      insert_entries(own, "troth_snapshot", {&entry, 1}, " ON CONFLICT DO NOTHING");
      own.run(fmt::format("DELETE FROM troth_snapshot WHERE sequence < {}", entry.sequence));
    };
    gate_.attempt([&] { own.afresh(save); });
  }

  void await_change(std::chrono::milliseconds most) override {
    if (listener_.is_open()) return listener_.await_notice(most);
    // It then returns at once, as a notice may have been missed while there was no connection.
    try {
      gate_.attempt([&] { listener_.afresh([&] { listener_.run("LISTEN troth_book"); }); });
    } catch (const StorageError&) {
      is_reachable_ = false;
      throw;
    }
  }

 private:
  struct Seen {
    Sequence sequence = 0;
    std::int64_t checksum = -1;  // for a row that is missing; no row has it
  };

  Seen last_seen() {
    const std::lock_guard guard(seen_mutex_);
    return seen_;
  }

  void see(Seen decision) {
    const std::lock_guard guard(seen_mutex_);
    if (decision.sequence > seen_.sequence) seen_ = decision;
  }

  /// The head, once the statements `first` have run. Throws unless the log goes on from the last decision seen.
  Sequence checked_head(PostgresConnection& connection, std::string_view first = "",
                        std::optional<std::chrono::seconds> patience = {}) {
    const Seen seen = last_seen();
    const PostgresRows row = connection.run(
        fmt::format("{}SELECT format, head, coalesce((SELECT checksum FROM troth_log WHERE sequence = head), -1),"
                    "coalesce((SELECT checksum FROM troth_log WHERE sequence = {}), -1) FROM troth_book",
                    first, seen.sequence),
        patience);
    require_known_format(name(), text_number(row, 0));  // a newer server may have raised it meanwhile
    if (text_number(row, 3) != seen.checksum && !is_archived_since(connection, seen.sequence)) {
      throw UnavailableError(
          fmt::format("the book {} no longer has decision {} as it was, as after a failover or a restore. Start Troth "
                      "again, and send the latest changes again.",
                      name(), seen.sequence));
    }
    see({text_number(row, 1), text_number(row, 2)});
    return text_number(row, 1);
  }

  /// Archiving removes and rewrites decisions too. It ends in one that holds the whole book, which then takes the place
  /// of all that is in memory.
  static bool is_archived_since(PostgresConnection& connection, Sequence sequence) {
    const std::vector<Entry> first = select_entries(connection, "troth_log ORDER BY sequence LIMIT 1");
    return !first.empty() && decode_head(first[0].text).base > sequence;
  }

  void with_reader(const std::function<void()>& work) {
    gate_.read([&] { reader_.afresh(work); });
  }

  std::int64_t ask(const std::string& sql) {
    std::int64_t number = 0;
    with_reader([&] { number = text_number(reader_.run(sql)); });
    return number;
  }

  std::vector<Entry> entries(const std::string& from) {
    std::vector<Entry> found;
    with_reader([&] {
      checked_head(reader_);  // this connection may lead to another server than the one that gave the head
      found = select_entries(reader_, from);
    });
    return found;
  }

  PostgresAddress address_;
  PostgresGate gate_;
  PostgresConnection writer_;
  PostgresConnection reader_;
  PostgresConnection listener_;
  std::atomic<bool> is_reachable_ = true;
  std::mutex seen_mutex_;
  Seen seen_;
  bool is_being_made_ = false;  // all that is written belongs to one transaction
};

}  // namespace

std::unique_ptr<Store> open_postgres(const std::string& address, Book::Access access) {
  auto store = std::make_unique<PostgresStore>(PostgresAddress(address, access));
  if (!store->exists())
    throw InputError(
        {{.file = store->name(), .message = "it holds no book", .mend = "Make one with troth init BOOK DATA."}});
  store->check_format();
  return store;
}

void create_postgres(const std::string& address, const std::function<void(Store&)>& fill) {
  PostgresStore store(PostgresAddress(address, Book::Access::write));
  if (store.exists()) {
    throw InputError({{.file = store.name(),
                       .message = "it holds a book already, and a book is never overwritten",
                       .mend = "Choose another database, or bring new tables into the book with troth update."}});
  }
  store.create(fill);
}

}  // namespace troth::book
