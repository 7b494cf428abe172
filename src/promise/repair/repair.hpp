// Mends a plan after supply has changed: keeps the promises that can be kept, and dates the rest as early as it can.
#pragma once

#include "promise/engine.hpp"
#include "promise/lines.hpp"
#include "promise/repair/cut.hpp"

namespace troth::promise {

/// A promise that a repair has changed.
struct Redated {
  std::string id;
  Lines lines;  // the new promise; what it leaves out has no date
  std::vector<std::string> reasons;
};

/// The edited engine holds a plan that keeps the chain's rules (see cut_to_fit), but whose uncommitted changes may have
/// cut deliveries. `unsettled` names other promises with less delivered than promised, or with less promised than their
/// order's quantity. Afterwards every promise is whole again. The plan may still overfill a store, where no plan was
/// found that does not. Once the deadline has passed, promises get only the supply that is free.
std::vector<Redated> repair(PromiseEngine& engine, const Standings& standings,
                            const std::vector<std::string>& unsettled, const Deadline& deadline = {});

/// Plans afresh so as to deliver the most that was promised, priority by priority. False, with nothing changed, where
/// the solver finds no better plan. In repair_by_solver.cpp.
bool keep_by_solver(PromiseEngine& engine, const Standings& standings, const Deadline& deadline);

}  // namespace troth::promise
