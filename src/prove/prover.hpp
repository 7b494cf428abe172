// Proves that a quick answer is the best by date, or finds the one that is.
#pragma once

#include <memory>

#include "prove/answer.hpp"

namespace troth::prove {

/// Stays warm from one order to the next. Make a new one after anything but a new promise: a cancellation, a move of
/// the clock, a change of supply.
class Prover {
 public:
  /// How its questions were settled.
  struct Counts {
    std::size_t by_kept_cut = 0;  // bounds that prices from an earlier order gave
    std::size_t by_lp = 0;        // bounds that took a solve
    std::size_t replanned = 0;    // better answers from the LP over routes
    std::size_t in_full = 0;      // orders that went to the whole model
  };

  explicit Prover(Problem promised);
  ~Prover();

  void add(const Promise& promise);
  /// No plan gives the order more than this by the period, or, with `partial = no`, in it. `known` can be had. Where
  /// time runs out it is the whole order.
  Quantity ceiling(const Order& order, Period period, Quantity known, const Deadline& deadline = {});
  /// Empty where no plan gives a better answer than `quick`. Else the better one, or `unknown`.
  std::optional<Solved> improve(std::span<const Order> orders, const Lines& quick, const Budget& budget = {});
  const Counts& counts() const;

 private:
  class State;
  std::unique_ptr<State> state_;
};

}  // namespace troth::prove
