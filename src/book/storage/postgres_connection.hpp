// One connection to PostgreSQL, on which no call waits without a deadline.
//
// TCP's own timeouts notice a machine that has gone, but not a server that is frozen: its kernel still answers. So
// statements are sent without blocking, and a connection that stays silent for too long is closed.
#pragma once

#include <libpq-fe.h>

#include "book/storage/store.hpp"

namespace troth::book {

struct PostgresFree {
  void operator()(PGconn* connection) const { PQfinish(connection); }
  void operator()(PGresult* result) const { PQclear(result); }
  void operator()(PQconninfoOption* options) const { PQconninfoFree(options); }
};
using PostgresRows = std::unique_ptr<PGresult, PostgresFree>;

class PostgresError : public UnavailableError {
 public:
  enum class Cause : std::uint8_t {
    refused,  // the statement failed
    locked,   // it waited too long for a lock
    lost,     // the connection ended, or could not be made
    silent,   // the deadline passed
  };
  PostgresError(const std::string& message, Cause cause) : UnavailableError(message), cause_(cause) {}
  Cause cause() const { return cause_; }

 private:
  Cause cause_;
};

/// A libpq address, and what Troth makes of it.
struct PostgresAddress {
  /// Throws InputError where it can't be read.
  PostgresAddress(std::string given, Book::Access access);

  std::string text;
  std::string name;               // without the user, password and options
  std::chrono::seconds patience;  // for connecting, and for silence after a statement: its connect_timeout
  bool seeks_primary;             // among several hosts, for a writer
};

/// For one thread at a time. Any failure inside a transaction closes it, which rolls that back.
class PostgresConnection {
 public:
  /// Connects when first used, and again after the server has gone away.
  explicit PostgresConnection(PostgresAddress address) : address_(std::move(address)) {}

  bool is_open() const { return connection_ != nullptr; }

  /// For work that is safe to do twice: a connection that has died while idle gets a second chance.
  void afresh(const std::function<void()>& work);
  /// Gives the rows of the last statement, as text. `patience` takes the place of the address's.
  PostgresRows run(const std::string& sql, std::optional<std::chrono::seconds> patience = {});
  /// One statement, whose parameters and rows are binary. Large parameters get more time.
  PostgresRows run_binary(const std::string& sql, const std::vector<std::string_view>& parameters = {});
  void roll_back() noexcept;
  /// Returns at the next notice after a LISTEN, or when the time is up.
  void await_notice(std::chrono::milliseconds most);

 private:
  void connect();
  PostgresRows receive(int is_sent, std::chrono::seconds patience);
  [[noreturn]] void give_up(std::chrono::seconds patience);
  [[noreturn]] void fail(const PGresult* result);
  std::string complaint(const std::string& cause) const;

  PostgresAddress address_;
  std::unique_ptr<PGconn, PostgresFree> connection_;
};

}  // namespace troth::book
