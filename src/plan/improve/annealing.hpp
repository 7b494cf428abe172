// Simulated annealing over a plan's switches, each trial priced exactly by the LP.
//
// A trial either changes a few switches, or sets a region of them free and dives to a whole solution again: a small
// step of fix-and-optimise (Helber and Sahling, 2010).
#pragma once

#include "plan/improve/switching.hpp"
#include "plan/improve/workspace.hpp"

namespace troth::plan {

class Annealing {
 public:
  /// The LP must be solved, and whole down to this tier.
  Annealing(Workspace& space, Tier finest);

  /// Cools once, over about so much work; or sooner, to end by the deadline. It leaves out the first share `cooled` of
  /// the cooling, and so keeps more of the solution that it starts with.
  void run(double work, double cooled, const Deadline& deadline);

 private:
  /// A kind of trial, and what it has lately gained for its work. That sets its share of the work.
  struct TrialKind {
    std::optional<Switching::Kind> switching;  // none, to set a region free
    int operations = 0;                        // the size of the region
    double gain = 0;
    double work = 0;
    double due = 0;  // the kind with the least goes next
  };

  int draw_seed(bool must_be_on);
  void set_free(int choice, int operations, Tier coarsest);
  int prepare(const TrialKind& kind);
  void tidy(Dive::Style style, double cutoff);
  std::optional<double> try_once(const TrialKind& kind, double temperature);
  void credit(TrialKind& kind, double gain, double work, double memory);

  Workspace& space_;
  solver::TrialLp& lp_;
  const Choices& choices_;
  Random& random_;
  Tier finest_;
  Switching switching_;
  std::vector<int> seeds_;  // the choices that are searched
  std::vector<int> region_;
  std::vector<TrialKind> kinds_;
  double mean_charge_ = 0;
};

}  // namespace troth::plan
