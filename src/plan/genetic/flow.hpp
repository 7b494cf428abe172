// A chromosome laid on the network, with all that follows from it: stock, room under each limit, and the score.
#pragma once

#include <queue>

#include "plan/genetic/gene_graph.hpp"

namespace troth::plan::genetic {

class Flow {
 public:
  explicit Flow(const GeneGraph& graph);

  /// Starts again with nothing moved or delivered, and nothing settled.
  void clear();
  /// Adds the item's genes, cut down to the limits and to what is ordered.
  void load(const Part& part, const evolution::Genes& genes);

  std::int64_t on(ArcId arc) const { return flow_[arc]; }
  /// Under proportional lead times each unit of a move has a period of its own: is it the later of the two, for one
  /// more unit, and for the last one?
  bool next_is_late(ArcId arc) const { return carried_[arc] + graph_.arcs[arc].early_share < minutes_; }
  bool last_is_late(ArcId arc) const { return carried_[arc] >= graph_.arcs[arc].early_share; }
  /// How many more units the arc's limits allow, leaving out the first `skipped` of them.
  std::int64_t room(ArcId arc, std::size_t skipped = 0) const;
  bool has_room(const GeneArc& arc, std::size_t skipped = 0) const;
  /// How many units must leave the arc for its store limits to hold.
  std::int64_t excess(const GeneArc& arc) const;

  /// The total cost in units of `Price`, penalties included.
  __int128 score() const { return score_; }
  bool is_feasible() const { return faults_ == 0; }

  /// The caller must not add more than `room` allows, except to stock.
  void add(ArcId arc, std::int64_t quantity);
  /// Restores every balance, going forward in time. What a site lacks, it sends later. What it has over, it holds; or
  /// with `push`, sends sooner. `turn` says which of equally good ways goes first.
  void settle(bool push, std::size_t turn);

  struct Change {
    ArcId arc;
    std::int64_t quantity;
  };
  /// Since the last `keep` or `undo`.
  const std::vector<Change>& changes() const { return changes_; }
  void keep() { changes_.clear(); }
  void undo();

 private:
  void apply(ArcId id, std::int64_t quantity);
  void unbalance(NodeId node, std::int64_t quantity);
  void send_later(NodeId node, std::size_t turn);
  void send_sooner(NodeId node, std::size_t turn);

  const GeneGraph& graph_;
  Minute minutes_;
  std::vector<std::int64_t> flow_;
  std::vector<Minute> carried_;        // by arc: what rounding the early share down leaves over
  std::vector<std::int64_t> balance_;  // by node: in less out
  std::vector<std::int64_t> room_;     // by cell; only a store limit's may be negative
  std::priority_queue<NodeId, std::vector<NodeId>, std::greater<>> unsettled_;
  std::vector<Change> changes_;
  __int128 score_ = 0;
  __int128 faults_ = 0;
};

inline bool Flow::has_room(const GeneArc& arc, std::size_t skipped) const {
  for (const CellUse& use : graph_.uses_of(arc).subspan(skipped)) {
    for (auto cell = use.first; cell < use.end; ++cell) {
      if (room_[cell] < use.weight) return false;
    }
  }
  return true;
}

}  // namespace troth::plan::genetic
