// Finds whole solutions of a date model by branching, depth first, on an LP that stays warm from one search to the
// next. It proves nothing, but gives good solutions in a small part of the time that Cbc takes to start on a large
// model.
#pragma once

#include "prove/dates/date_model.hpp"
#include "solver/lp.hpp"

namespace troth::prove {

class DateDive {
 public:
  struct Solution {
    std::vector<double> values;
    double objective = 0;
  };

  /// The model must outlive it.
  explicit DateDive(const DateModel& of);

  /// The objective becomes the first sum, and the second at a weight.
  void aim_at(const DateModel::Terms& first, const DateModel::Terms& second = {}, double weight = 0);
  void hold(std::size_t aim, double most);
  /// Holds each of the choice's columns at its value, or else frees them.
  void fix(const DateModel::Choice& choice, std::span<const double> values);
  void free(const DateModel::Choice& choice);
  void refuse(const DateModel::Choice& choice);

  solver::LpStatus relax(const Deadline& deadline) { return lp_.solve(deadline); }
  /// Of the last solve.
  std::span<const double> relaxed() const { return lp_.values(); }
  /// The best solution below the cutoff that it finds while turning back no more than so many times. Each must beat
  /// the last by `step`.
  std::optional<Solution> search(double cutoff, double step, int turns, const Deadline& deadline);

 private:
  /// In the order in which they are made whole.
  enum class Kind : std::uint8_t { lot, choice, charge, amount };
  struct Whole {
    Kind kind;
    int column;
    double units;  // of its choice
  };
  struct Branch {
    int column;
    solver::Column before;
    double below;  // the value, rounded down
    bool is_up;
    bool is_second = false;
  };

  std::optional<Branch> next_branch() const;
  void take(const Branch& branch);
  void set_bounds(int column, double lower, double upper);

  const DateModel& model_;
  solver::Lp lp_;
  std::vector<solver::Column> columns_;  // as they are in the LP
  std::vector<Whole> wholes_;            // by kind
};

}  // namespace troth::prove
