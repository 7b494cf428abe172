// The integers that the network and the ledger compute with.
#pragma once

#include <algorithm>
#include <limits>

#include "model/chain.hpp"

namespace troth::network {

/// A quantity, in millionths.
using Amount = std::int64_t;
/// An amount times a weight, held exactly.
__extension__ using Load = __int128;

inline constexpr Amount kUnit = Quantity::kScale;
/// Stands for "any amount". No move or stock grows beyond a few times this, so sums stay inside 64 bits.
inline constexpr Amount kPlenty = 1'000'000'000'000 * kUnit;
inline constexpr Minute kForever = std::numeric_limits<Minute>::max();

/// The most that fits in the room at this weight a unit.
inline Amount fitting(Load room, Amount weight) {
  if (room < 0) return 0;
  if (room >= Load{kPlenty} * weight) return kPlenty;
  return room <= kPlenty ? static_cast<Amount>(room) / weight : static_cast<Amount>(room / weight);
}

/// The least that weighs as much as the load.
inline Amount covering(Load load, Amount weight) { return fitting(load + weight - 1, weight); }

/// What one unit takes of a component, as an exact fraction.
class PerUnit {
 public:
  PerUnit() = default;
  /// Of a row of a bill, where only this share of what is made is good.
  PerUnit(const Component& part, Quantity yield);

  /// What an amount takes. It is rounded up, but for a fractional amount of a plain decimal, which goes to the nearest
  /// millionth: an LP's many moves would else drift apart from what they were planned to take.
  Amount times(Amount amount) const {
    if (numerator_ == denominator_) return amount;
    const Load taken = Load{amount} * numerator_ + (is_decimal() ? kUnit / 2 : denominator_ - 1);
    if (taken > std::numeric_limits<Amount>::max()) return static_cast<Amount>(taken / denominator_);
    return is_decimal() ? static_cast<Amount>(taken) / kUnit : static_cast<Amount>(taken) / denominator_;
  }
  /// The most units that this much of the component is enough for, and the fewest that take all of it.
  Amount fitting(Load taken) const { return network::fitting(taken * denominator_, numerator_); }
  Amount covering(Load taken) const { return network::covering(taken * denominator_, numerator_); }

  double value() const { return static_cast<double>(numerator_) / static_cast<double>(denominator_); }
  /// With six decimals at most.
  bool is_decimal() const { return denominator_ == kUnit; }
  bool is_whole() const { return numerator_ % denominator_ == 0; }
  bool is_one() const { return numerator_ == denominator_; }
  /// In millionths, rounded down.
  Amount millionths() const {
    return is_decimal() ? numerator_ : static_cast<Amount>(Load{numerator_} * kUnit / denominator_);
  }

 private:
  std::int64_t numerator_ = kUnit;
  std::int64_t denominator_ = kUnit;
};

/// What an amount takes of a component, to the nearest millionth.
inline Amount times(Amount amount, Amount per_unit) {
  return per_unit == kUnit ? amount : static_cast<Amount>((Load{amount} * per_unit + kUnit / 2) / kUnit);
}

inline double units_of(Amount amount) { return static_cast<double>(amount) / kUnit; }

}  // namespace troth::network
