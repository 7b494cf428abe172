// Requests and responses, free of the library that carries them.
#pragma once

#include <chrono>
#include <map>
#include <stdexcept>
#include <string>
#include <vector>

#include "troth/model.hpp"

namespace troth::server {

/// docs/api.md states them.
struct Limits {
  std::size_t header_bytes = 16 << 10;
  std::size_t body_bytes = 1 << 20;
  std::size_t upload_bytes = 100 << 20;  // for new tables
  std::size_t batch = 1'000;
  std::size_t page = 1'000;
  std::size_t connections = 1'024;
  std::chrono::milliseconds idle{30'000};  // between requests, and for one request to arrive or one response to leave
};

using Headers = std::vector<std::pair<std::string, std::string>>;

struct Request {
  std::string method;
  std::string target;
  Headers headers;  // names in lower case
  std::string body;

  /// Blank where it is absent.
  std::string_view header(std::string_view name) const;
};

struct Response {
  int status = 200;
  std::string body;
  std::string_view type = "application/json";  // a literal
  Headers headers;                             // never a user's text
};

/// A refusal that has a status of its own.
class HttpError : public InputError {
 public:
  HttpError(int status, std::string message, std::string mend)
      : InputError(std::move(message), std::move(mend)), status_(status) {}
  int status() const { return status_; }

 private:
  int status_;
};

std::string_view reason_of(int status);
/// Now, for the header Date: "Mon, 01 Mar 2027 14:30:00 GMT". It is valid until the thread's next call.
std::string_view date_header();
/// An RFC 9457 problem document.
Response problem(int status, std::string_view detail, const std::vector<Finding>& findings = {});
Response problem_of(const std::exception_ptr& error);

/// Undoes percent-encoding; in a query, a plus is a space. Throws InputError.
std::string url_decoded(std::string_view text, bool is_query);
std::string url_encoded(std::string_view text);

}  // namespace troth::server
