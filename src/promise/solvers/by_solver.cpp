#include "promise/solvers/by_solver.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "model/task.hpp"
#include "promise/engine.hpp"
#include "promise/lines.hpp"

namespace troth::promise {
namespace {

using prove::Solved;

/// Where no proof was asked for, the solver's search is bounded by work, as the quick one is.
constexpr int kQuickNodes = 100;
constexpr int kObjectiveNodes = 10'000;
/// Packing shifts and lots can take for ever to prove, so without a time limit that ends after this many.
constexpr int kFactoryNodes = 5'000;

/// A quick quote gets this much work from the LP, about 8 ms, where the book is no larger than this.
constexpr std::int64_t kQuickWork = 8'000'000;
constexpr std::size_t kFewOperationPeriods = 20'000;
constexpr std::size_t kFewPromises = 1'000;

bool is_proportional(const Chain& chain) { return chain.settings.lead_times == LeadTimeRule::proportional; }

bool only_proves(const Chain& chain, const QuoteOptions& options) {
  return options.objective == Objective::date && options.method != "exact" && !is_proportional(chain);
}

bool is_quick_by_date(const Chain& chain, const QuoteOptions& options) {
  return options.effort == Effort::quick && only_proves(chain, options);
}

prove::Budget budget_of(const Chain& chain, const QuoteOptions& options) {
  prove::Budget budget{task::deadline(options.time_limit.value_or(kInfinity))};
  if (options.method == "exact") return budget;
  if (is_quick_by_date(chain, options))
    return {.deadline = budget.deadline.within_work(kQuickWork),
            .proof_nodes = kQuickNodes,
            .cost_nodes = 0,
            .is_quick = true};
  if (!options.time_limit && network::has_batches(chain)) budget.proof_nodes = kFactoryNodes;
  if (options.effort == Effort::quick) {
    budget.only_nearby = true;
    budget.proof_nodes = options.objective == Objective::date || is_proportional(chain) ? kQuickNodes : kObjectiveNodes;
  }
  if (is_proportional(chain)) budget.cost_nodes = 0;  // rounded shares make the last cents very dear to find
  return budget;
}

std::uint64_t mixed(std::uint64_t print, const Promise& promise) {
  const auto mix = [&](std::uint64_t value) { print = (print ^ value ^ (print >> 32U)) * 0x9E3779B97F4A7C15ULL; };
  mix(std::hash<std::string>{}(promise.order.id));
  mix(pair_key(promise.order.site, promise.order.item));
  mix(pair_key(promise.order.due, promise.order.partial ? promise.order.max_early : kNone));
  for (const Line& line : promise.lines) {
    mix(line.period);
    mix(line.quantity.millionths());
  }
  return print;
}

prove::Lines answered_lines(const std::vector<Answer>& answers) {
  prove::Lines lines;
  for (const Answer& answer : answers) {
    if (!answer.lines.empty()) lines.push_back(answer.lines);
  }
  return lines;
}

/// Whether to prefer a solver's unproven answer to the quick one.
bool beats_quick(const Plan& current, std::span<const Order> orders, const Solved& solved,
                 const std::vector<Answer>& quick, Objective objective) {
  if (solved.status != Solved::Status::accepted) return false;
  if (objective != Objective::cost || quick[0].lines.empty()) {
    return objective == Objective::service ||
           prove::rank_of(orders, solved.lines) < prove::rank_of(orders, answered_lines(quick));
  }
  Money cost = current.cost.total();
  for (const Answer& answer : quick) cost += answer.added_cost;
  return solved.plan.cost.total() < cost;
}

Decision decision_of(Solved solved) {
  drop_safety_stock(solved.plan);
  return {false, solved.proven, std::move(solved.lines), std::move(solved.plan), solved.is_out_of_range};
}

/// The quick answer stands, except under `proportional`, where there is none and the order is refused.
Decision fall_back(const Chain& chain, bool proven, bool is_out_of_range) {
  return {.confirms_quick = !is_proportional(chain), .proven = proven, .is_out_of_range = is_out_of_range};
}

}  // namespace

Problem problem_of(const PromiseEngine& engine) {
  Problem problem = engine.problem();
  if (problem.now == 0) return problem;
  // What has left is pinned to its period. The rest can only come in periods whose deliveries have yet to leave.
  std::vector<Period> open;
  std::vector<Lines> delivered;
  for (const Order& order : problem.orders) {
    open.push_back(engine.ledger().next_delivery(order));
    delivered.push_back(engine.deliveries(order.id));
    std::erase_if(delivered.back(), [&](const Line& line) { return line.period >= open.back(); });
  }
  for (Need need : std::exchange(problem.needs, {})) {
    for (const Line& part : take_earliest(delivered[need.order], need.quantity)) {
      problem.needs.push_back({need.order, part.quantity, {part.period, part.period}, true});
      need.quantity -= part.quantity;
    }
    need.window.first = std::max(need.window.first, open[need.order]);
    if (!need.quantity.is_zero() && need.window.first <= need.window.last) problem.needs.push_back(need);
  }
  return problem;
}

bool are_proven(const std::vector<Answer>& answers) {
  return std::all_of(answers.begin(), answers.end(), [](const Answer& answer) { return answer.proven; });
}

bool Solvers::may_decide(const Chain& chain, const QuoteOptions& options) { return !is_quick_by_date(chain, options); }

bool Solvers::take_part(const PromiseEngine& engine, const QuoteOptions& options) {
  const Chain& chain = engine.chain();
  const std::size_t operations = chain.production.size() + chain.lanes.size() * chain.items.size();
  return may_decide(chain, options) ||
         (operations * chain.periods() <= kFewOperationPeriods && engine.promises().size() <= kFewPromises);
}

Ceiling Solvers::begin(const PromiseEngine& engine, const QuoteOptions& options) {
  budget_ = budget_of(engine.chain(), options);
  if (!only_proves(engine.chain(), options)) return {};
  standing_ = engine.promises().size();
  is_in_step_ = false;
  return [this, &engine](const Order& order, Period period, Quantity known) {
    return prover(engine).ceiling(order, period, known, budget_.deadline);
  };
}

prove::Prover& Solvers::prover(const PromiseEngine& engine) {
  if (prover_ && is_in_step_) return *prover_;
  // Anything but a new promise, such as a cancellation, would make what the prover has learnt untrue.
  std::uint64_t print = engine.now();
  for (const network::Place* place : engine.ledger().safety_places()) {
    for (const auto& [minute, amount] : engine.ledger().account(*place).set_aside)
      print = mixed(print, {{.site = place->site, .item = place->item}, {{minute, Quantity::from_millionths(amount)}}});
  }
  for (std::size_t n = 0; n < standing_; ++n) print = mixed(print, engine.promises()[n]);
  if (!prover_ || print != fingerprint_) {
    // The orders being answered may stand behind the promises, as yet without lines.
    Problem promised = problem_of(engine);
    promised.orders.resize(promised.orders.size() - (engine.promises().size() - standing_));
    prover_.emplace(std::move(promised));
  }
  fingerprint_ = print;
  is_in_step_ = true;
  return *prover_;
}

void Solvers::add(const Promise& promise) {
  if (!prover_) return;
  prover_->add(promise);
  fingerprint_ = mixed(fingerprint_, promise);
}

/// Which of several plans the LP finds depends on what it was asked before. So that an order is promised as it was
/// quoted, the last plan is kept for the same question.
std::optional<Solved> Solvers::improve(prove::Prover& prover, std::span<const Order> orders,
                                       const prove::Lines& quick) {
  std::uint64_t question = fingerprint_;
  for (std::size_t n = 0; n < orders.size(); ++n) {
    Promise asked{orders[n], n < quick.size() ? quick[n] : std::vector<Line>()};
    asked.order.id = fmt::format("{} {}", asked.order.quantity.text(), asked.order.max_late.value_or(kNone));
    question = mixed(question, asked);
  }
  if (!last_ || last_->question != question) {
    std::optional<Solved> better = prover.improve(orders, quick, budget_);
    if (!better || !better->proven) return better;
    last_ = {question, {orders.begin(), orders.end()}, std::move(*better)};
  }
  Solved solved = last_->solved;
  for (Delivery& delivery : solved.plan.deliveries) {
    const auto is_for = [&](const Order& order) { return order.id == delivery.order; };
    const auto asked = std::find_if(last_->orders.begin(), last_->orders.end(), is_for);
    if (asked != last_->orders.end()) delivery.order = orders[asked - last_->orders.begin()].id;
  }
  return solved;
}

Decision Solvers::decide(const PromiseEngine& engine, std::span<const Order> orders, const std::vector<Answer>& quick,
                         const QuoteOptions& options) {
  const Chain& chain = engine.chain();
  if (only_proves(chain, options)) {
    std::optional<Solved> better = improve(prover(engine), orders, answered_lines(quick));
    if (!better || better->status == Solved::Status::unknown)
      return fall_back(chain, !better, better && better->is_out_of_range);
    return decision_of(std::move(*better));
  }
  const Plan current = engine.plan();
  prove::Budget budget = budget_;
  budget.current = &current;
  Solved solved = prove::best_answer(problem_of(engine), orders, options.objective, budget);
  const bool is_contradicted = solved.status == Solved::Status::refused && !answered_lines(quick).empty();
  if ((solved.proven && !is_contradicted) || beats_quick(current, orders, solved, quick, options.objective)) {
    return decision_of(std::move(solved));
  }
  return fall_back(chain, options.objective == Objective::date && are_proven(quick), solved.is_out_of_range);
}

void available_by_solver(const PromiseEngine& engine, SiteId site, ItemId item, const QuoteOptions& options,
                         std::vector<Availability>& periods) {
  const Problem problem = problem_of(engine);
  const prove::Budget budget = budget_of(engine.chain(), options);
  for (Period period = periods.size() + 1; period <= engine.chain().periods(); ++period) {
    periods.push_back({period, Quantity(), false});
  }
  for (Availability& known : periods) {
    if (known.proven || budget.deadline.passed()) continue;
    const Availability solved = prove::most_available(problem, site, item, known.period, budget);
    if (!solved.available || (known.available && *solved.available > *known.available))
      known.available = solved.available;
    known.proven = solved.proven;
  }
}

}  // namespace troth::promise
