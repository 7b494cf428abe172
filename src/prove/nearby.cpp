#include "prove/nearby.hpp"

#include <algorithm>
#include <array>
#include <cmath>
#include <tuple>

#include "solver/lp.hpp"

namespace troth::prove {
namespace {

using plan::exact::Formulation;
using Terms = std::vector<solver::Term>;

/// Safety margins, tried in turn: the part of a changed move's early share that the LP may not count on until the move
/// is rounded.
constexpr std::array kCautions{0.0, 0.1, 0.3};
/// As multiples of the highest cost in the model: the penalty for changing a move by a unit, and for missing the aim by
/// one.
constexpr double kChangeWeight = 3;
constexpr double kAimWeight = 1000;

/// Rounds one value after another, and lets the LP make up for each. It fixes a value rather than bounding it, or the
/// LP would answer each rounding with another fraction for ever.
class NearbyDive {
 public:
  NearbyDive(const Formulation& form, const solver::LinearModel& model, const std::vector<double>& before,
             const Deadline& deadline)
      : form_(form),
        before_(before),
        deadline_(deadline),
        columns_(model.columns.size()),
        moves_(form.timed.moves.size()),
        shares_(moves_, kNone) {
    for (int move = 0, share = 0; move < moves_; ++move) {
      if (arc_of(move).spread != 0) shares_[move] = share++;
    }
    std::vector<bool> is_amount(columns_);
    for (const int column : form.amounts) is_amount[column] = true;
    for (int column = 0; column < is_amount.size(); ++column) {
      const bool is_share = column >= moves_ && column < moves_ + form.share_rows.size();
      if (!is_share && (is_amount[column] || model.columns[column].is_integer)) order_.push_back(column);
    }
    // Decisions, then moves from the customers back, then deliveries.
    const auto rank = [&](int column) {
      if (column >= moves_) return std::tuple(is_amount[column] ? 4 : 0, 0);
      const int tier = is_dead_end(column) ? 1 : arc_of(column).inputs.empty() ? 3 : 2;
      return std::tuple(tier, -form.timed.moves[column].start);
    };
    std::stable_sort(order_.begin(), order_.end(), [&](int a, int b) { return rank(a) < rank(b); });
  }

  /// False where even the LP has no solution.
  bool begin(solver::LinearModel model, std::span<const solver::Term> aim, double caution) {
    double step = 1e-3;
    for (const solver::Column& column : model.columns) step = std::max(step, column.cost);
    for (const solver::Term& term : aim) model.columns[term.index].cost += kAimWeight * step * term.value;
    dear_ = kAimWeight * step / 100;
    for (int move = 0; move < moves_; ++move) {
      std::vector<int> changes{move};
      if (before_[move] == 0) {
        model.columns[move].cost += kChangeWeight * step;
      } else {
        const int row = model.add_row({before_[move], before_[move]}, Terms{{move, 1}});
        changes = {model.add_column({kChangeWeight * step}, Terms{{row, 1}}),
                   model.add_column({kChangeWeight * step}, Terms{{row, -1}})};
      }
      if (shares_[move] == kNone) continue;
      // Left alone, the LP would win back what rounding takes from every share, which no whole plan can.
      const int row = form_.share_rows[shares_[move]];
      const double parts = model.rows[row].upper + 1;
      model.rows[row].lower = model.rows[row].upper =
          parts * (share_of(move) * before_[move] - early_of(move, before_[move]));
      if (is_dead_end(move)) continue;
      for (const int change : changes) model.add(row, change, -caution * share_of(move) * parts);
    }
    lp_ = solver::Lp(model);
    return lp_.solve(deadline_) == solver::LpStatus::optimal;
  }

  std::optional<std::vector<double>> finish() {
    for (auto open = next(); open != order_.end(); open = next()) {
      const double value = lp_.values()[*open];
      const double limit = lp_.objective() + dear_;
      const double below = std::floor(value + 1e-6);
      const double near = std::round(value);
      double chosen = near;
      double least = fix(*open, near);
      double last = near;
      for (const double other : {near == below ? below + 1 : below, below + 2, below - 1}) {
        if (least <= limit || other < 0) continue;
        const double objective = fix(*open, last = other);
        if (objective < least) std::tie(least, chosen) = std::pair(objective, other);
      }
      if (least == kInfinity || (chosen != last && fix(*open, chosen) == kInfinity)) return std::nullopt;
    }
    std::vector<double> values(lp_.values().begin(), lp_.values().begin() + columns_);
    for (const int column : order_) values[column] = std::round(values[column]);
    return values;
  }

 private:
  const plan::Arc& arc_of(int move) const { return *form_.timed.moves[move].arc; }
  bool is_dead_end(int move) const { return form_.scope.at(*arc_of(move).to).is_dead_end; }
  double share_of(int move) const { return 1 - 1.0 * arc_of(move).spread / form_.problem.chain->calendar().minutes; }
  double early_of(int move, double quantity) const { return std::floor(share_of(move) * quantity + 1e-9); }

  std::vector<int>::const_iterator next() const {
    const std::span<const double> values = lp_.values();
    return std::find_if(order_.begin(), order_.end(), [&](int column) {
      const double whole = std::round(values[column]);
      if (std::abs(values[column] - whole) > 1e-6) return true;
      return column < moves_ && shares_[column] != kNone &&
             std::abs(values[moves_ + shares_[column]] - early_of(column, whole)) > 1e-6;
    });
  }

  /// The LP's optimum with the column at this value.
  double fix(int column, double value) {
    lp_.set_bounds(column, value, value);
    if (column < moves_ && shares_[column] != kNone) {
      lp_.set_bounds(moves_ + shares_[column], early_of(column, value), early_of(column, value));
      lp_.set_row_bounds(form_.share_rows[shares_[column]], -kInfinity, kInfinity);
    }
    const bool is_solved = lp_.solve(deadline_, solver::Lp::Algorithm::diving) == solver::LpStatus::optimal;
    return is_solved ? lp_.objective() : kInfinity;
  }

  const Formulation& form_;
  const std::vector<double>& before_;
  const Deadline& deadline_;
  int columns_;
  int moves_;
  std::vector<int> shares_;  // by move: the number of its early share, whose columns follow the moves'
  std::vector<int> order_;
  solver::Lp lp_;
  double dear_ = 0;  // a rounding that costs more is compared with others
};

}  // namespace

std::optional<std::vector<double>> solve_nearby(const Formulation& form, const solver::LinearModel& model,
                                                std::span<const solver::Term> aim, const Plan& current,
                                                const Deadline& deadline) {
  const std::vector<double> before = form.values_of(current);
  NearbyDive dive(form, model, before, deadline);
  for (const double caution : kCautions) {
    if (!dive.begin(model, aim, caution)) break;
    std::optional<std::vector<double>> values = dive.finish();
    if (values && model.allows(*values, 1e-5)) return values;
  }
  return std::nullopt;
}

}  // namespace troth::prove
