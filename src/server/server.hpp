// The HTTP server. See docs/api.md and docs/production.md.
#pragma once

#include "server/service.hpp"

namespace troth::server {

class Server {
 public:
  /// Returns once it is serving; without a store, it waits to be given tables. Throws InputError where the host or port
  /// can't be used.
  Server(std::unique_ptr<book::Store> store, ServerOptions options);
  /// Takes no more requests, answers those that it has begun, and closes the book.
  ~Server();

  int port() const;

 private:
  class Listener;
  std::unique_ptr<Listener> listener_;
};

}  // namespace troth::server
