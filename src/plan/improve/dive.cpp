#include "plan/improve/dive.hpp"

#include <algorithm>
#include <tuple>

namespace troth::plan {
namespace {

constexpr double kWholeEnough = 1e-6;
/// A switch that is barely on lets whole units through, where a move may be large.
constexpr double kOffEnough = 1e-9;
constexpr int kBacktracks = 3;
constexpr std::size_t kMostPivotsInADive = 400;
constexpr std::size_t kWorkOfAnOpenChoice = 30;

}  // namespace

bool Dive::is_fractional(int choice) const {
  const Choice& own = choices_[choice];
  const double value = lp_.value(own.column);
  const double tolerance = own.is_switch && value < 0.5 ? kOffEnough : kWholeEnough;
  return own.tier <= style_.finest && std::abs(value - nearest_whole(value)) > tolerance &&
         value > lp_.lower(own.column) && value < lp_.upper(own.column);
}

void Dive::note_moved(const solver::TrialLp::Mark& mark) {
  lp_.for_each_moved(mark, [&](int column) {
    const int choice = choices_.of_column(column);
    if (choice != kNone && is_fractional(choice)) open_.push_back(choice);
  });
}

/// The choice to bound next; kNone where all are whole.
int Dive::next() {
  std::erase_if(open_, [&](int choice) { return !is_fractional(choice); });
  std::sort(open_.begin(), open_.end());
  open_.erase(std::unique(open_.begin(), open_.end()), open_.end());
  lp_.add_work(kWorkOfAnOpenChoice * open_.size());
  const auto rank = [&](int choice) {
    const Choice& own = choices_[choice];
    const double value = lp_.value(own.column);
    const double turn = style_.is_by_time ? own.minute : -std::abs(value - nearest_whole(value));
    return std::tuple(own.tier, own.follows && !own.is_share, turn, own.is_share);
  };
  const auto first = std::min_element(open_.begin(), open_.end(), [&](int a, int b) { return rank(a) < rank(b); });
  return first == open_.end() ? kNone : *first;
}

bool Dive::bound(int column, double value, bool is_up, double cutoff) {
  const double whole = is_up ? std::ceil(value) : std::floor(value);
  const bool fixes = style_.fixes_units && choices_[choices_.of_column(column)].tier == Tier::units;
  lp_.set_bounds(column, is_up || fixes ? whole : lp_.lower(column), !is_up || fixes ? whole : lp_.upper(column));
  return lp_.solve(cutoff);
}

bool Dive::goes_up_first(int column, double cutoff) {
  const double value = lp_.value(column);
  if (style_.lean == Lean::switch_on && choices_[choices_.of_column(column)].is_switch) return true;
  if (style_.lean == Lean::by_chance) return random_.chance(value - std::floor(value));
  const solver::TrialLp::Mark mark = lp_.mark();
  const double down = bound(column, value, false, cutoff) ? lp_.objective() : kInfinity;
  lp_.undo(mark);
  const bool is_up = down == kInfinity || bound(column, value, true, down + 1e-9 * std::abs(down));
  lp_.undo(mark);
  return is_up;
}

bool Dive::descend(double cutoff) {
  const int choice = next();
  if (choice == kNone) return true;
  const int column = choices_[choice].column;
  const double value = lp_.value(column);
  const solver::TrialLp::Mark mark = lp_.mark();
  const bool is_up = goes_up_first(column, cutoff);
  for (const bool side : {is_up, !is_up}) {
    if (lp_.pivots() > kMostPivotsInADive) return false;
    if (bound(column, value, side, cutoff)) {
      const std::vector<int> before = open_;
      note_moved(mark);
      if (descend(cutoff)) return true;
      if (--backtracks_left_ < 0) return false;
      open_ = before;
    }
    lp_.undo(mark);
  }
  return false;
}

bool Dive::finish_trial(const solver::TrialLp::Mark& mark, Style style, double cutoff) {
  style_ = style;
  backtracks_left_ = kBacktracks;
  open_.clear();
  note_moved(mark);
  return descend(cutoff);
}

/// Bounds the column one way or the other. False where that is left to a longer solve, or leads nowhere.
bool Dive::step(int column, double cutoff, std::span<const double> guide) {
  const double value = lp_.value(column);
  const solver::TrialLp::Mark mark = lp_.mark();
  const bool is_up = guide.empty() ? goes_up_first(column, cutoff) : guide[column] > value;
  bool is_solved = bound(column, value, is_up, cutoff);
  if (!is_solved && guide.empty()) {
    lp_.undo(mark);
    is_solved = bound(column, value, !is_up, cutoff);
  }
  note_moved(mark);
  return is_solved;
}

bool Dive::make_whole(Style style, double cutoff, std::span<const double> guide, const Deadline& deadline) {
  style_ = style;
  style_.fixes_units = style.fixes_units && guide.empty();
  // Each bound may leave the same fraction somewhere else, without end.
  for (int steps_left = 1000 + 5 * choices_.size();;) {
    open_.clear();
    for (int choice = 0; choice < choices_.size(); ++choice) {
      if (is_fractional(choice)) open_.push_back(choice);
    }
    if (open_.empty()) return true;
    for (int choice = next(); choice != kNone; choice = next()) {
      if (!step(choices_[choice].column, cutoff, guide) && cutoff != kInfinity) return false;
      if (!lp_.solve_and_keep(deadline) || deadline.passed() || --steps_left < 0) return false;
    }
  }
}

}  // namespace troth::plan
