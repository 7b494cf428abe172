#include "book/storage/postgres_connection.hpp"

#include <fmt/core.h>
#include <poll.h>

#include <cstdlib>

#include "io/text/values.hpp"

namespace troth::book {
namespace {

constexpr std::chrono::seconds kUsualPatience{5};
constexpr std::chrono::milliseconds kLongestPause{50};
constexpr std::size_t kStoredBytesASecond = 2'000'000;  // by a slow server, which compresses them

bool becomes_ready(int socket, short events, std::chrono::milliseconds most) {
  pollfd watched{socket, events, 0};
  return ::poll(&watched, 1, static_cast<int>(most.count())) > 0;
}

}  // namespace

PostgresAddress::PostgresAddress(std::string given, Book::Access access) : text(std::move(given)) {
  const std::unique_ptr<PQconninfoOption, PostgresFree> options(PQconninfoParse(text.c_str(), nullptr));
  std::map<std::string, std::string> parts;
  for (const PQconninfoOption* option = options.get(); option != nullptr && option->keyword != nullptr; ++option) {
    if (option->val != nullptr) parts[option->keyword] = option->val;
  }
  // libpq's own message would repeat the address; a stray @ or / would put part of the password in these.
  if (!options || (parts["host"] + parts["dbname"]).find('@') != std::string::npos) {
    throw InputError("the PostgreSQL address can't be read",
                     "Write it like postgresql://user@host:5432/database, percent-encoding any @ or / in a password.");
  }
  name = fmt::format("postgresql://{}{}{}/{}", parts["host"], parts["port"].empty() ? "" : ":", parts["port"],
                     parts["dbname"]);
  const auto setting = [&](const char* keyword, const char* variable) {
    const char* inherited = std::getenv(variable);
    return parts[keyword].empty() && inherited != nullptr ? std::string(inherited) : parts[keyword];
  };
  const int seconds = std::atoi(setting("connect_timeout", "PGCONNECT_TIMEOUT").c_str());
  patience = seconds > 0 ? std::chrono::seconds(std::max(2, seconds)) : kUsualPatience;  // libpq too allows no less
  const std::string hosts = setting("host", "PGHOST") + setting("hostaddr", "PGHOSTADDR");
  seeks_primary = access == Book::Access::write && hosts.find(',') != std::string::npos &&
                  setting("target_session_attrs", "PGTARGETSESSIONATTRS").empty();
}

void PostgresConnection::connect() {
  const std::string seconds = std::to_string(address_.patience.count());
  // A later value wins, so the address overrides what stands before it. libpq passes over a blank one.
  const std::vector<std::pair<const char*, const char*>> options{
      {"fallback_application_name", "troth"},
      {"keepalives_idle", "5"},
      {"keepalives_interval", "2"},
      {"keepalives_count", "3"},
      {"tcp_user_timeout", "15000"},
      {"client_encoding", "UTF8"},
      {"target_session_attrs", address_.seeks_primary ? "read-write" : ""},
      {"dbname", address_.text.c_str()},
      {"connect_timeout", seconds.c_str()},
      {nullptr, nullptr}};
  std::vector<const char*> keys;
  std::vector<const char*> values;
  for (const auto& [key, value] : options) {
    keys.push_back(key);
    values.push_back(value);
  }
  const auto began = std::chrono::steady_clock::now();
  connection_.reset(PQconnectdbParams(keys.data(), values.data(), 1));
  if (PQstatus(connection_.get()) != CONNECTION_OK || PQsetnonblocking(connection_.get(), 1) != 0) {
    const std::string message = complaint(PQerrorMessage(connection_.get()));
    connection_.reset();
    // libpq counts whole seconds, so it may give up one early.
    const bool is_silent = std::chrono::steady_clock::now() - began >= address_.patience - std::chrono::seconds(1);
    throw PostgresError(message, is_silent ? PostgresError::Cause::silent : PostgresError::Cause::lost);
  }
  PQsetNoticeProcessor(
      connection_.get(), [](void*, const char*) {}, nullptr);
  // The server must notice a machine that dies holding the lock, and must sync a commit before it answers. It ends a
  // wait for a lock before the deadline does, so that a busy database can be told from a silent one.
  try {
    run(fmt::format(
        "SET tcp_keepalives_idle = 5; SET tcp_keepalives_interval = 2; SET tcp_keepalives_count = 3;"
        "SET lock_timeout = '{}ms'; SET default_transaction_isolation = 'read committed';"
        "SELECT set_config('synchronous_commit', 'on', false) WHERE current_setting('synchronous_commit') = 'off'",
        std::min<std::int64_t>(address_.patience.count(), 60) * 250));
  } catch (...) {
    connection_.reset();
    throw;
  }
}

void PostgresConnection::afresh(const std::function<void()>& work) {
  if (connection_) {
    try {
      return work();
    } catch (const PostgresError& error) {
      if (error.cause() != PostgresError::Cause::lost) throw;
    }
  }
  connect();
  work();
}

PostgresRows PostgresConnection::run(const std::string& sql, std::optional<std::chrono::seconds> patience) {
  return receive(PQsendQuery(connection_.get(), sql.c_str()), patience.value_or(address_.patience));
}

PostgresRows PostgresConnection::run_binary(const std::string& sql, const std::vector<std::string_view>& parameters) {
  std::vector<const char*> values;
  std::vector<int> lengths;
  std::size_t bytes = 0;
  for (const std::string_view parameter : parameters) {
    values.push_back(parameter.data());
    lengths.push_back(static_cast<int>(parameter.size()));
    bytes += parameter.size();
  }
  const std::vector<int> binary(parameters.size(), 1);
  return receive(PQsendQueryParams(connection_.get(), sql.c_str(), static_cast<int>(values.size()), nullptr,
                                   values.data(), lengths.data(), binary.data(), 1),
                 address_.patience + std::chrono::seconds(bytes / kStoredBytesASecond));
}

void PostgresConnection::roll_back() noexcept {
  try {
    if (connection_ && PQtransactionStatus(connection_.get()) != PQTRANS_IDLE) run("ROLLBACK");
  } catch (const std::exception&) {
    connection_.reset();
  }
}

void PostgresConnection::await_notice(std::chrono::milliseconds most) {
  becomes_ready(PQsocket(connection_.get()), POLLIN, most);
  if (PQconsumeInput(connection_.get()) == 0) return connection_.reset();
  while (PGnotify* notice = PQnotifies(connection_.get())) PQfreemem(notice);
}

PostgresRows PostgresConnection::receive(int is_sent, std::chrono::seconds patience) {
  if (is_sent == 0) fail(nullptr);
  auto heard = std::chrono::steady_clock::now();
  const auto await = [&](short events) {
    // It reads after each pause too, as TLS may hold bytes that the socket no longer shows.
    if (becomes_ready(PQsocket(connection_.get()), events, kLongestPause)) heard = std::chrono::steady_clock::now();
    if (std::chrono::steady_clock::now() - heard > patience) give_up(patience);
    if (PQconsumeInput(connection_.get()) == 0) fail(nullptr);
  };
  // The server may have to be heard before it takes any more.
  for (int unsent = 0; (unsent = PQflush(connection_.get())) != 0;) {
    if (unsent < 0) fail(nullptr);
    await(POLLIN | POLLOUT);
  }
  PostgresRows rows;
  const auto is_sound = [&] {
    return PQresultStatus(rows.get()) == PGRES_COMMAND_OK || PQresultStatus(rows.get()) == PGRES_TUPLES_OK;
  };
  for (;;) {
    while (PQisBusy(connection_.get()) != 0) await(POLLIN);
    PostgresRows next(PQgetResult(connection_.get()));
    if (!next) break;
    if (!rows || is_sound()) rows = std::move(next);  // the first error says most
  }
  if (!is_sound()) fail(rows.get());
  return rows;
}

void PostgresConnection::give_up(std::chrono::seconds patience) {
  connection_.reset();
  throw PostgresError(fmt::format("can't use the book {}: the database has not answered for {} seconds", address_.name,
                                  patience.count()),
                      PostgresError::Cause::silent);
}

void PostgresConnection::fail(const PGresult* result) {
  const char* given = PQresultErrorField(result, PG_DIAG_MESSAGE_PRIMARY);
  const std::string message = complaint(given != nullptr ? given : PQerrorMessage(connection_.get()));
  const char* state = PQresultErrorField(result, PG_DIAG_SQLSTATE);
  const std::string_view code = state != nullptr ? state : "";
  const bool is_lost = result == nullptr || PQstatus(connection_.get()) != CONNECTION_OK;
  if (is_lost || PQtransactionStatus(connection_.get()) != PQTRANS_IDLE) connection_.reset();
  if (is_lost) throw PostgresError(message, PostgresError::Cause::lost);
  // Corrupt data, a corrupt index, and a missing table or column are faults of the book itself.
  if (code == "XX001" || code == "XX002" || code == "42P01" || code == "42703") throw StorageError(message);
  throw PostgresError(message, code == "55P03" ? PostgresError::Cause::locked : PostgresError::Cause::refused);
}

std::string PostgresConnection::complaint(const std::string& cause) const {
  return fmt::format("can't use the book {}: {}", address_.name, io::trimmed(cause.substr(0, cause.find('\n'))));
}

}  // namespace troth::book
