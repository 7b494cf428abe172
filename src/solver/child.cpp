#include "solver/child.hpp"

#include <fcntl.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <fstream>
#include <optional>
#include <system_error>
#include <vector>

namespace troth::solver {
namespace {

constexpr int kChannel = 3;    // the child's end of the pipe
constexpr int kFinished = -1;  // the last message; the pipe's closing says nothing, as another fork may hold it too
constexpr int kPollMilliseconds = 5;
constexpr int kPollsBetweenLooks = 20;
constexpr int kMostTries = 5;

struct Header {
  std::int64_t kind = 0;
  std::size_t count = 0;
};

void write_all(const void* data, std::size_t size) {
  for (const char* at = static_cast<const char*>(data); size > 0;) {
    const ssize_t written = write(kChannel, at, size);
    if (written < 0 && errno == EINTR) continue;
    if (written <= 0) _exit(1);
    at += written;
    size -= written;
  }
}

void send(int kind, std::span<const double> numbers) {
  const Header header{kind, numbers.size()};
  write_all(&header, sizeof header);
  write_all(numbers.data(), numbers.size_bytes());
}

/// Lets go of all that the parent holds: its sockets and file locks, its terminal, its signal handlers.
void cut_loose(pid_t parent, int channel) {
  prctl(PR_SET_PDEATHSIG, SIGKILL);
  if (getppid() != parent) _exit(1);
  for (const int fault : {SIGSEGV, SIGABRT, SIGBUS, SIGFPE, SIGILL}) std::signal(fault, SIG_DFL);
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  if (dup2(channel, kChannel) < 0) _exit(1);
  closefrom(kChannel + 1);
  const int nowhere = open("/dev/null", O_RDWR);
  for (int stream = 0; stream < kChannel; ++stream) {
    if (dup2(nowhere, stream) < 0) close(stream);
  }
}

class Child {
 public:
  Child(const std::function<void(const Message&)>& work, const Deadline& deadline) : deadline_(deadline) {
    std::array<int, 2> ends{};
    if (pipe2(ends.data(), O_CLOEXEC) != 0) throw std::system_error(errno, std::generic_category(), kCannotStart);
    // The child keeps every signal blocked: Ctrl-C is for the parent, which then ends it.
    sigset_t all;
    sigset_t before;
    sigfillset(&all);
    pthread_sigmask(SIG_SETMASK, &all, &before);
    const pid_t parent = getpid();
    id_ = fork();
    if (id_ == 0) run(work, parent, ends[1]);
    const int error = errno;
    pthread_sigmask(SIG_SETMASK, &before, nullptr);
    close(ends[1]);
    channel_ = ends[0];
    if (id_ > 0) return;
    close(channel_);
    throw std::system_error(error, std::generic_category(), kCannotStart);
  }
  Child(const Child&) = delete;
  Child& operator=(const Child&) = delete;

  ~Child() {
    kill(id_, SIGKILL);
    while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
    }
    close(channel_);
  }

  /// Empty once all of it is read; else why it never will be.
  std::optional<ChildEnd> read_all(void* data, std::size_t size) {
    int silent_polls = 0;
    for (char* at = static_cast<char*>(data); size > 0;) {
      if (deadline_.passed()) return ChildEnd::stopped;
      pollfd waiting{channel_, POLLIN, 0};
      if (poll(&waiting, 1, kPollMilliseconds) <= 0) {
        is_stuck_ = ++silent_polls % kPollsBetweenLooks == 0 && waits_for_a_lock() && poll(&waiting, 1, 0) == 0;
        if (is_stuck_) return ChildEnd::crashed;
        continue;
      }
      const ssize_t got = read(channel_, at, size);
      if (got < 0 && errno == EINTR) continue;
      if (got <= 0) return ChildEnd::crashed;
      at += got;
      size -= got;
    }
    return std::nullopt;
  }

  /// Another thread held a lock at the fork, and in the child nobody will let go of it. A new child may do better.
  bool is_stuck() const { return is_stuck_; }

 private:
  /// The child has one thread, so any such wait is for ever.
  bool waits_for_a_lock() const {
    std::string waiting_in;
    std::ifstream("/proc/" + std::to_string(id_) + "/wchan") >> waiting_in;
    return waiting_in.find("futex") != std::string::npos;
  }

  static constexpr const char* kCannotStart = "can't start the solver";

  [[noreturn]] static void run(const std::function<void(const Message&)>& work, pid_t parent, int channel) {
    cut_loose(parent, channel);
    try {
      work(send);
    } catch (...) {
      _exit(1);
    }
    send(kFinished, {});
    _exit(0);
  }

  const Deadline& deadline_;
  pid_t id_ = 0;
  int channel_ = 0;
  bool is_stuck_ = false;
};

ChildEnd listen(Child& child, const Message& receive) {
  std::vector<double> numbers;
  for (Header header;;) {
    if (const auto end = child.read_all(&header, sizeof header)) return *end;
    if (header.kind == kFinished) return ChildEnd::finished;
    numbers.resize(header.count);
    if (const auto end = child.read_all(numbers.data(), numbers.size() * sizeof(double))) return *end;
    receive(static_cast<int>(header.kind), numbers);
  }
}

}  // namespace

ChildEnd run_in_child(const std::function<void(const Message& send)>& work, const Message& receive,
                      const Deadline& deadline) {
  if (deadline.passed()) return ChildEnd::stopped;
  for (int tries = 1;; ++tries) {
    Child child(work, deadline);
    const ChildEnd end = listen(child, receive);
    if (!child.is_stuck() || tries == kMostTries) return end;
  }
}

}  // namespace troth::solver
