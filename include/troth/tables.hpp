// Reads a supply chain, orders and plans from files. See docs/tables.md.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "troth/model.hpp"

namespace troth {

struct LoadOptions {
  std::map<std::string, std::string> settings;  // override the `settings` table
};

struct LoadedChain {
  ChainPtr chain;  // null where any finding is an error
  std::vector<Finding> findings;
};

/// Reads DATA and lists every problem in it.
LoadedChain validate(const std::string& data, const LoadOptions& options = {});
/// The same, but throws InputError for errors and drops warnings.
ChainPtr load_chain(const std::string& data, const LoadOptions& options = {});

struct OrderRow {
  Order order;                  // only its id and group can be relied on where there are errors
  std::vector<Finding> errors;  // empty for a good row
};

struct LoadedOrders {
  std::vector<OrderRow> rows;
  std::vector<Finding> warnings;
};

/// Reads a file of orders. A bad row is returned with its errors; a file that can't be read throws InputError.
LoadedOrders load_orders(const Chain& chain, const std::string& file);
/// One order from its columns, written as in a file: {{"site", "Lyon"}, {"due", "2027-03-05"}, ...}. Throws InputError.
Order parse_order(const Chain& chain, const std::map<std::string, std::string>& columns);

struct LoadedPlan {
  Plan plan;
  std::optional<Money> stated_cost;
};

/// Reads a plan's JSON, without judging it. Throws InputError.
LoadedPlan load_plan(const Chain& chain, const std::string& file);
/// Writes a plan's JSON. The file appears whole or not at all.
void save_plan(const Chain& chain, const Plan& plan, const std::string& file);

}  // namespace troth
