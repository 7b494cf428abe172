// The quick answer: bounds from netting first, and then a search for as much as they leave possible.
#pragma once

#include "quote/netting/netting.hpp"
#include "quote/search/supply_search.hpp"
#include "troth/promise.hpp"

namespace troth::quote {

/// A quantity that no plan exceeds for the order, by the period; `known` can be had.
using Ceiling = std::function<Quantity(const Order& order, Period period, Quantity known)>;

/// A ledger, with what quotes on it keep from one order to the next.
struct Quoter {
  explicit Quoter(Ledger& own) : ledger(own), search(own), netting(own) {}

  Ledger& ledger;
  SupplySearch search;
  Netting netting;
};

/// Answers the lines of one order and leaves their supply in the ledger, uncommitted; a refusal leaves nothing. Each
/// line of each answer, in turn, gets the ledger's next claim, which points at the order. `supply` is left empty.
std::vector<Answer> answer_quickly(Quoter& quoter, std::span<const Order* const> orders, const Ceiling& ceiling = {});

Outcome outcome_of(const Order& order, const std::vector<Line>& lines);

}  // namespace troth::quote
