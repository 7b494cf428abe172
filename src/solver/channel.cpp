#include "solver/channel.hpp"

#include <poll.h>
#include <sys/socket.h>

#include <cerrno>

namespace troth::solver {
namespace {

/// How often a wait looks at its deadline.
constexpr int kPollMilliseconds = 5;

/// Calls `transfer` with how many bytes are done, until all are.
template <class Transfer>
bool transfer_all(pollfd socket, std::size_t size, const Deadline& deadline, const Transfer& transfer) {
  for (std::size_t done = 0; done < size;) {
    if (deadline.passed()) return false;
    const ssize_t moved = transfer(done);
    if (moved > 0) {
      done += moved;
    } else if (moved == 0 || (errno != EAGAIN && errno != EINTR)) {
      return false;
    } else {
      poll(&socket, 1, kPollMilliseconds);
    }
  }
  return true;
}

bool send_all(int socket, const void* data, std::size_t size, const Deadline& deadline) {
  return transfer_all({socket, POLLOUT, 0}, size, deadline, [&](std::size_t done) {
    return send(socket, static_cast<const char*>(data) + done, size - done, MSG_DONTWAIT | MSG_NOSIGNAL);
  });
}

bool receive_all(int socket, void* data, std::size_t size, const Deadline& deadline) {
  return transfer_all({socket, POLLIN, 0}, size, deadline, [&](std::size_t done) {
    return recv(socket, static_cast<char*>(data) + done, size - done, MSG_DONTWAIT);
  });
}

}  // namespace

bool send_message(int socket, const Message& message, const Deadline& deadline) {
  const std::size_t size = message.bytes.size();
  return send_all(socket, &size, sizeof size, deadline) && send_all(socket, message.bytes.data(), size, deadline);
}

std::optional<Message> receive_message(int socket, const Deadline& deadline) {
  std::size_t size = 0;
  if (!receive_all(socket, &size, sizeof size, deadline)) return {};
  Message message;
  message.bytes.resize(size);
  if (!receive_all(socket, message.bytes.data(), size, deadline)) return {};
  return message;
}

}  // namespace troth::solver
