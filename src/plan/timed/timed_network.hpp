// A scope laid out in time: stock passes from node to node at each place, moves run between places, each limit has a
// cell for every minute at which it counts something, and each resource one for every shift. The exact formulation and
// column generation both read it.
//
// Every start is listed, and no period is taken to be like another.
#pragma once

#include "plan/timed/starts.hpp"

namespace troth::plan {

/// A stretch of one period at one place, in which all arrivals come before all departures.
struct StockNode {
  int place = 0;      // its index
  Minute minute = 0;  // the stretch's last
  double given = 0;   // the sum of `PlaceScope::given` in it
  // What is left passes to the place's next node, if any, and is held at the ends of periods first..after-1.
  Period first = 1;
  Period after = 1;
};

/// One possible move.
struct TimedMove {
  const Arc* arc = nullptr;
  Minute start = 0;
  int head = 0;       // the node at which it arrives
  int late_head = 0;  // the same, unless arrivals spread: then the node of the late share
  int links = 0;      // where its tails, and then its cells, begin in TimedNetwork::links_
};

/// What a limit allows in one period up to one minute. Where it accrues, a load counts in the period's later cells too.
/// Or the minutes that a resource gives in the shift that begins then.
struct CapacityCell {
  std::int32_t capacity = 0;
  Minute minute = 0;
  int first = 0;  // the cells of its limit and period are first..end-1
  int end = 0;
  double allowance = 0;  // less what started moves take; rounded down to what whole units can fill
};

/// The minutes that a move takes of one cell of a resource.
struct TimedWork {
  int cell = 0;
  double each = 0;
  double setup = 0;
  double least_each = 0;  // with the set-up spread over the largest lot that fits: no lot takes less for a unit
};

/// A run of moves or nodes.
struct IndexRange {
  int first = 0;
  int end = 0;
};

class TimedNetwork {
 public:
  /// Throws Abandoned. The scope must outlive it.
  TimedNetwork(const Scope& of, const Deadline& deadline, StartLimit limit = {});

  const Place& place_of(const StockNode& node) const { return scope.network.places()[node.place]; }
  IndexRange nodes_of(const Place& place) const { return {first_node_[place.index], first_node_[place.index + 1]}; }
  IndexRange moves_of(const Arc& arc) const { return {first_move_[arc.index], first_move_[arc.index + 1]}; }
  bool is_last(int node) const { return node + 1 == first_node_[nodes[node].place + 1]; }
  /// Something must be wanted there in that period; kNone where the site is closed throughout.
  int delivery_node(const Place& place, Period period) const { return delivery_nodes_[place.index][period]; }

  /// For each of the arc's inputs, the node that it is taken from.
  std::span<const int> tails(const TimedMove& move) const {
    return {links_.data() + move.links, move.arc->inputs.size()};
  }
  /// For each of the arc's uses, the first cell that counts the move; kNone where the period has no limit.
  std::span<const int> cells_of(const TimedMove& move) const {
    return {links_.data() + move.links + move.arc->inputs.size(), move.arc->uses.size()};
  }
  std::span<const TimedWork> work_of(const TimedMove& move) const {
    if (!move.arc->takes_resources()) return {};
    const auto index = &move - moves.data();
    return {work_.data() + first_work_[index], work_.data() + first_work_[index + 1]};
  }
  /// Calls `visit(cell, weight)` for each store limit on a unit that is held at the ends of periods first..after-1.
  template <class Visit>
  void for_each_store(const Place& place, Period first, Period after, const Visit& visit) const {
    for (const network::Use& use : place.stores) {
      for (Period period = first; period < after; ++period) {
        const int cell = cell_at(*use.capacity, scope.chain.calendar().end_of(period));
        if (cell != kNone) visit(cell, units_of(use.weight));
      }
    }
  }

  /// Turns the loads that start in each cell into those that count there.
  void accrue(std::span<double> loads) const;
  /// Turns the price of each cell into that of a load that starts there.
  void sum_later(std::span<double> prices) const;

  const Scope& scope;
  std::vector<StockNode> nodes;     // by place, then time
  std::vector<TimedMove> moves;     // by arc, then start
  std::vector<CapacityCell> cells;  // by capacity, then time
  bool is_thinned = false;          // see `Starts`

 private:
  int node_at(const Place& place, Minute minute, int from = 0) const;
  int cell_at(const network::Capacity& capacity, Minute start) const;
  void add_nodes(const Starts& starts, const Deadline& deadline);
  void add_given();
  void add_cells(const Starts& starts, const Deadline& deadline);
  void set_allowances();
  void add_shifts();
  void add_work(const TimedMove& move);
  void add_moves(const Starts& starts, const Deadline& deadline);

  std::vector<int> first_node_, first_move_, first_cell_;  // by place, arc and capacity, and one more
  std::vector<TimedWork> work_;
  std::vector<int> first_work_{0};  // by move, and one more; only where there are resources
  std::vector<int> links_;
  std::vector<std::vector<int>> delivery_nodes_;  // by place and period
};

}  // namespace troth::plan
