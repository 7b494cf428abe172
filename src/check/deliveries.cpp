// Checks deliveries against each order's window and promise, and prices earliness and lateness.
#include <fmt/core.h>

#include <algorithm>
#include <map>

#include "check/audit.hpp"
#include "model/problem.hpp"

namespace troth::check {
namespace {

struct Account {
  const Order* order = nullptr;
  bool is_demand = false;
  const std::vector<Line>* promised = nullptr;
  std::vector<Line> delivered;
};

Exact total_by(const std::vector<Line>& lines, Period period) {
  Exact total = 0;
  for (const Line& line : lines) total += line.period <= period ? exact(line.quantity) : 0;
  return total;
}

void check_window(Audit& audit, const Account& account) {
  const Order& order = *account.order;
  const Calendar& calendar = audit.chain.calendar();
  const bool spread = audit.chain.settings.lead_times == LeadTimeRule::proportional;
  const Period most_early = order.partial ? std::max(order.max_early, spread ? 1 : 0) : 0;
  const Period most_late = order.max_late.value_or(account.is_demand && !order.backlog_cost ? 0 : calendar.periods);
  const auto lateness = [&](Period period) {
    return order.late_cost + order.backlog_cost.value_or(0) * (period - order.due);
  };
  Cost& cost = audit.result.cost;
  for (const Line& line : account.delivered) {
    if (order.due - line.period > most_early || line.period - order.due > most_late) {
      audit.fault("delivery", fmt::format("order {} is delivered in {}, outside its window", order.id,
                                          calendar.label(line.period)));
    }
    const std::optional<Minute> leaves = audit.hours_at(order.site).last_open_in(line.period);
    if (!leaves) {
      audit.fault("delivery", fmt::format("order {} is delivered in {}, when {} is closed", order.id,
                                          calendar.label(line.period), audit.chain.site_names[order.site]));
    }
    const Change change{leaves.value_or(calendar.end_of(line.period)), -exact(line.quantity)};
    (is_safety_stock(order.id) ? audit.set_aside : audit.changes)[pair_key(order.site, order.item)].push_back(change);
    if (line.period < order.due) cost.earliness += order.early_cost * (order.due - line.period) * line.quantity.value();
    if (line.period > order.due) cost.lateness += lateness(line.period) * line.quantity.value();
  }
  const Exact total = total_by(account.delivered, calendar.periods);
  const Exact unmet = exact(order.quantity) - total;
  const Exact forgiven = exact(audit.forgiven);
  const bool may_stay_unmet = account.is_demand && !order.max_late && order.backlog_cost;
  if (unmet < -forgiven || (unmet > forgiven && !may_stay_unmet)) {
    audit.fault("delivery", fmt::format("order {} is for {}, but the plan delivers {}", order.id, order.quantity.text(),
                                        text_of(total)));
  }
  cost.lateness += (lateness(calendar.periods + 1) + order.unmet_cost) * value_of(unmet);
  if (!order.partial && total > 0) {
    const bool one_period = std::all_of(account.delivered.begin(), account.delivered.end(),
                                        [&](const Line& line) { return line.period == account.delivered[0].period; });
    if (!one_period || (may_stay_unmet && unmet > forgiven)) {
      audit.fault("delivery", fmt::format("order {} has partial = no, but is not delivered all at once", order.id));
    }
  }
}

void check_promise(Audit& audit, const Account& account) {
  for (const Line& line : *account.promised) {
    const Exact promised = total_by(*account.promised, line.period);
    const Exact delivered = total_by(account.delivered, line.period);
    const bool too_soon = !account.order->partial && total_by(account.delivered, line.period - 1) > 0;
    if (delivered + exact(audit.forgiven) >= promised && !too_soon) continue;
    audit.fault("promise",
                fmt::format("order {} was promised {} by {}, but the plan {}", account.order->id, text_of(promised),
                            audit.chain.calendar().label(line.period),
                            too_soon ? "brings it sooner, with partial = no" : "brings " + text_of(delivered)));
  }
}

void check_groups(Audit& audit, const std::vector<Account>& accounts) {
  std::map<std::pair<bool, std::string_view>, Period> periods;
  for (const Account& account : accounts) {
    const Order& order = *account.order;
    if (order.group.empty() || order.partial || account.delivered.empty()) continue;
    const Period period = account.delivered[0].period;
    if (periods.try_emplace({account.is_demand, order.group}, period).first->second != period) {
      audit.fault("delivery", fmt::format("order {} has partial = no, but does not come with the rest of group {}",
                                          order.id, order.group));
    }
  }
}

}  // namespace

void check_deliveries(Audit& audit, const std::vector<Delivery>& deliveries, std::span<const Promise* const> promises) {
  std::vector<Account> accounts;
  HashMap<std::string_view, std::uint32_t> index;
  accounts.reserve(audit.chain.demand.size() + promises.size());
  index.reserve(accounts.capacity());
  const auto account_of = [&](const Order& order, bool is_demand) -> Account& {
    const auto [at, is_new] = index.try_emplace(order.id, accounts.size());
    if (is_new) accounts.push_back({&order, is_demand});
    return accounts[at->second];
  };
  for (const Order& order : audit.chain.demand) account_of(order, true);
  for (const Promise* promise : promises) account_of(promise->order, false).promised = &promise->lines;

  for (const Delivery& delivery : deliveries) {
    const auto found = index.find(delivery.order);
    if (found == index.end()) {
      audit.fault("delivery", fmt::format("the plan delivers to {}, which is not an order", delivery.order));
    } else if (!audit.allows(delivery.quantity)) {
      audit.fault("quantity", fmt::format("order {} gets {}, which is negative or not whole", delivery.order,
                                          delivery.quantity.text()));
    } else if (delivery.period < 1 || delivery.period > audit.chain.periods()) {
      audit.fault("delivery", fmt::format("order {} is delivered in period {}, outside the horizon", delivery.order,
                                          delivery.period));
    } else if (!delivery.quantity.is_zero()) {
      accounts[found->second].delivered.push_back({delivery.period, delivery.quantity});
    }
  }
  for (const Account& account : accounts) {
    check_window(audit, account);
    if (account.promised != nullptr) check_promise(audit, account);
  }
  check_groups(audit, accounts);
}

}  // namespace troth::check
