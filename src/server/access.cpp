#include "server/access.hpp"

#include <arpa/inet.h>
#include <fmt/core.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <sstream>

#include "io/text/values.hpp"
#include "model/names.hpp"

namespace troth::server {
namespace {

constexpr std::size_t kShortestToken = 16;

Token token_of(Right right, std::string secret, Finding place) {
  const auto is_visible = [](char c) { return c > ' ' && c < 127; };
  if (secret.size() >= kShortestToken && std::all_of(secret.begin(), secret.end(), is_visible))
    return {right, std::move(secret)};
  place.message = fmt::format("a token needs at least {} ASCII characters, and no spaces", kShortestToken);
  place.mend = "Make one with: head -c 24 /dev/urandom | base64";
  throw InputError({place});
}

/// Takes as long wherever the two differ.
bool is_same_secret(std::string_view given, std::string_view secret) {
  std::size_t difference = given.size() ^ secret.size();
  for (std::size_t n = 0; n < given.size(); ++n) difference |= given[n] ^ secret[n % secret.size()];
  return difference == 0;
}

/// "[::1]:80" gives "::1".
std::string host_in(std::string_view authority) {
  return io::lowered(authority.starts_with('[') ? authority.substr(1, authority.find(']') - 1)
                                                : authority.substr(0, authority.find(':')));
}

bool is_address(const std::string& host) {
  in6_addr address{};
  return inet_pton(AF_INET, host.c_str(), &address) == 1 || inet_pton(AF_INET6, host.c_str(), &address) == 1;
}

}  // namespace

std::vector<Token> parse_tokens(std::string_view text, const std::string& file) {
  std::vector<Token> tokens;
  std::istringstream lines{std::string(text)};
  std::size_t row = 0;
  for (std::string line; std::getline(lines, line);) {
    ++row;
    std::string right;
    std::string secret;
    std::string rest;
    std::istringstream(line) >> right >> secret >> rest;
    if (right.empty() || right[0] == '#') continue;
    if ((right != "read" && right != "write") || (!rest.empty() && rest[0] != '#'))
      throw InputError({{true, file, row, "", "the line can't be read", "Write read TOKEN or write TOKEN."}});
    tokens.push_back(token_of(right == "read" ? Right::read : Right::write, secret, {.file = file, .row = row}));
  }
  if (tokens.empty())
    throw InputError({{.file = file, .message = "it holds no token", .mend = "Write read TOKEN or write TOKEN."}});
  return tokens;
}

std::vector<Token> tokens_from_environment() {
  std::vector<Token> tokens;
  for (const auto& [name, right] : {std::pair("TROTH_READ_TOKEN", Right::read), {"TROTH_WRITE_TOKEN", Right::write}}) {
    if (const char* secret = std::getenv(name)) tokens.push_back(token_of(right, secret, {.file = name}));
  }
  return tokens;
}

bool is_loopback(std::string_view host) {
  return host == "127.0.0.1" || host == "localhost" || host == "::1" ||
         (host.starts_with("127.") && is_address(std::string(host)));
}

AccessControl::AccessControl(const std::string& host, std::vector<std::string> names, std::vector<Token> tokens)
    : names_(std::move(names)), tokens_(std::move(tokens)), is_local_(is_loopback(host)) {
  if (!is_local_ && tokens_.empty()) {
    throw InputError(fmt::format("serving on {} needs bearer tokens, as it is not loopback", in_quotes(host)),
                     "Give --tokens FILE, or set TROTH_READ_TOKEN and TROTH_WRITE_TOKEN.");
  }
  for (std::string& name : names_) name = host_in(name);
  std::array<char, 256> own{};
  if (!is_local_) names_.push_back(io::lowered(host));
  if (!is_local_ && ::gethostname(own.data(), own.size() - 1) == 0) names_.push_back(io::lowered(own.data()));
}

/// A name that somebody else controls can be pointed at this server; a bare address can't.
bool AccessControl::is_own(std::string_view authority) const {
  const std::string host = host_in(authority);
  return is_loopback(host) || std::find(names_.begin(), names_.end(), host) != names_.end() ||
         (!is_local_ && is_address(host));
}

Right AccessControl::right_of(const Request& request) const {
  if (tokens_.empty()) return Right::write;
  const std::string_view given = request.header("authorization");
  if (io::lowered(given.substr(0, 7)) != "bearer ") return Right::none;
  Right right = Right::none;
  for (const Token& token : tokens_) {
    if (is_same_secret(io::trimmed(given.substr(7)), token.secret)) right = std::max(right, token.right);
  }
  return right;
}

void AccessControl::admit(const Request& request, Right needed) const {
  if (needed == Right::none) return;
  const std::string_view host = request.header("host");
  if ((needed == Right::write || tokens_.empty()) && !host.empty() && !is_own(host)) {
    throw HttpError(403, "this server is not known as " + in_quotes(host),
                    "If that is its name, start it with --allow-host.");
  }
  const std::string_view origin = request.header("origin");
  const std::string_view site = request.header("sec-fetch-site");
  const std::size_t scheme = origin.find("://");
  const bool is_same = scheme != std::string_view::npos && io::lowered(origin.substr(scheme + 3)) == io::lowered(host);
  if ((!origin.empty() && !is_same) || site == "cross-site" || site == "same-site")
    throw HttpError(403, "the request comes from a page of another origin", "Call the API from your own server.");
  const Right right = right_of(request);
  if (right == Right::none)
    throw HttpError(401, "the bearer token is missing or unknown", "Send the header Authorization: Bearer TOKEN.");
  if (right < needed) throw HttpError(403, "this token may only read", "Use a read-write token.");
}

}  // namespace troth::server
