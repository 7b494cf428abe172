// What follows from a plan: stock, the use of limits and resources, containers, open sites, and what comes late.
#pragma once

#include "model/chain.hpp"
#include "report/resource_load.hpp"
#include "troth/check.hpp"

namespace troth::report {

/// For a plan that has passed the checker. The chain and the promises must outlive it.
struct PlanFacts {
  PlanFacts(const Chain& chain, const Plan& plan, std::span<const Promise> promises = {});

  struct TimedMove {
    Move move;
    Minute finish = 0;  // of its last share, where arrivals spread
    std::string_view recipe_or_mode;
  };
  struct Levels {
    SiteId site = 0;
    ItemId item = 0;
    std::vector<double> by_period;  // at its end; [0] is the opening stock
  };
  struct Departure {
    LaneId lane = 0;
    Minute start = 0;
    double size = 0;
    std::int64_t containers = 0;
  };
  struct Handover {
    const Order* order = nullptr;
    Period period = 0;  // 0 for what stays unmet
    Quantity quantity;
    bool is_late() const { return period == 0 || period > order->own_due(); }
  };

  std::vector<TimedMove> moves;                // by start
  std::vector<Levels> stock;                   // only where there is ever any
  std::vector<std::vector<double>> limit_use;  // by limit, then period
  std::vector<ResourceLoad> resource_loads;    // the busiest first
  std::vector<Departure> departures;           // by start
  std::vector<SiteId> open_sites;
  std::vector<Handover> handovers;  // by order, then period
};

}  // namespace troth::report
