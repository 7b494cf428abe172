// Routes through the timed network, and the search for the cheapest at given prices.
#pragma once

#include "plan/timed/timed_network.hpp"
#include "solver/linear_model.hpp"

namespace troth::plan {

/// All that it takes to have one unit at a node. It branches where making takes components, and branches join again
/// where they share one, so its size follows the number of items and not of paths through the bill.
struct Route {
  /// Where goods enter a place, to wait there until they are taken.
  struct Source {
    int node = 0;
    int move = kNone;  // kNone where they come from the node's supply
    double units = 0;

    bool operator==(const Source&) const = default;
  };

  int end = 0;        // the node
  int need = kNone;   // kNone for a route that leaves its unit in stock at the horizon's end
  Period period = 0;  // of the delivery
  Money delivery_cost = 0;
  std::vector<Source> sources;  // each before those that feed it. The rest follows from them.
  Money cost = 0;
  std::vector<solver::Term> cells;     // a cell may come more than once
  std::vector<solver::Term> supplies;  // each once

  bool operator==(const Route&) const = default;
  /// It is a supply that stays where it is.
  bool only_stays() const { return need == kNone && sources.front().move == kNone; }
};

struct LoadedRoute {
  Route route;
  double units = 0;
};

/// What a unit pays in a search. A price is infinite where nothing is left.
struct Prices {
  std::vector<Money> cells;  // for a load that starts there, so with the later cells of an accruing limit summed in
  std::vector<Money> supplies;
  std::vector<Money> tolls;  // by move; may be empty
  double cost_weight = 1;    // how much the tables' own costs count

  /// Bars every move that would open the site.
  void close(const TimedNetwork& timed, SiteId site);
};

/// Where arrivals spread, routes count all of a move in its later period: their plans hold, but bound nothing. They
/// know nothing of lot rules, and spread set-up times thinly: their bounds hold, but their plans need not.
class RouteFinder {
 public:
  /// Stock, a receipt or a started move's output, less what started moves take of it.
  struct Supply {
    int node = 0;
    double quantity = 0;
  };
  /// The places of items that bills of materials join, each after those that feed it unless there is a loop.
  struct Family {
    std::vector<const Place*> places;
    bool has_loop = false;
  };

  explicit RouteFinder(const TimedNetwork& of);

  /// Finds the cheapest route to every node of the family. The next four speak of its last search.
  void search(const Family& family, const Prices& prices);
  /// Infinite where no route leads.
  Money price_at(int node) const { return node == kNone ? kInfinity : price_[node]; }
  Money price_to_keep(const Place& place, const Prices& prices) const;
  Route delivering(int node, int need, Period period, Money delivery_cost);
  Route keeping(const Place& place);

  /// The route of a supply that stays where it is; none at a customer.
  std::optional<Route> staying(int supply) const;
  /// The route for just so many units, with each move rounded up to whole units, and what is over left in stock.
  Route in_whole_units(Route route, double units) const;

  const TimedNetwork& timed;
  std::vector<Supply> supplies;  // by node
  std::vector<Family> families;
  std::vector<int> family_of;  // by item
  Money sunk_cost = 0;         // of the started moves, and of holding their inputs until they started
  Money dearest_step = 0;      // the most that a unit pays for one move, or to be held throughout

 private:
  static constexpr int kHeld = -2;  // as the way into a node: from the node before

  void add_supplies();
  void add_families();
  bool relax_moves(const Arc& arc, const Prices& prices);
  void relax_holding(const Place& place, const Prices& prices);
  Money price_to_hold(const Place& place, const StockNode& node, const Prices& prices) const;
  void trace(int node, std::vector<Route::Source>& sources);
  Route traced(Route route);
  void hold(Route& route, int from, Period until, double units) const;
  void work_out(Route& route, double lot) const;

  std::vector<Money> costs_;       // by move
  std::vector<int> first_supply_;  // by place, and one more
  std::vector<Money> price_;       // by node
  std::vector<int> way_in_;        // by node: a move, kNone for its supply, or kHeld
  std::vector<bool> is_traced_;    // by node; all false between calls
};

/// By cell: the load that counts there.
std::vector<double> loads_of(const TimedNetwork& timed, const std::vector<LoadedRoute>& loaded);
/// What the routes put on each move that they use, by its index.
std::vector<solver::Term> units_by_move(const std::vector<LoadedRoute>& loaded);
/// The started moves and the routes' own.
std::vector<Move> moves_of(const TimedNetwork& timed, const std::vector<LoadedRoute>& loaded);
/// For routes whose needs are those of the scope's problem. Not yet checked.
Plan plan_of(const TimedNetwork& timed, const std::vector<LoadedRoute>& loaded);

}  // namespace troth::plan
