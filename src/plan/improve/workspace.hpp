// What the stages of a local search share: the LP with its choices, and the best whole solution so far.
#pragma once

#include "plan/improve/dive.hpp"

namespace troth::plan {

struct Solution {
  std::vector<double> values;  // by the formulation's column; empty for none
  Money cost = kInfinity;
};

class Workspace {
 public:
  /// The formulation should be the plain one, without the rows that only raise its bound.
  Workspace(const exact::Formulation& form, std::uint64_t seed);
  Workspace(const Workspace&) = delete;
  Workspace& operator=(const Workspace&) = delete;

  void hold(const Choice& choice);
  void release(const Choice& choice);
  /// Lets needs go short at a high price, so that a dive which runs into a corner still ends, and can be repaired.
  void allow_shortfalls(bool is_allowed);
  bool has_shortfall() const;
  /// Remembers the LP's solution, which is whole down to this tier, if that is all and it is the best.
  void note_solution(Tier whole_to);

  const Calendar& calendar;
  const Choices choices;
  const solver::LinearModel model;  // the formulation's, with a bound on each choice, and then the shortfalls
  Random random;
  solver::TrialLp lp;
  Dive dive;
  std::vector<Tier> tiers;  // those that have choices, in order
  Solution best;

 private:
  std::size_t own_columns_;
};

/// How far a stage has come: by its work, which repeats from run to run, unless the clock is further on.
class Progress {
 public:
  Progress(double work, const Deadline& deadline)
      : deadline_(deadline), work_(work), seconds_(deadline.seconds_left()) {}

  void spend(std::size_t work);
  double share() const { return share_; }
  bool goes_on() const { return share_ < 1; }

 private:
  const Deadline& deadline_;
  double work_;
  double seconds_;
  double spent_ = 0;
  double next_look_ = 0;  // at the clock
  double share_ = 0;
};

}  // namespace troth::plan
