// One item's record in material requirements planning (MRP): what is needed when, and the latest starts that meet it.
#pragma once

#include <map>

#include "quote/vocabulary.hpp"

namespace troth::quote {

/// The load of the lots that can no longer change, for the limits that have any.
using FixedLoads = std::map<LimitId, ledger::CapacityAccount>;

/// Nets needs against stock and receipts, and starts the rest as late as the limits allow. No schedule that meets the
/// needs has started less by any minute, so none asks less of the components.
///
/// The record is a function of the needs alone. A change is worked out only as far as it reaches.
class NettingNode {
 public:
  struct Link {
    NettingNode* node;
    Amount per_unit;
  };
  /// A minute at which something is needed or given.
  struct Point {
    Minute minute = 0;
    Minute start = 0;    // the latest that meets it
    Minute binding = 0;  // with `carried`: the later need that forces it
    Amount demand = 0;   // less what is given
    Amount spare = 0;    // stock left afterwards, if each net need were met just in time
    Amount net = 0;      // what stock and receipts leave to be made or shipped
    Amount carried = 0;  // what later periods have no room for
    Amount started = 0;  // at `start`
    Amount allowed = 0;  // in the period, up to `start`
  };

  NettingNode(const Place& own, std::uint64_t order) : place(&own), rank(order) {}

  /// Comes before the first `net`. Several arcs pool their limits, and take the shortest lead time.
  void set_arcs(std::vector<const Arc*> own, const Ledger& ledger, const FixedLoads& fixed);
  void add_demand(Minute minute, Amount change) { changes_.push_back({minute, change}); }
  /// Takes in the changes of demand, and adds what they ask of the inputs to those. True if any start has changed.
  bool net();

  /// What would have to start sooner than anything can.
  Amount shortage() const { return shortage_; }
  Minute first_start() const { return first_start_; }
  /// The need that makes the node start as much as it does by the minute; null if it starts nothing by then.
  const Point* binding_need(Minute by) const;
  const std::vector<Point>& points() const { return points_; }
  const Arc* quickest_arc() const { return quickest_; }

  const Place* place;  // any of them, where sites are pooled
  std::uint64_t rank;  // a node comes before its inputs
  std::vector<Link> inputs;
  bool has_arcs = false;
  bool is_queued = false;
  bool is_changed = false;
  Minute first_changed = kForever;  // the starts that may differ from the ledger's
  Minute last_changed = 0;
  std::int64_t survey = 0;    // the last order whose bill was found to hold this node,
  std::vector<Link> parents;  // and the nodes of that bill that take from it

 private:
  struct Range {
    std::size_t first;
    std::size_t last;
  };

  Minute start_for(Minute minute) const;
  Point new_point(Minute minute) const;
  Range merge_changes();
  std::optional<Range> net_forward(Range changed);
  void schedule_backward(Range& range);
  std::size_t schedule_period(std::size_t at, Range& range);
  void set_started(Point& point, Amount started);

  const Ledger* ledger_ = nullptr;
  const FixedLoads* fixed_ = nullptr;
  std::vector<const Arc*> arcs_;
  const Arc* quickest_ = nullptr;
  bool is_limited_ = false;
  bool has_changed_starts_ = false;
  Minute first_start_ = kForever;
  Amount shortage_ = 0;
  std::vector<Point> points_;  // by minute; none is empty
  std::vector<Arrival> changes_;
};

}  // namespace troth::quote
