// The minutes that a plan takes of each resource, shift by shift.
#pragma once

#include "model/chain.hpp"

namespace troth::report {

struct ShiftLoad {
  Shift shift;
  double given = 0;  // by the resource's own hours, so a book's firm moves may use more
  double used = 0;

  double share() const { return used / std::max(given, 1e-9); }
};

struct ResourceLoad {
  const Resource* resource = nullptr;
  std::vector<ShiftLoad> shifts;  // all of its site's that open inside the horizon
  double given = 0;
  double used = 0;
};

/// The busiest resource first. The moves must have passed the checker.
std::vector<ResourceLoad> resource_loads_of(const Chain& chain, std::span<const Move> moves);

}  // namespace troth::report
