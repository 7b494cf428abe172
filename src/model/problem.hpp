// What a method is asked to deliver: the rows of `demand` for a plan, or the promises so far and a new order for a
// quote.
#pragma once

#include "model/chain.hpp"
#include "troth/check.hpp"

namespace troth {

/// The periods in which units may be delivered, both included.
struct Window {
  Period first = 1;
  Period last = 1;
  bool may_stay_unmet = false;
};

Window quote_window(const Chain& chain, const Order& order);
Window demand_window(const Chain& chain, const Order& order);
/// The earliness or lateness cost of one unit delivered in the period.
Money delivery_cost(const Order& order, Period period);
/// What one unit that is never delivered pays.
Money unmet_cost(const Chain& chain, const Order& order);
/// Why the order can't be asked of this chain; empty where it can. The findings name a column, but no file or row.
std::vector<Finding> order_errors(const Chain& chain, const Order& order);

/// A quantity of one order to deliver inside one window; in one period where the order has `partial = no`.
struct Need {
  std::int32_t order = 0;  // index into Problem::orders
  Quantity quantity;
  Window window;
  bool is_promised = false;  // a line of a promise already made
};

/// What a plan must set aside of one place's safety stock.
struct SafetyStock {
  SiteId site = 0;
  ItemId item = 0;
  Quantity on_hand;         // of the first line: it is there already, and may not be borrowed meanwhile
  std::vector<Line> lines;  // so much more from each period on
};

struct Problem {
  const Chain* chain = nullptr;
  std::vector<Order> orders;
  std::vector<Need> needs;
  Minute now = 0;                 // new moves start after this minute
  std::vector<Move> started;      // moves that began by `now`, or are firm or frozen: every plan holds them as they are
  bool has_frozen_zones = false;  // so new moves also start after their site's
  std::vector<SafetyStock> safety_stock;

  /// Adds a need for each line of the promise.
  void add(const Promise& promise);
  void add(const Order& order, Window window);
  /// Adds a need for each line; see `is_safety_stock`.
  void add(SafetyStock kept);
};

/// To a method, safety stock is a promise like any other, except that what it is delivered stays where it is: it pays
/// holding and takes room to the horizon's end. Such deliveries are taken out of a plan before anyone else sees it.
inline bool is_safety_stock(std::string_view order) { return order.size() > 1 && order[0] == '\0' && order[1] == 's'; }
void drop_safety_stock(Plan& plan);

/// One need for each row of `demand`, in the same order.
Problem planning_problem(const Chain& chain);

}  // namespace troth
