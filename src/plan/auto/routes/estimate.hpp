// Nearly solves the LP over routes by a first-order method, which is far cheaper than the simplex method until the
// last digits. The simplex method then needs only the routes and limits that matter.
#pragma once

#include "plan/columns/pricer.hpp"

namespace troth::plan::automatic {

struct Estimate {
  std::vector<LoadedRoute>
      loaded;  // routes in use, and with no units those that nearly pay; limits may be a little overrun
  Duals duals;
};

/// It ends once cost and bound differ by the share `precision`. `on_bound` gets Lagrangian bounds on the LP's optimum.
Estimate estimate_routes(Pricer& pricer, Estimate start, double precision, const Deadline& deadline,
                         const std::function<void(Money)>& on_bound);

}  // namespace troth::plan::automatic
