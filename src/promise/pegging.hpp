// Where an order's units come from.
//
// The plan ties no unit to an order, so this reads it first in, first out: the nth unit to leave a place is the nth to
// have come. That gives every unit to exactly one order.
#pragma once

#include "routes/ledger.hpp"
#include "troth/promise.hpp"

namespace troth::promise {

/// The steps behind the claims from `first` to just before `end`, which belong to one order; by start.
std::vector<SupplyStep> supply_of(const routes::Ledger& ledger, routes::ClaimId first, routes::ClaimId end);

}  // namespace troth::promise
