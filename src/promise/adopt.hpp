// Turns any plan into a working one.
#pragma once

#include <deque>

#include "routes/ledger.hpp"
#include "troth/check.hpp"

namespace troth::promise {

/// A ledger that holds the plan, with one claim for each line of each promise, in turn. The plan must have passed the
/// checker with these promises, which must outlive the ledger.
std::unique_ptr<routes::Ledger> ledger_of(const Chain& chain, const Plan& plan, const std::deque<Promise>& promises,
                                          Minute now);

/// The promise that a plan's deliveries to an order amount to: what comes before the due period is promised by it.
std::vector<Line> lines_of(const Order& order, std::vector<Line> delivered);

}  // namespace troth::promise
