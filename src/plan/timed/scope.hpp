// The part of the network that a least-cost plan for one problem may use: which places and arcs, between which
// minutes, and for how much at most. Every planner but the published ones starts from it.
#pragma once

#include <set>
#include <stdexcept>

#include "model/deadline.hpp"
#include "model/problem.hpp"
#include "network/network.hpp"
#include "plan/timed/taken.hpp"

namespace troth::plan {

using network::Amount;
using network::Arc;
using network::Place;
using network::units_of;

/// Building a model was given up: time ran out, or it would not fit in memory. The text is a sentence for the user.
struct Abandoned : std::runtime_error {
  using std::runtime_error::runtime_error;
};

/// Throws Abandoned once the deadline has passed.
void keep_to(const Deadline& deadline);

/// What the problem asks of a place.
struct PlaceScope {
  bool is_dead_end = false;  // a customer from which nothing moves on
  Minute latest = -1;        // nothing that arrives later is of use
  std::vector<const Arc*> arcs_in;
  std::vector<int> needs;      // indices into the problem's
  std::vector<double> wanted;  // by period: the needs whose windows hold it; [0] is all of them. May be empty.
  /// Changes to stock that no plan can alter: opening stock, receipts, and either end of a started move. What such a
  /// move takes is negative.
  std::vector<network::Arrival> given;
};

/// Narrows a problem to some items and a stretch of time, to plan them anew inside a plan that otherwise stays.
struct Part {
  enum class Role : std::uint8_t {
    left_out,
    counted,  // its stock is, as it is a component of a planned one
    planned,
  };
  std::vector<Role> items;
  Minute first = 1;  // the starts that are planned
  Minute last = 0;
  std::vector<Move> moves;  // those that are there now. The model holds them, even where they are of no use.
  /// Of all other moves, and of the stock that is left out. The problem lists as started only those that add or take a
  /// counted or planned item.
  const Taken* taken = nullptr;
};

/// The minutes between which an arc's moves may start, both included.
struct StartRange {
  Minute earliest = 1;
  Minute latest = 0;
  double now_moved = 0;  // by the part's moves
};

/// It builds all that it needs of the network, so threads may share one.
class Scope {
 public:
  /// `open_items` may be ordered at any site in any period, beyond the problem's needs; `most` knows nothing of those.
  /// Throws Abandoned. The problem and the part must outlive it.
  explicit Scope(const Problem& asked, const Deadline& deadline = {}, std::span<const ItemId> open_items = {},
                 const Part* only = nullptr);

  const PlaceScope& at(const Place& place) const { return by_place_[place.index]; }
  StartRange range(const Arc& arc) const { return by_arc_[arc.index]; }
  /// More than the index of any of its arcs.
  std::size_t arc_indices() const { return by_arc_.size(); }
  /// The order must be the problem's, or for an open item.
  const Place& place_of(const Order& order) const;
  /// Some least-cost plan has no more than this on the arc, in all its moves that finish in the period or later; at a
  /// dead end, in those that finish in that very period. Period 0 stands for all.
  double most(const Arc& arc, Period finish) const;
  /// Each component of any of the item's recipes, with the least that a unit takes of it in those that take any.
  std::map<ItemId, double> least_parts(ItemId item) const;
  std::span<const Operation* const> makers(ItemId item) const { return makers_[item]; }
  /// By the started moves and safety stock, or by all that lies outside the part.
  const Taken& taken() const { return part != nullptr ? *part->taken : taken_; }
  /// Whether the problem has such a move among its started ones, so that no other may start then.
  bool is_started(const Arc& arc, Minute start) const {
    return firm_.contains({arc.operation.id, arc.to->item, start});
  }
  /// Whether a started move takes goods so late that new moves could bring them.
  bool supplies_started_moves() const;

  const Problem& problem;
  const Part* part;  // null for the whole problem
  const Chain& chain;
  const network::Network network;
  std::vector<const Arc*> arcs;      // each has a minute at which it may start
  std::vector<const Place*> places;  // each after those that feed it, as far as lanes that form a loop allow
  std::vector<ItemId> items_upward;  // components before the items that they go into
  Money started_cost = 0;            // of the started moves, set-ups and open sites aside; and of holding safety stock
  bool spreads = false;              // some move's arrivals do
  bool stock_is_whole = false;       // whole moves leave whole stock

 private:
  struct ItemBounds {
    double surplus = 0;          // what may be there without any need asking for it
    double waste = 0;            // what it may pay to make, only to use up surplus components
    double overshoot = 0;        // what lot rules may add to its needs
    bool moves_surplus = false;  // it may pay to move that, to make room or to hold it for less
    double spread = 1;           // how many units may have to move so that one arrives early
    std::vector<double> later;   // by period: all that is needed from then on, as itself or as a component
  };

  bool plans(ItemId item) const { return part == nullptr || part->items[item] == Part::Role::planned; }
  PlaceScope& include(SiteId site, ItemId item);
  void give(SiteId site, ItemId item, network::Arrival change);
  void add_started();
  void add_safety_stock();
  void add_needs(std::span<const ItemId> open_items);
  void add_part();
  void add_arcs_into(const Place& place);
  void walk_back(const Deadline& deadline);
  void order_places();
  // In surplus.cpp.
  std::vector<bool> items_worth_moving(const Deadline& deadline) const;
  void find_overshoot();
  void find_surplus(const Deadline& deadline);
  void find_bounds();

  Taken taken_;
  std::set<std::tuple<OperationId, ItemId, Minute>> firm_;  // the started moves that lie ahead of the clock
  std::vector<PlaceScope> by_place_;
  std::vector<StartRange> by_arc_;
  std::vector<ItemBounds> by_item_;
  std::vector<std::vector<const Operation*>> makers_;  // by item
  std::vector<bool> is_dead_end_;                      // by site
};

}  // namespace troth::plan
