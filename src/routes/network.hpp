// The chain as the route search walks it: places (an item at a site) joined by arcs (operations). Sites times items can
// run to millions, so each is built when a search first comes to it.
#pragma once

#include <deque>

#include "network/reach.hpp"
#include "network/rules.hpp"
#include "routes/capacity.hpp"
#include "routes/timeline.hpp"

namespace troth::routes {

struct Arc;
using ClaimId = std::int32_t;

struct Use {
  Capacity* capacity;
  Amount weight;  // above zero
};

/// The capacity must be among the uses.
inline Amount weight_in(const std::vector<Use>& uses, const Capacity& capacity) {
  return std::find_if(uses.begin(), uses.end(), [&](const Use& use) { return use.capacity == &capacity; })->weight;
}

/// All that one operation starts in one minute. It stays, empty, when its quantity is planned away.
struct Lot {
  Arc* arc = nullptr;
  Minute start = 0;
  int busy = 0;  // how many unfinished attempts are supplying its components, or replacing its product
  Amount amount = 0;
  DeadEnd dead_end;
};

struct LotAt {
  Minute start;
  Lot* lot;
};

/// What one claim gets in one period.
struct Drop {
  Period period;
  ClaimId claim;
  Period first;  // the claim's window, kept here too as searches read it for every drop
  Period last;
  Amount amount;
};

struct Place {
  SiteId site = 0;
  ItemId item = 0;
  Minute earliest = 0;  // no unit is here sooner; kForever if none ever is
  bool customer = false;
  bool has_arcs = false;
  Money holding = 0;
  Money estimate = 0;       // of what a unit costs to bring here
  std::int64_t search = 0;  // the last search that came here,
  std::int32_t visit = 0;   // and its latest visit
  DeadEnd dead_end;
  Timeline stock;
  std::vector<Use> stores;
  std::vector<Arc> arcs;                         // inbound; see Network::arcs_into
  std::vector<LotAt> departures;                 // lots that take from this stock, by start
  std::vector<Drop> drops;                       // by period, then claim
  std::vector<std::pair<Minute, Amount>> given;  // opening stock and receipts
};

struct Input {
  Place* place;
  Amount per_unit;
};

struct Arc {
  Operation operation;
  Place* to = nullptr;
  Minute earliest = 1;       // no start is possible sooner
  bool has_charges = false;  // a set-up, a container, or a site whose opening costs or counts
  Money carrying = 0;
  std::vector<Input> inputs;
  std::vector<Use> uses;
  std::vector<LotAt> lots;  // by start

  bool ships() const { return operation.activity == Activity::ship; }
};

/// The first lot that starts at or after the minute.
template <class Lots>
auto lots_from(Lots& lots, Minute minute) {
  return std::partition_point(lots.begin(), lots.end(), [&](const LotAt& lot) { return lot.start < minute; });
}

template <class Drops>
auto drops_from(Drops& drops, Period period) {
  return std::partition_point(drops.begin(), drops.end(), [&](const Drop& drop) { return drop.period < period; });
}

class Network {
 public:
  explicit Network(const Chain& chain);
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  Place& place(SiteId site, ItemId item);
  /// Leaves out operations whose inputs nothing can supply.
  std::vector<Arc>& arcs_into(Place& place) {
    if (!place.has_arcs) build_arcs(place);
    return place.arcs;
  }
  /// Null where the move's operation does not exist or can never run.
  Arc* arc_of(const Move& move);
  const std::deque<Place>& places() const { return places_; }
  /// Null where nothing has come to use the limit yet.
  const Capacity* capacity(LimitId limit) const { return capacities_[limit].get(); }
  Reach& reach() { return reach_; }
  /// Whether opening the site costs something or counts toward a `max_open`.
  bool is_counted(SiteId site) const;
  std::int64_t next_search() { return ++searches_; }

 private:
  void build_arcs(Place& place);
  std::vector<Use> uses_of(const std::vector<network::LimitUse>& limits);

  const Chain& chain_;
  Reach reach_;
  std::vector<std::unique_ptr<Capacity>> capacities_;  // by limit
  std::vector<bool> may_fill_;                         // by site: a customer that could be left holding stock
  std::deque<Place> places_;
  std::unordered_map<std::uint64_t, Place*> index_;
  Limit nothing_;  // the store limit that every customer has
  std::unordered_map<SiteId, Capacity> customer_stores_;
  std::int64_t searches_ = 0;
};

}  // namespace troth::routes
