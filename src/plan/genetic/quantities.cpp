#include "plan/genetic/quantities.hpp"

#include <algorithm>
#include <bit>

namespace troth::plan::genetic {
namespace {

using evolution::arc_of;
using evolution::Genes;
using evolution::lowers;
using evolution::Step;

/// The least effort that a repair may spend while the chromosome is infeasible.
constexpr std::int64_t kMendingEffort = 200;

}  // namespace

Quantities::Quantities(const GeneGraph& graph, const Search& search, const Genes& seed, std::int64_t effort)
    : graph_(graph),
      search_(search),
      seed_(seed),
      effort_(effort),
      flow_(graph),
      cycles_(graph.nodes.size(), graph.arcs.size()) {}

std::int64_t Quantities::effort() const { return flow_.is_feasible() ? effort_ : std::max(effort_, kMendingEffort); }

/// Walks back from the node along moves drawn at random, until it comes to making or to no move at all. With `in_use`,
/// it draws among those that carry something.
const std::vector<ArcId>& Quantities::walk_back(NodeId node, bool in_use, Random& random) {
  const Chain& chain = *graph_.problem.chain;
  walk_.clear();
  while (node != kNone && graph_.nodes[node].hold != kNone && walk_.size() <= chain.sites.size()) {
    ArcId chosen = kNone;
    std::int64_t total = 0;
    for (const ArcId id : graph_.nodes[node].in) {
      const GeneArc& arc = graph_.arcs[id];
      if (arc.kind != GeneArc::move || (in_use && flow_.on(id) == 0)) continue;
      const Minute share = arc.head == node ? arc.early_share : chain.calendar().minutes - arc.early_share;
      if (random.below(total += share) < share) chosen = id;
    }
    if (chosen != kNone) walk_.push_back(chosen);
    node = chosen == kNone ? graph_.nodes[node].before : graph_.arcs[chosen].tail;
  }
  return walk_;
}

Genes Quantities::draw(std::size_t index, Random& random) {
  // A population for a quote starts from the plan in force; the first repair takes each copy its own way.
  if (!seed_.empty() && index % 4 != 3) return seed_;
  Genes genes(graph_.genes);
  for (const Part& part : graph_.parts) {
    for (NodeId order = part.first_order; order < part.end; ++order) {
      const std::vector<ArcId>& ways = graph_.nodes[order].in;
      const auto periods = static_cast<std::int64_t>(ways.size()) - 1;
      if (periods == 0) continue;
      // The cheapest of a few draws, as a window may run to the horizon's end.
      ArcId chosen = ways[random.below(periods)];
      for (std::int64_t again = 0; again < periods; ++again) {
        const ArcId other = ways[random.below(periods)];
        if (graph_.arcs[other].price < graph_.arcs[chosen].price) chosen = other;
      }
      genes[chosen] = -graph_.nodes[order].given;
      for (const ArcId move : walk_back(graph_.arcs[chosen].tail, false, random)) genes[move] += genes[chosen];
    }
  }
  return genes;
}

std::int64_t Quantities::redraw(std::size_t /*gene*/, std::int64_t value, Random& random) {
  return random.between(0, value + value / 2);
}

/// Each way to send one more unit on from the node, or to have one less sent to it.
template <class Visit>
void Quantities::steps_from(NodeId node, Visit visit) const {
  const GeneNode& here = graph_.nodes[node];
  for (const ArcId id : here.out) {
    const GeneArc& arc = graph_.arcs[id];
    if (!flow_.has_room(arc, arc.is_allowed ? 1 : 0)) continue;
    const bool late = arc.late_head != kNone && flow_.next_is_late(id);
    visit(2 * id, late ? arc.late_head : arc.head, arc.price + (late ? arc.late_price : 0));
  }
  if (here.hold != kNone) {
    const GeneArc& arc = graph_.arcs[here.hold];
    visit(2 * here.hold, arc.head, arc.price + (flow_.has_room(arc) ? 0 : graph_.penalty));
  }
  const bool is_allowance = node != kRoot && node < graph_.parts.front().first;
  for (const ArcId id : here.in) {
    if (flow_.on(id) == 0 && !is_allowance) continue;
    const GeneArc& arc = graph_.arcs[id];
    const bool late = arc.late_head != kNone && flow_.last_is_late(id);
    if ((late ? arc.late_head : arc.head) != node) continue;
    const Price relief = arc.kind == GeneArc::hold && flow_.excess(arc) > 0 ? graph_.penalty : 0;
    visit(2 * id + 1, arc.tail, -arc.price - (late ? arc.late_price : 0) - relief);
  }
}

/// A cycle is priced for one unit. More may arrive in other periods or meet a limit twice, so it tries the most that
/// the cycle could carry, and then less, until that saves cost.
bool Quantities::turn_cycle(std::vector<Step> cycle, Random& random) {
  std::int64_t quantity = kLargestQuantity.millionths() / Quantity::kScale;
  for (const Step step : cycle) {
    const ArcId id = arc_of(step);
    const GeneArc& arc = graph_.arcs[id];
    const std::int64_t to_limit = !lowers(step)               ? flow_.room(id, arc.is_allowed ? 1 : 0)
                                  : arc.kind == GeneArc::hold ? flow_.excess(arc)
                                                              : 0;
    if (to_limit > 0) quantity = std::min(quantity, to_limit);
    if (lowers(step) && arc.kind != GeneArc::allowance) quantity = std::min(quantity, flow_.on(id));
  }
  std::erase_if(cycle, [&](Step step) { return graph_.arcs[arc_of(step)].kind == GeneArc::allowance; });
  const __int128 before = flow_.score();
  for (; quantity > 0; quantity = quantity == 1 ? 0 : (quantity + 2) / 3) {
    for (const Step step : cycle) {
      if (lowers(step)) flow_.add(arc_of(step), -quantity);
    }
    const bool fits = std::all_of(cycle.begin(), cycle.end(), [&](Step step) {
      if (lowers(step)) return true;
      if (graph_.arcs[arc_of(step)].kind == GeneArc::move && flow_.room(arc_of(step)) < quantity) return false;
      flow_.add(arc_of(step), quantity);
      return true;
    });
    if (fits) flow_.settle(true, random.next() >> 1U);
    if (fits && flow_.score() < before) return true;
    flow_.undo();
  }
  return false;
}

void Quantities::reroute(Random& random) {
  const std::int64_t pass = graph_.arcs.size();
  const auto steps = [&](NodeId node, auto visit) { steps_from(node, visit); };

  cycles_.reset(graph_.penalty / 1024);
  while (true) {
    const std::vector<Step>& cycle = cycles_.next(steps, effort() * pass, search_);
    if (cycle.empty()) return;
    if (!turn_cycle(cycle, random)) cycles_.bar(cycle[random.below(cycle.size())]);
    for (const Flow::Change& change : flow_.changes()) {
      const GeneArc& arc = graph_.arcs[change.arc];
      cycles_.touch(arc.tail);
      if (arc.is_allowed) {
        // Lowering a load frees room in each later cell of its period too.
        for (auto cell = graph_.uses[arc.first_use].first; cell < graph_.uses[arc.first_use].end; ++cell)
          cycles_.touch(1 + cell);
        cycles_.touch(kRoot);
      }
      cycles_.touch(arc.head);
      if (arc.late_head != kNone) cycles_.touch(arc.late_head);
    }
    flow_.keep();
  }
}

/// Where arrivals spread, single units soon stick on the rounding. So this takes part of a move, starts it a period
/// sooner or later or brings it another way, lets everything downstream follow, and keeps what costs no more.
void Quantities::shift_lots(Random& random) {
  const auto moves = static_cast<std::int64_t>(graph_.moves.size());

  for (std::int64_t trial = 1; trial <= effort() * moves / 10; ++trial) {
    if (trial % 1024 == 0 && search_.should_stop()) return;
    const ArcId from = random.below(moves);
    const auto most = static_cast<std::uint64_t>(flow_.on(from));
    if (most == 0) continue;
    const GeneArc& arc = graph_.arcs[from];
    const std::int64_t quantity = random.between(1, most >> random.below(std::bit_width(most)));
    const auto raise = [&](ArcId to) { flow_.add(to, std::min(quantity, flow_.room(to))); };
    const __int128 before = flow_.score();
    flow_.add(from, -quantity);

    if (random.chance(0.5)) {
      for (const ArcId id : walk_back(arc.tail, true, random)) flow_.add(id, -std::min(quantity, flow_.on(id)));
      const bool late = random.below(graph_.problem.chain->calendar().minutes) >= arc.early_share;
      for (const ArcId id : walk_back(late ? arc.late_head : arc.head, false, random)) raise(id);
    } else if (const ArcId to = random.chance(0.5) ? arc.earlier : arc.later; to != kNone) {
      raise(to);
    }
    flow_.settle(true, random.next() >> 1U);
    if (flow_.score() > before) flow_.undo();
    flow_.keep();
  }
}

evolution::Score Quantities::repair(Genes& genes, Random& random) {
  // Whichever item comes first has first call on the limits that items share.
  std::vector<Part> parts = graph_.parts;
  random.shuffle(parts);
  // Stock that a parent planned is worth keeping, and stock that crossover left over is not. They can't be told apart,
  // so each child draws which to assume.
  const bool push = random.chance(0.5);
  flow_.clear();
  for (const Part& part : parts) {
    flow_.load(part, genes);
    flow_.settle(push && part.spreads, random.next() >> 1U);
    flow_.keep();
  }
  shift_lots(random);
  reroute(random);
  for (std::size_t gene = 0; gene < genes.size(); ++gene) genes[gene] = flow_.on(gene);
  return {static_cast<double>(flow_.score()) / graph_.prices_per_money, flow_.is_feasible()};
}

}  // namespace troth::plan::genetic
