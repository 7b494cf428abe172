#include "promise/brute_force.hpp"

#include <algorithm>

#include "network/rules.hpp"

namespace troth::testing {
namespace {

constexpr Quantity kOne = Quantity::units(1);
using Route = std::vector<Move>;

/// Every way to have a unit at the site by the minute; the empty route takes it from stock.
std::vector<Route> routes_to(const Chain& chain, SiteId site, ItemId item, Minute minute) {
  std::vector<Route> routes(1);
  const Minute step = chain.calendar().minutes / (chain.settings.lead_times == LeadTimeRule::exact ? 2 : 1);
  for (const Operation& operation : network::operations_into(chain, site, item)) {
    for (Minute start = step; start + operation.lead <= minute; start += step) {
      std::vector<Route> partial{{operation.move(start, kOne)}};
      for (const network::Usage& input : network::inputs_of(chain, operation)) {
        std::vector<Route> longer;
        for (const Route& feed : routes_to(chain, operation.site, input.item, start)) {
          for (const Route& route : partial) {
            longer.push_back(route);
            longer.back().insert(longer.back().end(), feed.begin(), feed.end());
          }
        }
        partial = longer;
      }
      routes.insert(routes.end(), partial.begin(), partial.end());
    }
  }
  return routes;
}

class Enumerator {
 public:
  Enumerator(const Chain& chain, const std::vector<Promise>& promises) : chain_(chain), promises_(promises) {
    for (const Promise& promise : promises) {
      const Order& order = promise.order;
      for (const Line& line : promise.lines) {
        Need need{line.quantity.millionths() / Quantity::kScale, {}};
        for (Period period = order.partial ? std::max(1, order.due - order.max_early) : line.period;
             period <= line.period; ++period) {
          for (const Route& route : routes_to(chain, order.site, order.item, chain.calendar().end_of(period))) {
            const Plan alone{.moves = route, .deliveries = {{order.id, period, kOne}}};
            if (is_possible(alone)) need.ways.push_back(alone);
          }
        }
        needs_.push_back(need);
      }
    }
    std::stable_sort(needs_.begin(), needs_.end(),
                     [](const Need& a, const Need& b) { return a.ways.size() < b.ways.size(); });
  }

  /// The units of one line are alike, so each takes a way no earlier in the list than the one before.
  bool finds(std::size_t need = 0, std::int64_t unit = 0, std::size_t from = 0) {
    if (need == needs_.size()) return check_plan(chain_, plan_, promises_).passed();
    if (unit == needs_[need].units) return finds(need + 1);
    for (std::size_t n = from; n < needs_[need].ways.size(); ++n) {
      const Plan& way = needs_[need].ways[n];
      plan_.moves.insert(plan_.moves.end(), way.moves.begin(), way.moves.end());
      plan_.deliveries.push_back(way.deliveries[0]);
      if (is_possible(plan_) && finds(need, unit + 1, n)) return true;
      plan_.moves.resize(plan_.moves.size() - way.moves.size());
      plan_.deliveries.pop_back();
    }
    return false;
  }

 private:
  struct Need {
    std::int64_t units;
    std::vector<Plan> ways;
  };

  /// Whether a plan that is not yet complete has no other fault.
  bool is_possible(const Plan& plan) const {
    std::vector<Promise> so_far;
    for (const Promise& promise : promises_) {
      Order order = promise.order;
      order.quantity = {};
      for (const Delivery& delivery : plan.deliveries) order.quantity += delivery.order == order.id ? kOne : Quantity();
      if (!order.quantity.is_zero()) so_far.push_back({order, {}});
    }
    return check_plan(chain_, plan, so_far).passed();
  }

  const Chain& chain_;
  const std::vector<Promise>& promises_;
  std::vector<Need> needs_;
  Plan plan_;
};

void add_answers(const Order& order, Period period, Period last, Quantity left, std::vector<Line> lines,
                 std::vector<std::vector<Line>>& answers) {
  if (left.is_zero()) return answers.push_back(lines);
  if (period > last) return;
  add_answers(order, period + 1, last, left, lines, answers);
  lines.push_back({period, {}});
  for (Quantity part = order.partial ? kOne : left; part <= left; part += kOne) {
    lines.back().quantity = part;
    add_answers(order, period + 1, last, left - part, lines, answers);
  }
}

bool breaks(const Chain& chain, const Plan& plan, std::initializer_list<std::string_view> rules) {
  const std::vector<Violation> violations = check_plan(chain, plan).violations;
  return std::any_of(violations.begin(), violations.end(), [&](const Violation& violation) {
    return std::find(rules.begin(), rules.end(), violation.rule) != rules.end();
  });
}

}  // namespace

std::vector<std::vector<Line>> possible_answers(const Chain& chain, const Order& order) {
  std::vector<std::vector<Line>> answers;
  add_answers(order, order.due, std::min(chain.periods(), order.due + order.max_late.value_or(chain.periods())),
              order.quantity, {}, answers);
  std::stable_sort(answers.begin(), answers.end(),
                   [&](const auto& a, const auto& b) { return rank_of(order, a) < rank_of(order, b); });
  return answers;
}

bool can_be_kept(const Chain& chain, const std::vector<Promise>& promises) {
  return Enumerator(chain, promises).finds();
}

EveryPlan::EveryPlan(const Chain& chain, int most) : chain_(chain), most_(most) {
  std::vector<Operation> operations = chain.production;
  for (LaneId lane = 0; lane < chain.lanes.size(); ++lane) {
    for (const auto& [item, terms] : chain.lanes[lane].by_item)
      operations.push_back(chain.shipping(lane, item).value());
  }
  for (Minute start = 60; start <= chain.calendar().horizon(); start += 60) {
    for (const Operation& operation : operations) {
      if (!breaks(chain, {.moves = {operation.move(start, kOne)}}, {"timing"}))
        starts_.push_back(operation.move(start, {}));
    }
  }
  Plan plan;
  extend(0, plan);
}

/// The starts are in the order of time, so no later move mends a fault.
void EveryPlan::extend(std::size_t next, Plan& plan) {
  if (next == starts_.size()) return plans_.push_back(plan.moves);
  extend(next + 1, plan);
  plan.moves.push_back(starts_[next]);
  for (int units = 1; units <= most_; ++units) {
    plan.moves.back().quantity = Quantity::units(units);
    if (breaks(chain_, plan, {"stock", "resource"})) break;
    if (!breaks(chain_, plan, {"lot"})) extend(next + 1, plan);
  }
  plan.moves.pop_back();
}

std::vector<Line> EveryPlan::best_answer(std::vector<Promise> promises, const Order& order) const {
  promises.push_back({order, {}});
  for (const std::vector<Line>& lines : possible_answers(chain_, order)) {
    promises.back().lines = lines;
    Plan plan;
    for (const Promise& promise : promises) {
      for (const Line& line : promise.lines) plan.deliveries.push_back({promise.order.id, line.period, line.quantity});
    }
    // A later line may come sooner, but that is of no use where each line of the best answer is as early as it can be.
    for (const std::vector<Move>& moves : plans_) {
      plan.moves = moves;
      if (check_plan(chain_, plan, promises).passed()) return lines;
    }
  }
  return {};
}

/// Once the moves are settled, each row takes what it can as early as it can, the dearest to delay first.
Money EveryPlan::least_cost() const {
  Money least = std::numeric_limits<Money>::max();
  for (const std::vector<Move>& moves : plans_) {
    Plan plan{.moves = moves};
    for (const Order& order : chain_.demand) {
      Quantity left = order.quantity;
      for (Period period = order.due; period <= chain_.periods() && !left.is_zero();) {
        plan.deliveries.push_back({order.id, period, kOne});
        if (breaks(chain_, plan, {"stock", "delivery"})) {
          plan.deliveries.pop_back();
          ++period;
        } else {
          left -= kOne;
        }
      }
    }
    if (const CheckResult verdict = check_plan(chain_, plan); verdict.passed())
      least = std::min(least, verdict.cost.total());
  }
  return least;
}

std::vector<Line> best_by_brute_force(const Chain& chain, const std::vector<Promise>& promises, const Order& order) {
  for (const std::vector<Line>& lines : possible_answers(chain, order)) {
    std::vector<Promise> all = promises;
    all.push_back({order, lines});
    if (can_be_kept(chain, all)) return lines;
  }
  return {};
}

std::pair<Period, double> rank_of(const Order& order, const std::vector<Line>& lines) {
  double late = 0;
  for (const Line& line : lines) late += (line.period - order.due) * line.quantity.value();
  return {lines.empty() ? std::numeric_limits<Period>::max() : lines.back().period, late};
}

}  // namespace troth::testing
