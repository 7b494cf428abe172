#include "compare/compare.hpp"

#include <fmt/core.h>

#include "model/problem.hpp"

namespace troth::compare {
namespace {

/// What the checker forgives a fractional promise.
constexpr Quantity kForgiven = Quantity::from_millionths(100);

/// Each line as an order of its own that may not be late.
std::vector<Order> orders_for(const Chain& promised, const Promise& promise, std::size_t number) {
  std::vector<Order> orders;
  for (const Line& line : promise.lines) {
    Order order = promise.order;
    order.id = fmt::format("{}.{}", number, orders.size());
    order.group.clear();
    order.quantity = promised.settings.whole ? line.quantity : line.quantity - kForgiven;
    order.max_early = line.period - quote_window(promised, promise.order).first;
    order.due = line.period;
    order.max_late = 0;
    if (order.quantity > Quantity()) orders.push_back(std::move(order));
  }
  return orders;
}

void require_no_working_time(const Chain& chain) {
  if (chain.calendars.empty() && chain.resources.empty()) return;
  throw InputError(fmt::format("these tables have {}, which need exact lead times, so there are no rules to compare",
                               chain.calendars.empty() ? "resources" : "calendars"),
                   "Use troth replay; or compare a copy of the tables without calendars, resources and routings.");
}

}  // namespace

Unkept unkept_promises(const Chain& real, const Chain& promised, std::span<const Promise> promises,
                       const QuoteOptions& options) {
  ChainData data = real;
  data.demand.clear();  // its rows are among the promises
  Promiser schedule(std::make_shared<const Chain>(std::move(data)));
  const QuoteOptions proving{.effort = Effort::prove, .time_limit = options.time_limit, .with_supply = false};
  Unkept unkept;
  for (std::size_t n = 0; n < promises.size(); ++n) {
    const std::vector<Order> lines = orders_for(promised, promises[n], n);
    if (lines.empty()) continue;
    const Answer answer = schedule.promise_group(lines, proving)[0];
    if (answer.outcome != Outcome::refused) continue;
    unkept.orders.push_back(promises[n].order.id);
    unkept.unproven += answer.proven ? 0 : 1;
  }
  return unkept;
}

std::vector<RuleResult> compare_rules(const std::string& data, LoadOptions load, const std::string& orders,
                                      QuoteOptions options, const Listener& listener) {
  options.with_supply = false;
  ChainPtr real;
  std::vector<RuleResult> results;
  for (const LeadTimeRule rule :
       {LeadTimeRule::exact, LeadTimeRule::proportional, LeadTimeRule::round_up, LeadTimeRule::nearest}) {
    RuleResult& result = results.emplace_back(RuleResult{rule});
    load.settings["lead_times"] = name_of(rule);
    try {
      const ChainPtr chain = load_chain(data, load);
      if (!real) require_no_working_time(*(real = chain));
      const std::vector<OrderRow> rows = load_orders(*chain, orders).rows;
      Promiser promiser(chain);
      std::size_t done = 0;
      result.tally = promise::replay(
          rows, [&](std::span<const Order> group) { return promiser.promise_group(group, options); },
          [&](const OrderRow& row, const Answer*) {
            result.errors.insert(result.errors.end(), row.errors.begin(), row.errors.end());
            if (listener) listener(rule, ++done, rows.size());
          });
      result.cost = promiser.plan().cost.total();
      // Rounding up only makes goods wait, so its plan is a real schedule as it stands.
      const bool is_real = rule == LeadTimeRule::exact || rule == LeadTimeRule::round_up;
      try {
        result.unkept = is_real ? Unkept() : unkept_promises(*real, *chain, promiser.promises(), options);
      } catch (const NoPlanError&) {
        result.unkept.reset();
      }
    } catch (const NoPlanError& error) {
      result.no_plan = error.findings();
    } catch (const InputError& error) {
      if (rule == LeadTimeRule::exact) throw;
      result.no_plan = error.findings();
    }
  }
  return results;
}

}  // namespace troth::compare
