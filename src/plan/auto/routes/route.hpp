// Routes through a timetable, and the search for the cheapest at given prices.
#pragma once

#include "model/deadline.hpp"
#include "plan/auto/routes/timetable.hpp"

namespace troth::plan::automatic {

/// All that it takes to have one unit at a place at a period's end. It branches where making takes components.
struct Route {
  struct Ride {
    std::int32_t leg = 0;
    Period period = 0;  // of its start
    double units = 0;
    bool operator==(const Ride&) const = default;
  };
  /// Where, going back in time, a branch stops waiting: at a leg, or below -1 at the supply -2 - `way`.
  struct Turn {
    std::int32_t slot = 0;
    Period period = 0;
    std::int32_t way = 0;
    bool operator==(const Turn&) const = default;
  };
  std::int32_t need = kNone;  // kNone for a route that leaves stock somewhere at the horizon's end
  Period period = 0;
  Money cost = 0;
  std::vector<Turn> turns;  // depth first; the rest follows from them
  std::vector<Ride> rides;
  std::vector<Weighted> cells;     // a cell may come more than once
  std::vector<Weighted> supplies;  // each once
  bool operator==(const Route&) const = default;
};

struct Loaded {
  Route route;
  double units = 0;
};

/// What a unit pays beyond the tables' costs. A price is infinite where nothing is left.
struct Prices {
  std::vector<Money> cells;  // for a load that starts there, so with the later cells of a make limit summed in
  std::vector<Money> supplies;
};

/// The route of a supply that stays where it is; none at a customer.
std::optional<Route> staying(const Timetable& table, std::int32_t supply);

/// A need's route for just so many units, with each component rounded up to whole units, and the rest left in stock.
Route in_whole_units(const Timetable& table, const Route& route, double units);

/// The periods in which routes may deliver a need.
Window route_window(const Timetable& table, std::int32_t need);

/// One pass forward in time gives the cheapest route to every slot and period of a family.
class RouteFinder {
 public:
  explicit RouteFinder(const Timetable& table) : table_(table) {}

  /// The other members speak of the last family searched. The prices must outlast their use.
  void search(const Family& family, const Prices& prices);
  /// The cheapest of the periods allowed, after its cost with prices; an infinite cost where there is no route.
  template <typename Allowed>
  std::pair<Money, Period> best_period(std::int32_t need, Allowed is_allowed) const {
    const Window window = route_window(table_, need);
    std::pair<Money, Period> best{kInfinity, 0};
    for (Period period = window.first; period <= window.last; ++period) {
      const Money cost = is_allowed(period) ? cost_to_deliver(need, period) : kInfinity;
      if (cost < best.first) best = {cost, period};
    }
    return best;
  }
  Money cost_to_leave(PlaceId place) const;
  Route delivering(std::int32_t need, Period period) const;
  Route leaving(PlaceId place) const;

 private:
  std::size_t at(std::int32_t slot, Period period) const { return period * width_ + (slot - first_); }
  Money cost_to_deliver(std::int32_t need, Period period) const;
  bool improve(std::int32_t id, Period period);
  Money cost_to_hold(PlaceId place, Period period) const;
  void trace(std::int32_t slot, Period period, std::vector<Route::Turn>& turns) const;

  const Timetable& table_;
  const Prices* prices_ = nullptr;
  std::int32_t first_ = 0;
  std::size_t width_ = 0;
  std::vector<Money> cost_;
  std::vector<std::int32_t> way_;
};

}  // namespace troth::plan::automatic
