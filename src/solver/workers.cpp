#include "solver/workers.hpp"

#include <dlfcn.h>
#include <fcntl.h>
#include <link.h>
#include <pthread.h>
#include <sched.h>
#include <spawn.h>
#include <sys/auxv.h>
#include <sys/resource.h>
#include <sys/socket.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cerrno>
#include <csignal>
#include <list>
#include <mutex>
#include <string>
#include <system_error>

namespace troth::solver {
namespace {

/// Of each priority.
constexpr std::ptrdiff_t kMostIdleWorkers = 4;

/// The scheduling policy and the niceness. A worker inherits them, and can never be given a higher priority again.
using Priority = std::pair<int, int>;
Priority priority_of_this_thread() { return {sched_getscheduler(0), getpriority(PRIO_PROCESS, 0)}; }

const char* this_program() {
  constexpr const char* kLink = "/proc/self/exe";
  // NOLINTNEXTLINE(performance-no-int-to-ptr)
  return access(kLink, F_OK) == 0 ? kLink : reinterpret_cast<const char*>(getauxval(AT_EXECFN));
}

/// Where Troth is part of a plug-in, the program alone would not load it. Empty where it is part of the program.
std::string preload_setting() {
  Dl_info symbol;
  link_map* object = nullptr;
  const bool is_found = dladdr1(&kWorkerArgument, &symbol, reinterpret_cast<void**>(&object), RTLD_DL_LINKMAP) != 0;
  return is_found && object->l_name[0] != '\0' ? std::string("LD_PRELOAD=") + object->l_name : "";
}

/// The worker gets its socket and nothing else that is open here. Every signal is blocked: Ctrl-C is for this process,
/// which then ends it. Returns an error number.
int spawn_worker(pid_t& id, int socket) {
  posix_spawn_file_actions_t files;
  posix_spawn_file_actions_init(&files);
  posix_spawn_file_actions_adddup2(&files, socket, kWorkerSocket);
  posix_spawn_file_actions_addclosefrom_np(&files, kWorkerSocket + 1);
  for (int stream = 0; stream < kWorkerSocket; ++stream)
    posix_spawn_file_actions_addopen(&files, stream, "/dev/null", O_RDWR, 0);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  sigset_t all;
  sigfillset(&all);
  posix_spawnattr_setsigmask(&attributes, &all);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGMASK);

  std::string name = "troth-solver";
  std::string argument = kWorkerArgument;
  std::string preload = preload_setting();
  const std::array<char*, 3> arguments{name.data(), argument.data(), nullptr};
  std::vector<char*> environment;
  for (char** setting = environ; setting != nullptr && *setting != nullptr; ++setting) environment.push_back(*setting);
  if (!preload.empty()) environment.push_back(preload.data());
  environment.push_back(nullptr);
  const int error = posix_spawn(&id, this_program(), &files, &attributes, arguments.data(), environment.data());
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&files);
  return error;
}

class Worker {
 public:
  Worker() {
    constexpr const char* kCannotStart = "can't start the solver";
    std::array<int, 2> ends{};
    if (socketpair(AF_UNIX, SOCK_STREAM | SOCK_CLOEXEC, 0, ends.data()) != 0)
      throw std::system_error(errno, std::generic_category(), kCannotStart);
    const int error = spawn_worker(id_, ends[1]);
    close(ends[1]);
    socket_ = ends[0];
    if (error == 0) return;
    close(socket_);
    throw std::system_error(error, std::generic_category(), kCannotStart);
  }
  Worker(const Worker&) = delete;
  Worker& operator=(const Worker&) = delete;

  ~Worker() {
    close(socket_);
    if (has_ended()) return;
    kill(id_, SIGKILL);
    while (waitpid(id_, nullptr, 0) < 0 && errno == EINTR) {
    }
  }

  /// Also where it is not this process's child: the program has waited for it, or has forked. Its id may then be
  /// another's, and must not be signalled.
  bool has_ended() {
    has_ended_ = has_ended_ || waitpid(id_, nullptr, WNOHANG) != 0;
    return has_ended_;
  }

  WorkerEnd ask(const Message& request, const Listener& listen, const Deadline& deadline) {
    if (send_message(socket_, request, deadline)) {
      while (std::optional<Message> reply = receive_message(socket_, deadline)) {
        if (reply->bytes.empty()) return WorkerEnd::finished;
        listen(std::move(*reply));
      }
    }
    return deadline.passed() ? WorkerEnd::stopped : WorkerEnd::crashed;
  }

  const Priority priority = priority_of_this_thread();

 private:
  pid_t id_ = 0;
  int socket_ = 0;
  bool has_ended_ = false;
};

/// Workers move between lists, so that none is started or waited for under the lock.
using Workers = std::list<Worker>;

class IdleWorkers {
 public:
  /// Never destroyed, as a thread may still be solving while the program exits.
  static IdleWorkers& all() {
    static IdleWorkers& idle = *new IdleWorkers;
    return idle;
  }

  /// One of the calling thread's priority, or none.
  Workers take() {
    const Priority wanted = priority_of_this_thread();
    Workers taken;
    const std::lock_guard lock(mutex_);
    workers_.remove_if([](Worker& worker) { return worker.has_ended(); });
    const auto found = std::ranges::find(workers_, wanted, &Worker::priority);
    if (found != workers_.end()) taken.splice(taken.end(), workers_, found);
    return taken;
  }

  Workers take_all() {
    const std::lock_guard lock(mutex_);
    return std::move(workers_);
  }

  /// Leaves the worker with the caller where there are enough.
  void keep(Workers& one) {
    const std::lock_guard lock(mutex_);
    if (std::ranges::count(workers_, one.front().priority, &Worker::priority) < kMostIdleWorkers)
      workers_.splice(workers_.begin(), one);
  }

 private:
  IdleWorkers() {
    // A program that forks must not leave its child with the lock held.
    const auto unlock = [] { all().mutex_.unlock(); };
    pthread_atfork([] { all().mutex_.lock(); }, unlock, unlock);
    std::atexit(end_idle_workers);
  }

  std::mutex mutex_;
  Workers workers_;
};

}  // namespace

WorkerEnd ask_worker(const Message& request, const Listener& listen, const Deadline& deadline) {
  if (deadline.passed()) return WorkerEnd::stopped;
  bool has_replied = false;
  const Listener noting = [&](Message reply) {
    has_replied = true;
    listen(std::move(reply));
  };
  Workers one = IdleWorkers::all().take();
  WorkerEnd end = one.empty() ? WorkerEnd::crashed : one.front().ask(request, noting, deadline);
  // An idle worker may have ended just as it was taken.
  if (end == WorkerEnd::crashed && !has_replied) {
    one.clear();
    end = one.emplace_back().ask(request, listen, deadline);
  }
  if (end == WorkerEnd::finished) IdleWorkers::all().keep(one);
  return end;
}

void end_idle_workers() { IdleWorkers::all().take_all(); }

}  // namespace troth::solver
