// The chain as every method sees it, and the one place that knows the model's rules: what an operation takes, when it
// may start, when it finishes, and what a capacity allows.
//
// Places (an item at a site) are joined by arcs (operations). Sites times items can run to millions, so each is built
// when it is first asked for, and never changes afterwards. Use a network from one thread at a time.
#pragma once

#include <array>
#include <deque>
#include <memory>

#include "model/hash_map.hpp"
#include "network/reach.hpp"
#include "network/rules.hpp"

namespace troth::network {

/// A limit, as the load that it allows.
struct Capacity {
  LimitId id = kNone;
  const Limit* limit = nullptr;
  bool accrues = false;     // evenly through each period, as a make limit does
  bool is_shared = true;    // it may count more than one arc, or counts stock
  bool is_uniform = false;  // it counts making, and a unit of every item weighs the same

  bool is_limited_in(Period period) const { return limit->by_period[period] != kUnlimited; }
};

/// A capacity that counts an arc or a place's stock, and what one unit weighs there.
struct Use {
  const Capacity* capacity;
  Amount weight;  // above zero
};

struct Arc;

/// One item at one site.
struct Place {
  std::int32_t index = 0;  // places are numbered as they are built
  SiteId site = 0;
  ItemId item = 0;
  std::int32_t level = 0;  // of the item in the bills of materials: a component's is higher than each of its parents'
  Minute earliest = 0;     // no unit is here sooner; kForever if none ever is
  bool is_customer = false;
  Money holding = 0;     // a unit, at each period's end
  Money least_cost = 0;  // no unit gets here for less
  std::vector<Use> stores;

 private:
  friend class Network;
  mutable bool has_arcs_ = false;
  mutable std::vector<Arc> arcs_;
};

struct Input {
  const Place* place;
  Amount per_unit;
};

/// An operation, with the places that it joins.
struct Arc {
  Operation operation;
  std::int32_t index = 0;  // arcs are numbered as they are built
  Minute earliest = 1;     // its inputs allow no start sooner
  Minute spread = 0;       // see `spread_of`
  const Place* to = nullptr;
  bool has_charges = false;  // a set-up, a container, or a site whose opening costs or counts
  Money carrying = 0;        // a unit, at each period's end while it is under way
  std::vector<Input> inputs;
  std::vector<Use> uses;

  bool ships() const { return operation.activity == Activity::ship; }
  /// The place must be among the inputs.
  Amount per_unit(const Place& input) const;
};

/// Zero where the capacity is not among the uses.
Amount weight_in(const std::vector<Use>& uses, const Capacity& capacity);

/// Opening stock, which is there at minute 0, or a receipt.
struct Given {
  SiteId site = 0;
  ItemId item = 0;
  Arrival arrival;
};
/// All that the tables give, leaving out empty rows.
std::vector<Given> given_by(const Chain& chain);

class Network {
 public:
  explicit Network(const Chain& chain);
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  const Chain& chain() const { return chain_; }
  const Calendar& calendar() const { return calendar_; }
  /// Every move and delivery is a multiple of this.
  Amount grain() const { return grain_; }

  // Places and arcs.

  const Place& place(SiteId site, ItemId item) const;
  /// Making first. Leaves out operations whose inputs nothing can supply.
  std::span<const Arc> arcs_into(const Place& place) const {
    if (!place.has_arcs_) build_arcs(place);
    return place.arcs_;
  }
  /// Null where the move's operation does not exist or can never run.
  const Arc* arc_of(const Move& move) const;
  /// Those built so far, by index.
  const std::deque<Place>& places() const { return places_; }
  const Capacity& capacity(LimitId limit) const { return capacities_[limit]; }
  std::int32_t level(ItemId item) const { return levels_[item]; }
  /// Whether opening the site costs something or counts toward a `max_open`.
  bool is_choice(SiteId site) const;
  /// The sites that a move of the operation opens. The second is kNone where there is only one.
  std::array<SiteId, 2> sites_opened(const Operation& operation) const;

  // Time.

  /// When a move is complete.
  Minute finish(const Arc& arc, Minute start) const { return start + arc.operation.lead; }
  /// No unit of a move arrives sooner after its start than this.
  Minute least_lead(const Arc& arc) const { return arc.operation.lead - arc.spread; }
  /// The last start that finishes by the minute; 0 or less where there is none.
  Minute latest_start(const Arc& arc, Minute by) const {
    const Minute start = by - arc.operation.lead;
    return starts_any_minute_ ? start : start - start % calendar_.minutes;
  }
  /// The first start at or after the minute, which must be above 0. It may lie beyond the horizon.
  std::int64_t earliest_start(const Arc& /*arc*/, std::int64_t from) const {
    return starts_any_minute_ ? from : (from + calendar_.minutes - 1) / calendar_.minutes * calendar_.minutes;
  }
  /// The last start in the period. Going back from a just-in-time start, only these are worth trying: any other has
  /// no more capacity than a later one of its period.
  Minute last_start_in(const Arc& /*arc*/, Period period) const { return calendar_.end_of(period); }
  /// When a period's deliveries leave the place.
  Minute delivery_minute(const Place& /*place*/, Period period) const { return calendar_.end_of(period); }
  /// Whether a move's units may come in two parts, as they do under `proportional`.
  bool spreads_arrivals() const { return spreads_arrivals_; }
  /// When, and how much of, a move arrives. The second part is empty unless arrivals spread.
  std::array<Arrival, 2> arrivals(const Arc& arc, Minute start, Amount amount) const {
    return arrivals_of(chain_, arc.operation, start, amount);
  }

  // Capacity and cost.

  /// The minute by which the capacity counts a start: that very one where it accrues, else the period's end.
  Minute counted_at(const Capacity& capacity, Minute start) const {
    return capacity.accrues ? start : calendar_.end_of(calendar_.period_of(start));
  }
  /// The load that may start in the period up to and including the minute; for a store, that its end may hold.
  /// Where no row limits the period, it is more than any plan uses.
  Load allowed_by(const Capacity& capacity, Period period, Minute minute) const;
  /// What one unit costs to move, holding on the way included.
  Money unit_cost(const Arc& arc, Minute start) const {
    if (arc.carrying == 0) return arc.operation.unit_cost;
    return arc.operation.unit_cost +
           arc.carrying * (calendar_.period_of(finish(arc, start)) - calendar_.period_of(start));
  }

 private:
  void describe_capacities();
  void build_arcs(const Place& place) const;
  std::vector<Use> uses_of(const std::vector<LimitUse>& limits) const;

  const Chain& chain_;
  Calendar calendar_;
  Amount grain_;
  bool starts_any_minute_;
  bool spreads_arrivals_;
  std::vector<Capacity> capacities_;  // by limit
  std::vector<std::int32_t> levels_;  // by item
  mutable Reach reach_;
  mutable std::deque<Place> places_;
  mutable HashMap<std::uint64_t, const Place*> place_at_;
  mutable std::int32_t arc_count_ = 0;
};

}  // namespace troth::network
