// The costs that do not grow unit by unit: set-ups, containers and open sites.
#pragma once

#include <array>

#include "routes/network.hpp"

namespace troth::routes {

class Charges {
 public:
  explicit Charges(const Chain& chain);

  /// Records that a lot has changed from `before` to its present amount. Returns the change in cost.
  Money record(const Lot& lot, Amount before);
  /// What adding this amount would add to the cost.
  Money of_adding(const Arc& arc, Minute start, Amount amount) const;
  /// A site that the operation would open although its kind has all the open sites that it may; else kNone.
  SiteId barred_site(const Operation& operation) const;
  /// How many sites are open beyond their `max_open`.
  int excess_sites() const;

 private:
  struct Kind {
    int most = 0;
    int open = 0;
  };

  bool has_setup(const Arc& arc, Minute start, const Lot* except) const;
  Money container_cost(const Lane& lane, Load size) const;
  /// The second is kNone where the operation opens one site only.
  std::array<SiteId, 2> sites_of(const Operation& operation) const;

  const Chain& chain_;
  std::unordered_map<std::uint64_t, Load> departures_;  // size by lane and start
  std::vector<std::int64_t> lots_at_;                   // by site
  std::vector<std::int32_t> kind_of_;                   // by site; kNone without a `max_open`
  std::vector<Kind> kinds_;
};

}  // namespace troth::routes
