// Kim's model as a network in time, with a part for each item. Its moves and deliveries are the genes.
#pragma once

#include <functional>
#include <span>

#include "plan/evolution/evolution.hpp"
#include "plan/timed/scope.hpp"

namespace troth::plan::genetic {

using NodeId = std::int32_t;
using ArcId = std::int32_t;
/// Where making starts, and where stock ends.
inline constexpr NodeId kRoot = 0;
/// Money in whole small steps, so that a saving is never a rounding error.
using Price = std::int64_t;

/// An arc counts in the cells from `first` to before `end`: one cell, but for a make limit, which accrues.
struct CellUse {
  std::int32_t first = 0;
  std::int32_t end = 0;
  std::int64_t weight = 0;  // in millionths
};

/// A limit in one period, up to one minute.
struct LimitCell {
  std::int64_t room = 0;      // in millionths
  std::int64_t lightest = 0;  // the least weight that counts in it
};

struct GeneArc {
  /// An `allowance` is a make limit's cell as an arc, with making drawn from its head. It carries no flow of its own,
  /// but lets a cycle pass the limit from one item or start to another.
  enum Kind : std::uint8_t { move, deliver, unmet, hold, allowance };
  Kind kind = move;
  bool is_fault = false;    // no plan may use it; it is there so that every chromosome has a score
  bool is_allowed = false;  // it starts at the allowance for its first limit
  NodeId tail = 0;
  NodeId head = 0;
  NodeId late_head = kNone;  // under proportional lead times, where the rest arrives
  Minute early_share = 0;    // out of the minutes in a period
  Price price = 0;
  Price late_price = 0;   // what a unit pays besides for arriving at `late_head`
  ArcId earlier = kNone;  // the same operation or order, one start or period away; after an order's last, `unmet`
  ArcId later = kNone;
  std::int32_t first_use = 0;
  std::int32_t end_use = 0;
};

/// An item at a site at a minute; or an order; or a cell of a make limit; or the root.
struct GeneNode {
  std::int64_t given = 0;  // negative for an order
  ArcId hold = kNone;      // only at a site
  NodeId before = kNone;   // the same site, earlier
  std::vector<ArcId> out;  // without `hold`
  std::vector<ArcId> in;
};

/// One item: its sites' nodes in the order that goods pass them, then its orders.
struct Part {
  NodeId first = 0;
  NodeId first_order = 0;
  NodeId end = 0;
  ArcId first_move = 0;
  ArcId end_move = 0;
  bool spreads = false;  // some move arrives in two periods
};

/// An aim that comes before cost: what a unit of a need adds to it, if delivered in a period.
using Urgency = std::function<Money(std::size_t need, Period period)>;

struct GeneGraph {
  /// Throws Misfit, or Abandoned where time runs out. Every move of `seed` can be expressed.
  GeneGraph(const Problem& asked, const Plan& seed, const Urgency& urgency, const Deadline& deadline);

  std::span<const CellUse> uses_of(const GeneArc& arc) const {
    return {uses.data() + arc.first_use, uses.data() + arc.end_use};
  }
  evolution::Genes genes_of(const Plan& plan) const;
  Plan plan_of(const evolution::Genes& values) const;

  const Problem& problem;
  std::vector<Part> parts;
  std::vector<GeneNode> nodes;
  std::vector<GeneArc> arcs;  // moves, then deliveries, then the rest, which are derived
  std::vector<CellUse> uses;
  std::vector<LimitCell> cells;
  std::size_t genes = 0;
  std::vector<Move> moves;                                  // by arc, without quantities
  std::vector<std::pair<std::int32_t, Period>> deliveries;  // by arc after the moves: the need, or kNone, and period
  double prices_per_money = 1;
  Price penalty = 0;  // for each unit of a fault; above anything that one unit could save
};

/// Throws Misfit.
void check_fit(const Problem& problem);

}  // namespace troth::plan::genetic
