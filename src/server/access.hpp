// Who may ask what: bearer tokens, and the Host and Origin that a browser would send.
#pragma once

#include "server/http.hpp"

namespace troth::server {

enum class Right : std::uint8_t { none, read, write };

struct Token {
  Right right = Right::read;
  std::string secret;
};

/// Lines of `read TOKEN` or `write TOKEN`; # starts a comment. Throws InputError, which never shows a token.
std::vector<Token> parse_tokens(std::string_view text, const std::string& file);
/// From TROTH_READ_TOKEN and TROTH_WRITE_TOKEN.
std::vector<Token> tokens_from_environment();
bool is_loopback(std::string_view host);

class AccessControl {
 public:
  /// `host` is what the server listens on; `names` are other hosts by which it may be asked for.
  /// Throws InputError for any host but loopback, without tokens.
  AccessControl(const std::string& host, std::vector<std::string> names, std::vector<Token> tokens);

  bool has_tokens() const { return !tokens_.empty(); }
  /// What the request's token allows.
  Right right_of(const Request& request) const;
  /// Throws HttpError.
  void admit(const Request& request, Right needed) const;

 private:
  bool is_own(std::string_view authority) const;

  std::vector<std::string> names_;
  std::vector<Token> tokens_;
  bool is_local_;
};

}  // namespace troth::server
