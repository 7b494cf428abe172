#include "faults/lossy_proxy.hpp"

#include <arpa/inet.h>
#include <fmt/core.h>
#include <netinet/tcp.h>
#include <poll.h>
#include <unistd.h>

#include <algorithm>
#include <array>
#include <stdexcept>

namespace troth::testing {
namespace {

sockaddr_in on_loopback(int port) { return {AF_INET, htons(port), {htonl(INADDR_LOOPBACK)}}; }

/// Blank once the other end has closed.
std::string bytes_from(int socket) {
  std::array<char, 1 << 16> space;
  return {space.data(), static_cast<std::size_t>(std::max<ssize_t>(0, ::recv(socket, space.data(), space.size(), 0)))};
}

bool send_all(int socket, const std::string& bytes) {
  return ::send(socket, bytes.data(), bytes.size(), MSG_NOSIGNAL) == static_cast<ssize_t>(bytes.size());
}

}  // namespace

LossyProxy::LossyProxy(const std::string& address, int faulty_statement, Loses loses)
    : statements_left_(faulty_statement), loses_(loses), listener_(::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)) {
  constexpr std::string_view kHost = "@127.0.0.1:";
  const std::size_t host = address.find(kHost);
  sockaddr_in own = on_loopback(0);
  socklen_t size = sizeof own;
  if (host == std::string::npos || ::bind(listener_, reinterpret_cast<sockaddr*>(&own), size) != 0 ||
      ::listen(listener_, 16) != 0 || ::getsockname(listener_, reinterpret_cast<sockaddr*>(&own), &size) != 0)
    throw std::runtime_error("can't put a proxy before this PostgreSQL; it must be on 127.0.0.1");
  const std::size_t port = host + kHost.size();
  server_port_ = std::stoi(address.substr(port));
  address_ = fmt::format("{}{}{}{}sslmode=disable&gssencmode=disable", address.substr(0, port), ntohs(own.sin_port),
                         address.substr(address.find('/', port)), address.find('?') == std::string::npos ? '?' : '&');
  thread_ = std::thread([this] { run(); });
}

LossyProxy::~LossyProxy() {
  ::shutdown(listener_, SHUT_RDWR);
  thread_.join();
  ::close(listener_);
}

void LossyProxy::run() {
  for (bool is_ending = false; !is_ending;) {
    std::vector<pollfd> watched{{listener_, POLLIN, 0}};
    for (const Link& link : links_) watched.insert(watched.end(), {{link.client, POLLIN, 0}, {link.server, POLLIN, 0}});
    ::poll(watched.data(), watched.size(), -1);
    is_ending = (watched[0].revents & POLLHUP) != 0;
    std::vector<Link> left;
    for (std::size_t n = 0; n < links_.size(); ++n) {
      Link& link = links_[n];
      if (!is_ending && (watched[2 * n + 1].revents == 0 || pass_request(link)) &&
          (watched[2 * n + 2].revents == 0 || pass_reply(link))) {
        left.push_back(link);
      } else {
        ::close(link.client);
        ::close(link.server);
      }
    }
    links_ = std::move(left);
    if (!is_ending && watched[0].revents != 0) accept();
  }
}

void LossyProxy::accept() {
  const Link link{::accept4(listener_, nullptr, nullptr, SOCK_CLOEXEC),
                  ::socket(AF_INET, SOCK_STREAM | SOCK_CLOEXEC, 0)};
  const int on = 1;
  for (const int socket : {link.client, link.server}) ::setsockopt(socket, IPPROTO_TCP, TCP_NODELAY, &on, sizeof on);
  const sockaddr_in server = on_loopback(server_port_);
  if (::connect(link.server, reinterpret_cast<const sockaddr*>(&server), sizeof server) != 0)
    ::shutdown(link.client, SHUT_RDWR);
  links_.push_back(link);
}

bool LossyProxy::pass_request(Link& link) {
  const std::string bytes = bytes_from(link.client);
  const auto has = [&](std::string_view word) { return bytes.find(word) != std::string::npos; };
  if ((has("FOR UPDATE") || has("INSERT INTO") || has("DELETE FROM") || has("COMMIT")) && --statements_left_ == 0) {
    has_failed_at_commit_ = has("COMMIT");
    has_failed_ = true;
    if (loses_ == Loses::request) return false;
    link.loses_reply = true;
  }
  return !bytes.empty() && send_all(link.server, bytes);
}

bool LossyProxy::pass_reply(const Link& link) {
  const std::string bytes = bytes_from(link.server);
  return !bytes.empty() && !link.loses_reply && send_all(link.client, bytes);
}

}  // namespace troth::testing
