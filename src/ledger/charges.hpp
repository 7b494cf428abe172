// The costs that do not grow unit by unit: set-ups, containers and open sites.
#pragma once

#include "network/network.hpp"

namespace troth::ledger {

class Charges {
 public:
  explicit Charges(const network::Network& network);

  /// Records that the lot of this arc and start has changed its amount. Returns the change in cost.
  Money record(const network::Arc& arc, Minute start, network::Amount before, network::Amount after);
  /// What adding this amount would add to the cost.
  Money of_adding(const network::Arc& arc, Minute start, network::Amount amount) const;
  /// A site that the operation would open although its kind has all the open sites that it may; else kNone.
  SiteId barred_site(const Operation& operation) const;
  /// How many sites are open beyond their `max_open`.
  int excess_sites() const;
  /// What the plan pays of each kind.
  const Cost& total() const { return total_; }

 private:
  struct SiteKind {
    int most = 0;
    int open = 0;
  };

  std::uint64_t setup_key(const network::Arc& arc, Minute start) const;
  /// Of sending this much more size in the departure.
  Money container_cost(const Operation& operation, Minute start, network::Load more) const;

  const network::Network& network_;
  const Chain& chain_;
  std::unordered_map<std::uint64_t, network::Load> departures_;  // size by lane and start
  std::unordered_map<std::uint64_t, int> setups_;                // lots by operation and period
  std::vector<std::int64_t> lots_at_;                            // by site
  std::vector<std::int32_t> kind_of_;                            // by site; kNone without a `max_open`
  std::vector<SiteKind> kinds_;
  Cost total_;
};

}  // namespace troth::ledger
