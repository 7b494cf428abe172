// Decides whether the promises and one more order can all be supplied, by netting item by item, parents first, as
// material requirements planning (MRP) does. The work follows the items that the order changes, not the paths to them.
//
// Where each place has one way in and each limit counts one operation, that is exact, and its schedule is a plan.
// Elsewhere it is a relaxation: store limits, resources, lot rules and limits under a calendar are left out, each
// operation has a shared limit to itself, and if some place has a choice, each item's sites and recipes are pooled.
// A "no" is then still a proof.
#pragma once

#include "quote/netting/node.hpp"

namespace troth::quote {

/// Why an order does not fit, as an inequality that every plan keeps: the sum, over the terms, of the weight times all
/// that the order is delivered by the minute, is at most `most`.
struct Cut {
  struct Term {
    Minute minute;
    long double weight;
  };
  /// One link of the chain of needs that leads from the order to the shortage.
  struct Need {
    const Place* place;
    const Arc* arc;  // null where only stock and receipts supply it
    Minute minute;   // when it is needed
    Minute start;    // the latest that meets that
  };
  std::vector<Term> terms;
  long double most = 0;
  long double doubt = 0;    // how much of `most` allows for components that are rounded up to whole units
  std::vector<Need> needs;  // the order's own comes first
};

class Netting {
 public:
  explicit Netting(Ledger& ledger);

  /// Whether it can tell anything that the route search can't.
  bool is_useful() const { return is_exact_ || has_bills_; }
  /// Catches up with the ledger, and turns to an order at the place. Returns the largest order that it can count.
  Amount begin(const Place& place);
  /// Whether a "yes" is exact too. It may change with `begin`.
  bool is_exact() const { return is_exact_ && early_places_ == 0; }
  /// Whether its schedule may bring goods to this customer a period before they are delivered, which no plan may.
  bool may_come_early(const Place& place) const { return is_timed_ && place.is_customer; }
  bool has_charges() const { return has_charges_; }
  /// Nets these deliveries beside the promises, in place of those tried before. Empty where they fit.
  std::optional<Cut> try_out(std::span<const Arrival> deliveries);
  /// Makes the ledger's lots those of the last try, which must have fitted exactly. No lot may have changed since
  /// `begin`.
  void copy_to_ledger();

 private:
  struct Weighted {
    const NettingNode* node;
    const NettingNode::Point* need;
    long double weight;
    std::int32_t from;  // the entry that asked for it
  };
  /// What the netting has been told of one place's deliveries.
  struct Told {
    std::vector<Arrival> deliveries;
    bool has_early_drop = false;
  };

  void rebuild();
  void add_fixed_lots(const Arc& arc);
  void catch_up(const Place& place);
  NettingNode& node_of(const Place& place);
  void find_arcs(NettingNode& node);
  void add_demand(NettingNode& node, Minute minute, Amount change);
  void enqueue(NettingNode& node);
  void note_changed(NettingNode& node);
  NettingNode* settle();
  void copy_to_ledger(NettingNode& node);

  // In shape.cpp.
  void find_shape();
  bool has_choice_of_supply() const;
  bool has_plain_limits() const;

  // In cut.cpp.
  void survey();
  Cut cut_from(const NettingNode& failed);

  Ledger& ledger_;
  const Network& network_;
  bool is_exact_ = false;
  bool has_bills_ = false;
  bool is_timed_ = false;
  bool has_charges_ = false;
  bool pools_sites_ = false;
  std::vector<std::int32_t> site_ranks_;           // a lane's destination comes before its origin
  std::vector<double> explosion_;                  // by item: no component is needed more often for one unit
  std::vector<std::vector<SiteId>> making_sites_;  // by item, where sites are pooled

  std::int64_t footing_ = -1;
  FixedLoads fixed_;
  std::deque<NettingNode> nodes_;
  ledger::ByIndex<NettingNode*> node_at_;  // by place; by item, where sites are pooled
  ledger::ByIndex<Told> told_;             // by place
  int early_places_ = 0;
  double volume_ = 0;                                          // no node's needs add up to more
  std::vector<std::pair<std::uint64_t, NettingNode*>> queue_;  // a heap, by rank
  std::vector<NettingNode*> changed_;                          // whose starts may differ from the ledger's
  Ledger::Journal journal_;

  NettingNode* root_ = nullptr;
  std::vector<Arrival> tried_;
  std::int64_t surveys_ = 0;
  const NettingNode* surveyed_ = nullptr;  // null once any node has found its arcs since
  bool has_whole_bill_ = true;
  std::vector<Arrival> scratch_;
  std::vector<Weighted> weighted_;
};

}  // namespace troth::quote
