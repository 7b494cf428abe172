// A plan kept item by item, so that a part can be lifted out, planned anew and put back, with work that follows the
// size of the part.
#pragma once

#include "plan/timed/scope.hpp"

namespace troth::plan {

class SplitPlan {
 public:
  /// A problem of its own. While it is out, no other may be.
  struct Lifted {
    Part part;
    Problem problem;
    std::vector<ItemId> planned, included;  // the included are the planned and their components
    std::vector<Delivery> deliveries;       // of the included, as they are now

    /// With those of a plan for the part's problem.
    void replace(Plan plan);
  };

  /// The plan holds the problem's started moves. It need not serve the needs, if all items are then lifted.
  SplitPlan(const Problem& problem, const Plan& plan);

  /// The moves of these items that start between the two minutes, both included.
  Lifted lift(const std::vector<ItemId>& items, Minute first, Minute last);
  /// With its moves and deliveries as they then are.
  void put_back(Lifted lifted);
  Plan plan() const;
  /// What the item's free moves cost by the unit, and a little for each of them; 0 only where it has no move or need.
  Money weight_of(ItemId item) const;
  const std::vector<ItemId>& parents_of(ItemId item) const { return items_[item].parents; }

 private:
  struct ItemPlan {
    std::vector<Move> moves, started;
    std::vector<Delivery> deliveries;
    std::vector<int> needs;  // indices into the problem's
    std::vector<network::Given> given;
    std::vector<ItemId> parents;
  };

  void add_needs(Lifted& lifted, ItemId item) const;
  template <class Visit>
  void for_each_move_touching(ItemId item, const Visit& visit) const;
  void count_stock(ItemId item, int sign, bool with_safety_stock);

  const Problem& problem_;
  const Chain& chain_;
  std::unordered_map<std::string_view, const Order*> orders_;
  std::vector<ItemPlan> items_;
  bool has_store_limits_;
  Taken taken_;
};

}  // namespace troth::plan
