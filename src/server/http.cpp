#include "server/http.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cctype>
#include <charconv>
#include <ctime>
#include <utility>

#include "io/output/finding_json.hpp"
#include "model/task.hpp"
#include "troth/book.hpp"

namespace troth::server {
namespace {

Response refusal(int status, const InputError& error) {
  const std::size_t more = error.findings().size() - 1;
  const auto first = std::find_if(error.findings().begin(), error.findings().end() - 1,
                                  [](const Finding& finding) { return finding.is_error; });
  return problem(status, first->text() + (more > 0 ? fmt::format(" ({} more in problems)", more) : ""),
                 error.findings());
}

}  // namespace

std::string_view Request::header(std::string_view name) const {
  for (const auto& [own, value] : headers) {
    if (own == name) return value;
  }
  return {};
}

std::string_view reason_of(int status) {
  static const std::map<int, std::string_view> reasons{{200, "OK"},
                                                       {201, "Created"},
                                                       {202, "Accepted"},
                                                       {304, "Not Modified"},
                                                       {400, "Bad Request"},
                                                       {401, "Unauthorized"},
                                                       {403, "Forbidden"},
                                                       {404, "Not Found"},
                                                       {405, "Method Not Allowed"},
                                                       {408, "Request Timeout"},
                                                       {409, "Conflict"},
                                                       {413, "Content Too Large"},
                                                       {422, "Unprocessable Content"},
                                                       {429, "Too Many Requests"},
                                                       {431, "Request Header Fields Too Large"},
                                                       {500, "Internal Server Error"},
                                                       {503, "Service Unavailable"}};
  const auto found = reasons.find(status);
  return found == reasons.end() ? "Status" : found->second;
}

std::string_view date_header() {
  thread_local std::time_t second = -1;
  thread_local std::string text;
  if (const std::time_t now = std::time(nullptr); std::exchange(second, now) != now) {
    // Not by strftime, whose names follow the locale.
    constexpr std::string_view kDays = "SunMonTueWedThuFriSat";
    constexpr std::string_view kMonths = "JanFebMarAprMayJunJulAugSepOctNovDec";
    std::tm parts{};
    ::gmtime_r(&now, &parts);
    text = fmt::format("{}, {:02} {} {} {:02}:{:02}:{:02} GMT", kDays.substr(3L * parts.tm_wday, 3), parts.tm_mday,
                       kMonths.substr(3L * parts.tm_mon, 3), 1900 + parts.tm_year, parts.tm_hour, parts.tm_min,
                       parts.tm_sec);
  }
  return text;
}

Response problem(int status, std::string_view detail, const std::vector<Finding>& findings) {
  io::JsonWriter json;
  json.begin_object().key("type").text("about:blank").key("title").text(reason_of(status));
  io::write_findings(json.key("status").integer(status).key("detail").text(detail).key("problems"), findings);
  Response response{status, json.end_object().str(), "application/problem+json"};
  if (status == 401) response.headers.emplace_back("WWW-Authenticate", "Bearer");
  if (status == 429 || status == 503) response.headers.emplace_back("Retry-After", "1");
  return response;
}

Response problem_of(const std::exception_ptr& error) {
  try {
    std::rethrow_exception(error);
  } catch (const HttpError& own) {
    return refusal(own.status(), own);
  } catch (const UnknownOrderError& unknown) {
    return refusal(404, unknown);
  } catch (const ConflictError& conflict) {
    return refusal(409, conflict);
  } catch (const NoPlanError& no_plan) {
    return refusal(422, no_plan);
  } catch (const InputError& bad) {
    return refusal(400, bad);
  } catch (const CancelledError& cancelled) {
    return problem(409, cancelled.what());
  } catch (const StorageError& storage) {
    return problem(503, storage.what());
  } catch (const std::exception& other) {
    return problem(500, other.what());
  }
}

std::string url_decoded(std::string_view text, bool is_query) {
  std::string plain;
  for (std::size_t n = 0; n < text.size(); ++n) {
    if (text[n] != '%') {
      plain += is_query && text[n] == '+' ? ' ' : text[n];
      continue;
    }
    const std::string_view digits = text.substr(n + 1, 2);
    unsigned char byte = 0;
    if (std::from_chars(digits.begin(), digits.end(), byte, 16).ptr != digits.end() || digits.size() != 2)
      throw InputError("the address has a % without two hexadecimal digits", "Write a percent sign as %25.");
    plain += static_cast<char>(byte);
    n += 2;
  }
  return plain;
}

std::string url_encoded(std::string_view text) {
  std::string encoded;
  for (const unsigned char c : text) {
    const bool is_plain = (c < 128 && std::isalnum(c) != 0) || c == '-' || c == '_' || c == '.' || c == '~';
    is_plain ? encoded += static_cast<char>(c) : encoded += fmt::format("%{:02X}", c);
  }
  return encoded;
}

}  // namespace troth::server
