#include "promise/solvers/by_method.hpp"
#include "model/task.hpp"

#include <algorithm>
#include <chrono>
#include <limits>

#include "plan/genetic/genetic.hpp"
#include "plan/methods.hpp"
#include "plan/published/fit.hpp"
#include "promise/adopt.hpp"
#include "promise/engine.hpp"
#include "promise/solvers/by_solver.hpp"

namespace troth::promise {
namespace {

/// A quote starts from the plan in force and adds one order, so it needs far less breeding than a plan does.
PlanOptions genetic_options(const QuoteOptions& asked) {
  PlanOptions options{.method = asked.method,
                      .time_limit = asked.time_limit.value_or(std::numeric_limits<double>::infinity()),
                      .seed = asked.seed,
                      .parameters = asked.parameters,
                      .stop = task::stop_flag()};
  for (const auto& usual : plan::genetic::quote_parameters()) {
    const auto is_it = [&](const auto& given) { return given.first == usual.first; };
    if (std::none_of(asked.parameters.begin(), asked.parameters.end(), is_it)) options.parameters.push_back(usual);
  }
  return plan::with_defaults(plan::method_named(asked.method), options);
}

/// Runs the genetic algorithm on the promises and the new orders, once for each set of windows that it tries.
class GeneticQuote {
 public:
  GeneticQuote(const PromiseEngine& engine, std::span<const Order> orders, const QuoteOptions& options)
      : promised_(problem_of(engine)),
        chain_(*promised_.chain),
        orders_(orders),
        objective_(options.objective),
        options_(genetic_options(options)),
        seed_(engine.plan()) {}

  Decision decide() {
    Period due = 0;
    Window together{1, chain_.periods()};  // for the orders with partial = no, which share a period
    bool has_whole_orders = false;
    for (const Order& order : orders_) {
      due = std::max(due, order.due);
      if (order.partial) continue;
      has_whole_orders = true;
      together = {std::max(together.first, window_of(order).first), std::min(together.last, window_of(order).last)};
    }
    for (Period shared = together.first; shared <= (has_whole_orders ? together.last : 1); ++shared) {
      if (!attempt(shared, chain_.periods()) || objective_ != Objective::date) continue;
      // The fewest unit-periods late need not be the earliest complete period.
      while (complete() > std::max(due, shared) && attempt(shared, complete() - 1)) {
      }
      break;
    }
    best_.proven = objective_ == Objective::date && !best_.lines.empty();
    for (std::size_t n = 0; n < best_.lines.size(); ++n) {
      best_.proven = best_.proven && best_.lines[n].back().period == orders_[n].due;
    }
    return std::move(best_);
  }

 private:
  Window window_of(const Order& order) const { return prove::open_window(promised_, order); }

  Period complete() const {
    Period period = 0;
    for (const std::vector<Line>& lines : best_.lines) period = std::max(period, lines.back().period);
    return period;
  }

  Money urgency(const Problem& problem, std::size_t need, Period period) const {
    const Order& order = problem.orders[problem.needs[need].order];
    if (objective_ == Objective::service) return delivery_cost(order, period);
    return objective_ == Objective::date && need >= promised_.needs.size() ? std::max(0, period - order.due) : 0;
  }

  /// True where it finds a plan that is complete by `last`.
  bool attempt(Period shared, Period last) {
    Problem problem = promised_;
    for (const Order& order : orders_) {
      Window window = order.partial ? window_of(order) : Window{shared, shared};
      window.last = std::min(window.last, last);
      if (window.first > window.last) return false;
      problem.add(order, window);
    }
    PlanOptions options = options_;
    options.time_limit -= std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
    plan::Search search(problem, options);
    std::optional<Plan> found = plan::genetic::evolve_from(
        search, seed_, [&](std::size_t need, Period period) { return urgency(problem, need, period); });
    if (!found || !search.offer(std::move(*found)).passed()) return false;
    keep_if_better(search.result());
    return true;
  }

  void keep_if_better(Plan plan) {
    const auto rank = [&](const Cost& cost) {
      return std::pair(objective_ == Objective::service ? cost.earliness + cost.lateness : 0, cost.total());
    };
    if (objective_ != Objective::date && !best_.lines.empty() && rank(best_.plan.cost) <= rank(plan.cost)) return;
    best_.lines.clear();
    for (const Order& order : orders_) {
      std::vector<Line> delivered;
      for (const Delivery& delivery : plan.deliveries) {
        if (delivery.order == order.id) delivered.push_back({delivery.period, delivery.quantity});
      }
      best_.lines.push_back(lines_of(order, std::move(delivered)));
    }
    seed_ = best_.plan = std::move(plan);
  }

  std::chrono::steady_clock::time_point began_ = std::chrono::steady_clock::now();
  Problem promised_;
  const Chain& chain_;
  std::span<const Order> orders_;
  Objective objective_;
  PlanOptions options_;
  Plan seed_;
  Decision best_;
};

}  // namespace

bool is_by_method(const QuoteOptions& options) {
  if (options.method == "genetic") return true;
  if (options.method != "auto" && options.method != "exact") {
    throw InputError("the method " + plan::method_named(options.method).name + " makes plans, but can't quote",
                     "Use --method auto, exact or genetic.");
  }
  if (!options.parameters.empty()) {
    throw InputError(in_quotes("--" + options.parameters.front().first) + " is not for quotes by " + options.method,
                     "Leave it out, or use --method genetic.");
  }
  return false;
}

Decision decide_by_method(const PromiseEngine& engine, std::span<const Order> orders, const QuoteOptions& options) {
  try {
    plan::require_no_factory_rules(engine.chain());
    return GeneticQuote(engine, orders, options).decide();
  } catch (const plan::Misfit& misfit) {
    throw InputError("genetic can't quote on these tables: " + printable(misfit.what()),
                     "Use --method auto or exact, which take any tables.");
  }
}

}  // namespace troth::promise
