// Where an order's units come from, and which orders a limit's use is for.
//
// The plan ties no unit to an order, so this reads it first in, first out: the nth unit to leave a place is the nth to
// have come. That gives every unit to exactly one order.
#pragma once

#include "quote/vocabulary.hpp"
#include "troth/promise.hpp"

namespace troth::quote {

/// The steps behind the claims from `first` to just before `end`, which belong to one order; by start.
std::vector<SupplyStep> supply_of(const Ledger& ledger, ClaimId first, ClaimId end);

struct Share {
  const Order* order = nullptr;
  double load = 0;
};

/// The orders that the limit's use in the period ends up with, the largest share first. Stock that no order takes is in
/// nobody's share. For a resource's capacity, the period is a shift's slot, and the loads are minutes, without set-ups.
std::vector<Share> shares_of(const Ledger& ledger, std::int32_t id, Period period);

/// For each lot, the orders that its units end up with; a share's load is a number of those units.
std::vector<std::vector<Share>> orders_served(const Ledger& ledger, std::span<const LotKey> lots);

}  // namespace troth::quote
