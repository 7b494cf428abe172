// Takes out of a plan whatever new tables no longer allow.
#pragma once

#include "quote/search/trim.hpp"

namespace troth::promise {

using network::Amount;
using quote::Spare;

/// What a solver's rounding may leave a fractional plan short or over by.
inline Amount forgiven(const ledger::Ledger& ledger) { return ledger.chain().settings.whole ? 0 : 100; }

/// Cuts moves and deliveries until no stock is short and no limit overrun, the latest first, and then the moves that
/// only fed them. A store stays overfull only where no move that has yet to start is to blame.
/// Returns how many moves it had to cut although they had started.
std::size_t cut_to_fit(ledger::Ledger& ledger, std::vector<Spare> spare);

}  // namespace troth::promise
