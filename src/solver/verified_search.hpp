// Branch and bound for models on which the solvers' tolerances can't be trusted.
//
// Any prices on the rows give a lower bound, so Clp's duals serve however inexact they are: the bound is worked out
// from them here, in extended precision (Neumaier and Shcherbina, 2004). A branch is infeasible only where such a bound
// on the rows' violation is positive. A column is whole only where it is exactly so. There are no cuts or heuristics,
// so this settles small models and plain flows, and gives others a true bound.
#pragma once

#include <map>

#include "solver/lp.hpp"
#include "solver/mip_job.hpp"

namespace troth::solver {

class VerifiedSearch {
 public:
  VerifiedSearch(const MipJob& job, const MipProgress& progress);

  /// Keeps the values, once rounded, if they are a better solution.
  void offer(std::vector<double> values);
  /// Goes on for so many more nodes after the first, or for -1 as many as the model's size allows. Gives `optimal` or
  /// `infeasible` where that is now proven.
  std::optional<MipStatus> search(int nodes);

 private:
  struct Branch {
    int column = 0;
    double lower = 0;
    double upper = 0;
  };
  using Branches = std::vector<Branch>;

  void explore(double bound, const Branches& branches);
  std::optional<double> proven_bound(Lp& lp, const std::vector<Column>& columns, bool with_costs);
  bool is_proven_infeasible(const std::vector<Column>& columns);
  bool may_hold_better(double bound) const;

  const LinearModel& model_;
  const MipProgress& progress_;
  Lp lp_;
  std::optional<Lp> elastic_;             // without costs, and with rows that may be broken at a price
  std::multimap<double, Branches> open_;  // by bound
  double unsettled_ = kInfinity;          // the least bound of the nodes that could be neither closed nor split
  double least_gain_;
  double least_;  // the best solution's cost, or the cutoff
  bool has_solution_ = false;
};

}  // namespace troth::solver
