// Processes that solve for this one, so that a solve can be ended at any moment, and can neither crash nor print here.
//
// A worker is this very program, spawned again from /proc/self/exe and diverted before `main` (see worker_main.cpp). So
// there is no second file to install or find, and a program that is replaced on disk still gets workers of its own
// kind.
#pragma once

#include "solver/channel.hpp"

namespace troth::solver {

using Listener = std::function<void(Message)>;

enum class WorkerEnd : std::uint8_t { finished, stopped, crashed };

/// Hands the request to a worker that runs at the calling thread's priority, and each reply to `listen`. A worker that
/// finishes is kept for the next request; any other is killed. Throws std::system_error where none can be started.
WorkerEnd ask_worker(const Message& request, const Listener& listen, const Deadline& deadline);

/// Ends the workers that wait for a request. Left alone, they end after some seconds, or with this process.
void end_idle_workers();

/// A worker has this as its one argument, and this socket. An empty message ends its replies to a request.
extern const char* const kWorkerArgument;
inline constexpr int kWorkerSocket = 3;

}  // namespace troth::solver
