// The quick answer: as much as possible by the due period, then as much as possible in each period after it.
// Where nothing is shared with other items, that greedy order is the best there is, for the complete period and for
// lateness alike.
#pragma once

#include "quote/search/replanner.hpp"
#include "troth/promise.hpp"

namespace troth::promise {

/// A quantity that no plan exceeds for the order, by the period; `known` can be had.
using Ceiling = std::function<Quantity(const Order& order, Period period, Quantity known)>;

/// Answers the lines of one order and leaves their supply in the ledger, uncommitted; a refusal leaves nothing. Each
/// line of each answer, in turn, gets the ledger's next claim, which points at the order. `supply` is left empty.
std::vector<Answer> answer_quickly(routes::Ledger& ledger, Replanner& replanner, std::span<const Order* const> orders,
                                   const Ceiling& ceiling = {});

Outcome outcome_of(const Order& order, const std::vector<Line>& lines);

}  // namespace troth::promise
