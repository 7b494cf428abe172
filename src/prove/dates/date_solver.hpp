// The solver's side of a DateSearch: one model, and the work on each of its aims.
#pragma once

#include "model/random.hpp"
#include "prove/dates/date_search.hpp"
#include "prove/dates/dive.hpp"

namespace troth::prove {

class DateSearch::Solver {
 public:
  /// Throws plan::Abandoned.
  Solver(DateSearch& search, const plan::exact::FormulationOptions& how, const DateBudget& budget);

  /// Works on one aim, or on the cost as the aim after the last. The LP may spend all the deadline's work; the searches
  /// spend this share of what is then left. False where the LP could not be solved.
  bool settle(std::size_t aim, double share, double gap, const Deadline& deadline);

  const plan::exact::FormulationOptions& how() const { return how_; }
  /// Whether the checker has rejected a plan that a margin for rounded components might have saved.
  bool needs_margin() const { return was_rejected_ && !how_.allows_for_rounding && model_.form.rounds_components(); }

 private:
  bool is_cost(std::size_t aim) const { return aim == search_.ranking_.aims(); }
  bool is_done(std::size_t aim) const;
  /// The best plan's, in the model's terms.
  double value_of(std::size_t aim) const;
  double step_of(std::size_t aim) const;
  /// The most that each aim may have while this one is sought.
  std::vector<double> holds_for(std::size_t aim) const;
  solver::LinearModel held_model(std::size_t aim) const;
  const std::vector<double>& best_values();
  bool offer(std::span<const double> values);
  void raise_bound(std::size_t aim, double bound);

  bool relax(std::size_t aim, const Deadline& deadline);
  void search_by_dives(std::size_t aim, const Deadline& deadline);
  bool dive(std::size_t aim, int turns, const Deadline& deadline);
  void free_near(std::size_t level, std::size_t count);
  void search_nearby(std::size_t aim, const Deadline& deadline);
  std::int64_t work_of_a_root() const;
  void search_in_full(std::size_t aim, const Deadline& deadline);

  DateSearch& search_;
  plan::exact::FormulationOptions how_;
  DateModel model_;
  DateDive dive_;
  Random random_;
  bool has_lots_ = network::has_batches(model_.form.scope.chain);
  bool has_shares_ = model_.form.scope.spreads && model_.form.scope.chain.settings.whole;  // that are rounded down
  std::vector<double> values_;                                                             // of the best plan
  std::size_t values_of_ = 0;  // `gains_` when they were taken
  std::size_t own_gain_ = 0;   // the same, when they were last the solver's own
  double gap_ = 0;             // as in DateBudget
  bool was_rejected_ = false;
};

}  // namespace troth::prove
