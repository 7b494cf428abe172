// A site's deliveries leave as it closes, so for them its day ends then, and a closed day belongs to the next open one.
#pragma once

#include "ledger/ledger.hpp"

namespace troth::promise {

/// The first period whose deliveries have yet to leave the place; after the horizon where there is none.
inline Period next_delivery(const ledger::Ledger& ledger, const network::Place& place) {
  Period period = ledger.first_open_period();
  while (period <= ledger.calendar().periods && !ledger.can_deliver(place, period)) ++period;
  return period;
}

inline Period next_delivery(const ledger::Ledger& ledger, const Order& order) {
  return next_delivery(ledger, ledger.network().place(order.site, order.item));
}

}  // namespace troth::promise
