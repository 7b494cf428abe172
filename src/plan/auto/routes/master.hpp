// Column generation: an LP over the routes found so far, whose duals price the search for more.
#pragma once

#include "plan/auto/routes/estimate.hpp"
#include "solver/lp.hpp"

namespace troth::plan::automatic {

/// It has a row for each need and supply, and one for a limit's cell only once that has a price or has been overrun.
/// What no route can carry is left over at a penalty, so the LP always has a solution.
class Master {
 public:
  Master(const Timetable& table, Pricer& pricer, Estimate start);

  /// To the optimum over all routes; false if stopped or the solver failed. `on_bound` gets Lagrangian bounds on it.
  bool optimise(const Deadline& deadline, const std::function<void(Money)>& on_bound = {});

  /// Takes up the pricer's tolls and penalty.
  void update_costs();
  /// The least that a route must carry.
  void set_least(std::size_t route, double units);
  /// As `Pricer::allowed`.
  void allow(std::int32_t need, std::vector<bool> periods);

  /// These are from the last LP, or before that from the estimate.
  const std::vector<Loaded>& loaded() const { return loaded_; }
  const Duals& duals() const { return duals_; }
  double shortfall(std::int32_t need) const { return shortfall_[need]; }
  /// Nothing is left over at a penalty.
  bool is_feasible() const { return is_feasible_; }

 private:
  void add(Loaded loaded);
  void add_limits(const std::vector<std::int32_t>& cells);
  bool add_overrun_limits();
  bool solve(const Deadline& deadline);

  const Timetable& table_;
  const Problem& problem_;
  Pricer& pricer_;
  solver::Lp lp_;
  int fixed_rows_;  // needs, then supplies; each has the column of the same number for what is left over
  std::vector<Loaded> loaded_;
  std::vector<std::vector<std::int32_t>> routes_of_;  // by need
  std::vector<int> row_of_;                           // by cell
  Duals duals_;
  std::vector<double> shortfall_;
  bool is_feasible_ = false;
};

}  // namespace troth::plan::automatic
