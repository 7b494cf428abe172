#include "prove/dates/date_solver.hpp"

#include <algorithm>
#include <cmath>

#include "prove/nearby.hpp"
#include "solver/range.hpp"

namespace troth::prove {
namespace {

using plan::exact::Formulation;
using solver::LinearModel;

/// While units are sought, a unit-period late weighs this much, so that the plan is a good start for the next aim.
constexpr double kWeightOfLateness = 1e-3;
constexpr int kTurnsInDive = 60;
constexpr int kTurnsInNeighbourhood = 30;
constexpr std::size_t kFewestInNeighbourhood = 8;
constexpr std::size_t kMostInNeighbourhood = 40;
/// The searches of neighbourhoods end after this many in a row without a gain, and one more for every two choices.
constexpr std::size_t kMostIdleSearches = 10;
/// What Cbc is taken to spend, for each row, column and entry: before it branches, and on each node.
constexpr std::int64_t kWorkOfARoot = 40'000;
constexpr std::int64_t kWorkOfANode = 1000;
constexpr std::int64_t kWorkOfAHardRoot = 150'000;  // among lots or rounded shares
constexpr std::int64_t kWorkOfAHardNode = 2'500;
/// With fewer, the search for a cheaper plan spends no time on trial branching.
constexpr std::int64_t kFewestThoroughNodes = 500;
/// Without any plan there is nothing to fall back on, so Cbc gets these whatever the work.
constexpr int kNodesForAFirstPlan = 10'000;

double sum_in(std::span<const double> values, const DateModel::Terms& terms) {
  double total = 0;
  for (const solver::Term& term : terms) total += term.value * values[term.index];
  return total;
}

/// Runs `work` with a share of the work that the deadline has left, and charges the deadline for it.
template <class Work>
void with_share(double share, const Deadline& deadline, const Work& work) {
  const auto allowed = static_cast<std::int64_t>(share * static_cast<double>(deadline.work_left()));
  const Deadline own = deadline.within(2 * share * deadline.seconds_left()).within_work(allowed);
  work(own);
  deadline.spend(allowed - own.work_left());
}

}  // namespace

DateSearch::Solver::Solver(DateSearch& search, const plan::exact::FormulationOptions& how, const DateBudget& budget)
    : search_(search), how_(how), model_(search.ranking_, how, budget.deadline), dive_(model_), random_(budget.seed) {}

bool DateSearch::Solver::settle(std::size_t aim, double share, double gap, const Deadline& deadline) {
  gap_ = gap;
  const bool is_relaxed = relax(aim, search_.has_plan() ? deadline : deadline.within_work(INT64_MAX));
  if (!is_relaxed && search_.has_plan()) return false;
  with_share(share, deadline, [&](const Deadline& own) {
    if (!is_relaxed || is_done(aim)) return;
    if (has_shares_) search_nearby(aim, search_.has_plan() ? own : deadline.within_work(INT64_MAX));
    const bool suits_cbc = work_of_a_root() < own.work_left() / (has_lots_ && is_cost(aim) ? 5 : 2);
    // Dives seldom end well among lots.
    if (!has_shares_ && !(has_lots_ && (suits_cbc || is_cost(aim))))
      with_share(suits_cbc ? 0.4 : 1, own, [&](const Deadline& part) { search_by_dives(aim, part); });
    if (suits_cbc && search_.has_plan() && !is_done(aim)) search_in_full(aim, own);
  });
  if (!search_.has_plan() && search_.plan_.status != PlanStatus::infeasible)
    search_in_full(aim, deadline.within_work(INT64_MAX));
  return search_.has_plan();
}

bool DateSearch::Solver::is_done(std::size_t aim) const {
  const Plan& plan = search_.plan_;
  return search_.is_settled(aim) || (is_cost(aim) && plan.bound && *plan.bound >= (1 - gap_) * plan.cost.total());
}

double DateSearch::Solver::value_of(std::size_t aim) const {
  if (!search_.has_plan()) return kInfinity;
  if (is_cost(aim)) return search_.plan_.cost.total() - model_.form.model.constant;
  // Written to six decimals, a plan may do a little better than any solution of the model.
  return own_gain_ == search_.gains_ ? sum_in(values_, model_.aims[aim]) : search_.score_[aim];
}

double DateSearch::Solver::step_of(std::size_t aim) const {
  return is_cost(aim) ? 1e-5 + 1e-8 * std::abs(search_.plan_.cost.total()) : search_.ranking_.step(aim);
}

std::vector<double> DateSearch::Solver::holds_for(std::size_t aim) const {
  std::vector<double> holds(model_.aims.size(), kInfinity);
  for (std::size_t held = 0; held < aim; ++held) holds[held] = value_of(held);
  if (const std::optional<Money> cost = search_.options_.most_cost) holds.back() = *cost - model_.form.model.constant;
  for (double& most : holds) most += most == 0 ? 0 : 1e-8 + 1e-12 * std::abs(most);
  return holds;
}

LinearModel DateSearch::Solver::held_model(std::size_t aim) const {
  LinearModel model = model_.model;
  const std::vector<double> holds = holds_for(aim);
  for (std::size_t held = 0; held < holds.size(); ++held) model.rows[model_.aim_rows[held]].upper = holds[held];
  return model;
}

const std::vector<double>& DateSearch::Solver::best_values() {
  if (std::exchange(values_of_, search_.gains_) != search_.gains_) values_ = model_.values_of(search_.plan_);
  return values_;
}

bool DateSearch::Solver::offer(std::span<const double> values) {
  bool has_passed = false;
  for (const auto rounding : {Formulation::Rounding::nearest, Formulation::Rounding::down}) {
    Plan plan = model_.form.plan_of(values, rounding);
    drop_safety_stock(plan);
    has_passed = has_passed || !model_.form.rounds_components() ||
                 search_.ranking_.check(plan, search_.ranking_.lines_in(plan)).passed();
    if (search_.offer_solved(std::move(plan))) {
      values_.assign(values.begin(), values.end());
      values_of_ = own_gain_ = search_.gains_;
      return true;
    }
    if (model_.form.problem.chain->settings.whole) break;
  }
  was_rejected_ = was_rejected_ || !has_passed;
  return false;
}

void DateSearch::Solver::raise_bound(std::size_t aim, double bound) {
  if (how_.allows_for_rounding) return;
  search_.raise_bound(aim, is_cost(aim) ? bound + model_.form.model.constant : bound);
}

bool DateSearch::Solver::relax(std::size_t aim, const Deadline& deadline) {
  const std::vector<double> holds = holds_for(aim);
  for (std::size_t held = 0; held < holds.size(); ++held) dive_.hold(held, holds[held]);
  for (const DateModel::Choice& choice : model_.choices) dive_.free(choice);
  dive_.aim_at(model_.aims[aim]);
  const solver::LpStatus status = dive_.relax(deadline);
  if (status == solver::LpStatus::optimal && solver::is_in_range(is_cost(aim) ? model_.form.model : model_.model))
    raise_bound(aim, sum_in(dive_.relaxed(), model_.aims[aim]));
  return status == solver::LpStatus::optimal;
}

/// Earlier priorities keep their choices unless a neighbourhood frees them, and later ones wait for their turn.
void DateSearch::Solver::search_by_dives(std::size_t aim, const Deadline& deadline) {
  const std::size_t level = aim == 0 ? 0 : (aim - 1) / 2;
  if (aim > 0 && !is_cost(aim) && !Ranking::counts_lateness(aim))
    dive_.aim_at(model_.aims[aim], model_.aims[aim + 1], kWeightOfLateness * step_of(aim));
  const auto fix_choices = [&](std::size_t free_from) {
    for (const DateModel::Choice& choice : model_.choices) {
      if (choice.level > level) {
        dive_.refuse(choice);
      } else {
        choice.level < free_from&& search_.has_plan() ? dive_.fix(choice, best_values()) : dive_.free(choice);
      }
    }
  };
  if (search_.has_plan() && aim > 0 && !model_.choices.empty() && (is_cost(aim) || Ranking::counts_lateness(aim))) {
    fix_choices(SIZE_MAX);
    dive(aim, kTurnsInDive, deadline);
  }
  if (!is_done(aim)) {
    fix_choices(level);
    dive(aim, kTurnsInDive, deadline);
  }
  if (model_.choices.size() <= kFewestInNeighbourhood || !search_.has_plan() || has_lots_) return;
  for (std::size_t idle = 0; idle < kMostIdleSearches + model_.choices.size() / 2; ++idle) {
    if (is_done(aim) || deadline.passed()) return;
    fix_choices(SIZE_MAX);
    free_near(level, random_.between(kFewestInNeighbourhood, kMostInNeighbourhood));
    if (dive(aim, kTurnsInNeighbourhood, deadline)) idle = 0;
  }
}

bool DateSearch::Solver::dive(std::size_t aim, int turns, const Deadline& deadline) {
  const bool weighs_lateness = aim > 0 && !is_cost(aim) && !Ranking::counts_lateness(aim);
  const double weight = weighs_lateness ? kWeightOfLateness * step_of(aim) : 0;
  const double step = 0.9 * (weighs_lateness ? weight * step_of(aim + 1) : step_of(aim));
  const double best = value_of(aim) + (weighs_lateness ? weight * value_of(aim + 1) : 0);
  const std::optional<DateDive::Solution> found = dive_.search(best - step, step, turns, deadline);
  return found && offer(found->values);
}

/// Frees orders that are due at about one time, or are for one item, as those compete for the same supply.
void DateSearch::Solver::free_near(std::size_t level, std::size_t count) {
  const std::vector<DateModel::Choice>& choices = model_.choices;
  const DateModel::Choice& centre = choices[random_.below(static_cast<std::int64_t>(choices.size()))];
  const double periods = model_.form.problem.chain->periods();
  const double spread = 1 + periods * random_.fraction() * random_.fraction();
  const double apart = random_.chance(0.3) ? periods : 0;
  std::vector<std::pair<double, std::size_t>> distances;
  for (std::size_t n = 0; n < choices.size(); ++n) {
    if (choices[n].level > level) continue;
    const double distance = std::abs(choices[n].due - centre.due) + (choices[n].item == centre.item ? 0 : apart);
    distances.emplace_back(distance + spread * random_.fraction(), n);
  }
  std::sort(distances.begin(), distances.end());
  for (const auto& [distance, n] : std::span(distances).first(std::min(count, distances.size())))
    dive_.free(choices[n]);
}

void DateSearch::Solver::search_nearby(std::size_t aim, const Deadline& deadline) {
  LinearModel model = held_model(aim);
  for (const solver::Term& term : model_.costs()) model.columns[term.index].cost = term.value;
  const std::span<const solver::Term> terms = is_cost(aim) ? std::span<const solver::Term>() : model_.aims[aim];
  if (const auto values = solve_nearby(model_.form, model, terms, search_.plan_, deadline)) offer(*values);
}

std::int64_t DateSearch::Solver::work_of_a_root() const {
  return (has_lots_ || has_shares_ ? kWorkOfAHardRoot : kWorkOfARoot) * model_.size();
}

void DateSearch::Solver::search_in_full(std::size_t aim, const Deadline& deadline) {
  LinearModel model = held_model(aim);
  for (const solver::Term& term : model_.aims[aim]) model.columns[term.index].cost = term.value;
  const std::int64_t node = (has_lots_ || has_shares_ ? kWorkOfAHardNode : kWorkOfANode) * model_.size();
  const std::int64_t nodes = std::clamp<std::int64_t>((deadline.work_left() - work_of_a_root()) / node, 0,
                                                      search_.has_plan() ? INT32_MAX : kNodesForAFirstPlan);
  const double best = value_of(aim);
  const double cutoff = best - (is_cost(aim) ? 1 : 0.9) * step_of(aim);
  const solver::MipResult result =
      model_.form.solve(std::move(model), {.deadline = deadline,
                                           .cutoff = cutoff,
                                           .node_limit = static_cast<int>(nodes),
                                           .is_brief = is_cost(aim) && !has_lots_ && nodes < kFewestThoroughNodes,
                                           .seed = random_.next()});
  deadline.spend(work_of_a_root() + (result.status == solver::MipStatus::stopped ? nodes * node : 0));
  if (result.has_solution) offer(result.values);
  if (result.status == solver::MipStatus::infeasible && !search_.has_plan()) {
    if (!how_.allows_for_rounding) search_.plan_.status = PlanStatus::infeasible;
  } else if (result.status == solver::MipStatus::infeasible) {
    raise_bound(aim, best);
  } else if (result.status == solver::MipStatus::optimal && result.has_solution) {
    raise_bound(aim, sum_in(result.values, model_.aims[aim]));
  } else if (result.status == solver::MipStatus::stopped && model_.form.roundings.empty()) {
    raise_bound(aim, std::min(result.bound, cutoff));
  }
}

}  // namespace troth::prove
