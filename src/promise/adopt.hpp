// Turns any plan into a working one.
#pragma once

#include <deque>
#include <unordered_map>

#include "ledger/ledger.hpp"
#include "troth/check.hpp"

namespace troth::promise {

/// A ledger that holds the plan, with one claim for each line of each promise, in turn. The plan must have passed the
/// checker with these promises, which must outlive the ledger.
std::unique_ptr<ledger::Ledger> ledger_of(const Chain& chain, const Plan& plan, const std::deque<Promise>& promises,
                                          Minute now);

/// One claim for each line; returns the first.
ledger::ClaimId add_claims(ledger::Ledger& ledger, const Promise& promise);
/// Shares the deliveries among the promise's claims, of which `claim` is the first.
void add_drops(ledger::Ledger& ledger, const Promise& promise, ledger::ClaimId claim, std::vector<Line> delivered);
/// The keys are views into the plan.
std::unordered_map<std::string_view, std::vector<Line>> deliveries_by_order(const Plan& plan);

/// Sums the quantities of each operation and start, drops those that come to nothing, and sorts the rest by start.
void net_moves(std::vector<Move>& moves);
/// What must be added to the first moves to make the second, summed in the same way.
std::vector<Move> moves_between(std::vector<Move> from, const std::vector<Move>& to);

/// The promise that a plan's deliveries to an order amount to: what comes before the due period is promised by it.
std::vector<Line> lines_of(const Order& order, std::vector<Line> delivered);

}  // namespace troth::promise
