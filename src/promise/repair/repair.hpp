// Mends a plan after supply has changed: keeps the promises that can be kept, and dates the rest as early as it can.
#pragma once

#include <functional>

#include "promise/engine.hpp"
#include "promise/lines.hpp"
#include "promise/repair/cut.hpp"

namespace troth::promise {

/// Who gives way to whom: the higher priority number, and then the later order.
struct Standing {
  std::int64_t priority = 0;
  std::size_t number = 0;
  std::string group;  // of the lines that must share its period; blank where there are none
  auto rank() const { return std::pair(priority, number); }
};
using Standings = std::function<Standing(std::string_view id)>;

struct Repaired {
  struct Change {
    std::string id;
    Lines lines;  // the new promise; what it leaves out has no date
    std::vector<std::string> reasons;
  };
  std::vector<Change> changes;
  std::size_t moves_undone = 0;  // that had started
};

/// The edited engine holds the old plan on the new chain. `unsettled` names the promises that came to it with less
/// delivered than promised, or with less promised than their order's quantity. Afterwards every promise is whole again.
/// The plan may still overfill a store, where no plan was found that does not.
Repaired repair(PromiseEngine& engine, const Standings& standings, const std::vector<std::string>& unsettled,
                std::vector<Spare> spare);

/// Plans afresh so as to deliver the most that was promised, priority by priority. False, with nothing changed, where
/// the solver finds no plan. In repair_by_solver.cpp.
bool keep_by_solver(PromiseEngine& engine, const Standings& standings);

}  // namespace troth::promise
