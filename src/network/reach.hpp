// How soon and how cheaply an item can be at a site, if no limit and no other order stood in the way.
#pragma once

#include <limits>

#include "model/chain.hpp"

namespace troth {

/// Works out each item for all sites on first use: one shortest-path pass over the lanes, after its components.
class Reach {
 public:
  static constexpr std::int64_t kNever = std::numeric_limits<std::int64_t>::max() / 2;

  struct Best {
    std::int64_t minute = kNever;  // no unit is there sooner; it may lie beyond the horizon
    Money cost = 0;                // no unit gets there for less, counting unit costs alone
    bool is_reached() const { return minute != kNever; }
  };

  explicit Reach(const Chain& chain);
  Best at(SiteId site, ItemId item);

 private:
  void work_out(ItemId item);

  const Chain& chain_;
  // Most sites only receive. They have no hub number, and are worked out from their lanes when asked for.
  std::vector<std::int32_t> hub_;
  std::int32_t hubs_ = 0;
  std::vector<std::vector<LaneId>> onward_;                    // by site: its lanes to hubs
  std::vector<std::vector<std::pair<SiteId, Minute>>> given_;  // by item: where and when stock and receipts are there
  std::vector<std::vector<const Operation*>> makers_;          // by item
  std::vector<std::vector<Best>> best_;                        // by item, then hub
};

}  // namespace troth
