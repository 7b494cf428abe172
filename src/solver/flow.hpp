// Min-cost flow by the primal network simplex method, on exact integers.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <vector>

namespace troth::solver {

/// Node 0 is the outside world: it gives or takes whatever balances the other nodes.
struct FlowProblem {
  static constexpr std::int64_t kUnbounded = std::numeric_limits<std::int64_t>::max() / 2;

  struct FlowArc {
    std::int32_t tail = 0;
    std::int32_t head = 0;
    std::int64_t cost = 0;  // from 0 to FlowSolver::largest_cost()
    std::int64_t capacity = kUnbounded;
  };

  std::vector<std::int64_t> supply = {0};  // by node; negative for demand. Sizes must sum to less than kUnbounded
  std::vector<FlowArc> arcs;
};

enum class FlowStatus : std::uint8_t { optimal, infeasible, stopped };

/// Unlike a library's solver it can be stopped, and it starts again from its last tree after arcs are blocked or freed,
/// which is what a search over open sites spends its time on.
class FlowSolver {
 public:
  /// The spanning tree and the state of the other arcs.
  class Basis {
    friend class FlowSolver;
    /// A node's place in the tree; kept small, as walking subtrees is most of the work.
    struct Link {
      std::int32_t parent = 0;
      std::int32_t child = 0;  // the first; 0 for none, as the root is nobody's child
      std::int32_t next = 0;
      std::int32_t depth = 0;
    };
    /// The arc between a node and its parent.
    struct Node {
      std::int32_t arc = -1;  // -1 for an artificial one
      bool points_up = false;
      std::int64_t flow = 0;
      std::int64_t capacity = FlowProblem::kUnbounded;
    };
    std::vector<Link> links;
    std::vector<std::int32_t> previous;  // sibling
    std::vector<Node> nodes;
    std::vector<std::int8_t> direction;  // by arc: 1 if empty, -1 if full, 0 in the tree
  };

  /// The highest arc cost at which no potential can overflow.
  static std::int64_t largest_cost(std::size_t nodes, bool may_block);

  explicit FlowSolver(const FlowProblem& problem);

  FlowStatus solve(const std::function<bool()>& should_stop = {});
  /// An arc carries nothing while it has been blocked more often than freed.
  void block(std::int32_t arc);
  void free(std::int32_t arc);

  const Basis& basis() const { return basis_; }
  /// The basis must be one that was optimal with the same arcs blocked as now.
  void restore(const Basis& basis) { basis_ = basis; }

  /// These describe the last optimum.
  std::vector<std::int64_t> flows() const;
  double cost() const { return cost_; }

  /// Arcs priced and nodes visited since construction: a measure of effort that repeats from run to run.
  std::int64_t work() const { return work_; }

 private:
  using Link = Basis::Link;
  using Node = Basis::Node;
  struct Priced {
    std::int32_t tail, head;
    std::int64_t cost;  // with the penalty, where the arc is blocked
  };

  void start_from_shortest_paths(const FlowProblem& problem);
  void attach(std::int32_t node, std::int32_t parent);
  void detach(std::int32_t node);
  void set_potentials();
  std::int64_t reduced_cost(std::int32_t arc) const;
  std::int32_t entering_arc();
  void pivot(std::int32_t arc);
  void rehang(std::int32_t node, std::int32_t parent, std::int32_t leaving, Node arc);
  template <typename Visit>
  std::int64_t visit_subtree(std::int32_t top, Visit visit);
  FlowStatus sum_up();
  void list(std::int32_t arc);
  void unlist(std::int32_t arc);

  std::vector<Priced> arcs_;
  std::vector<std::int64_t> capacity_;
  std::vector<std::int32_t> blocks_;
  std::vector<std::int32_t> listed_;    // the arcs that may enter the tree: all but the blocked, empty ones
  std::vector<std::int32_t> position_;  // by arc: in listed_, or -1
  std::vector<std::int64_t> potential_;
  Basis basis_;
  std::int64_t penalty_ = 1;  // dearer than any path
  std::size_t cursor_ = 0;
  std::vector<std::pair<std::int64_t, std::int32_t>> shortlist_;  // arcs, after their reduced costs
  std::int64_t pivot_size_ = 0;                                   // a running mean of the nodes that a pivot moves
  std::int64_t work_ = 0;
  double cost_ = 0;
};

}  // namespace troth::solver
