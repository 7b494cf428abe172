// Seeded chains that mix the model's features, each with a stream of orders.
#pragma once

#include "support/tables.hpp"

namespace troth::testing {

struct RandomCase {
  CsvTables tables;
  std::string orders;  // as CSV
};

/// TROTH_TEST_SEEDS sets how many, for a longer run.
std::uint64_t seeds_to_try(std::uint64_t usual);

/// Small enough, and plain enough, for `best_by_brute_force`.
RandomCase tiny_case(std::uint64_t seed);
/// Components with decimals, lanes in cycles, every kind of limit and cost, and each rule but `proportional`. The
/// tables allow a plan without orders.
RandomCase mixed_case(std::uint64_t seed);
/// One works whose bills fork and rejoin, with limits for single items, and perhaps a lane to a customer. Netting is
/// exact on it, unless the works `shares_a_limit` among its items.
RandomCase bill_case(std::uint64_t seed, bool shares_a_limit);
/// Items without components that share two plants, through two warehouses: one flow.
RandomCase flow_case(std::uint64_t seed);
/// The same, but the items share each warehouse's ship limit too, and orders go only to customers.
RandomCase dock_case(std::uint64_t seed);

/// Two operations with three starts each at most, for `EveryPlan`. In random_factory.cpp, as is the next.
RandomCase tiny_factory(std::uint64_t seed);
/// Shifts, carriers, recipes, yields and validity dates, beside limits and a loop of lanes. With `has_batches`, also
/// resources, set-up times and lot rules.
RandomCase mixed_factory(std::uint64_t seed, bool has_batches, bool has_safety_stock);

}  // namespace troth::testing
