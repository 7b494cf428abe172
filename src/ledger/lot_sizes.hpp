// By how much a lot can grow or shrink, and still keep its lot rule and fit its resources.
#pragma once

#include "ledger/ledger.hpp"

namespace troth::ledger {

/// It speaks of the lot as it was when this was made.
class LotSizes {
 public:
  LotSizes(const Ledger& ledger, const LotKey& key)
      : ledger_(ledger), key_(key), rule_(ledger.network().lot_rule(*key.arc)), held_(ledger.lot(key).amount) {}

  Amount held() const { return held_; }
  /// It does not exist yet, and would have to begin with more than it could grow by later.
  bool needs_minimum() const { return held_ == 0 && rule_.least > rule_.step; }
  Amount growth_at_least(Amount amount) const { return rule_.up(held_ + amount) - held_; }
  Amount growth_at_most(Amount amount) const { return std::max<Amount>(0, rule_.down(held_ + amount) - held_); }
  Amount cut_at_least(Amount amount) const { return held_ - rule_.down(held_ - amount); }
  Amount cut_at_most(Amount amount) const { return std::max<Amount>(0, held_ - rule_.up(held_ - amount)); }

  /// What growing by the amount adds to a resource's load.
  Load added_load(const network::Work& work, Amount amount) const {
    return work.load(held_ + amount) - work.load(held_);
  }
  /// The growth that this much of a resource's room is enough for, before the lot rule.
  Amount fitting(const network::Work& work, Load room) const {
    return network::fitting(room - (held_ == 0 ? work.setup : 0), work.weight);
  }
  /// The growth that its limits and resources have room for now, before the lot rule.
  Amount room() const {
    const network::Network& network = ledger_.network();
    const Minute counted = network.counted_at(*key_.arc, key_.start);
    Amount most = network::kPlenty;
    for (const network::Use& use : key_.arc->uses) {
      const Load left = ledger_.account(*use.capacity).room_at(network.calendar().period_of(counted), counted);
      most = std::min(most, network::fitting(left, use.weight));
    }
    network.for_each_work(*key_.arc, key_.start, [&](const network::Work& work) {
      most = std::min(most, fitting(work, ledger_.account(*work.capacity).room(work.slot)));
    });
    return most;
  }

 private:
  const Ledger& ledger_;
  LotKey key_;
  network::LotRule rule_;
  Amount held_;
};

}  // namespace troth::ledger
