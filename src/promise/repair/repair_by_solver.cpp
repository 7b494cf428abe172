#include <set>

#include "model/task.hpp"
#include "promise/repair/repair.hpp"
#include "prove/dates/date_search.hpp"

namespace troth::promise {
namespace {

// Where the quick search has a plan already, the solver is only a second opinion, and other changes are waiting.
constexpr std::int64_t kWorkOfASecondOpinion = 1'500'000'000;
constexpr double kFewSeconds = 2;
constexpr std::int64_t kWorkOfTheOnlyWay = 20'000'000'000;
constexpr double kSeconds = 100;
constexpr double kGapLeftInRepair = 0.02;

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
    const Period open = engine.ledger().next_delivery(promise.order);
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

/// Each part is an order whose id is its place among the parts.
Problem problem_for(const PromiseEngine& engine, const std::vector<Part>& parts) {
  Problem problem = engine.problem();
  problem.orders.clear();
  problem.needs.clear();
  problem.safety_stock.clear();
  std::set<std::int64_t> priorities;
  for (const Part& part : parts) priorities.insert(part.standing.priority);
  const std::vector<std::int64_t> ranks(priorities.begin(), priorities.end());
  for (const Part& part : parts) {
    Order order = part.promise->order;
    order.id = std::to_string(problem.orders.size());
    order.quantity = part.quantity;
    order.group = part.is_fixed ? "" : part.standing.group;
    order.priority =
        static_cast<int>(std::lower_bound(ranks.begin(), ranks.end(), part.standing.priority) - ranks.begin());
    order.max_late.reset();
    problem.add(order, {part.window.first, part.window.last, !part.is_fixed});
    problem.needs.back().is_promised = part.is_fixed;
  }
  return problem;
}

/// The engine's plan, with each promise's deliveries shared among its parts, the earliest first.
Plan plan_for(const PromiseEngine& engine, const std::vector<Part>& parts) {
  Plan plan{.moves = engine.ledger().plan().moves};
  Lines left;
  for (std::size_t n = 0; n < parts.size(); ++n) {
    if (n == 0 || parts[n].promise != parts[n - 1].promise) left = engine.deliveries(parts[n].promise->order.id);
    for (const Line& line : take_earliest(left, std::min(parts[n].quantity, total_by(left, parts[n].window.last))))
      plan.deliveries.push_back({std::to_string(n), line.period, line.quantity});
  }
  return plan;
}

}  // namespace

bool keep_by_solver(PromiseEngine& engine, const Standings& standings, const Deadline& deadline) {
  const std::vector<Part> parts = parts_of(engine, standings);
  const bool is_only_way =
      engine.chain().settings.lead_times == LeadTimeRule::proportional || engine.ledger().store_excess() > 0;
  const prove::Ranking ranking(problem_for(engine, parts), prove::Ranking::Rule::units_only);
  prove::DateSearch search(ranking, {.allows = [&](const Plan& plan) { return engine.keeps_fixed_moves(plan); }});
  if (!is_only_way) search.offer(plan_for(engine, parts));
  const prove::DateBudget budget = is_only_way ? prove::DateBudget{task::deadline(kSeconds), kWorkOfTheOnlyWay}
                                               : prove::DateBudget{deadline.within(kFewSeconds), kWorkOfASecondOpinion};
  if (!search.improve_dates(budget)) return false;
  search.lower_cost({.deadline = budget.deadline, .work = kWorkOfASecondOpinion / 4, .gap = kGapLeftInRepair});
  Plan plan = search.plan();
  for (Delivery& delivery : plan.deliveries) delivery.order = parts[std::stoul(delivery.order)].promise->order.id;
  engine.follow(plan);
  return true;
}

}  // namespace troth::promise
