#include "plan/auto/general/dive.hpp"

#include <algorithm>
#include <cmath>
#include <map>

#include "solver/lp.hpp"

namespace troth::plan::automatic {
namespace {

constexpr double kWholeTolerance = 1e-6;

class RoundingDive {
 public:
  RoundingDive(const solver::LinearModel& model, const std::vector<RoundingTurn>& turns, const Deadline& deadline)
      : model_(model), columns_(model.columns), turns_(turns), deadline_(deadline), lp_(model) {
    for (int column = 0; column < columns_.size(); ++column) {
      reward_ = std::max(reward_, 100 * std::abs(columns_[column].cost));
      if (columns_[column].is_integer) stages_[turns[column].stage].push_back(column);
    }
  }

  std::vector<double> run() {
    if (!solve() || !decide()) return {};
    // A unit that is rounded up is not worth a set-up or a site.
    for (const int column : stages_[0]) {
      if (columns_[column].upper == 1) bound(column, std::round(values_[column]), std::round(values_[column]));
    }
    for (const auto& [stage, members] : stages_) {
      if (stage == 0 || settle(members, true)) continue;
      for (const int column : members) bound(column, model_.columns[column].lower, model_.columns[column].upper);
      if (!solve() || !settle(members, false)) return {};
    }
    // A rounding may have called for another container.
    return decide() ? values_ : std::vector<double>();
  }

 private:
  struct Rounding {
    double distance = 0;
    int column = 0;
    double floor = 0;
    bool is_up = false;
    auto operator<=>(const Rounding&) const = default;
    double target() const { return floor + (is_up ? 1 : 0); }
  };

  bool solve() {
    if (lp_.solve(deadline_) != solver::LpStatus::optimal) return false;
    values_.assign(lp_.values().begin(), lp_.values().end());
    return true;
  }

  void bound(int column, double lower, double upper) {
    columns_[column].lower = lower;
    columns_[column].upper = upper;
    lp_.set_bounds(column, lower, upper);
  }

  /// How each fractional column would be rounded. Units mostly go up, as one too many costs less than one too few.
  std::vector<Rounding> roundings(const std::vector<int>& members, bool of_followers) const {
    std::vector<Rounding> all;
    for (const int column : members) {
      const double floor = std::floor(values_[column] + kWholeTolerance);
      const double part = values_[column] - floor;
      if (part <= kWholeTolerance || turns_[column].follows != of_followers) continue;
      const double threshold = turns_[column].stage > 0 ? 0.15 : 0.25;
      const bool is_up = !of_followers && part > threshold;
      all.push_back({is_up ? 1 - part : part, column, floor, is_up});
    }
    return all;
  }

  /// Rewards each rounding, which unlike a bound can't leave the LP without a solution, and keeps those that come
  /// about. The others are tried the other way. False where none does.
  bool push(std::vector<Rounding> batch, bool holds_still) {
    const std::size_t count = batch.size();
    for (int turn = 0; turn < 2 && !batch.empty(); ++turn) {
      for (const Rounding& one : batch) {
        lp_.set_bounds(one.column, one.floor, one.floor + 1);
        const double cost = columns_[one.column].cost;
        // Doing without a little-used set-up or container is worth its whole price, and no more.
        const bool saves = turn == 0 && !one.is_up && turns_[one.column].stage == 0 && cost > 0;
        lp_.set_cost(one.column, saves ? std::min(reward_, cost / one.distance)
                                       : cost + (one.is_up ? -reward_ : reward_) * (2 - one.distance));
      }
      if (!solve()) return false;
      std::erase_if(batch, [&](Rounding& one) {
        const solver::Column column = columns_[one.column];
        lp_.set_cost(one.column, column.cost);
        const bool is_whole = std::abs(values_[one.column] - std::round(values_[one.column])) <= kWholeTolerance;
        one.is_up = is_whole ? values_[one.column] > one.floor + 0.5 : !one.is_up;
        bound(one.column, is_whole && (one.is_up || holds_still) ? one.target() : column.lower,
              is_whole && (!one.is_up || holds_still) ? one.target() : column.upper);
        return is_whole;
      });
    }
    return batch.size() < count && solve();
  }

  bool decide() {
    for (;;) {
      std::vector<Rounding> batch = roundings(stages_[0], false);
      if (batch.empty()) return true;
      std::sort(batch.begin(), batch.end());
      batch.resize(batch.size() / 6 + 1);
      if (!push(std::move(batch), false)) return false;
    }
  }

  void hold_whole_ones(const std::vector<int>& members, bool with_followers) {
    for (const int column : members) {
      const double whole = std::round(values_[column]);
      if (std::abs(values_[column] - whole) <= kWholeTolerance && (with_followers || !turns_[column].follows))
        bound(column, whole, whole);
    }
  }

  /// With `holds_still`, a column stays where it is once whole, which is quicker but leaves less room.
  bool settle(const std::vector<int>& members, bool holds_still) {
    constexpr int kMostPushes = 40;
    for (int pushes = 0; pushes < kMostPushes; ++pushes) {
      std::vector<Rounding> batch = roundings(members, false);
      if (batch.empty()) batch = roundings(members, true);
      if (batch.empty() || holds_still) hold_whole_ones(members, batch.empty());
      if (batch.empty()) return true;
      if (!push(std::move(batch), holds_still)) return false;
    }
    return false;
  }

  const solver::LinearModel& model_;
  std::vector<solver::Column> columns_;  // with the bounds so far
  const std::vector<RoundingTurn>& turns_;
  const Deadline& deadline_;
  solver::Lp lp_;
  std::map<int, std::vector<int>> stages_;
  std::vector<double> values_;
  double reward_ = 100;
};

}  // namespace

std::vector<double> dive(const solver::LinearModel& model, const std::vector<RoundingTurn>& turns,
                         const Deadline& deadline) {
  std::vector<double> found = RoundingDive(model, turns, deadline).run();
  for (std::size_t n = 0; n < found.size(); ++n)
    found[n] = model.columns[n].is_integer ? std::round(found[n]) : found[n];
  return found;
}

}  // namespace troth::plan::automatic
