// Available-to-promise.
#pragma once

#include "quote/quick.hpp"

namespace troth::quote {

/// For each period, the most that the quick search can give a new order due then. The ledger is left as it was.
std::vector<Availability> available_quickly(Quoter& quoter, SiteId site, ItemId item);

}  // namespace troth::quote
