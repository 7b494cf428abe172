// The names from the network and the ledger that all of quoting speaks in.
#pragma once

#include "ledger/lot_sizes.hpp"

namespace troth::quote {

using ledger::Claim, ledger::ClaimId, ledger::Drop, ledger::Ledger, ledger::Lot, ledger::LotKey, ledger::LotSizes;
using ledger::drops_from, ledger::kDust, ledger::lots_from;
using network::Amount, network::Load, network::kForever, network::kPlenty, network::kUnit;
using network::Arc, network::Arrival, network::Capacity, network::Input, network::Network, network::Place, network::Use,
    network::Work;
using network::covering, network::fitting, network::times, network::units_of, network::weight_in;

inline Amount round_down(Amount amount, Amount grain) { return grain == kUnit ? amount - amount % kUnit : amount; }
inline Amount round_up(Amount amount, Amount grain) { return round_down(amount + grain - 1, grain); }

}  // namespace troth::quote
