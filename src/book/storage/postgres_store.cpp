// A book in PostgreSQL. Writers take turns at the one row of troth_book, so the database orders the decisions.
#include <endian.h>
#include <fmt/core.h>
#include <libpq-fe.h>
#include <poll.h>

#include <cstring>
#include <mutex>

#include "book/storage/format.hpp"
#include "book/storage/store.hpp"
#include "io/text/values.hpp"

namespace troth::book {
namespace {

struct Free {
  void operator()(PGconn* connection) const { PQfinish(connection); }
  void operator()(PGresult* result) const { PQclear(result); }
  void operator()(PQconninfoOption* options) const { PQconninfoFree(options); }
};
using Result = std::unique_ptr<PGresult, Free>;

/// The address without its user, password and options.
std::string public_name(const std::string& address) {
  const std::unique_ptr<PQconninfoOption, Free> options(PQconninfoParse(address.c_str(), nullptr));
  std::map<std::string, std::string> parts;
  for (const PQconninfoOption* option = options.get(); option != nullptr && option->keyword != nullptr; ++option) {
    if (option->val != nullptr) parts[option->keyword] = option->val;
  }
  // libpq's own message would repeat the address; a stray @ or / would put part of the password in these.
  if (!options || (parts["host"] + parts["dbname"]).find('@') != std::string::npos) {
    throw InputError("the PostgreSQL address can't be read",
                     "Write it like postgresql://user@host:5432/database, percent-encoding any @ or / in a password.");
  }
  return fmt::format("postgresql://{}{}{}/{}", parts["host"], parts["port"].empty() ? "" : ":", parts["port"],
                     parts["dbname"]);
}

/// Connects when first used, and again after the server has gone away.
class Connection {
 public:
  explicit Connection(std::string address, std::string on_connect = "")
      : address_(std::move(address)), name_(public_name(address_)), on_connect_(std::move(on_connect)) {}

  const std::string& name() const { return name_; }
  PGconn* get() const { return connection_.get(); }
  void close() { connection_.reset(); }

  /// For a statement that is safe to send twice: a connection that has died while idle gets a second chance.
  template <class Send>
  Result afresh(Send send) {
    if (connection_) {
      try {
        return send();
      } catch (const StorageError&) {
        if (connection_) throw;
      }
    }
    connect();
    return send();
  }

  Result run(const std::string& sql) { return checked(PQexec(get(), sql.c_str())); }

  /// Parameters and results are binary.
  Result run(const std::string& sql, const std::vector<std::string_view>& parameters) {
    std::vector<const char*> values;
    std::vector<int> lengths;
    for (const std::string_view parameter : parameters) {
      values.push_back(parameter.data());
      lengths.push_back(static_cast<int>(parameter.size()));
    }
    const std::vector<int> binary(parameters.size(), 1);
    return checked(PQexecParams(get(), sql.c_str(), static_cast<int>(values.size()), nullptr, values.data(),
                                lengths.data(), binary.data(), 1));
  }

 private:
  void connect() {
    // The address comes last, so that its own options win.
    const std::array<const char*, 9> keys{"connect_timeout",
                                          "fallback_application_name",
                                          "keepalives_idle",
                                          "keepalives_interval",
                                          "keepalives_count",
                                          "tcp_user_timeout",
                                          "client_encoding",
                                          "dbname",
                                          nullptr};
    const std::array<const char*, 9> values{"5", "troth", "5", "2", "3", "15000", "UTF8", address_.c_str(), nullptr};
    connection_.reset(PQconnectdbParams(keys.data(), values.data(), 1));
    if (PQstatus(get()) != CONNECTION_OK) fail(PQerrorMessage(get()));
    PQsetNoticeProcessor(
        get(), [](void*, const char*) {}, nullptr);
    // The server must notice a machine that dies holding the lock, and must sync a commit before it answers.
    run("SET tcp_keepalives_idle = 5; SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 3;"
        "SET lock_timeout = '120s'; SET default_transaction_isolation = 'read committed';"
        "SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off';" +
        on_connect_);
  }

  Result checked(PGresult* given) {
    Result result(given);
    if (PQresultStatus(given) == PGRES_COMMAND_OK || PQresultStatus(given) == PGRES_TUPLES_OK) return result;
    const char* message = PQresultErrorField(given, PG_DIAG_MESSAGE_PRIMARY);
    fail(message != nullptr ? message : PQerrorMessage(get()));
  }

  [[noreturn]] void fail(const std::string& message) {
    const std::string text =
        fmt::format("can't use the book {}: {}", name_, io::trimmed(message.substr(0, message.find('\n'))));
    if (PQstatus(get()) != CONNECTION_OK || PQtransactionStatus(get()) != PQTRANS_IDLE) close();
    throw StorageError(text);
  }

  std::string address_;
  std::string name_;
  std::string on_connect_;
  std::unique_ptr<PGconn, Free> connection_;
};

std::int64_t binary_number(const Result& result, int row, int column) {
  std::uint64_t bits = 0;
  if (PQgetlength(result.get(), row, column) == sizeof bits)
    std::memcpy(&bits, PQgetvalue(result.get(), row, column), sizeof bits);
  return static_cast<std::int64_t>(be64toh(bits));
}

std::int64_t text_number(const Result& result, int column = 0) {
  return PQntuples(result.get()) == 1 ? std::atoll(PQgetvalue(result.get(), 0, column)) : 0;
}

class PostgresStore final : public Store {
 public:
  explicit PostgresStore(const std::string& address)
      : writer_(address), reader_(address), listener_(address, "LISTEN troth_book") {}

  bool exists() { return text_number(ask("SELECT count(to_regclass('troth_book'))")) == 1; }
  void check_format() { require_known_format(name(), text_number(ask("SELECT format FROM troth_book"))); }

  void create(const std::function<void(Store&)>& fill) {
    writer_.afresh([&] {
      return writer_.run(fmt::format(
          "BEGIN; CREATE TABLE troth_book (format integer NOT NULL, head bigint NOT NULL);"
          "CREATE TABLE troth_log (sequence bigint PRIMARY KEY, checksum bigint NOT NULL, body bytea NOT NULL);"
          "CREATE TABLE troth_snapshot (LIKE troth_log INCLUDING ALL); INSERT INTO troth_book VALUES ({}, 0)",
          kFormat));
    });
    is_being_made_ = true;
    fill(*this);
    writer_.run("COMMIT");
  }

  std::string name() const override { return reader_.name(); }
  bool is_shared() const override { return true; }
  Sequence head() override { return head_in(ask("SELECT head, format FROM troth_book")); }

  std::vector<Entry> read(Sequence first, Sequence last) override {
    return entries(fmt::format("troth_log WHERE sequence BETWEEN {} AND {} ORDER BY sequence", first, last));
  }

  std::optional<Entry> snapshot() override {
    std::vector<Entry> found = entries("troth_snapshot ORDER BY sequence DESC LIMIT 1");
    return found.empty() ? std::nullopt : std::optional(std::move(found[0]));
  }

  Sequence lock() override {
    const Result row =
        writer_.afresh([&] { return writer_.run("BEGIN; SELECT head, format FROM troth_book FOR UPDATE"); });
    if (text_number(row, 1) > kFormat) unlock();
    return head_in(row);
  }

  void append(std::span<const Entry> entries) override {
    constexpr std::size_t kAtOnce = 1'000;
    for (std::size_t at = 0; at < entries.size(); at += kAtOnce)
      insert(writer_, "troth_log", entries.subspan(at, std::min(kAtOnce, entries.size() - at)));
    writer_.run(fmt::format("UPDATE troth_book SET format = {}, head = {}{}", kFormat, entries.back().sequence,
                            is_being_made_ ? "" : "; NOTIFY troth_book; COMMIT"));
  }

  void compact(Sequence through, std::span<const Entry> entries) override {
    writer_.run(fmt::format("DELETE FROM troth_snapshot; DELETE FROM troth_log WHERE sequence <= {}", through));
    append(entries);
  }

  void unlock() noexcept override {
    if (writer_.get() != nullptr && PQtransactionStatus(writer_.get()) != PQTRANS_IDLE)
      PQclear(PQexec(writer_.get(), "ROLLBACK"));
  }

  void save_snapshot(const Entry& entry) override {
    // Until a decision raises the format, an older Troth may be sharing the book, and could not read this.
    if (!is_being_made_ && text_number(ask("SELECT format FROM troth_book")) < kFormat) return;
    const std::lock_guard guard(reader_mutex_);
    Connection& connection = is_being_made_ ? writer_ : reader_;
    connection.afresh([&] { return insert(connection, "troth_snapshot", {&entry, 1}, " ON CONFLICT DO NOTHING"); });
    connection.run(fmt::format("DELETE FROM troth_snapshot WHERE sequence < {}", entry.sequence));
  }

  void await_change(std::chrono::milliseconds most) override {
    if (listener_.get() == nullptr) {
      listener_.afresh([] { return Result(); });
      return;  // a notice may have been missed while there was no connection
    }
    pollfd socket{PQsocket(listener_.get()), POLLIN, 0};
    ::poll(&socket, 1, static_cast<int>(most.count()));
    if (PQconsumeInput(listener_.get()) == 0) return listener_.close();
    while (PGnotify* notice = PQnotifies(listener_.get())) PQfreemem(notice);
  }

 private:
  Sequence head_in(const Result& row) const {
    require_known_format(name(), text_number(row, 1));  // a newer server may have raised it meanwhile
    return text_number(row);
  }

  Result ask(const std::string& sql) {
    const std::lock_guard guard(reader_mutex_);
    return reader_.afresh([&] { return reader_.run(sql); });
  }

  std::vector<Entry> entries(const std::string& from) {
    const std::lock_guard guard(reader_mutex_);
    const Result rows = reader_.afresh([&] { return reader_.run("SELECT sequence, body, checksum FROM " + from, {}); });
    std::vector<Entry> found(PQntuples(rows.get()));
    for (int row = 0; row < found.size(); ++row) {
      found[row] = {binary_number(rows, row, 0),
                    std::string(PQgetvalue(rows.get(), row, 1), PQgetlength(rows.get(), row, 1)),
                    binary_number(rows, row, 2)};
    }
    return found;
  }

  static Result insert(Connection& connection, std::string_view table, std::span<const Entry> rows,
                       std::string_view then = "") {
    std::string sql = fmt::format("INSERT INTO {} VALUES ", table);
    std::vector<std::string_view> bodies;
    for (const Entry& row : rows) {
      bodies.push_back(row.text);
      sql += fmt::format("{}({}, {}, ${})", bodies.size() > 1 ? ", " : "", row.sequence, row.checksum, bodies.size());
    }
    return connection.run(sql.append(then), bodies);
  }

  Connection writer_;
  Connection reader_;
  Connection listener_;
  std::mutex reader_mutex_;
  bool is_being_made_ = false;  // all that is written belongs to one transaction
};

}  // namespace

std::unique_ptr<Store> open_postgres(const std::string& address) {
  auto store = std::make_unique<PostgresStore>(address);
  if (!store->exists())
    throw InputError(
        {{.file = store->name(), .message = "it holds no book", .mend = "Make one with troth init BOOK DATA."}});
  store->check_format();
  return store;
}

void create_postgres(const std::string& address, const std::function<void(Store&)>& fill) {
  PostgresStore store(address);
  if (store.exists()) {
    throw InputError({{.file = store.name(),
                       .message = "it holds a book already, and a book is never overwritten",
                       .mend = "Choose another database, or bring new tables into the book with troth update."}});
  }
  store.create(fill);
}

}  // namespace troth::book
