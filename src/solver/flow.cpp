// The tree is kept strongly feasible: the root can send more flow to every node along it. That rules out cycling.
#include "solver/flow.hpp"

#include <algorithm>
#include <cmath>
#include <numeric>
#include <queue>
#include <utility>

namespace troth::solver {
namespace {

constexpr std::int64_t kUnbounded = FlowProblem::kUnbounded;

struct PathTree {
  std::vector<std::int32_t> arc_into;  // by node; -1 where the root does not reach it
  std::vector<std::int32_t> order;     // every node but the root, parents first
};

PathTree shortest_paths(const FlowProblem& problem) {
  const std::size_t count = problem.supply.size();
  std::vector<std::int32_t> first(count + 1);
  for (const auto& arc : problem.arcs) ++first[arc.tail];
  std::partial_sum(first.begin(), first.end(), first.begin());
  std::vector<std::int32_t> leaving(problem.arcs.size());
  for (std::int32_t arc = 0; arc < problem.arcs.size(); ++arc) leaving[--first[problem.arcs[arc].tail]] = arc;

  PathTree tree{.arc_into = std::vector<std::int32_t>(count, -1)};
  std::vector<std::int64_t> distance(count, kUnbounded);
  using Entry = std::pair<std::int64_t, std::int32_t>;
  std::priority_queue<Entry, std::vector<Entry>, std::greater<>> queue;
  queue.emplace(distance[0] = 0, 0);
  while (!queue.empty()) {
    const auto [reached, node] = queue.top();
    queue.pop();
    if (reached > distance[node]) continue;
    if (node != 0) tree.order.push_back(node);
    for (std::int32_t at = first[node]; at < first[node + 1]; ++at) {
      const auto& arc = problem.arcs[leaving[at]];
      if (arc.capacity == 0 || reached + arc.cost >= distance[arc.head]) continue;
      tree.arc_into[arc.head] = leaving[at];
      queue.emplace(distance[arc.head] = reached + arc.cost, arc.head);
    }
  }
  for (std::int32_t node = 1; node < count; ++node) {
    if (tree.arc_into[node] < 0) tree.order.push_back(node);
  }
  return tree;
}

}  // namespace

std::int64_t FlowSolver::largest_cost(std::size_t nodes, bool may_block) {
  // A path from the root holds one artificial arc, but any number of blocked ones.
  const auto count = static_cast<std::int64_t>(nodes) + 1;
  return kUnbounded / 4 / count / (may_block ? count : 1);
}

FlowSolver::FlowSolver(const FlowProblem& problem)
    : blocks_(problem.arcs.size()), position_(problem.arcs.size(), -1), potential_(problem.supply.size()) {
  std::int64_t dearest = 0;
  arcs_.reserve(problem.arcs.size());
  capacity_.reserve(problem.arcs.size());
  for (const auto& arc : problem.arcs) {
    arcs_.push_back({arc.tail, arc.head, arc.cost});
    capacity_.push_back(arc.capacity);
    dearest = std::max(dearest, arc.cost);
    list(static_cast<std::int32_t>(arcs_.size()) - 1);
  }
  penalty_ = dearest * static_cast<std::int64_t>(problem.supply.size()) + 1;
  start_from_shortest_paths(problem);
}

/// Without capacities and supplies this tree would be optimal. A subtree whose need its arc can't carry hangs from the
/// root by an artificial arc.
void FlowSolver::start_from_shortest_paths(const FlowProblem& problem) {
  const PathTree tree = shortest_paths(problem);
  basis_.nodes.resize(problem.supply.size());
  basis_.links.resize(problem.supply.size());
  basis_.previous.resize(problem.supply.size());
  basis_.direction.assign(arcs_.size(), 1);
  std::vector<std::int64_t> supply = problem.supply;
  for (auto at = tree.order.rbegin(); at != tree.order.rend(); ++at) {
    Node& node = basis_.nodes[*at];
    const std::int32_t arc = tree.arc_into[*at];
    std::int64_t need = -supply[*at];
    if (arc >= 0 && need >= 0) {
      const std::int64_t carried = std::min(need, capacity_[arc]);
      supply[arcs_[arc].tail] -= carried;
      if (carried < capacity_[arc]) {
        basis_.direction[arc] = 0;
        node.arc = arc;
        node.flow = carried;
        node.capacity = capacity_[arc];
        attach(*at, arcs_[arc].tail);
        continue;
      }
      basis_.direction[arc] = -1;
      need -= carried;
    }
    node.points_up = need < 0;
    node.flow = std::abs(need);
    attach(*at, 0);
  }
}

void FlowSolver::attach(std::int32_t node, std::int32_t parent) {
  std::vector<Link>& links = basis_.links;
  const std::int32_t next = std::exchange(links[parent].child, node);
  links[node].parent = parent;
  links[node].next = next;
  basis_.previous[node] = 0;
  basis_.previous[next] = node;
}

void FlowSolver::detach(std::int32_t node) {
  std::vector<Link>& links = basis_.links;
  const std::int32_t previous = basis_.previous[node];
  (previous != 0 ? links[previous].next : links[links[node].parent].child) = links[node].next;
  basis_.previous[links[node].next] = previous;
}

/// Parents before children. It sets each node's depth on the way, and returns how many there were.
template <typename Visit>
std::int64_t FlowSolver::visit_subtree(std::int32_t top, Visit visit) {
  Link* const links = basis_.links.data();
  std::int64_t visited = 0;
  std::int32_t depth = links[links[top].parent].depth + 1;
  for (std::int32_t at = top;;) {
    ++visited;
    links[at].depth = depth;
    visit(at);
    if (links[at].child != 0) {
      at = links[at].child;
      ++depth;
      continue;
    }
    for (; at != top && links[at].next == 0; --depth) at = links[at].parent;
    if (at == top) break;
    at = links[at].next;
  }
  work_ += 2 * visited;
  return visited;
}

void FlowSolver::set_potentials() {
  for (std::int32_t top = basis_.links[0].child; top != 0; top = basis_.links[top].next) {
    visit_subtree(top, [&](std::int32_t at) {
      const Node& node = basis_.nodes[at];
      const std::int64_t cost = node.arc < 0 ? penalty_ : arcs_[node.arc].cost;
      potential_[at] = potential_[basis_.links[at].parent] + (node.points_up ? -cost : cost);
    });
  }
}

std::int64_t FlowSolver::reduced_cost(std::int32_t arc) const {
  return arcs_[arc].cost + potential_[arcs_[arc].tail] - potential_[arcs_[arc].head];
}

/// The most rewarding arc of a shortlist, to which each call adds from the next block of arcs; -1 at the optimum.
/// The shortlist and the block both grow with the cost of recent pivots: where one moves much of the tree, a careless
/// choice is dearer than a search.
std::int32_t FlowSolver::entering_arc() {
  const std::size_t count = listed_.size();
  const auto block = static_cast<std::size_t>(std::sqrt(static_cast<double>(count)) / 2) + 8 * pivot_size_ + 10;
  const std::int64_t length = std::min<std::int64_t>(4 + pivot_size_, 400);
  std::int64_t threshold = 0;
  const auto shorten = [&] {
    std::nth_element(shortlist_.begin(), shortlist_.begin() + length - 1, shortlist_.end());
    shortlist_.resize(length);
    threshold = shortlist_.back().first;
  };
  for (auto& [reward, arc] : shortlist_) reward = basis_.direction[arc] * reduced_cost(arc);
  std::erase_if(shortlist_, [](const auto& entry) { return entry.first >= 0; });
  for (std::size_t seen = 0; seen < count && (seen == 0 || shortlist_.empty());) {
    if (cursor_ >= count) cursor_ = 0;
    const std::size_t end = std::min(count, cursor_ + block);
    for (std::size_t at = cursor_; at < end; ++at) {
      const std::int64_t reward = basis_.direction[listed_[at]] * reduced_cost(listed_[at]);
      if (reward >= threshold) continue;
      shortlist_.emplace_back(reward, listed_[at]);
      if (std::ssize(shortlist_) >= 4 * length) shorten();
    }
    seen += end - cursor_;
    work_ += static_cast<std::int64_t>(end - cursor_);
    cursor_ = end;
  }
  if (std::ssize(shortlist_) > length) shorten();
  return shortlist_.empty() ? -1 : std::min_element(shortlist_.begin(), shortlist_.end())->second;
}

void FlowSolver::pivot(std::int32_t arc) {
  const std::vector<Link>& links = basis_.links;
  std::vector<Node>& nodes = basis_.nodes;
  const bool fills = basis_.direction[arc] > 0;
  const std::int32_t from = fills ? arcs_[arc].tail : arcs_[arc].head;
  const std::int32_t to = fills ? arcs_[arc].head : arcs_[arc].tail;

  // Flow goes down from the apex to `from`, over the arc, and up from `to`. The first arc that blocks it leaves.
  std::int64_t room_down = kUnbounded;
  std::int64_t room_up = kUnbounded;
  std::int32_t tight_down = 0;
  std::int32_t tight_up = 0;
  std::int32_t apex = from;
  for (std::int32_t up = to; apex != up;) {
    if (links[apex].depth >= links[up].depth) {
      const Node& node = nodes[apex];
      const std::int64_t room = node.points_up ? node.flow : node.capacity - node.flow;
      if (room <= room_down) std::tie(room_down, tight_down) = std::pair(room, apex);
      apex = links[apex].parent;
    } else {
      const Node& node = nodes[up];
      const std::int64_t room = node.points_up ? node.capacity - node.flow : node.flow;
      if (room < room_up) std::tie(room_up, tight_up) = std::pair(room, up);
      up = links[up].parent;
    }
  }
  const std::int64_t sent = std::min({room_down, capacity_[arc], room_up});
  if (sent > 0) {
    for (std::int32_t at = from; at != apex; at = links[at].parent)
      nodes[at].flow += nodes[at].points_up ? -sent : sent;
    for (std::int32_t at = to; at != apex; at = links[at].parent) nodes[at].flow += nodes[at].points_up ? sent : -sent;
  }
  const bool leaves_down = sent == room_down;
  if (!leaves_down && sent == capacity_[arc]) {
    basis_.direction[arc] = fills ? -1 : 1;
    return;
  }
  const std::int32_t leaving = leaves_down ? tight_down : tight_up;
  if (const Node& node = nodes[leaving]; node.arc >= 0) {
    basis_.direction[node.arc] = node.flow == 0 ? 1 : -1;
    if (node.flow != 0) list(node.arc);
  }
  basis_.direction[arc] = 0;
  const std::int32_t moved = leaves_down ? from : to;
  const bool points_up = moved == arcs_[arc].tail;
  rehang(moved, leaves_down ? to : from, leaving,
         {arc, points_up, fills ? sent : capacity_[arc] - sent, capacity_[arc]});
  const std::int64_t shift = points_up ? -reduced_cost(arc) : reduced_cost(arc);
  pivot_size_ += (visit_subtree(moved, [&](std::int32_t at) { potential_[at] += shift; }) - pivot_size_) / 8;
}

/// Hangs the node from the parent by the arc, and turns round the path from it up to the node whose arc leaves.
void FlowSolver::rehang(std::int32_t node, std::int32_t parent, std::int32_t leaving, Node arc) {
  for (;;) {
    const std::int32_t above = basis_.links[node].parent;
    detach(node);
    attach(node, parent);
    std::swap(basis_.nodes[node], arc);
    if (node == leaving) return;
    arc.points_up = !arc.points_up;
    parent = std::exchange(node, above);
  }
}

FlowStatus FlowSolver::solve(const std::function<bool()>& should_stop) {
  constexpr std::int64_t kWorkBetweenLooks = 1'000'000;
  set_potentials();
  std::int64_t next_look = work_ + kWorkBetweenLooks;
  for (std::int32_t arc = entering_arc(); arc >= 0; arc = entering_arc()) {
    pivot(arc);
    if (work_ < next_look) continue;
    if (should_stop && should_stop()) return FlowStatus::stopped;
    next_look = work_ + kWorkBetweenLooks;
  }
  return sum_up();
}

FlowStatus FlowSolver::sum_up() {
  long double total = 0;
  bool is_feasible = true;
  for (const Node& node : basis_.nodes) {
    if (node.flow == 0) continue;
    if (node.arc < 0 || blocks_[node.arc] > 0) return FlowStatus::infeasible;
    total += static_cast<long double>(node.flow) * arcs_[node.arc].cost;
  }
  for (std::size_t at = listed_.size(); at-- > 0;) {
    const std::int32_t arc = listed_[at];
    if (basis_.direction[arc] < 0 && capacity_[arc] > 0) {
      is_feasible = is_feasible && blocks_[arc] == 0;
      total += static_cast<long double>(capacity_[arc]) * arcs_[arc].cost;
    } else if (blocks_[arc] > 0 && basis_.direction[arc] >= 0) {
      unlist(arc);
    }
  }
  cost_ = static_cast<double>(total);
  return is_feasible ? FlowStatus::optimal : FlowStatus::infeasible;
}

void FlowSolver::block(std::int32_t arc) {
  if (blocks_[arc]++ > 0) return;
  arcs_[arc].cost += penalty_;
  if (basis_.direction[arc] >= 0) unlist(arc);
}

void FlowSolver::free(std::int32_t arc) {
  if (--blocks_[arc] > 0) return;
  arcs_[arc].cost -= penalty_;
  list(arc);
}

void FlowSolver::list(std::int32_t arc) {
  if (position_[arc] >= 0 || capacity_[arc] == 0) return;
  position_[arc] = static_cast<std::int32_t>(listed_.size());
  listed_.push_back(arc);
}

void FlowSolver::unlist(std::int32_t arc) {
  if (position_[arc] < 0) return;
  position_[listed_.back()] = position_[arc];
  listed_[position_[arc]] = listed_.back();
  listed_.pop_back();
  position_[arc] = -1;
}

std::vector<std::int64_t> FlowSolver::flows() const {
  std::vector<std::int64_t> flows(arcs_.size());
  for (std::size_t arc = 0; arc < arcs_.size(); ++arc) flows[arc] = basis_.direction[arc] < 0 ? capacity_[arc] : 0;
  for (const Node& node : basis_.nodes) {
    if (node.arc >= 0) flows[node.arc] = node.flow;
  }
  return flows;
}

}  // namespace troth::solver
