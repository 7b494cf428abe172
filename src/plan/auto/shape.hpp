// What makes a problem more than a flow of goods, and so which planner suits it.
#pragma once

#include "plan/timed/scope.hpp"

namespace troth::plan::automatic {

struct Shape {
  explicit Shape(const Scope& scope);

  bool has_charges() const { return has_setups || has_containers || has_site_choices; }

  bool has_setups = false;
  bool has_lots = false;  // lot rules or set-up times
  bool has_containers = false;
  bool has_site_choices = false;    // a fixed cost, or a cap on open sites
  bool has_all_or_nothing = false;  // an order with `partial = no` and a choice of period
  /// All happens at periods' ends and from minute 0, and where units are whole, so are stock and bills of materials.
  bool is_by_period = true;
};

/// The sites that the operation opens, where that costs something or counts toward a `max_open`.
std::vector<SiteId> choices_opened(const Scope& scope, const Operation& operation);

}  // namespace troth::plan::automatic
