// Finds the goods for units that have been shipped. They have left, so they take the first that there are.
#pragma once

#include "promise/repair/repair.hpp"

namespace troth::promise {

struct Shipped {
  Lines deliveries;                   // out of the plan: the caller puts them in place of the promise's own
  std::vector<std::string> deprived;  // promises that have lost deliveries to them, and need a repair
};

/// `order.id` is that of the promise, if any, which holds the shipped units that have goods; `order.quantity` is how
/// many more have none. Empty, with nothing changed, where no unit can be had sooner.
std::optional<Shipped> supply_shipped(PromiseEngine& engine, const Order& order, const Standings& standings);

}  // namespace troth::promise
