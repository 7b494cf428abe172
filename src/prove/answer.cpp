#include "prove/answer.hpp"

#include <algorithm>
#include <cmath>

#include "plan/exact/formulation.hpp"
#include "plan/search.hpp"
#include "prove/nearby.hpp"
#include "solver/lp.hpp"
#include "solver/range.hpp"

namespace troth::prove {
namespace {

using plan::Abandoned;
using plan::exact::Formulation;
using solver::LinearModel;
using solver::MipResult;
using solver::MipStatus;
using Terms = std::vector<solver::Term>;

/// A model this small goes to the solver even where a search nearby would do.
constexpr std::size_t kFewColumns = 400;
constexpr double kShareForAims = 0.8;
/// Less than this in a fractional delivery is an LP's rounding.
constexpr Quantity kDust = Quantity::from_millionths(5);

double value_in(std::span<const double> values, const Terms& aim) {
  double total = 0;
  for (const solver::Term& term : aim) total += term.value * values[term.index];
  return total;
}

/// Minimises one aim after another, each held while the next is sought, and the cost last. The aims concern deliveries
/// alone, whose columns are the same with fixed charges as without.
class LexicographicSolve {
 public:
  LexicographicSolve(const Problem& problem, const Budget& budget, bool allows_for_rounding = false)
      : plain(problem, {.with_charges = false, .allows_for_rounding = allows_for_rounding}, budget.deadline),
        is_proven(!allows_for_rounding),
        budget_(budget),
        allows_for_rounding_(allows_for_rounding) {}

  /// The sum, over all units handed over or left unmet, of what `weigh` gives.
  template <class Weigh>
  Terms sum_of(const Weigh& weigh) const {
    Terms terms;
    for (const Formulation::Handover& handover : plain.handovers) {
      if (const double weight = weigh(handover); weight != 0)
        terms.push_back({handover.column, weight * handover.units});
    }
    return terms;
  }

  /// A solution becomes the one to build on, with the `barred` columns held at nothing from then on.
  MipStatus minimise(const Terms& aim, const Terms& barred = {}, double cutoff = kInfinity) {
    const auto with_bars = [&](LinearModel model) {
      for (const solver::Term& term : barred) model.fix(term.index, 0);
      return restricted(std::move(model));
    };
    MipResult near;
    if (searches_nearby() && budget_.current != nullptr) {
      auto found = solve_nearby(plain, with_bars(plain.model), aim, *budget_.current, budget_.deadline);
      if (found) near = {.has_solution = true, .values = std::move(*found)};
    }
    LinearModel model = with_bars(plain.without_costs());
    for (const solver::Term& term : aim) model.columns[term.index].cost = term.value;
    solver::MipOptions options{.deadline = aims_deadline_, .cutoff = cutoff, .node_limit = budget_.proof_nodes};
    options.is_brief = budget_.is_quick;
    if (near.has_solution || barred.empty()) options.start = near.has_solution ? near.values : values;
    const bool is_met = near.has_solution && model.objective_of(near.values) == 0;
    MipResult result{MipStatus::optimal};
    if (!is_met && searches_nearby() && budget_.only_nearby && model.columns.size() > kFewColumns) {
      result.status = judge(model, near);
    } else if (!is_met) {
      result = plain.solve(std::move(model), options);
    }
    is_out_of_range = is_out_of_range || result.status == MipStatus::out_of_range;
    is_proven = is_proven && (result.status == MipStatus::optimal || result.status == MipStatus::infeasible);
    if (!result.has_solution && !near.has_solution) return result.status;
    is_cheap_ =
        near.has_solution && (!result.has_solution || value_in(result.values, aim) == value_in(near.values, aim));
    values = std::move(is_cheap_ ? near.values : result.values);
    has_solution = true;
    bar(barred);
    return MipStatus::optimal;
  }

  bool searches_nearby() const { return plain.scope.spreads && plain.problem.chain->settings.whole; }

  void bar(const Terms& barred) { barred_.insert(barred_.end(), barred.begin(), barred.end()); }

  double value_of(const Terms& aim) const { return value_in(values, aim); }

  void hold(const Terms& aim) {
    if (value_of(aim) < 1e-9) return bar(aim);
    held_.emplace_back(aim, value_of(aim) * (1 + 1e-12) + 1e-8);
  }

  /// Plans, best first, for the checker to choose from: a fractional one can be rounded in two ways.
  std::vector<Plan> cheapest(bool needs_proof) {
    std::vector<Plan> plans;
    const auto add = [&](const Formulation& form, std::span<const double> solution) {
      plans.push_back(form.plan_of(solution));
      if (!form.problem.chain->settings.whole) plans.push_back(form.plan_of(solution, Formulation::Rounding::down));
    };
    if (!needs_proof && budget_.cost_nodes == 0 && is_cheap_) return {plain.plan_of(values)};
    try {
      const Formulation charged(plain.problem, {.allows_for_rounding = allows_for_rounding_}, budget_.deadline);
      solver::MipOptions options{.deadline = budget_.deadline,
                                 .node_limit = needs_proof ? budget_.proof_nodes : budget_.cost_nodes};
      options.with_cuts = options.node_limit != 0;
      if (has_solution) options.start = charged.values_of(plain.plan_of(values));
      const MipResult result = charged.solve(restricted(charged.model), options);
      status = result.status;
      if (result.has_solution) add(charged, result.values);
    } catch (const Abandoned&) {
      // The last aim's plan stands.
    }
    if (needs_proof && status != MipStatus::optimal) is_proven = false;
    if (needs_proof && status == MipStatus::out_of_range) is_out_of_range = true;
    from_cost_stage = plans.size();
    if (has_solution) add(plain, values);
    return plans;
  }

  const Formulation plain;
  std::vector<double> values;
  bool has_solution = false;
  bool is_proven = true;
  bool is_out_of_range = false;
  MipStatus status = MipStatus::stopped;  // of `cheapest`
  std::size_t from_cost_stage = 0;        // how many of its plans are its own

 private:
  /// What the LP's bound alone says of a solution, for an aim that counts whole units.
  MipStatus judge(const LinearModel& model, const MipResult& near) const {
    if (!solver::is_in_range(model)) return MipStatus::out_of_range;
    solver::Lp lp(model);
    const bool is_whole = std::all_of(model.columns.begin(), model.columns.end(), [](const solver::Column& column) {
      return column.cost == std::round(column.cost);
    });
    const solver::LpStatus relaxed = lp.solve(budget_.deadline);
    if (relaxed == solver::LpStatus::infeasible) return MipStatus::infeasible;
    const bool is_best = near.has_solution && relaxed == solver::LpStatus::optimal &&
                         lp.objective() > model.objective_of(near.values) - (is_whole ? 1 - 1e-4 : 1e-6);
    return is_best ? MipStatus::optimal : MipStatus::stopped;
  }

  LinearModel restricted(LinearModel model) const {
    for (const solver::Term& term : barred_) model.fix(term.index, 0);
    for (const auto& [aim, most] : held_) model.add_row({.upper = most}, aim);
    return model;
  }

  const Budget& budget_;
  /// A plan that no cost has had a say in can be very dear, so the cost keeps some of the time.
  Deadline aims_deadline_ = budget_.deadline.within(kShareForAims * budget_.deadline.seconds_left());
  bool allows_for_rounding_;
  bool is_cheap_ = false;  // cost had a say in the solution
  Terms barred_;
  std::vector<std::pair<Terms, double>> held_;
};

/// The least lateness mostly has the earliest complete period too; asking for one period sooner shows whether it does.
/// With an answer to beat, it asks first for one that is complete sooner, and then for one that is less late.
MipStatus settle_date(LexicographicSolve& aims, const Problem& problem, int first_need, std::optional<Rank> known) {
  const auto lateness = [&](const Formulation::Handover& handover) {
    if (handover.need < first_need) return 0;
    return std::max(0, handover.period - problem.orders[problem.needs[handover.need].order].due);
  };
  const auto from = [&](Period period) {
    return aims.sum_of([&](const auto& handover) { return handover.need >= first_need && handover.period >= period; });
  };
  Period latest_due = 0;
  for (int need = first_need; need < problem.needs.size(); ++need) {
    latest_due = std::max(latest_due, problem.orders[problem.needs[need].order].due);
  }
  const Terms late = aims.sum_of(lateness);
  Period complete = problem.chain->periods();
  if (!known || known->complete > complete) {
    if (const MipStatus status = aims.minimise(late); status != MipStatus::optimal) return status;
  } else if (known->complete <= latest_due || aims.minimise(late, from(known->complete)) != MipStatus::optimal) {
    const double step = problem.chain->settings.whole ? 0.5 : 1e-4 * complete;
    const MipStatus status = aims.minimise(late, from(known->complete + 1), known->late - step);
    if (status == MipStatus::optimal) aims.hold(late);
    return status;
  }
  do {
    while (complete > latest_due && aims.value_of(from(complete)) < 1e-7) --complete;
  } while (complete > latest_due && aims.minimise(late, from(complete)) == MipStatus::optimal);
  aims.bar(from(complete + 1));
  aims.hold(late);
  return MipStatus::optimal;
}

MipStatus settle_service(LexicographicSolve& aims, const Problem& problem) {
  const Terms service = aims.sum_of([&](const Formulation::Handover& handover) {
    const Order& order = problem.orders[problem.needs[handover.need].order];
    return handover.period == 0 ? unmet_cost(*problem.chain, order) : delivery_cost(order, handover.period);
  });
  const MipStatus status = aims.minimise(service);
  if (status == MipStatus::optimal) aims.hold(service);
  return status;
}

std::vector<Line> lines_for(const Order& order, const std::vector<Delivery>& deliveries) {
  std::map<Period, Quantity> by_period;
  for (const Delivery& delivery : deliveries) {
    if (delivery.order == order.id) by_period[std::max(delivery.period, order.due)] += delivery.quantity;
  }
  std::vector<Line> lines;
  Quantity total;
  for (const auto& [period, quantity] : by_period) {
    if (quantity < std::min(kDust, order.quantity)) continue;
    lines.push_back({period, quantity});
    total += quantity;
  }
  if (!lines.empty()) lines.back().quantity += order.quantity - total;
  return lines;
}

}  // namespace

Window open_window(const Problem& promised, const Order& order) {
  Window window = quote_window(*promised.chain, order);
  window.first = std::max(window.first, promised.now / promised.chain->calendar().minutes + 1);
  // Today's deliveries may have left already.
  if (promised.chain->closing(order.site, window.first).value_or(kNoMinute) <= promised.now) ++window.first;
  return window;
}

Rank rank_of(std::span<const Order> orders, const Lines& lines) {
  if (lines.empty()) return {std::numeric_limits<Period>::max()};
  Rank rank;
  for (std::size_t n = 0; n < orders.size(); ++n) {
    for (const Line& line : lines[n]) {
      rank.complete = std::max(rank.complete, line.period);
      rank.late += (line.period - orders[n].due) * line.quantity.value();
    }
  }
  return rank;
}

Solved accept(const Problem& promised, std::span<const Order> orders, Plan plan) {
  std::vector<Promise> promises = plan::promises_of(promised);
  Lines lines;
  for (const Order& order : orders) {
    promises.push_back({order, lines.emplace_back(lines_for(order, plan.deliveries))});
    if (lines.back().empty()) return {};
  }
  const CheckResult verdict = check_plan(*promised.chain, plan, promises);
  if (!verdict.passed()) return {};
  plan.status = PlanStatus::feasible;
  plan.cost = verdict.cost;
  return {Solved::Status::accepted, false, std::move(lines), std::move(plan)};
}

namespace {

Solved solve_answer(const Problem& promised, std::span<const Order> orders, Objective objective,
                    std::optional<Rank> known, const Budget& budget, bool allows_for_rounding = false) try {
  Problem problem = promised;
  for (Order order : orders) {
    const Window window = open_window(promised, order);
    if (window.first > window.last) return {Solved::Status::refused, true};
    order.group = "all";  // whatever they call it, these lines are one order
    problem.add(order, window);
  }
  LexicographicSolve aims(problem, budget, allows_for_rounding);
  const auto unknown = [&] { return Solved{.is_out_of_range = aims.is_out_of_range}; };
  const auto none = [&] { return aims.is_proven ? Solved{Solved::Status::refused, true} : unknown(); };
  MipStatus status = MipStatus::optimal;
  if (objective == Objective::date) status = settle_date(aims, problem, static_cast<int>(promised.needs.size()), known);
  if (objective == Objective::service) status = settle_service(aims, problem);
  if (objective == Objective::cost && aims.searches_nearby()) status = aims.minimise({});
  if (status == MipStatus::infeasible) return none();
  if (status != MipStatus::optimal) return unknown();
  std::vector<Plan> plans = aims.cheapest(objective != Objective::date);
  if (plans.empty() && aims.status == MipStatus::infeasible)
    return allows_for_rounding ? Solved() : Solved{Solved::Status::refused, true};
  for (std::size_t n = 0; n < plans.size(); ++n) {
    Solved solved = accept(promised, orders, std::move(plans[n]));
    if (solved.status != Solved::Status::accepted) continue;
    solved.proven = objective == Objective::date ? aims.is_proven || rank_of(orders, solved.lines).late == 0
                                                 : aims.is_proven && n < aims.from_cost_stage;
    solved.is_out_of_range = aims.is_out_of_range;
    return solved;
  }
  if (allows_for_rounding || !aims.plain.rounds_components()) return unknown();
  return solve_answer(promised, orders, objective, known, budget, true);
} catch (const Abandoned&) {
  return {};
}

}  // namespace

Solved best_answer(const Problem& promised, std::span<const Order> orders, Objective objective, const Budget& budget) {
  return solve_answer(promised, orders, objective, {}, budget);
}

Solved better_answer(const Problem& promised, std::span<const Order> orders, Rank known, const Budget& budget) {
  return solve_answer(promised, orders, Objective::date, known, budget);
}

}  // namespace troth::prove
