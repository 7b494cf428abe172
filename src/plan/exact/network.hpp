// The chain laid out in time: stock flows from node to node at each place, and moves flow between places.
#pragma once

#include "plan/exact/scope.hpp"

namespace troth::plan::exact {

/// A stretch of one period at one place, in which all arrivals come before all departures.
struct Node {
  int place = 0;
  Minute minute = 0;  // its last
  double given = 0;
  // What is left passes to the place's next node, if any, and is held at the ends of periods first..after-1.
  Period first = 1;
  Period after = 1;
};

/// One possible move.
struct Arc {
  int way = 0;
  Minute start = 0;
  int head = 0;   // the node at which it arrives; a late share arrives at `late_head`
  int tails = 0;  // where its nodes begin in Network::tails, one for each of the way's inputs
};

class Network {
 public:
  /// Throws Abandoned. The problem must outlive it.
  Network(const Problem& problem, std::span<const ItemId> open_items, const Deadline& deadline);

  /// The node that holds an arrival or a departure at this minute.
  int node_at(int place, Minute minute, bool is_departure) const;
  int delivery_node(int place, Period period) const { return node_at(place, chain_.calendar().end_of(period), true); }
  int late_head(const Arc& arc) const;
  bool is_last(int node) const { return node + 1 == first_node_[nodes[node].place + 1]; }
  /// What a unit pays on the arc, were all of it to arrive with its last share.
  Money unit_cost(const Arc& arc) const;
  /// The minute at which a limit counts a start: that very one where it accrues, else the period's end.
  Minute counted_at(LimitId limit, Minute start) const;
  /// The load that new moves may start in the minute's period, up to that minute, or the stock that its end may hold;
  /// infinite without a limit. In whole units it is rounded down to what they can fill.
  double allowance(LimitId limit, Minute minute) const;

  Scope scope;
  std::vector<Node> nodes;  // by place, then time
  std::vector<Arc> arcs;    // by way, then start
  std::vector<int> tails;
  bool stock_is_whole = false;

 private:
  void add_nodes(const std::vector<std::vector<Minute>>& starts, const Deadline& deadline);
  void add_given();
  void weigh_limits();

  const Problem& problem_;
  const Chain& chain_;
  std::vector<int> first_node_;            // by place, and one more
  std::vector<std::int64_t> last_events_;  // by node
  std::vector<Money> carrying_;            // by way
  std::vector<std::int64_t> grains_;       // by limit: millionths that divide every load; 0 for none
  std::map<std::pair<LimitId, Period>, long double> started_loads_;
};

}  // namespace troth::plan::exact
