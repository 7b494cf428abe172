// What moves that a search may not change take of all that moves share: limits, resources, containers and open sites.
#pragma once

#include <map>

#include "network/rules.hpp"

namespace troth::plan {

class Taken {
 public:
  explicit Taken(const Chain& chain) : chain_(&chain), moves_at_(chain.sites.size()) {}

  /// A sign of -1 takes the move away again.
  void add(const Move& move, int sign = 1);
  /// Stock that is at a place from a period's end on, for the store limits there.
  void add_stock(SiteId site, ItemId item, Period from, network::Amount amount);

  /// Calls `visit(minute, load)` for each load on the limit in the period, in the order of time.
  template <class Visit>
  void for_each_load(LimitId limit, Period period, const Visit& visit) const {
    const Calendar& calendar = chain_->calendar();
    for (auto at = loads_.upper_bound({limit, calendar.end_of(period - 1)});
         at != loads_.end() && at->first <= std::pair(limit, calendar.end_of(period)); ++at)
      visit(at->first.second, at->second);
  }
  double minutes(ResourceId resource, std::int32_t shift) const;
  /// The size that still fits into the containers which leave on the lane at that minute.
  double room_left(LaneId lane, Minute start) const;
  /// The minutes at which there is such room.
  std::vector<Minute> departures_with_room(LaneId lane) const;
  bool opens(SiteId site) const { return moves_at_[site] > 0; }

 private:
  using Loads = std::map<std::pair<std::int32_t, Minute>, network::Load>;

  const Chain* chain_;
  Loads loads_;       // by limit
  Loads departures_;  // by lane
  std::map<std::pair<ResourceId, std::int32_t>, double> minutes_;
  std::vector<int> moves_at_;  // by site
};

}  // namespace troth::plan
