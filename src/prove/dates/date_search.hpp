// The best plan by a ranking: it keeps the best of those that it is offered, and looks for better ones by solver.
//
// The aims are taken in turn, each with the earlier ones held. An LP bounds the aim. A dive, and then searches among a
// few orders at a time, look for a plan that meets the bound. Where the model is small, Cbc closes the gap.
#pragma once

#include <functional>

#include "model/deadline.hpp"
#include "prove/dates/ranking.hpp"

namespace troth::prove {

struct DateBudget {
  Deadline deadline;
  std::int64_t work = 0;  // as a Deadline counts it, so that without a time limit the result repeats
  bool persists = false;  // with a time limit: go on with ever more work, until there is a proof or the time is up
  std::uint64_t seed = 1;
  double gap = 0;  // a cost within this share of its bound is low enough
};

class DateSearch {
 public:
  struct Options {
    std::function<bool(const Plan&)> allows;  // a test for a solver's plans, beside the checker's
    bool solver_proves = true;                // false where the model lacks some plans that are allowed
    std::function<void()> polish;    // offers what the quick search can make of a plan that the solver has just found
    std::optional<Money> most_cost;  // dearer plans are ruled out
  };

  /// The ranking must outlive it.
  explicit DateSearch(const Ranking& ranking) : DateSearch(ranking, Options()) {}
  DateSearch(const Ranking& ranking, Options options);
  DateSearch(const DateSearch&) = delete;
  DateSearch& operator=(const DateSearch&) = delete;
  ~DateSearch();

  /// Keeps a plan that passes the checker and ranks before the best so far, or with it and costs less.
  bool offer(Plan plan);
  /// These say whether they found a better plan. A model that is too large for the work is not built, unless there
  /// is no plan yet.
  bool improve_dates(const DateBudget& budget);
  bool lower_cost(const DateBudget& budget);
  /// By local search, at any size, without trading the dates for others that are as good.
  bool lower_cost_of_dates(const DateBudget& budget);
  /// Whether the model would be built for a search that persists until the deadline.
  bool suits_solver(const Deadline& deadline) const;

  /// `infeasible` where it is proven that there is no plan, even with every need unmet. `optimal` where its dates are
  /// proven, and no plan with dates as good costs less; `bound` is for such plans too.
  const Plan& plan() const { return plan_; }
  bool has_plan() const { return !score_.empty(); }
  const std::vector<std::vector<Line>>& lines() const { return lines_; }
  const Score& score() const { return score_; }
  /// No plan that is as good as this one in the earlier aims has less in this aim.
  double bound(std::size_t aim) const;
  /// How many of the first aims meet their bounds.
  std::size_t proven() const;
  bool is_proven() const { return proven() == ranking_.aims(); }

 private:
  class Solver;

  bool offer_solved(Plan plan);
  /// In these, the aim after the last is the cost.
  bool is_settled(std::size_t aim) const;
  void raise_bound(std::size_t aim, double bound);
  bool solve(std::size_t first, std::size_t end, const DateBudget& budget);
  void judge_cost();

  const Ranking& ranking_;
  Options options_;
  Score least_;   // by lead times alone
  Score bounds_;  // the solver's, by aim, and then on the cost
  Plan plan_;
  std::vector<std::vector<Line>> lines_;
  Score score_;
  std::size_t gains_ = 0;    // plans kept so far
  bool was_solved_ = false;  // one of them was a solver's
  std::unique_ptr<Solver> solver_;
};

}  // namespace troth::prove
