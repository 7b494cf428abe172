// Available-to-promise.
#pragma once

#include "quote/search/replanner.hpp"
#include "troth/promise.hpp"

namespace troth::promise {

/// For each period, the most that the quick search can give a new order due then. The ledger is left as it was.
std::vector<Availability> available_quickly(routes::Ledger& ledger, Replanner& replanner, SiteId site, ItemId item);

}  // namespace troth::promise
