// What is left of one limit, period by period, and which moves use it.
#pragma once

#include <memory>
#include <vector>

#include "network/amount.hpp"

namespace troth::routes {

using network::Amount, network::Load, network::kUnit, network::kPlenty, network::kForever, network::fitting,
    network::covering, network::times, network::units_of;

struct Lot;
struct Place;

/// A note that an attempt to make room failed, so that it is not made again at once. It steers the search and nothing
/// else: a wrong one can cost a better date, never a promise.
struct DeadEnd {
  std::int64_t stamp = -1;  // when it was noted
  int depth = 0;            // how many other moves the attempt was allowed to displace in turn
  Minute until = 0;         // it holds up to this minute

  bool holds(std::int64_t since, int at_depth, Minute minute) const {
    return stamp >= since && depth >= at_depth && until >= minute;
  }
};

/// One period of one limit.
struct Slot {
  /// A make limit accrues, so each start minute in use is a constraint of its own.
  struct Point {
    Minute minute;
    Load allowed;  // by this minute
    Load used;
  };
  std::vector<Point> points;
  std::vector<Lot*> lots;
  DeadEnd dead_end;
  Minute busy_until = 0;  // room is being made here for a start at this minute
};

class Capacity {
 public:
  Capacity(const Limit& limit, const Calendar& calendar);

  const Limit& limit() const { return *limit_; }
  /// Over the whole period.
  Load room(Period period) const { return room_[period]; }
  /// For a move that starts at this minute of the period.
  Load room_at(Period period, Minute minute) const {
    return accrues_ && minute != calendar_->end_of(period) ? accrued_room(period, minute) : room_[period];
  }
  /// The same, had nothing else been planned.
  Load allowed_at(Period period, Minute minute) const;
  /// The first minute from this one on that leaves less room than `load`: only a move that starts by then can give way
  /// to any effect.
  Minute first_short(Period period, Minute minute, Load load) const;

  /// Takes room in one period.
  void take(Period period, Minute minute, Load load);
  /// Adds stock at the end of this period and every later one. Returns the change in how far the limit is exceeded.
  Load store_from(Period period, Load load);

  Slot& slot(Period period);
  const Slot* used_slot(Period period) const { return slots_.empty() ? nullptr : slots_[period].get(); }

  std::vector<Place*> places;  // whose stock a store limit counts

 private:
  Load used_by(Period period, Minute minute) const;
  Load accrued_room(Period period, Minute minute) const;

  const Limit* limit_;
  const Calendar* calendar_;
  bool accrues_;
  std::vector<Load> room_;
  std::vector<std::unique_ptr<Slot>> slots_;
};

}  // namespace troth::routes
