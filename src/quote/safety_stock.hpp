// Keeps safety stock set aside in a ledger, where no search can take it.
//
// What is set aside follows from the plan and the clock alone: at each minute, as much of a place's safety stock as the
// plan never needs again. So it need not be stored, and a plan that has been read back sets the same aside.
#pragma once

#include "model/problem.hpp"
#include "quote/search/supply_search.hpp"

namespace troth::quote {

/// Brings what is set aside up to date, at the places whose stock has changed. It plans nothing.
void set_safety_stock_aside(Ledger& ledger);
/// Frees all of it, until it is next set aside.
void release_safety_stock(Ledger& ledger);
/// Sets it aside, and plans what is missing as early as the promises leave room for.
void rebuild_safety_stock(Ledger& ledger, SupplySearch& search);

/// Asks a method to set aside as much, and as soon, as the ledger has.
void add_safety_stock(const Ledger& ledger, Problem& problem);
/// The places that lack some of their safety stock as the first deliveries leave.
std::vector<SafetyShortfall> safety_shortfalls(const Ledger& ledger);

}  // namespace troth::quote
