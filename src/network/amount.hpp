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

/// What an amount takes of a component, to the nearest millionth.
inline Amount times(Amount amount, Amount per_unit) {
  return per_unit == kUnit ? amount : static_cast<Amount>((Load{amount} * per_unit + kUnit / 2) / kUnit);
}

inline double units_of(Amount amount) { return static_cast<double>(amount) / kUnit; }

}  // namespace troth::network
