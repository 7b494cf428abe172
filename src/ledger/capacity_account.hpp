// What a plan leaves of one capacity, period by period. For a resource, read "shift" for "period".
#pragma once

#include "network/network.hpp"

namespace troth::ledger {

using network::Load;

class CapacityAccount {
 public:
  /// A store period with less room than `unit_load` may be too full for some item.
  CapacityAccount(const network::Network& network, const network::Capacity& capacity, Load unit_load);

  /// Over the whole period.
  Load room(Period period) const {
    if (!stored_.empty()) apply_stored();
    return room_[period];
  }
  /// For a move that starts at this minute of the period.
  Load room_at(Period period, Minute minute) const {
    const Load whole = room(period);
    return is_accruing_at(period, minute) ? std::min(whole, accrued_room(period, minute, network::kForever)) : whole;
  }
  /// The same, if as much load is taken off a move that starts at `relieved`, in the same period.
  Load room_before(Period period, Minute minute, Minute relieved) const;
  /// The first minute from this one on that leaves less room than `load`. Only a move that starts by then can make room
  /// by giving way.
  Minute first_short(Period period, Minute minute, Load load) const;
  /// The last period up to this one that has room for the load; 0 if none from `first` on has.
  Period last_with_room(Period period, Period first, Load load) const;
  /// For a store: the last period up to this one whose end has no room for the load; 0 if there is none.
  Period last_full(Period period, Load load) const;
  /// For a store: by how much it is overfull, summed over the periods.
  Load excess() const {
    if (!stored_.empty()) apply_stored();
    return excess_;
  }

  /// Adds what the capacity allows or, with a sign of -1, takes that away: once each around a change of the capacity.
  void allow(int sign);
  /// Takes room in one period.
  void take(Period period, Minute minute, Load load);
  /// Adds stock at the end of this period and every later one.
  void store_from(Period period, Load load);

 private:
  /// A capacity that accrues binds at each minute at which a move starts, and not only at the period's end.
  struct Point {
    Minute minute;
    Load spare;  // what it allows by this minute, less what is used
    Load used;
  };
  struct Stored {
    Period period;
    Load load;
  };

  bool is_accruing_at(Period period, Minute minute) const {
    return capacity_.accrues && minute != network_.calendar().end_of(period);
  }
  Load accrued_room(Period period, Minute minute, Minute until) const;
  void set_room(Period period, Load room) const;
  void apply_stored() const;
  Period last_flagged(Period period) const;

  const network::Network& network_;
  const network::Capacity& capacity_;
  bool is_store_;
  Load unit_load_;
  std::vector<std::vector<Point>> points_;  // by period, then minute; empty until a move starts inside a period
  // Goods that arrive and leave again cancel out in `stored_`, so that they cost no pass over the later periods.
  mutable std::vector<Stored> stored_;  // not yet in `room_`; by period
  mutable std::vector<Load> room_;
  mutable std::vector<std::uint64_t> flags_;  // a bit a period: a store is nearly full, or another capacity has room
  mutable Load excess_ = 0;
};

}  // namespace troth::ledger
