// The checker: plays a plan forward and reports its cost and every rule that it breaks. It shares no logic with any
// method, so it is a second opinion on all of them.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "troth/model.hpp"

namespace troth {

/// An accepted order. Where `lines` is empty, only the order's own window binds.
struct Promise {
  Order order;
  std::vector<Line> lines;
};

struct Violation {
  /// One of: operation, quantity, timing, stock, customer_stock, make_limit, ship_limit, store_limit, max_open,
  /// delivery, promise, resource, lot.
  std::string rule;
  std::string message;
};

struct CheckResult {
  Cost cost;
  std::vector<Violation> violations;
  bool passed() const { return violations.empty(); }
};

/// Checks a plan for the chain's own demand and for the promises made beside it. A promise whose id is that of a row of
/// `demand` adds its lines to that row.
CheckResult check_plan(const Chain& chain, const Plan& plan, std::span<const Promise> promises = {});

}  // namespace troth
