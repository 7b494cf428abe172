// What the ledger keeps for each arc, place and capacity of the network.
#pragma once

#include "ledger/capacity_account.hpp"
#include "ledger/timeline.hpp"

namespace troth::ledger {

using ClaimId = std::int32_t;

/// All that one arc starts in one minute.
struct Lot {
  Minute start = 0;
  bool is_firm = false;  // released: no search changes it
  Amount amount = 0;
};

/// Names a lot, which need not exist.
struct LotKey {
  const network::Arc* arc = nullptr;
  Minute start = 0;
  bool operator==(const LotKey&) const = default;
};

/// One line of a promise: it may be delivered in any of these periods.
struct Claim {
  const Order* order = nullptr;
  const network::Place* place = nullptr;
  Period first = 0;
  Period last = 0;
};

/// What one claim is delivered in one period.
struct Drop {
  Period period;
  ClaimId claim;
  Period first;  // the claim's window, kept here too as searches read it for every drop
  Period last;
  Amount amount;
};

/// A proof that no plan for the present promises has one more unit at a place, or room for one in a capacity, by a
/// minute. See Ledger::note_exhausted.
struct Exhausted {
  std::int32_t epoch = -1;
  Minute until = 0;
};

struct ArcAccount {
  std::vector<Lot> lots;   // by start; none is empty
  bool is_listed = false;  // among the takers of its inputs
  bool is_in_journal = false;
};

struct PlaceAccount {
  Timeline stock;                           // less what is set aside
  std::vector<Drop> drops;                  // by period, then claim
  std::vector<const network::Arc*> takers;  // the arcs that have had lots which take from this stock
  std::vector<network::Arrival> given;      // opening stock and receipts
  Exhausted exhausted;
  std::int32_t early_drops = 0;  // how many could be later
  bool is_listed = false;        // among the places of its store limits
  bool is_in_journal = false;
  bool has_safety_change = false;
  std::vector<network::Arrival> set_aside;  // as safety stock, so much more from each minute on; by minute
};

/// Who uses a capacity.
struct CapacityUsers {
  const network::Arc* sole_arc = nullptr;     // where it is not shared
  std::vector<std::vector<LotKey>> lots;      // where it is: by slot, then start
  std::vector<const network::Arc*> arcs;      // for a resource, whose lots are too many to keep listed
  std::vector<const network::Place*> places;  // whose stock a store limit counts, by item
  Exhausted exhausted;
  std::vector<Exhausted> committed;  // by period; empty until one is
};

/// The first lot that starts at or after the minute.
template <class Lots>
auto lots_from(Lots& lots, Minute minute) {
  return partition_near_end(lots.begin(), lots.end(), [&](const auto& lot) { return lot.start < minute; });
}

template <class Drops>
auto drops_from(Drops& drops, Period period) {
  return partition_near_end(drops.begin(), drops.end(), [&](const Drop& drop) { return drop.period < period; });
}

}  // namespace troth::ledger
