// The path for any mix of features: the exact formulation's LP, rounding, then fix-and-optimise.
#pragma once

#include "plan/auto/general/dive.hpp"
#include "plan/auto/general/neighbourhoods.hpp"
#include "plan/auto/general/relaxation.hpp"
#include "plan/search.hpp"

namespace troth::plan::automatic {

class GeneralPlanner {
 public:
  /// Throws Abandoned.
  explicit GeneralPlanner(Search& search);

  /// Solves the LP. It tells the search nothing, so it may run beside a planner.
  void relax();
  /// By site: how far the LP opens it. Empty without an LP.
  std::vector<double> open_shares() const;
  /// Rounds the LP's solution, or else the guide, a fractional plan. Then improves the search's best plan for as long
  /// as that pays.
  void improve(const Plan& guide, const std::function<bool()>& is_done);

 private:
  struct Solution {
    std::vector<double> values;  // empty for none
    Money cost = kInfinity;
    bool was_easy = false;
  };

  Solution checked(std::vector<double> values) const;
  Solution rounded(const std::vector<double>& values) const;
  Solution adopted(const Plan& plan) const;
  Solution searched(std::vector<solver::Column> columns, const Solution& start) const;
  void fix_and_optimise(Solution best, const std::function<bool()>& is_done);

  Search& search_;
  exact::Formulation form_;
  solver::PackedColumns packed_;
  Neighbourhoods neighbourhoods_;
  std::vector<RoundingTurn> turns_;  // by column
  Relaxation relaxation_;
};

}  // namespace troth::plan::automatic
