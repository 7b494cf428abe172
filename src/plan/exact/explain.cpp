#include "plan/exact/explain.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "network/reach.hpp"
#include "solver/lp.hpp"

namespace troth::plan::exact {
namespace {

using Reasons = std::vector<std::string>;

constexpr std::size_t kMostListed = 8;
/// Where only whole decisions make the clash, each limit is tested by a solve of its own.
constexpr std::size_t kMostTested = 40;
constexpr int kTestNodes = 500;
constexpr double kTiny = 1e-6;

std::string joined(const std::vector<std::string>& parts) {
  std::string text;
  for (std::size_t n = 0; n < std::min(parts.size(), kMostListed); ++n) text += (n == 0 ? "" : ", ") + parts[n];
  return parts.size() > kMostListed ? fmt::format("{} and {} more", text, parts.size() - kMostListed) : text;
}

void append(Reasons& reasons, const Reasons& more, const char* what) {
  reasons.insert(reasons.end(), more.begin(), more.begin() + std::min(more.size(), kMostListed));
  if (more.size() > kMostListed)
    reasons.push_back(fmt::format("So it is with {} more {}.", more.size() - kMostListed, what));
}

std::string need_text(const Problem& problem, const Need& need) {
  const Chain& chain = *problem.chain;
  const Order& order = problem.orders[need.order];
  return fmt::format("{} ({} {} at {} by {})", order.id, need.quantity.text(), chain.item_names[order.item],
                     chain.site_names[order.site], chain.calendar().label(need.window.last));
}

/// Takes the needs that nothing can reach in time out of the problem, and says why.
Reasons drop_unreachable(Problem& problem) {
  const Chain& chain = *problem.chain;
  Reach reach(chain);
  Reasons reasons;
  std::erase_if(problem.needs, [&](const Need& need) {
    const Order& order = problem.orders[need.order];
    const Reach::Best& best = reach.at(order.site, order.item);
    const Minute last = chain.hours_at(order.site).last_open(chain.calendar().end_of(need.window.last));
    const bool is_closed = last <= chain.calendar().end_of(need.window.first - 1);
    if (need.window.may_stay_unmet || (best.minute <= last && !is_closed)) return false;
    std::string why = is_closed ? "the site is closed then" : "no stock, production or lane leads there";
    if (best.is_reached() && !is_closed) {
      why = best.minute > chain.calendar().horizon()
                ? "lead times bring nothing there inside the horizon"
                : "lead times bring nothing there before " +
                      chain.calendar().label(chain.calendar().period_of(static_cast<Minute>(best.minute)));
    }
    reasons.push_back(fmt::format("Demand {} can't be met: {}.", need_text(problem, need), why));
    return true;
  });
  return reasons;
}

/// A model that minimises the shortfall of the needs that must be met.
struct Shortfall {
  Shortfall(const Problem& asked, const Deadline& deadline)
      : strict(asked),
        problem(with_optional_needs(asked)),
        form(problem, {.with_charges = false, .may_overflow = true}, deadline),
        model(form.without_costs()) {
    for (const int column : form.overflows) model.fix(column, 0);
    for (const Formulation::Handover& handover : form.handovers) {
      if (counts(handover)) model.columns[handover.column].cost = handover.units;
    }
  }

  bool counts(const Formulation::Handover& handover) const {
    return handover.period == 0 && !strict.needs[handover.need].window.may_stay_unmet;
  }

  std::string text(std::span<const double> values) const {
    std::vector<std::string> parts;
    for (const Formulation::Handover& handover : form.handovers) {
      if (!counts(handover) || values[handover.column] < kTiny) continue;
      parts.push_back(fmt::format("{} of {}", Quantity::nearest(values[handover.column] * handover.units).text(),
                                  need_text(strict, strict.needs[handover.need])));
    }
    return fmt::format("At least {} of the demand can't be delivered; for one, {}.",
                       Quantity::nearest(model.objective_of(values)).text(), joined(parts));
  }

  const Problem& strict;
  const Problem problem;
  const Formulation form;
  solver::LinearModel model;
};

std::string periods_text(const Calendar& calendar, const std::set<Period>& periods) {
  std::vector<std::string> runs;
  for (auto at = periods.begin(); at != periods.end();) {
    const Period first = *at;
    Period last = first;
    while (++at != periods.end() && *at == last + 1) ++last;
    runs.push_back(calendar.label(first, last));
  }
  return joined(runs);
}

/// The LP's duals mark the rows that together leave no room.
void add_priced(Reasons& reasons, const Shortfall& shortfall, std::span<const double> duals) {
  const Formulation& form = shortfall.form;
  const Chain& chain = *form.problem.chain;
  std::map<std::int32_t, std::set<Period>> full;
  for (int cell = 0; cell < form.cell_rows.size(); ++cell) {
    const CapacityCell& own = form.timed.cells[cell];
    if (std::abs(duals[form.cell_rows[cell]]) > kTiny)
      full[own.capacity].insert(chain.calendar().period_of(own.minute));
  }
  Reasons limits;
  for (const auto& [id, periods] : full) {
    if (const Resource* resource = form.scope.network.capacity(id).resource) {
      limits.push_back(fmt::format("It is held back by {} at {}, which is full in {}.", resource->name,
                                   chain.site_names[resource->site], periods_text(chain.calendar(), periods)));
      continue;
    }
    const Limit& limit = chain.limits[id];
    const Quantity first = limit.by_period[*periods.begin()];
    const bool is_even =
        std::all_of(periods.begin(), periods.end(), [&](Period at) { return limit.by_period[at] == first; });
    limits.push_back(fmt::format("It is held back by {}{}, in {}.", describe(chain, limit),
                                 is_even ? " (" + first.text() + ")" : "", periods_text(chain.calendar(), periods)));
  }
  append(reasons, limits, "limits");
  std::map<int, double> used_up;
  for (int node = 0; node < form.timed.nodes.size(); ++node) {
    const StockNode& at = form.timed.nodes[node];
    if (at.given > 0 && std::abs(duals[node]) > kTiny) used_up[at.place] += at.given;
  }
  std::vector<std::string> stock;
  for (const auto& [index, quantity] : used_up) {
    const Place& place = form.scope.network.places()[index];
    stock.push_back(fmt::format("{} {} at {}", Quantity::nearest(quantity).text(), chain.item_names[place.item],
                                chain.site_names[place.site]));
  }
  if (!stock.empty()) reasons.push_back("These stocks and receipts are used up: " + joined(stock) + ".");
  std::vector<std::string> rivals;
  for (int need = 0; need < form.need_rows.size(); ++need) {
    if (duals[form.need_rows[need]] > kTiny) rivals.push_back(form.problem.orders[form.problem.needs[need].order].id);
  }
  if (rivals.size() > 1) reasons.push_back("The demand that competes for them: " + joined(rivals) + ".");
}

bool has_no_plan(Problem problem, const ChainData& data, const Deadline& deadline) {
  const Chain chain(data);
  problem.chain = &chain;
  const Formulation form(problem, {.with_charges = false}, deadline);
  return form.solve(form.without_costs(), {.deadline = deadline, .node_limit = kTestNodes}).status ==
         solver::MipStatus::infeasible;
}

/// Lifts one rule after another, and keeps those without which there would be a plan.
void add_tested(Reasons& reasons, Problem problem, const Deadline& deadline) {
  const Chain& chain = *problem.chain;
  ChainData data = chain;
  std::vector<std::string> clash;
  for (const auto& [kind, most] : chain.settings.max_open) {
    data.settings.max_open.erase(kind);
    if (has_no_plan(problem, data, deadline)) continue;
    data.settings.max_open[kind] = most;
    clash.push_back(fmt::format("max_open_{} = {}", kind, most));
  }
  std::vector<std::string> at_once;
  for (Order& order : problem.orders) {
    if (order.partial || at_once.size() > kMostListed) continue;
    order.partial = true;
    if (has_no_plan(problem, data, deadline)) continue;
    order.partial = false;
    at_once.push_back(order.id);
  }
  if (!at_once.empty()) clash.push_back("partial = no for " + joined(at_once));
  for (LimitId id = 0; id < chain.limits.size() && chain.limits.size() <= kMostTested; ++id) {
    data.limits[id].by_period.assign(chain.periods() + 1, kUnlimited);
    if (has_no_plan(problem, data, deadline)) continue;
    data.limits[id] = chain.limits[id];
    clash.push_back(describe(chain, chain.limits[id]));
  }
  if (chain.limits.size() > kMostTested) clash.emplace_back("the limits");
  if (network::has_batches(chain))
    clash.emplace_back("the lot rules, and the whole units and set-ups that fit in a shift");
  reasons.push_back(clash.empty() ? "The supply can't be divided into the units that the demand needs."
                                  : "With the demand, these can't all hold: " + joined(clash) + ".");
}

void add_clash(Reasons& reasons, const Problem& problem, const Deadline& deadline) {
  ChainData data = *problem.chain;
  data.settings.max_open.clear();
  const Chain all_open(std::move(data));
  Problem relaxed = problem;
  relaxed.chain = &all_open;
  const Shortfall fractional(relaxed, deadline);
  solver::Lp lp(fractional.model);
  if (lp.solve(deadline) == solver::LpStatus::optimal && lp.objective() > kTiny) {
    reasons.push_back(fractional.text(lp.values()));
    return add_priced(reasons, fractional, lp.duals());
  }
  const Shortfall whole(problem, deadline);
  const solver::MipResult result = whole.form.solve(whole.model, {.deadline = deadline});
  if (result.status != solver::MipStatus::optimal || result.objective < kTiny) return;
  reasons.push_back(whole.text(result.values));
  add_tested(reasons, problem, deadline);
}

}  // namespace

Problem with_optional_needs(Problem problem) {
  for (Need& need : problem.needs) need.window.may_stay_unmet = !need.is_promised;
  return problem;
}

std::vector<std::string> unavoidable_faults(const Problem& problem, const Deadline& deadline) {
  const Problem loose = with_optional_needs(problem);
  const Formulation form(loose, {.with_charges = false, .may_overflow = true}, deadline);
  const auto is_given = [](const StockNode& node) { return node.given != 0; };
  if (form.overflows.empty() || std::none_of(form.timed.nodes.begin(), form.timed.nodes.end(), is_given)) return {};
  solver::LinearModel model = form.without_costs();
  for (const int column : form.overflows) model.columns[column].cost = 1;
  const solver::MipResult result = form.solve(std::move(model), {.deadline = deadline});
  if (result.status != solver::MipStatus::optimal || result.objective < kTiny) return {};
  Reasons faults;
  for (const Violation& violation : check_plan(*problem.chain, form.plan_of(result.values)).violations) {
    if (violation.rule == "store_limit" || violation.rule == "customer_stock") {
      faults.push_back("Stock and receipts have nowhere to go: at best, " + violation.message + ".");
    }
  }
  Reasons reasons;
  append(reasons, faults, "periods or sites");
  return reasons;
}

std::vector<std::string> explain_infeasible(const Problem& problem, const Deadline& deadline) {
  Reasons reasons;
  Problem rest = problem;
  append(reasons, drop_unreachable(rest), "rows of demand");
  try {
    const Reasons faults = unavoidable_faults(rest, deadline);
    reasons.insert(reasons.end(), faults.begin(), faults.end());
    if (faults.empty()) add_clash(reasons, rest, deadline);
  } catch (const Abandoned&) {
    // What has been found so far still holds.
  }
  if (reasons.empty()) reasons.emplace_back("No plan meets the demand. A higher time limit may show what clashes.");
  return reasons;
}

}  // namespace troth::plan::exact
