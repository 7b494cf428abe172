// Says, in words that a sales desk can read out, what keeps an order from being on time.
#pragma once

#include "routes/ledger.hpp"
#include "troth/promise.hpp"

namespace troth::promise {

/// Call it once the order has taken all that it can by its due period, so that what stopped it is still full.
/// It walks back from the delivery along every route, and notes the first obstacle on each. Never empty.
std::vector<Reason> explain(routes::Ledger& ledger, const Order& order);

/// For a line that could have come on time by itself.
Reason held_by_group(bool is_accepted);

}  // namespace troth::promise
