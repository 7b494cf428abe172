#include "solver/range.hpp"

#include <cmath>

namespace troth::solver {
namespace {

/// In seeded trials, Cbc's false proofs began where a coefficient times its tolerance reached the smallest quantity.
/// This keeps that product under half a unit.
constexpr double kLargestWeight = 5e6;
/// Fractional quantities lower that in proportion, but only down to this: smaller ones are left by rounding.
constexpr double kSmallestUnit = 0.02;
/// Beyond this, a double's own rounding exceeds the tolerance on a row.
constexpr double kLargestValue = 1e9;
/// A smaller cost drowns in the tolerance on prices, and matters unless it comes to nothing over the largest quantity.
constexpr double kSmallestCost = 9e-7;
constexpr double kNothingToPay = 1e-3;

/// The least and the greatest size among some numbers, leaving out zero and infinity.
struct Sizes {
  void add(double number) {
    if (number == 0 || std::isinf(number)) return;
    least = std::min(least, std::abs(number));
    most = std::max(most, std::abs(number));
  }
  double least = kInfinity;
  double most = 0;
};

}  // namespace

bool is_in_range(const LinearModel& model) {
  Sizes costs;
  bool has_reward = false;
  for (const Column& column : model.columns) {
    if (column.lower == column.upper) continue;
    costs.add(column.cost);
    has_reward = has_reward || column.cost < 0;
  }
  // A limit, however high, does no harm unless something gains by reaching it.
  Sizes quantities;
  const auto add_bounds = [&](double lower, double upper) {
    if (lower > 0 || has_reward) quantities.add(lower);
    if (upper < 0 || has_reward) quantities.add(upper);
  };
  for (const Row& row : model.rows) add_bounds(row.lower, row.upper);
  for (const Column& column : model.columns) add_bounds(column.lower, column.upper);
  Sizes weights;
  for (const Entry& entry : model.entries) weights.add(entry.value);
  const bool sees_costs = costs.least >= kSmallestCost || kSmallestCost * quantities.most <= kNothingToPay;
  return weights.most <= kLargestWeight * std::clamp(quantities.least, kSmallestUnit, 1.0) &&
         quantities.most <= kLargestValue && sees_costs && costs.most <= kLargestCostInRange;
}

}  // namespace troth::solver
