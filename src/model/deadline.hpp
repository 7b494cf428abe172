// When a long piece of work must end.
#pragma once

#include <algorithm>
#include <chrono>
#include <functional>
#include <limits>

namespace troth {

inline constexpr double kInfinity = std::numeric_limits<double>::infinity();

class Deadline {
 public:
  /// Never passes.
  Deadline() = default;
  /// Passes after `seconds`, or once `stop` says so. `stop` is asked often, so it must be cheap.
  explicit Deadline(double seconds, std::function<bool()> stop = {})
      : end_(clock() + seconds), stop_(std::move(stop)) {}

  double seconds_left() const { return end_ - clock(); }
  bool passed() const { return seconds_left() <= 0 || (stop_ && stop_()); }
  /// The same, but no more than `seconds` from now.
  Deadline within(double seconds) const { return Deadline(std::min(seconds, seconds_left()), stop_); }

 private:
  static double clock() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
  }

  double end_ = kInfinity;
  std::function<bool()> stop_;
};

}  // namespace troth
