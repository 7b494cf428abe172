// When a long piece of work must end: by the clock, on request, or after a counted amount of work.
#pragma once

#include <algorithm>
#include <chrono>
#include <cstdint>
#include <functional>
#include <limits>
#include <memory>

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
  bool passed() const { return work_left() < 0 || seconds_left() <= 0 || (stop_ && stop_()); }

  /// The same, but no more than `seconds` from now.
  Deadline within(double seconds) const {
    Deadline sooner = *this;
    sooner.end_ = std::min(end_, clock() + seconds);
    return sooner;
  }

  /// The same, but it also passes once this much work has been spent, which unlike the clock repeats from run to run.
  /// A unit is meant to take about a nanosecond. Copies share the allowance, so keep them to one thread.
  Deadline within_work(std::int64_t work) const {
    Deadline counted = *this;
    counted.work_left_ = std::make_shared<std::int64_t>(work);
    return counted;
  }
  void spend(std::size_t work) const {
    if (work_left_) *work_left_ -= static_cast<std::int64_t>(work);
  }
  bool counts_work() const { return work_left_ != nullptr; }
  std::int64_t work_left() const { return work_left_ ? *work_left_ : std::numeric_limits<std::int64_t>::max(); }

 private:
  static double clock() {
    return std::chrono::duration<double>(std::chrono::steady_clock::now().time_since_epoch()).count();
  }

  double end_ = kInfinity;
  std::function<bool()> stop_;
  std::shared_ptr<std::int64_t> work_left_;
};

}  // namespace troth
