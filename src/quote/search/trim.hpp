// Cancels supply that no delivery needs any more, so that its capacity is free for the next quote.
#pragma once

#include "quote/vocabulary.hpp"

namespace troth::quote {

/// Stock at a place that has lost its use.
struct Spare {
  const Place* place;
  Amount amount;
};

/// Cancels the lots that only brought this much of the stock, and those that fed them. It does nothing where that would
/// overfill a store. Returns how many lots it changed.
std::int64_t trim(Ledger& ledger, std::vector<Spare> spare);
/// Cancels only the lots that arrive at the place, which leaves their goods where they started.
void trim_arrivals(Ledger& ledger, const Spare& spare);

}  // namespace troth::quote
