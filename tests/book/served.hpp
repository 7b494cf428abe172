// The real `troth serve`, and a plain HTTP client for it.
#pragma once

#include <sys/types.h>

#include <string>
#include <vector>

#include "book/views/json_value.hpp"
#include "support/program.hpp"

namespace troth::testing {

/// Runs on a free port of loopback. TROTH_TEST_SERVER names another build of the program, such as a sanitized one.
class Served {
 public:
  /// Returns once it is serving.
  explicit Served(const std::string& book, const std::vector<std::string>& flags = {}, const std::string& program = "");
  Served(const Served&) = delete;
  Served& operator=(const Served&) = delete;
  ~Served() { stop(); }

  int port() const { return port_; }
  pid_t id() const { return id_; }
  /// Sends SIGTERM, and fails the test unless the server then ends cleanly.
  void stop();
  void kill();
  std::string log() const;

 private:
  Scratch scratch_;
  pid_t id_ = 0;
  int port_ = 0;
};

struct Reply {
  int status = 0;  // 0 where the connection closed instead
  std::string head;
  std::string body;

  book::JsonValue json() const { return book::parse_json(body); }
  /// A member's text.
  std::string operator[](std::string_view name) const { return json()[name].text; }
};

/// One connection, kept alive. Where TROTH_TEST_REPLIES names a folder, each reply is recorded there, for
/// web/test/check_replies.js to hold it to the OpenAPI document.
class Client {
 public:
  explicit Client(int port);
  Client(const Client&) = delete;
  Client& operator=(const Client&) = delete;
  ~Client();

  /// `line` is like "GET /healthz"; each header ends in \r\n, and one of them may be Host.
  Reply ask(const std::string& line, const std::string& body = "", const std::string& headers = "");
  static std::string request(const std::string& line, const std::string& body = "", const std::string& headers = "");
  void send(std::string_view bytes);
  void stop_sending() const;
  Reply receive();

 private:
  std::string take_request();

  int socket_;
  std::string unanswered_;  // what has been sent
  std::string input_;
};

/// A multipart body, to send with kFormHeader. Each file's name ends in .csv.
std::string form_of(const CsvTables& files, const std::map<std::string, std::string>& settings = {});
inline constexpr const char* kFormHeader = "Content-Type: multipart/form-data; boundary=\"a b\"\r\n";

/// For A at Shop, due on day 3. `more` is like `, "priority": 1`.
std::string order_json(const std::string& id, int quantity, const std::string& more = "");

}  // namespace troth::testing
