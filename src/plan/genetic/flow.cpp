#include "plan/genetic/flow.hpp"

#include <algorithm>

namespace troth::plan::genetic {
namespace {

/// How far ahead `send_sooner` looks for a quantity to bring forward.
constexpr int kLookAhead = 4;

std::int64_t units_over(std::int64_t room, std::int64_t weight) { return room < 0 ? (weight - 1 - room) / weight : 0; }

}  // namespace

Flow::Flow(const GeneGraph& graph) : graph_(graph), minutes_(graph.problem.chain->calendar().minutes) {}

void Flow::clear() {
  flow_.assign(graph_.arcs.size(), 0);
  carried_.assign(graph_.arcs.size(), 0);
  balance_.assign(graph_.nodes.size(), 0);
  room_.clear();
  unsettled_ = {};
  changes_.clear();
  faults_ = 0;
  for (const LimitCell& cell : graph_.cells) {
    room_.push_back(cell.room);
    if (cell.lightest > 0) faults_ += units_over(cell.room, cell.lightest);
  }
  score_ = faults_ * graph_.penalty;
}

void Flow::load(const Part& part, const evolution::Genes& genes) {
  for (NodeId node = part.first; node < part.end; ++node) unbalance(node, graph_.nodes[node].given);
  for (ArcId arc = part.first_move; arc < part.end_move; ++arc) {
    if (genes[arc] > 0) apply(arc, std::min(genes[arc], room(arc)));
  }
  for (NodeId order = part.first_order; order < part.end; ++order) {
    for (const ArcId arc : graph_.nodes[order].in) {
      const std::int64_t open = -balance_[order];
      if (open > 0) apply(arc, arc < graph_.genes ? std::min(genes[arc], open) : open);
    }
  }
}

std::int64_t Flow::room(ArcId arc, std::size_t skipped) const {
  std::int64_t most = kUnlimited.millionths() / Quantity::kScale;
  for (const CellUse& use : graph_.uses_of(graph_.arcs[arc]).subspan(skipped)) {
    most = std::min(most, *std::min_element(room_.begin() + use.first, room_.begin() + use.end) / use.weight);
  }
  return std::max<std::int64_t>(most, 0);
}

std::int64_t Flow::excess(const GeneArc& arc) const {
  std::int64_t most = 0;
  for (const CellUse& use : graph_.uses_of(arc)) most = std::max(most, units_over(room_[use.first], use.weight));
  return most;
}

void Flow::unbalance(NodeId node, std::int64_t quantity) {
  if (quantity != 0 && balance_[node] == 0 && graph_.nodes[node].hold != kNone) unsettled_.push(node);
  balance_[node] += quantity;
}

void Flow::apply(ArcId id, std::int64_t quantity) {
  const GeneArc& arc = graph_.arcs[id];
  std::int64_t late = 0;
  if (arc.late_head != kNone) {
    const std::int64_t share = (flow_[id] + quantity) * arc.early_share;
    late = quantity - (share / minutes_ - flow_[id] * arc.early_share / minutes_);
    carried_[id] = static_cast<Minute>(share % minutes_);
    unbalance(arc.late_head, late);
  }
  flow_[id] += quantity;
  unbalance(arc.tail, -quantity);
  unbalance(arc.head, quantity - late);
  score_ += __int128{arc.price} * quantity + __int128{arc.late_price} * late;
  if (arc.is_fault) faults_ += quantity;
  for (const CellUse& use : graph_.uses_of(arc)) {
    const std::int64_t before = room_[use.first];
    for (auto cell = use.first; cell < use.end; ++cell) room_[cell] -= use.weight * quantity;
    if (arc.kind != GeneArc::hold || (before >= 0 && room_[use.first] >= 0)) continue;
    const std::int64_t lightest = graph_.cells[use.first].lightest;
    const std::int64_t more = units_over(room_[use.first], lightest) - units_over(before, lightest);
    faults_ += more;
    score_ += __int128{graph_.penalty} * more;
  }
}

void Flow::add(ArcId arc, std::int64_t quantity) {
  if (quantity == 0) return;
  apply(arc, quantity);
  changes_.push_back({arc, quantity});
}

void Flow::undo() {
  for (; !changes_.empty(); changes_.pop_back()) apply(changes_.back().arc, -changes_.back().quantity);
  while (!unsettled_.empty()) unsettled_.pop();
}

void Flow::send_later(NodeId node, std::size_t turn) {
  const std::vector<ArcId>& ways = graph_.nodes[node].out;
  ArcId chosen = kNone;
  Price least = 0;
  for (std::size_t count = 0; count < ways.size(); ++count) {
    const ArcId id = ways[(turn + count) % ways.size()];
    if (flow_[id] == 0) continue;
    const GeneArc& arc = graph_.arcs[id];
    const Price loss = arc.later == kNone ? graph_.penalty : graph_.arcs[arc.later].price - arc.price;
    if (chosen == kNone || loss < least) std::tie(chosen, least) = std::pair(id, loss);
  }
  const GeneArc& arc = graph_.arcs[chosen];
  // Goods that go round a circle of lanes within one minute are cut at once, not a few units each time round.
  const std::int64_t quantity = arc.head < node ? flow_[chosen] : std::min(flow_[chosen], -balance_[node]);
  add(chosen, -quantity);
  if (arc.later != kNone) add(arc.later, std::min(quantity, room(arc.later)));
}

void Flow::send_sooner(NodeId node, std::size_t turn) {
  const std::vector<ArcId>& ways = graph_.nodes[node].out;
  while (balance_[node] > 0) {
    ArcId chosen = kNone;
    ArcId source = kNone;
    std::pair<Price, int> best;
    for (std::size_t count = 0; count < ways.size(); ++count) {
      const ArcId id = ways[(turn + count) % ways.size()];
      const GeneArc& arc = graph_.arcs[id];
      ArcId later = arc.later;
      int distance = 1;
      for (; later != kNone && flow_[later] == 0 && distance < kLookAhead; ++distance) later = graph_.arcs[later].later;
      if (later == kNone || flow_[later] == 0 || arc.head < node || !has_room(arc)) continue;
      const std::pair rank{arc.price - graph_.arcs[later].price, distance};
      if (chosen == kNone || rank < best) std::tie(chosen, source, best) = std::tuple(id, later, rank);
    }
    if (chosen == kNone) return;
    const std::int64_t quantity = std::min({balance_[node], flow_[source], room(chosen)});
    add(source, -quantity);
    add(chosen, quantity);
  }
}

void Flow::settle(bool push, std::size_t turn) {
  while (!unsettled_.empty()) {
    const NodeId node = unsettled_.top();
    unsettled_.pop();
    const ArcId hold = graph_.nodes[node].hold;
    if (balance_[node] < 0) add(hold, std::max(balance_[node], -flow_[hold]));
    while (balance_[node] < 0) send_later(node, turn);
    if (push || graph_.arcs[hold].is_fault) send_sooner(node, turn);
    add(hold, balance_[node]);
  }
}

}  // namespace troth::plan::genetic
