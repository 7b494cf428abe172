// How plans rank by their dates: for each priority in turn, the fewest units unmet and then the fewest unit-periods
// late. It is the measure for the rows of `demand`, and for a batch of orders.
#pragma once

#include "model/problem.hpp"

namespace troth::prove {

/// A value for each aim; less is better, and an earlier aim outweighs all later ones. Aim 0 counts the unmet units of
/// needs that must be met. Then each priority has two: its units unmet, and its delivered units' periods late.
using Score = std::vector<double>;

/// The needs that it ranks are the problem's that are not promised, each the only one of its order.
class Ranking {
 public:
  enum class Rule : std::uint8_t {
    demand,      // a need may be met in part
    batch,       // an order, or a group, is met whole or not at all
    units_only,  // as `demand`, but any period of a window is as good as another
  };
  /// One need that is ranked.
  struct Asked {
    int need = 0;
    std::size_t level = 0;  // its priority's place among the priorities
    bool is_required = false;
  };

  /// Any need that is ranked may stay unmet in `problem()`, so that there is a plan to score.
  Ranking(Problem problem, Rule rule);

  const Problem& problem() const { return problem_; }
  Rule rule() const { return rule_; }
  std::span<const Asked> asked() const { return asked_; }
  const Order& order_of(const Asked& own) const { return problem_.orders[problem_.needs[own.need].order]; }
  /// Rising.
  std::span<const int> priorities() const { return priorities_; }

  std::size_t aims() const { return 1 + 2 * priorities_.size(); }
  static std::size_t unmet_aim(std::size_t level) { return 1 + 2 * level; }
  static std::size_t late_aim(std::size_t level) { return 2 + 2 * level; }
  static std::size_t unmet_aim(const Asked& own) { return own.is_required ? 0 : unmet_aim(own.level); }
  static bool counts_lateness(std::size_t aim) { return aim > 0 && aim % 2 == 0; }
  Period periods_late(const Asked& own, Period period) const;

  /// For each need that is ranked, the promise that the plan's deliveries amount to.
  std::vector<std::vector<Line>> lines_in(const Plan& plan) const;
  Score score_of(std::span<const std::vector<Line>> lines) const;
  /// The least by which two plans can differ in the aim. In fractional units, less is a solver's rounding.
  double step(std::size_t aim) const { return steps_[aim]; }
  /// The first aim in which the scores differ; `aims()` where there is none.
  std::size_t first_difference(const Score& a, const Score& b) const;
  /// What lead times alone force. A priority's lateness is that of a plan that leaves no more of it unmet than this.
  Score least_by_lead_times() const;

  /// The problem of keeping these lines as promises.
  Problem with_dates(std::span<const std::vector<Line>> lines) const;
  /// The checker's verdict on a plan with these lines, and without deliveries of safety stock. It does not fault
  /// a plan for what it leaves unmet.
  CheckResult check(const Plan& plan, std::span<const std::vector<Line>> lines) const;

 private:
  Problem problem_;
  Rule rule_;
  std::vector<Asked> asked_;
  std::vector<int> priorities_;
  std::vector<double> steps_;  // by aim
};

}  // namespace troth::prove
