// Stands between a book and a test's PostgreSQL on loopback, and cuts the connection at one statement that writes.
#pragma once

#include <atomic>
#include <string>
#include <thread>
#include <vector>

namespace troth::testing {

class LossyProxy {
 public:
  enum class Loses : std::uint8_t { request, reply };

  /// Statements that lock, write or commit count from 1. A lost reply is one that the server did send.
  LossyProxy(const std::string& address, int faulty_statement, Loses loses);
  LossyProxy(const LossyProxy&) = delete;
  LossyProxy& operator=(const LossyProxy&) = delete;
  ~LossyProxy();

  /// The same book, through the proxy.
  const std::string& address() const { return address_; }
  bool has_failed() const { return has_failed_; }
  bool has_failed_at_commit() const { return has_failed_at_commit_; }

 private:
  struct Link {
    int client;
    int server;
    bool loses_reply = false;
  };

  void run();
  void accept();
  /// Each returns whether the link goes on.
  bool pass_request(Link& link);
  static bool pass_reply(const Link& link);

  int statements_left_;
  Loses loses_;
  int server_port_ = 0;
  int listener_;
  std::string address_;
  std::vector<Link> links_;
  std::atomic<bool> has_failed_ = false;
  std::atomic<bool> has_failed_at_commit_ = false;
  std::thread thread_;
};

}  // namespace troth::testing
