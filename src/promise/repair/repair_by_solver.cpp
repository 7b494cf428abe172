#include <set>

#include "plan/exact/explain.hpp"
#include "plan/exact/formulation.hpp"
#include "plan/timed/starts.hpp"
#include "promise/next_delivery.hpp"
#include "promise/repair/repair.hpp"
#include "prove/answer.hpp"
#include "solver/lp.hpp"

namespace troth::promise {
namespace {

constexpr std::size_t kMostMoves = 60'000;
// Where the quick search has a plan already, the solver is only a second opinion, and other changes are waiting.
constexpr int kFewNodes = 20;
constexpr double kFewSeconds = 2;
constexpr int kNodes = 300;
constexpr double kSeconds = 100;
constexpr std::size_t kMostRounds = 8;

/// A part of one promise. The solver counts what is unmet by order, so each part is an order of its own.
struct Part {
  const Promise* promise;
  Standing standing;
  Quantity quantity;
  Window window;
  bool is_fixed;
};

std::vector<Part> parts_of(const PromiseEngine& engine, const Standings& standings) {
  std::vector<Part> parts;
  for (const Promise& promise : engine.promises()) {
    if (promise.lines.empty()) continue;
    const Standing standing = standings(promise.order.id);
    const Period open = next_delivery(engine.ledger(), promise.order);
    Lines lines = promise.lines;
    for (const Line& made : engine.deliveries(promise.order.id)) {
      if (made.period >= open) break;
      parts.push_back({&promise, standing, made.quantity, {made.period, made.period}, true});
      std::erase_if(lines, [&](const Line& line) { return line.period < made.period; });
      take_earliest(lines, made.quantity);
    }
    const Period first = std::max(open, quote_window(engine.chain(), promise.order).first);
    for (const Line& line : lines) {
      if (line.period < open) continue;
      parts.push_back({&promise, standing, line.quantity, {promise.order.partial ? first : line.period, line.period}});
    }
  }
  return parts;
}

/// Parts up to `priority` must be met if they can; the rest only need be.
Problem problem_for(const PromiseEngine& engine, const std::vector<Part>& parts, std::int64_t priority) {
  Problem problem = engine.problem();
  problem.orders.clear();
  problem.needs.clear();
  problem.safety_stock.clear();
  for (const Part& part : parts) {
    Order order = part.promise->order;
    order.id = std::to_string(problem.orders.size());
    order.quantity = part.quantity;
    order.group = part.is_fixed ? "" : part.standing.group;
    order.max_late.reset();
    problem.add(order, {part.window.first, part.window.last, !part.is_fixed && part.standing.priority > priority});
    problem.needs.back().is_promised = part.is_fixed;
  }
  return problem;
}

/// What the plan leaves a priority short of, and the least by which it would be worth lessening that.
struct Shortfall {
  double units = 0;
  double step = kInfinity;
};

std::map<std::int64_t, Shortfall> shortfalls_of(const PromiseEngine& engine, const std::vector<Part>& parts) {
  std::map<const Promise*, std::pair<std::int64_t, Quantity>> wanted;
  for (const Part& part : parts) {
    if (!part.is_fixed) wanted[part.promise] = {part.standing.priority, wanted[part.promise].second + part.quantity};
  }
  std::map<std::int64_t, Shortfall> shortfalls;
  for (const auto& [promise, own] : wanted) {
    const Lines delivered = engine.deliveries(promise->order.id);
    const Quantity planned =
        total_of(delivered) - total_by(delivered, next_delivery(engine.ledger(), promise->order) - 1);
    Shortfall& shortfall = shortfalls[own.first];
    if (own.second <= planned) continue;
    const double lack = (own.second - planned).value();
    shortfall.units += lack;
    const double unit = engine.chain().settings.whole ? 1 : 0.001;
    shortfall.step = std::min(shortfall.step, promise->order.partial ? unit : lack);
  }
  return shortfalls;
}

/// False where the LP shows that no plan keeps more. That is the usual case, and takes a small part of a full solve.
bool may_keep_more(const PromiseEngine& engine, const std::vector<Part>& parts, const Deadline& deadline) try {
  const Problem problem = plan::exact::with_optional_needs(problem_for(engine, parts, 0));
  plan::find_starts(plan::Scope(problem, deadline), {kMostMoves}, deadline);  // or throws
  const plan::exact::Formulation form(problem, {.with_charges = false}, deadline);
  solver::Lp lp(form.without_costs());
  for (const auto& [priority, shortfall] : shortfalls_of(engine, parts)) {
    std::vector<solver::Term> unmet;
    for (const auto& handover : form.handovers) {
      if (handover.period == 0 && parts[handover.need].standing.priority == priority)
        unmet.push_back({handover.column, handover.units});
    }
    if (shortfall.units > 0) {
      for (const solver::Term& term : unmet) lp.set_cost(term.index, term.value);
      if (lp.solve(deadline) != solver::LpStatus::optimal) return false;
      if (lp.objective() < shortfall.units - shortfall.step + 1e-4) return true;
      for (const solver::Term& term : unmet) lp.set_cost(term.index, 0);
    }
    lp.add_row({.upper = shortfall.units + 1e-6}, unmet);
  }
  return false;
} catch (const plan::Abandoned&) {
  return false;
}

}  // namespace

bool keep_by_solver(PromiseEngine& engine, const Standings& standings, const Deadline& deadline) {
  std::vector<Part> parts = parts_of(engine, standings);
  const bool is_only_way =
      engine.chain().settings.lead_times == LeadTimeRule::proportional || engine.ledger().store_excess() > 0;
  const prove::Budget budget{is_only_way ? Deadline(kSeconds) : deadline.within(kFewSeconds),
                             is_only_way ? kNodes : kFewNodes, 0};
  if (!is_only_way && !may_keep_more(engine, parts, budget.deadline)) return false;
  for (std::size_t round = 1;; ++round) {
    std::set<std::int64_t> priorities;
    for (const Part& part : parts) {
      if (!part.is_fixed) priorities.insert(part.standing.priority);
    }
    const std::int64_t priority = priorities.empty() ? 0 : *priorities.begin();
    prove::BasePlan base =
        prove::base_plan(problem_for(engine, parts, priority), is_only_way ? SIZE_MAX : kMostMoves, budget);
    if (base.plan.status != PlanStatus::feasible) return false;
    const bool is_all_met =
        std::all_of(base.unmet.begin(), base.unmet.end(), [](Quantity unmet) { return unmet.is_zero(); });
    // A round settles two priorities if no third follows, as the solver meets the second as far as it can.
    if (is_all_met || priorities.size() <= 2 || (round == kMostRounds && !is_only_way)) {
      for (Delivery& delivery : base.plan.deliveries)
        delivery.order = parts[std::stoul(delivery.order)].promise->order.id;
      if (!engine.keeps_fixed_moves(base.plan)) return false;
      engine.follow(base.plan);
      return true;
    }
    for (std::size_t n = 0; n < parts.size(); ++n) {
      if (parts[n].is_fixed || parts[n].standing.priority != priority) continue;
      parts[n].quantity -= base.unmet[n];
      parts[n].is_fixed = true;
    }
    std::erase_if(parts, [](const Part& part) { return part.quantity.is_zero(); });
  }
}

}  // namespace troth::promise
