// Reads a supply chain, orders and plans from files. See docs/tables.md.
#pragma once

#include <map>
#include <string>
#include <vector>

#include "troth/model.hpp"

namespace troth {

struct LoadOptions {
  std::map<std::string, std::string> settings;  // override the `settings` table
  bool strict = false;                          // a row that would be set aside is an error
};

struct LoadedChain {
  ChainPtr chain;  // null where any finding is an error
  std::vector<Finding> findings;
  // Rows of `demand` that the chain leaves out. A book keeps the first, and leaves its orders alone for the second.
  std::vector<Order> after_horizon;
  std::vector<Order> set_aside;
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
  ChainPtr chain;  // under `adds_items`, where there are new items: the chain with them, to which the rows then refer
};

struct OrderFileOptions {
  bool strict = false;      // a row that would be set aside throws InputError
  bool adds_items = false;  // without a table `items`, an unknown item is one that nothing supplies, not an error
};

/// Reads a file of orders. A bad row is returned with its errors; a file that can't be read throws InputError.
LoadedOrders load_orders(const Chain& chain, const std::string& file);
LoadedOrders load_orders(const Chain& chain, const std::string& file, const OrderFileOptions& options);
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
