// The chain as every method sees it, and the one place that knows the model's rules: what an operation takes, when it
// may start, when it finishes, and what a capacity allows.
//
// Places (an item at a site) are joined by arcs (operations). Sites times items can run to millions, so each is built
// when it is first asked for, and only `take_quantities` changes it afterwards. Use a network from one thread at a
// time.
#pragma once

#include <array>
#include <cmath>
#include <deque>
#include <memory>

#include "model/hash_map.hpp"
#include "network/reach.hpp"
#include "network/rules.hpp"

namespace troth::network {

/// A period of a limit, or a shift of a resource: the nth of its site's `shifts()` is slot n + 1.
using Slot = std::int32_t;

/// A limit or a resource, as the load that it allows. A resource's weights are nanoseconds.
struct Capacity {
  std::int32_t id = kNone;  // the limits are numbered first, and then the resources
  const Limit* limit = nullptr;
  bool accrues = false;          // through each period's shifts, as a make limit does
  bool is_shared = true;         // it may count more than one arc, or counts stock
  bool is_uniform = false;       // it counts making, and a unit of every item weighs the same
  const Hours* hours = nullptr;  // its site's, where that has a calendar; always for a resource
  const Resource* resource = nullptr;
  Slot slots = 0;

  bool is_limited_in(Period period) const { return limit->by_period[period] != kUnlimited; }
};

inline constexpr double kNanosecondsInMinute = 6e10;

/// A capacity that counts an arc or a place's stock, and what one unit weighs there.
struct Use {
  const Capacity* capacity;
  Amount weight;  // above zero
};

/// What a move takes of a resource in one shift: `weight` for each unit, and `setup` once.
struct Work : Use {
  Slot slot;
  Load setup;

  Minute minute() const { return capacity->hours->shifts()[slot - 1].first; }
  Load load(Amount amount) const { return amount > 0 ? Load{amount} * weight + setup : 0; }
};

/// For an arc whose units do not flow one by one: it has a lot rule, or takes resources.
struct Batching {
  struct Task {
    const Capacity* capacity;
    double each;  // nanoseconds
    double setup;
  };

  LotRule lot;
  bool has_lot_rule = false;  // one that rules out some multiple of the grain
  bool has_setup_time = false;
  std::vector<Task> tasks;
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
  bool has_safety_stock = false;
  Money holding = 0;     // a unit, at each period's end
  Money least_cost = 0;  // no unit gets here for less
  std::vector<Use> stores;
  const Hours* hours = nullptr;  // null where the site is always open

 private:
  friend class Network;
  mutable bool has_arcs_ = false;
  mutable std::vector<Arc> arcs_;
};

struct Input {
  const Place* place;
  PerUnit per_unit;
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
  std::vector<Use> uses;           // of limits
  const Timing* timing = nullptr;  // null unless `is_timed`
  const Batching* batching = nullptr;

  bool ships() const { return operation.activity == Activity::ship; }
  bool has_lot_rule() const { return batching != nullptr && batching->has_lot_rule; }
  /// It is made by whole shifts.
  bool takes_resources() const { return batching != nullptr && !batching->tasks.empty(); }
  /// The place must be among the inputs.
  PerUnit per_unit(const Place& input) const;
};

/// Zero where the capacity is not among the uses.
Amount weight_in(const std::vector<Use>& uses, const Capacity& capacity);

/// Opening stock, which is there at minute 0, or a receipt.
struct Given {
  SiteId site = 0;
  ItemId item = 0;
  Arrival arrival;
};
/// By item: whether it is one of these, or has one of them somewhere in its bills of materials.
std::vector<bool> items_made_of(const Chain& chain, std::span<const ItemId> parts);
/// All that the tables give, leaving out empty rows.
std::vector<Given> given_by(const Chain& chain);

class Network {
 public:
  explicit Network(const Chain& chain);
  Network(const Network&) = delete;
  Network& operator=(const Network&) = delete;

  const Chain& chain() const { return *current_; }
  const Calendar& calendar() const { return calendar_; }
  /// Every move and delivery is a multiple of this.
  Amount grain() const { return grain_; }

  /// Whether the first chain's supply can get there. If not, the network lacks the arcs that would take goods from it.
  bool has_routes_from(SiteId site, ItemId item) const { return reach_.at(site, item).is_reached(); }
  /// Takes a chain that differs only in its stock on hand, receipts, limits' values and resources' counts. `restocked`
  /// lists the items whose stock or receipts differ. The first chain must still outlive the network.
  void take_quantities(const Chain& chain, std::span<const ItemId> restocked);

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
  const Capacity& capacity(std::int32_t id) const { return capacities_[id]; }
  std::span<const Capacity> capacities() const { return capacities_; }
  const Capacity& capacity_of(ResourceId resource) const { return capacities_[chain_.limits.size() + resource]; }
  LotRule lot_rule(const Arc& arc) const {
    return arc.batching != nullptr ? arc.batching->lot : LotRule{grain_, grain_};
  }
  std::int32_t level(ItemId item) const { return levels_[item]; }
  /// Whether opening the site costs something or counts toward a `max_open`.
  bool is_choice(SiteId site) const;
  /// The sites that a move of the operation opens. The second is kNone where there is only one.
  std::array<SiteId, 2> sites_opened(const Operation& operation) const;

  // Time.

  /// When a move is complete.
  Minute finish(const Arc& arc, Minute start) const {
    return arc.timing != nullptr ? arc.timing->finish(start) : start + arc.operation.lead;
  }
  /// No unit of a move arrives sooner after its start than this. A job may end with the shift that it starts in.
  Minute least_lead(const Arc& arc) const { return arc.takes_resources() ? 0 : arc.operation.lead - arc.spread; }
  /// The last start that finishes by the minute; 0 or less where there is none.
  Minute latest_start(const Arc& arc, Minute by) const {
    return arc.timing != nullptr ? arc.timing->latest_start(by) : last_start(arc, by - arc.operation.lead);
  }
  /// The first start at or after the minute, which must be above 0. It may lie beyond the horizon.
  std::int64_t earliest_start(const Arc& arc, std::int64_t from) const {
    if (arc.timing != nullptr)
      return arc.timing->next_start(static_cast<Minute>(std::min<std::int64_t>(from, kNoMinute)));
    return starts_any_minute_ ? from : (from + calendar_.minutes - 1) / calendar_.minutes * calendar_.minutes;
  }
  /// The last start at or before the minute; 0 or less where there is none.
  Minute last_start(const Arc& arc, Minute minute) const {
    if (arc.timing != nullptr) return arc.timing->last_start(minute);
    return starts_any_minute_ ? minute : minute - minute % calendar_.minutes;
  }
  /// The last start in the period, or else before it.
  Minute last_start_in(const Arc& arc, Period period) const {
    return arc.timing != nullptr ? arc.timing->last_start(calendar_.end_of(period)) : calendar_.end_of(period);
  }
  /// The next start worth trying, going back from this one: the shift before, or the last start of an earlier period.
  /// Any other has no more capacity than a later one of its period.
  Minute start_before(const Arc& arc, Minute start) const {
    return arc.takes_resources() ? last_start(arc, start - 1) : last_start_in(arc, calendar_.period_of(start) - 1);
  }
  /// When a period's deliveries leave the place; where it is closed throughout, when the last ones before did.
  Minute delivery_minute(const Place& place, Period period) const {
    return place.hours == nullptr ? calendar_.end_of(period) : place.hours->last_open(calendar_.end_of(period));
  }
  bool delivers_in(const Place& place, Period period) const {
    return place.hours == nullptr || delivery_minute(place, period) > calendar_.end_of(period - 1);
  }
  /// The last period whose deliveries, if it has any, have left by the minute.
  Period last_delivered(const Place& place, Minute minute) const {
    const Period ended = minute / calendar_.minutes;
    return ended + (place.hours != nullptr && delivery_minute(place, ended + 1) <= minute ? 1 : 0);
  }
  /// Whether a move's units may come in two parts, as they do under `proportional`.
  bool spreads_arrivals() const { return spreads_arrivals_; }
  /// When, and how much of, a move arrives. The second part is empty unless arrivals spread.
  std::array<Arrival, 2> arrivals(const Arc& arc, Minute start, Amount amount) const {
    return arrivals_of(chain_, arc.operation, start, amount);
  }

  // Capacity and cost.

  /// The minute by which the arc's limits must allow a start: that very one, but the period's end for a job that takes
  /// resources. It matters only to limits that accrue.
  Minute counted_at(const Arc& arc, Minute start) const {
    return arc.takes_resources() ? calendar_.end_of(calendar_.period_of(start)) : start;
  }
  /// The minute at which the limit counts that: the same where it accrues, else the period's end.
  Minute counted_at(const Capacity& capacity, Minute minute) const {
    return capacity.accrues ? minute : calendar_.end_of(calendar_.period_of(minute));
  }
  /// The load that may start in the period up to and including the minute; for a store, that its end may hold; for a
  /// resource, in the shift. Where no row limits the period, it is more than any plan uses.
  Load allowed_by(const Capacity& capacity, Slot slot, Minute minute) const;
  /// Calls `visit(work)` for each resource and shift that a move takes.
  template <class Visit>
  void for_each_work(const Arc& arc, Minute start, const Visit& visit) const {
    if (!arc.takes_resources()) return;
    const auto [first, end] = arc.timing->shifts_worked(start);
    const std::span<const Shift> shifts = arc.timing->shifts();
    const double length =
        first == end ? 0 : shifts[end - 1].worked_before + shifts[end - 1].length() - shifts[first].worked_before;
    for (const Batching::Task& task : arc.batching->tasks) {
      for (std::int32_t shift = first; shift < end; ++shift) {
        const auto share = [&](double all) {
          return static_cast<Amount>(std::ceil(all * shifts[shift].length() / length));
        };
        visit(Work{{task.capacity, std::max<Amount>(1, share(task.each))}, shift + 1, Load{share(task.setup)} * kUnit});
      }
    }
  }
  /// The largest move that the arc's resources could take with nothing else to do; 0 if not even the smallest fits.
  Amount largest_lot(const Arc& arc, Minute start) const;
  /// The period that holds the minute; for a resource, the last shift that has begun by then.
  Slot slot_of(const Capacity& capacity, Minute minute) const {
    return capacity.resource != nullptr ? capacity.hours->shifts_by(minute) : calendar_.period_of(minute);
  }
  /// What a unit of a move weighs in a slot of the capacity; zero where it does not count there.
  Amount weight_in(const Arc& arc, Minute start, const Capacity& capacity, Slot slot) const;
  /// What one unit costs to move, holding on the way included.
  Money unit_cost(const Arc& arc, Minute start) const {
    if (arc.carrying == 0) return arc.operation.unit_cost;
    return arc.operation.unit_cost +
           arc.carrying * (calendar_.period_of(finish(arc, start)) - calendar_.period_of(start));
  }

 private:
  void describe_capacities();
  void set_reach(Place& place) const;
  void build_arcs(const Place& place) const;
  const Batching* batching_of(const Operation& operation) const;
  const Timing* timing_of(const Operation& operation) const;
  std::vector<Use> uses_of(const std::vector<LimitUse>& limits) const;

  const Chain& chain_;  // the first, which places and arcs are built from
  const Chain* current_ = &chain_;
  Calendar calendar_;
  Amount grain_;
  bool starts_any_minute_;
  bool spreads_arrivals_;
  std::vector<Capacity> capacities_;  // by id
  std::vector<std::int32_t> levels_;  // by item
  mutable Reach reach_;
  std::unique_ptr<Reach> current_reach_;  // once the quantities have changed
  mutable std::deque<Place> places_;
  mutable HashMap<std::uint64_t, const Place*> place_at_;
  mutable std::deque<Batching> batchings_;
  mutable std::map<decltype(std::declval<Timing>().key()), Timing> timings_;  // many arcs share few
  mutable std::int32_t arc_count_ = 0;
};

}  // namespace troth::network
