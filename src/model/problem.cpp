#include "model/problem.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>

namespace troth {

Window quote_window(const Chain& chain, const Order& order) {
  const Period least_early = chain.settings.lead_times == LeadTimeRule::proportional ? 1 : 0;
  const Period first = order.partial ? std::max(1, order.due - std::max(order.max_early, least_early)) : order.due;
  const Period room = chain.periods() - order.due;
  return {first, order.due + std::min(room, order.max_late.value_or(room)), false};
}

Window demand_window(const Chain& chain, const Order& order) {
  Window window = quote_window(chain, order);
  if (!order.max_late && !order.backlog_cost) window.last = order.due;
  window.may_stay_unmet = !order.max_late && order.backlog_cost;
  return window;
}

Money delivery_cost(const Order& order, Period period) {
  if (period <= order.due) return order.early_cost * (order.due - period);
  return order.late_cost + order.backlog_cost.value_or(0) * (period - order.due);
}

Money unmet_cost(const Chain& chain, const Order& order) {
  return delivery_cost(order, chain.periods() + 1) + order.unmet_cost;
}

std::vector<Finding> order_errors(const Chain& chain, const Order& order) {
  std::vector<Finding> errors;
  const auto add = [&](const char* column, std::string message, const char* mend) {
    errors.push_back({.column = column, .message = std::move(message), .mend = mend});
  };
  if (order.site < 0 || order.site >= chain.site_names.size()) add("site", "no such site", "Use site_id().");
  if (order.item < 0 || order.item >= chain.item_names.size()) add("item", "no such item", "Use item_id().");
  if (order.quantity <= Quantity() || order.quantity > kLargestQuantity) {
    add("quantity", fmt::format("{} is not above 0 and at most {}", order.quantity.text(), kLargestQuantity.text()),
        "Correct the quantity, or leave the order out.");
  } else if (chain.settings.whole && !order.quantity.is_whole()) {
    add("quantity", order.quantity.text() + " is not a whole number", "Round it, or set quantities to fractional.");
  }
  if (order.due < 1 || order.due > chain.periods()) {
    add("due",
        fmt::format("period {} is outside the horizon, {}", order.due, chain.calendar().label(1, chain.periods())),
        "Correct it, or raise the setting periods.");
  }
  if (order.max_early < 0) add("max_early", "it is negative", "Give 0 or more.");
  if (order.max_late.value_or(0) < 0) add("max_late", "it is negative", "Give 0 or more.");
  const auto check_cost = [&](const char* column, Money cost) {
    if (cost < 0 || !std::isfinite(cost)) add(column, "it is negative or not a number", "Give 0 or more.");
  };
  check_cost("early_cost", order.early_cost);
  check_cost("late_cost", order.late_cost);
  check_cost("backlog_cost", order.backlog_cost.value_or(0));
  check_cost("unmet_cost", order.unmet_cost);
  if (!order.partial && chain.settings.lead_times == LeadTimeRule::proportional) {
    add("partial", "proportional lead times spread arrivals over two periods, so an order can't come in one",
        "Allow partial delivery, or choose another lead_times rule.");
  }
  return errors;
}

void Problem::add(const Promise& promise) {
  const auto index = static_cast<std::int32_t>(orders.size());
  orders.push_back(promise.order);
  const Period first = quote_window(*chain, promise.order).first;
  for (const Line& line : promise.lines) {
    needs.push_back({index, line.quantity, {promise.order.partial ? first : line.period, line.period, false}, true});
  }
}

void Problem::add(const Order& order, Window window) {
  needs.push_back({static_cast<std::int32_t>(orders.size()), order.quantity, window});
  orders.push_back(order);
}

void Problem::add(SafetyStock kept) {
  for (const Line& line : kept.lines) {
    const std::string id = std::string(1, '\0') + fmt::format("s{} {} {}", kept.site, kept.item, line.period);
    add(Promise{{.id = id, .site = kept.site, .item = kept.item, .quantity = line.quantity, .due = line.period},
                {line}});
    needs.back().window.first = line.period;
  }
  safety_stock.push_back(std::move(kept));
}

void drop_safety_stock(Plan& plan) {
  std::erase_if(plan.deliveries, [](const Delivery& delivery) { return is_safety_stock(delivery.order); });
}

Problem planning_problem(const Chain& chain) {
  Problem problem{.chain = &chain};
  for (const Order& order : chain.demand) problem.add(order, demand_window(chain, order));
  return problem;
}

}  // namespace troth
