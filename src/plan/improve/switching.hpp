// Draws a small change to a solution's switches, of the kinds that a planner would try: run a lot, drop one, move one,
// merge two or split one; alone, or with the lots that feed it or that it feeds.
#pragma once

#include "plan/improve/choices.hpp"

namespace troth::plan {

class Switching {
 public:
  enum class Kind : std::uint8_t { add, drop, shift, exchange, merge, split };
  static constexpr int kKinds = 6;

  /// `values` are by column, and may change between calls.
  Switching(const Choices& choices, const solver::LinearModel& model, std::span<const double> values, Random& random)
      : choices_(choices), model_(model), values_(values), random_(random) {}

  /// Choices with their new values, this one first; none where the kind does not suit it.
  std::span<const solver::Term> draw(Kind kind, int choice);
  bool is_on(int choice) const { return value_of(choice) > 0; }

 private:
  enum class Way : std::uint8_t { upstream, downstream };

  double value_of(int choice) const;
  bool is_changed(int choice) const;
  bool change(int choice, double by);
  int near(int choice, int direction);
  const std::vector<int>& linked(int choice, Way way) const;
  bool is_shared(int choice, Way way) const;
  bool add(int choice);
  bool drop(int choice);
  bool shift(int from, int to);
  void add_linked(int choice, Way way);
  void drop_linked(int choice, Way way);
  void shift_linked(int from, int to, Way way);
  bool merge(int choice, int direction);

  const Choices& choices_;
  const solver::LinearModel& model_;
  std::span<const double> values_;
  Random& random_;
  std::vector<solver::Term> changes_;
  double following_ = 0;   // the chance that a linked switch follows
  std::vector<Way> ways_;  // in which they may
};

}  // namespace troth::plan
