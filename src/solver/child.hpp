// Runs work in a child process, so that it can be ended at any moment, and can neither crash nor print into ours.
#pragma once

#include <cstdint>
#include <span>

#include "model/deadline.hpp"

namespace troth::solver {

/// One message from the child: a kind, which is the caller's to choose, and some numbers.
using Message = std::function<void(int kind, std::span<const double> numbers)>;

enum class ChildEnd : std::uint8_t { finished, stopped, crashed };

/// Runs `work` on a copy of this process's memory, and `receive` here for each message that it sends. The child is gone
/// when this returns or throws, and dies with this process. `work` must take no lock that another thread might hold.
ChildEnd run_in_child(const std::function<void(const Message& send)>& work, const Message& receive,
                      const Deadline& deadline);

}  // namespace troth::solver
