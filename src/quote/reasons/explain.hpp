// Finds what keeps an order from being on time.
#pragma once

#include "quote/netting/netting.hpp"
#include "quote/reasons/obstacle.hpp"

namespace troth::quote {

/// Call it once the order has taken all that it can by its due period, so that what stopped it is still full.
/// It walks back from the delivery along every route, and notes the first obstacle on each. Never empty.
std::vector<Reason> explain(const Ledger& ledger, const Order& order);

/// The same, from the cut of an exact netting that limits the order in its due period.
std::vector<Reason> explain(const Ledger& ledger, const Order& order, const Cut& cut);

}  // namespace troth::quote
