// Column generation: an LP over the routes found so far, whose duals price the search for more. `auto` plans with it,
// and the prover keeps one from order to order.
#pragma once

#include "plan/columns/pricer.hpp"
#include "solver/lp.hpp"

namespace troth::plan {

/// It has a row for each supply and need, and one for a limit's cell only once that has a price or has been overrun.
/// What no route can carry is left over at a penalty, so the LP always has a solution.
class MasterLp {
 public:
  /// Starts with these routes, and with a row for each cell that the duals price.
  MasterLp(Pricer& pricer, std::vector<LoadedRoute> routes, Duals duals);

  /// To the optimum over all routes; false if stopped or the solver failed. `on_bound` gets Lagrangian bounds on it.
  bool optimise(const Deadline& deadline, const std::function<void(Money)>& on_bound = {});
  /// The same, with a reward of 1 for each unit, up to `wanted`, that the need gets beyond its quantity.
  bool probe(int need, double wanted, const Deadline& deadline);

  /// Takes up the pricer's costs, tolls and penalty.
  void update_costs();
  /// The need may be the one that the pricer gained last.
  void set_quantity(int need, double quantity);
  /// As `RouteNeed::allowed`.
  void allow(int need, std::vector<bool> periods);
  /// The least that a route must carry.
  void set_least(std::size_t route, double units);
  /// Keeps the LP small: drops the routes that are not in its basis. The others are renumbered.
  void drop_idle_routes();

  /// These are from the last LP, or before that from the start.
  const std::vector<LoadedRoute>& loaded() const { return loaded_; }
  const Duals& duals() const { return duals_; }
  double shortfall(int need) const { return rows_[need].shortfall; }
  /// The most that is left over at a penalty in any row.
  double infeasibility() const { return infeasibility_; }

 private:
  struct NeedRow {
    int row = 0;
    int short_column = 0;
    int probe_column = kNone;
    double shortfall = 0;
    std::vector<int> routes;
  };

  void add_need_row();
  void add(LoadedRoute loaded);
  void add_limits(const std::vector<int>& cells);
  bool add_overrun_limits();
  bool solve(const Deadline& deadline);

  Pricer& pricer_;
  const TimedNetwork& timed_;
  solver::Lp lp_;  // its first rows are the supplies, and its first columns what is left over of each
  std::vector<NeedRow> rows_;
  std::vector<LoadedRoute> loaded_;
  std::vector<int> column_of_;  // by route
  std::vector<int> row_of_;     // by cell; kNone until it needs one
  Duals duals_;
  double infeasibility_ = kInfinity;
};

}  // namespace troth::plan
