#include "book/updates/first_dates.hpp"

#include <fmt/core.h>

#include <numeric>

#include "io/chain/orders.hpp"
#include "io/chain/supply.hpp"
#include "model/task.hpp"
#include "promise/repair/repair.hpp"
#include "quote/demand.hpp"

namespace troth::book {

using namespace promise;

namespace {

/// Beyond this many rows, a shortage that the quick search finds is not put to the solver, which could take hours.
constexpr std::size_t kMostRowsToSolve = 200;

bool may_fit_windows(const Chain& chain) {
  const auto is_urgent = [](const Order& row) {
    return row.overdue > 0 || row.max_late == io::kAnyLateness || io::is_owed_stock(row.id);
  };
  if (std::any_of(chain.demand.begin(), chain.demand.end(), is_urgent)) return false;
  if (chain.demand.size() <= kMostRowsToSolve || chain.settings.lead_times == LeadTimeRule::proportional) return true;
  return quote::plan_demand_quickly(chain, task::deadline()).is_enough;
}

FirstDates date_in_turn(const Extract& extract) {
  const std::vector<Order>& rows = extract.with_demand->demand;
  FirstDates first{std::make_unique<PromiseEngine>(extract.supply->chain, 0)};
  std::vector<std::size_t> turns(rows.size());
  std::iota(turns.begin(), turns.end(), 0);
  std::stable_sort(turns.begin(), turns.end(),
                   [&](std::size_t a, std::size_t b) { return rows[a].own_due() < rows[b].own_due(); });
  std::unordered_map<std::string_view, std::size_t> turn_of;
  std::vector<std::string> ids;
  for (const std::size_t row : turns) {
    Order order = rows[row];
    order.max_late.reset();
    order.group.clear();
    turn_of[rows[row].id] = ids.size();
    ids.push_back(order.id);
    first.engine->put({std::move(order), {}}, {});
    first.engine->commit();
  }
  const Standings standings = [&](std::string_view id) {
    const Order& row = rows[turns[turn_of.at(id)]];
    return Standing{row.priority, turn_of.at(id), row.partial ? "" : row.group};
  };
  for (const Order& row : rows) first.promises.push_back({row, {}});
  first.engine->release_safety_stock();
  for (Redated& change : repair(*first.engine, standings, ids, task::deadline()))
    first.promises[turns[turn_of.at(change.id)]].lines = std::move(change.lines);
  first.engine->rebuild_safety_stock();
  first.engine->commit();
  first.plan = first.engine->ledger().plan();
  std::vector<Finding> errors;
  const std::vector<Promise> standing(first.engine->promises().begin(), first.engine->promises().end());
  for (const Violation& violation : check_plan(*extract.supply->chain, first.plan, standing).violations)
    errors.push_back({.message = violation.message, .mend = "Raise the limit, or correct the stock and receipts."});
  if (!errors.empty()) throw NoPlanError(std::move(errors));
  return first;
}

FirstDates date_rows(const Extract& extract) {
  if (!may_fit_windows(*extract.with_demand)) return date_in_turn(extract);
  try {
    FirstDates first{std::make_unique<PromiseEngine>(extract.with_demand)};
    first.plan = first.engine->plan();
    first.promises.assign(first.engine->promises().begin(), first.engine->promises().end());
    return first;
  } catch (const NoPlanError&) {
    if (extract.with_demand->demand.empty()) throw;
    return date_in_turn(extract);
  }
}

}  // namespace

FirstDates date_demand(const Extract& extract, std::vector<Finding>& warnings) {
  FirstDates first = date_rows(extract);
  std::size_t short_rows = 0;
  std::string example;
  for (const Promise& promise : first.promises) {
    const Quantity unplanned = promise.order.quantity - total_of(promise.lines);
    if (unplanned <= Quantity() || short_rows++ > 0) continue;
    example = fmt::format("{} of the {} in order {}", unplanned.text(), promise.order.quantity.text(),
                          in_quotes(promise.order.id));
  }
  if (short_rows > 0) {
    warnings.push_back(
        {.is_error = false,
         .message = fmt::format("supply does not cover {}{}", example,
                                short_rows == 1 ? "" : fmt::format(", nor all of {} more", short_rows - 1)),
         .mend = "That stays unplanned, and is tried again at each update."});
  }
  for (const Order& order : extract.after_horizon) first.promises.push_back({order, {}});
  return first;
}

}  // namespace troth::book
