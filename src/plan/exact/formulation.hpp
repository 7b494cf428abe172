// The whole model of a problem as one programme, and what each of its columns means.
#pragma once

#include "plan/timed/timed_network.hpp"
#include "solver/mip.hpp"

namespace troth::plan::exact {

struct FormulationOptions {
  /// Set-ups, containers and sites' fixed costs. Leaving them out changes what a plan costs, not which plans exist.
  bool with_charges = true;
  /// Rows that cut off no best plan but raise the LP's bound. A small neighbourhood may solve sooner without them.
  bool is_strong = true;
  bool with_names = false;
  /// Lets stock overflow store limits and stay with customers, to find what is wrong with tables that allow no plan.
  bool may_overflow = false;
  /// What a move takes of a component is rounded up, which the solver's tolerances can't see. This allows a margin for
  /// it, and so may leave out a plan that uses a component to its last millionths.
  bool allows_for_rounding = false;
  const Part* part = nullptr;  // must outlive the formulation
  StartLimit starts;
};

/// To hold a decision still, copy `model`, `fix` its column there, and hand the copy to `solve`.
class Formulation {
 public:
  struct Setup {
    OperationId operation = 0;
    ItemId item = 0;
    Period period = 0;
    int column = 0;
    std::vector<int> moves;
  };
  /// For a move with a lot rule or a set-up time. Any column may be kNone.
  struct LotColumns {
    int move = 0;
    int runs = kNone;    // whether it does at all
    int steps = kNone;   // how many multiples
    int so_far = kNone;  // the multiples, or else the runs, of the arc's moves up to this one
  };
  struct Containers {
    LaneId lane = 0;
    Minute start = 0;
    int column = 0;
    std::vector<int> moves;
  };
  struct Handover {
    int need = 0;
    Period period = 0;  // 0 for what stays unmet
    int column = 0;
    double units = 1;  // for each 1 in the column: with `partial = no` it is a yes or no
  };

  /// Throws Abandoned. The problem must outlive it.
  explicit Formulation(const Problem& asked, const FormulationOptions& options = {}, const Deadline& deadline = {});

  /// Solves `model`, or a copy with other bounds, costs or more rows. Every solution it gives is in whole units where
  /// the chain's are.
  solver::MipResult solve(solver::LinearModel changed, const solver::MipOptions& options = {}) const;

  /// The plan of a solution, started moves included; not yet checked. Where rounding a fractional plan to the nearest
  /// sixth decimal overfills a limit or a container, rounding its moves down may not.
  enum class Rounding : std::uint8_t { nearest, down };
  Plan plan_of(std::span<const double> values, Rounding rounding = Rounding::nearest) const;
  /// A start for the solver: the plan's set-ups, open sites and deliveries, and those of its moves and containers that
  /// start when the model's do.
  std::vector<double> values_of(const Plan& plan) const;
  /// Whether `allows_for_rounding` would make any difference.
  bool rounds_components() const;
  /// A copy of `model` in which nothing but `roundings` costs anything, for another objective.
  solver::LinearModel without_costs() const;

  const Problem& problem;
  const Scope scope;
  const TimedNetwork timed;  // column n is its move n; row n balances the stock of its node n
  solver::LinearModel model;
  std::vector<int> stock;  // by node: the column for what is left
  std::vector<Handover> handovers;
  std::vector<int> need_rows;   // by need
  std::vector<int> share_rows;  // each holds what rounding takes from a move's early share
  std::vector<Setup> setups;
  std::vector<LotColumns> lots;
  std::vector<Containers> containers;
  std::vector<int> open;       // by site; kNone where being open neither costs nor counts
  std::vector<int> cell_rows;  // by capacity cell
  std::vector<int> amounts;    // the columns that count units, as against those that decide
  std::vector<int> overflows;  // see `may_overflow`
  std::vector<int> roundings;  // what fractional promises may miss by, at a price that any objective should keep
};

}  // namespace troth::plan::exact
