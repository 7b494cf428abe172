// Gives up deliveries, and the supply that was planned for them, without ever breaking a rule.
#pragma once

#include "promise/engine.hpp"
#include "promise/lines.hpp"

namespace troth::promise {

/// Takes as much as it can off one drop. The rest is on its way to a customer already, or would overfill a store.
network::Amount free_drop(ledger::Ledger& ledger, const ledger::Drop& drop);

/// Removes a promise from an edited engine, and returns the deliveries that must still be made for the plan to keep the
/// rules. They are no longer in the plan: the caller puts them back, under this id or another.
Lines withdraw(PromiseEngine& engine, const std::string& id);

/// Whether a solver can be expected to re-plan the whole engine in seconds, or is the only way to.
bool suits_solver(const PromiseEngine& engine);

}  // namespace troth::promise
