// What the model's rules say of one operation: its timing, its inputs, and the limits that count it.
//
// The chain keeps lead times as they were written; these functions apply the setting `lead_times`. `Network` is built
// from them. Code that looks at a few moves, and searches for nothing, may call them directly.
#pragma once

#include <array>

#include "network/amount.hpp"

namespace troth::network {

/// An amount that comes at a minute.
struct Arrival {
  Minute minute = 0;
  Amount amount = 0;

  bool operator==(const Arrival&) const = default;
};

/// A limit that counts an activity, and what one unit weighs there.
struct LimitUse {
  LimitId limit = 0;
  Quantity weight;
};

/// Every move and delivery is a multiple of this.
inline Amount grain_of(const Chain& chain) { return chain.settings.whole ? kUnit : 1; }

/// A lead time as it counts: in whole periods under `round_up` and `nearest`.
Minute counted_lead(const Chain& chain, Minute written);
/// When a move is complete. Under `proportional` its last units come at the end of that minute's period.
Minute finish_of(const Chain& chain, const Operation& operation, Minute start);
/// The last start that finishes by the minute; 0 or less where there is none.
Minute latest_start_of(const Chain& chain, const Operation& operation, Minute by);
/// Under `proportional`, the minutes by which the lead time runs over whole periods; else 0. This part of a period is
/// the share of a move that arrives a period after the rest.
Minute spread_of(const Chain& chain, const Operation& operation);
/// When, and how much of, a move arrives. The second part is empty unless arrivals spread.
std::array<Arrival, 2> arrivals_of(const Chain& chain, const Operation& operation, Minute start, Amount amount);
/// For methods that count in periods: the period ends that a move spends under way, if it starts at one.
Period periods_taken(const Chain& chain, const Operation& operation);
/// Whether a move that starts at a period's end also finishes at one.
bool takes_whole_periods(const Chain& chain, const Operation& operation);

/// Every operation that adds the item at the site, making first, each with its lead time as it counts.
std::vector<Operation> operations_into(const Chain& chain, SiteId site, ItemId item);
/// What one unit of the operation takes from stock at `operation.site`.
std::vector<Component> inputs_of(const Chain& chain, const Operation& operation);
/// What one unit of the operation pays for each period end that it is under way.
Money carrying_cost(const Chain& chain, const Operation& operation);

std::vector<LimitUse> limits_on(const Chain& chain, const Operation& operation);
std::vector<LimitUse> store_limits(const Chain& chain, SiteId site, ItemId item);

}  // namespace troth::network
