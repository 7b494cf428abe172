// Makes an LP's solution whole by bounding one fractional choice after another.
#pragma once

#include "plan/improve/choices.hpp"
#include "solver/trial_lp.hpp"

namespace troth::plan {

inline double nearest_whole(double value) { return std::floor(value + 0.5); }

class Dive {
 public:
  /// Which side of a fraction is tried first.
  enum class Lean : std::uint8_t { cheaper, switch_on, by_chance };
  struct Style {
    Tier finest = Tier::charges;  // finer choices may stay fractional
    Lean lean = Lean::cheaper;
    bool is_by_time = true;  // or else the most fractional goes first
    /// A move that is only bounded can still adapt, but two may then hand the same fraction to and fro for long.
    bool fixes_units = true;
  };

  Dive(const Choices& choices, solver::TrialLp& lp, Random& random) : choices_(choices), lp_(lp), random_(random) {}

  /// For a trial that was whole at the mark, and has been solved since. It backtracks a little, and can be undone.
  /// False where it finds no way below the cutoff.
  bool finish_trial(const solver::TrialLp::Mark& mark, Style style, double cutoff);
  /// For any solution; it keeps each step. With a `guide`, a whole solution inside the LP's bounds, it ends with one
  /// that is no dearer.
  bool make_whole(Style style, double cutoff, std::span<const double> guide, const Deadline& deadline);

 private:
  bool is_fractional(int choice) const;
  int next();
  void note_moved(const solver::TrialLp::Mark& mark);
  bool bound(int column, double value, bool is_up, double cutoff);
  bool goes_up_first(int column, double cutoff);
  bool descend(double cutoff);
  bool step(int column, double cutoff, std::span<const double> guide);

  const Choices& choices_;
  solver::TrialLp& lp_;
  Random& random_;
  Style style_;
  std::vector<int> open_;  // every fractional choice is among these
  int backtracks_left_ = 0;
};

}  // namespace troth::plan
