// A worker's life. It begins before `main`, in whatever program links the library, and never returns to it.
#include <malloc.h>
#include <poll.h>
#include <sys/prctl.h>
#include <sys/resource.h>
#include <unistd.h>

#include <csignal>
#include <string_view>
#include <thread>

#include "solver/mip_job.hpp"
#include "solver/workers.hpp"

namespace troth::solver {

// Defined here so that a program that starts workers also links what diverts them.
const char* const kWorkerArgument = "--troth-solver-worker";

namespace {

constexpr int kMostIdleMilliseconds = 10'000;
/// A worker that has ever needed more ends after its request, and so gives back its memory, with what Cbc has leaked.
constexpr std::size_t kMostKeptBytes = std::size_t{256} << 20U;

/// PR_SET_PDEATHSIG would fire when the *thread* that spawned the worker ends. The socket closes with the process,
/// unless that has forked, which is why the parent's id is watched too.
void end_with_parent() {
  const pid_t parent = getppid();
  pollfd socket{kWorkerSocket, POLLRDHUP, 0};
  while (poll(&socket, 1, 1000) <= 0 && getppid() == parent) {
  }
  _exit(0);
}

void serve_requests() {
  prctl(PR_SET_NAME, "troth-solver");
  const rlimit no_core{0, 0};
  setrlimit(RLIMIT_CORE, &no_core);
  for (const int fault : {SIGSEGV, SIGABRT, SIGBUS, SIGFPE, SIGILL}) std::signal(fault, SIG_DFL);
  // Cbc frees and takes the same large blocks over and over, which is slow where each goes back to the system.
  mallopt(M_MMAP_THRESHOLD, 32 << 20);
  mallopt(M_TRIM_THRESHOLD, kMostKeptBytes);
  std::thread(end_with_parent).detach();
  const Listener reply = [](const Message& message) {
    if (!send_message(kWorkerSocket, message)) _exit(0);
  };
  pollfd socket{kWorkerSocket, POLLIN, 0};
  while (mallinfo2().arena < kMostKeptBytes && poll(&socket, 1, kMostIdleMilliseconds) > 0) {
    std::optional<Message> request = receive_message(kWorkerSocket);
    if (!request) return;
    answer_mip_request(std::move(*request), reply);
    reply({});
  }
}

/// The priority puts it after the shared libraries' initialisers and before the program's, which a worker must not run.
/// So nothing that a worker uses may be a global with a constructor.
[[gnu::constructor(101)]] void divert_worker(int count, char** arguments) {
  if (count != 2 || std::string_view(arguments[1]) != kWorkerArgument) return;
  try {
    serve_requests();
  } catch (...) {
    _exit(1);
  }
  _exit(0);
}

}  // namespace
}  // namespace troth::solver
