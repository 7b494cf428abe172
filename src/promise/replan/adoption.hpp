// Takes into the working plan as much of a change as still fits and is worth the churn.
//
// The change was found on an earlier copy of the plan, and orders, shipments and the clock may have moved on since. It
// is split into independent parts, and all are made. Those that leave something short are taken back, the least gainful
// first, and then those that earn too little. The work follows the size of the change, and not of the plan.
#pragma once

#include "promise/replan/plan_change.hpp"

namespace troth::promise {

/// Less than this is a trifle.
struct LeastGain {
  Money in_all = 0;
  Money for_each_move = 0;  // that a part adds, changes or drops
};

struct Adoption {
  bool is_made = false;
  Cost added;  // to the plan's cost; its total is negative
  std::size_t moves_added = 0;
  std::size_t moves_changed = 0;
  std::size_t moves_dropped = 0;
  std::vector<std::string> redelivered;  // orders that now get their goods in other periods, within their promises
  std::size_t stale_parts = 0;           // that no longer fit
  std::string obstacle;                  // what stands in the way of one of those
  Money forgone = 0;                     // the trifling gains that were left alone
};

/// For an engine that a book edits. What it makes is left uncommitted.
Adoption adopt_change(PromiseEngine& engine, const PlanChange& change, const LeastGain& least);

}  // namespace troth::promise
