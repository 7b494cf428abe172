// A linear programme for local search: change a few bounds, solve again unless the cost passes a limit, and then keep
// the change or undo it. The work of a trial follows what it changes, and not the size of the programme.
//
// Clp can't undo, and passes over the whole programme in each solve, so this is a dual simplex method of our own. It
// proves nothing: its costs are perturbed, and whatever is made of its solutions goes to the checker.
#pragma once

#include "solver/basis.hpp"

namespace troth::solver {

/// Whether a column is integer is ignored. One whose cost is negative, or whose bounds change, needs an upper bound.
class TrialLp {
 public:
  /// A state to come back to. `keep` ends all marks.
  struct Mark {
    std::size_t changes = 0;
    std::size_t moves = 0;
    std::size_t pivots = 0;
    double objective = 0;
  };

  explicit TrialLp(const LinearModel& model);

  void set_bounds(int variable, double lower, double upper);
  double lower(int variable) const { return lower_[variable]; }
  double upper(int variable) const { return upper_[variable]; }

  /// False where the cost would reach the cutoff, nothing fits, or it takes too many pivots. Then undo.
  bool solve(double cutoff = kInfinity);
  /// The first solve, or one after large changes. It can't be undone.
  bool solve_and_keep(const Deadline& deadline);
  /// Where the state is one that has been solved.
  Mark mark() const { return {changes_.size(), moves_.size(), pivots_.size(), objective_}; }
  void undo(const Mark& mark);
  /// False where rounding errors have lost the solution; `solve_and_keep` may find it again. Copy one only after this.
  bool keep();

  double objective() const { return objective_; }
  double value(int variable) const { return values_[variable]; }
  double reduced_cost(int variable) const { return reduced_costs_[variable]; }
  std::span<const double> values() const { return std::span(values_).first(columns_); }
  /// Calls `visit(column)` at least once for each column whose value has changed since the mark.
  template <class Visit>
  void for_each_moved(const Mark& mark, const Visit& visit) const {
    for (std::size_t n = mark.moves; n < moves_.size(); ++n) {
      if (moves_[n].index < columns_) visit(moves_[n].index);
    }
  }
  /// Pivots since the last `keep`. Each makes the next one slower.
  std::size_t pivots() const { return pivots_.size(); }
  /// The work since the last call, as `Deadline` counts it.
  void add_work(std::size_t work) { work_ += work; }
  std::size_t take_work() { return std::exchange(work_, 0); }

 private:
  enum class Step : std::uint8_t { done, solved, infeasible, unstable };
  struct Change {
    double* number;
    double was;
  };
  struct Pivot {
    int position;
    int left;
  };

  void change(double& number, double to) { changes_.push_back({&number, std::exchange(number, to)}); }
  void move(int variable, double to) { moves_.push_back({variable, std::exchange(values_[variable], to)}); }
  void add_column(int variable, double times);
  void move_basics(double times);
  void pass_on_moves();
  int leaving_position();
  int entering_variable(std::span<const Term> candidates, double sign) const;
  Step pivot(double cutoff);
  void start_afresh();
  bool refresh();

  int columns_;
  TermLists matrix_, rows_;  // by variable, and by row. A row's activity is a variable too, after the columns.
  std::vector<double> costs_, lower_, upper_, values_, reduced_costs_;
  std::vector<double> scales_;    // by variable: what its distance from a bound counts for
  std::vector<int> basic_;        // by position
  std::vector<int> position_of_;  // by variable; negative unless it is basic
  double constant_;
  double objective_ = 0;

  Basis basis_;
  SparseVector column_, row_;
  SparseVector suspects_;      // the positions whose variables may be out of bounds
  std::vector<Term> entries_;  // room for those of the pivot row
  bool has_moves_ = false;     // `column_` holds what changed bounds have moved, and the basics have yet to follow

  // The undo log.
  std::vector<Change> changes_;  // to bounds and reduced costs
  std::vector<Term> moves_;      // the values that variables had
  std::vector<Pivot> pivots_;
  std::size_t work_ = 0;
  std::size_t spent_on_updates_ = 0;  // since the last factorisation
};

}  // namespace troth::solver
