// What the model's rules say of one operation: its arrivals, its inputs, its lots, and the limits and resources that
// count it. Its starts are in timing.hpp.
//
// The chain keeps lead times as they were written; these functions apply the setting `lead_times`. `Network` is built
// from them. Code that looks at a few moves, and searches for nothing, may call them directly.
#pragma once

#include <array>

#include "network/amount.hpp"
#include "network/timing.hpp"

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

/// What one unit of an operation takes from stock at its site.
struct Usage {
  ItemId item = 0;
  PerUnit per_unit;
};

/// The sizes that a move may have: none, or `least` and any number of steps more.
struct LotRule {
  Amount least = 0;  // a multiple of `step`
  Amount step = 0;   // a multiple of the grain

  /// The nearest size at or above the amount, and at or below it.
  Amount up(Amount amount) const { return amount <= 0 ? 0 : std::max(least, (amount + step - 1) / step * step); }
  Amount down(Amount amount) const { return amount < least ? 0 : amount / step * step; }
};

/// What a move takes of one resource in one shift.
struct ShiftWork {
  ResourceId resource = 0;
  std::int32_t shift = 0;  // among its site's `shifts()`
  double each = 0;         // minutes, for each good unit
  double setup = 0;
};

/// Every move and delivery is a multiple of this.
inline Amount grain_of(const Chain& chain) { return chain.settings.whole ? kUnit : 1; }

/// Under `proportional`, the minutes by which the lead time runs over whole periods; else 0. This part of a period is
/// the share of a move that arrives a period after the rest.
Minute spread_of(const Chain& chain, const Operation& operation);
/// When, and how much of, a move arrives. The second part is empty unless arrivals spread.
std::array<Arrival, 2> arrivals_of(const Chain& chain, const Operation& operation, Minute start, Amount amount);
/// For methods that count in periods: the period ends that a move spends under way, if it starts at one.
Period periods_taken(const Chain& chain, const Operation& operation);
/// Whether a move that starts at a period's end also finishes at one.
bool takes_whole_periods(const Chain& chain, const Operation& operation);

/// Whether any operation has a lot rule or takes resources.
bool has_batches(const Chain& chain);
/// Whether any has a calendar or validity dates.
bool has_timed_operations(const Chain& chain);

/// Every operation that adds the item at the site, making first, each with its lead time as it counts.
std::vector<Operation> operations_into(const Chain& chain, SiteId site, ItemId item);
std::vector<Usage> inputs_of(const Chain& chain, const Operation& operation);
LotRule lot_rule_of(const Chain& chain, const Operation& operation);
/// What one unit of the operation pays for each period end that it is under way.
Money carrying_cost(const Chain& chain, const Operation& operation);

std::vector<LimitUse> limits_on(const Chain& chain, const Operation& operation);
std::vector<LimitUse> store_limits(const Chain& chain, SiteId site, ItemId item);

/// The minutes of its resource that a row of a routing takes for each good unit, in all its shifts together.
double minutes_each(const Operation& make, const Routing& row);
std::vector<ShiftWork> work_of(const Chain& chain, const Operation& operation, Minute start);
/// The minutes that a resource gives in one of its site's shifts; or, where firm moves overload it, what they take.
double minutes_given(const Chain& chain, const Resource& resource, const Shift& shift);

}  // namespace troth::network
