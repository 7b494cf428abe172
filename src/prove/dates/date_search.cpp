#include "prove/dates/date_search.hpp"

#include <algorithm>
#include <cmath>

#include "plan/improve/improver.hpp"
#include "prove/dates/date_solver.hpp"

namespace troth::prove {
namespace {

/// A model is built where its moves and deliveries, squared and times this, are within the work: about what its first
/// LP takes.
constexpr double kWorkOfSquaredColumns = 2;
constexpr double kMostColumns = 300'000;
constexpr double kWorkOfASecond = 1e9;
/// Each further round of a search that persists has so many times the work, up to the most.
constexpr std::int64_t kGrowthOfWork = 4;
constexpr std::int64_t kMostWorkOfARound = 1'000'000'000'000'000;
/// Polishing costs a pass over all the orders, so where priorities are many, only the first gains and the last get it.
constexpr int kMostPolishes = 4;
/// The steps of a local search that does not persist: over the whole problem, or over parts of it.
constexpr int kStepsOverAWhole = 3;
constexpr int kStepsOverParts = 40;

bool has_fixed_charges(const Chain& chain) {
  return std::any_of(chain.sites.begin(), chain.sites.end(), [](const Site& site) { return site.fixed_cost > 0; }) ||
         std::any_of(chain.lanes.begin(), chain.lanes.end(),
                     [](const Lane& lane) { return lane.container_cost > 0; }) ||
         std::any_of(chain.production.begin(), chain.production.end(), [](auto& make) { return make.setup_cost > 0; });
}

bool is_small(const Problem& problem, double work, const Deadline& deadline) try {
  double columns = std::min(kMostColumns, std::sqrt(work / kWorkOfSquaredColumns));
  for (const Need& need : problem.needs) columns -= std::max(1, need.window.last - need.window.first + 1) / 4.0;
  if (!(columns >= 1)) return false;
  plan::find_starts(plan::Scope(problem, deadline), {static_cast<std::size_t>(columns)}, deadline);
  return true;
} catch (const plan::Abandoned&) {
  return false;
}

}  // namespace

DateSearch::DateSearch(const Ranking& ranking, Options options)
    : ranking_(ranking),
      options_(std::move(options)),
      least_(ranking.least_by_lead_times()),
      bounds_(ranking.aims() + 1) {}

DateSearch::~DateSearch() = default;

bool DateSearch::offer(Plan plan) {
  std::vector<std::vector<Line>> lines = ranking_.lines_in(plan);
  Score score = ranking_.score_of(lines);
  const std::size_t differs = has_plan() ? ranking_.first_difference(score, score_) : 0;
  const bool is_tie = differs == ranking_.aims();
  if (has_plan() && !is_tie && score[differs] > score_[differs]) return false;
  const CheckResult verdict = ranking_.check(plan, lines);
  const Money cost = verdict.cost.total();
  const Money noise = 1e-9 + 1e-12 * cost;  // of adding the same costs in another order
  if (!verdict.passed() || cost > options_.most_cost.value_or(kInfinity) + noise) return false;
  if (is_tie && cost >= plan_.cost.total() - noise) return false;
  // A bound was for plans as good as the last one in all earlier aims.
  for (std::size_t aim = differs; has_plan() && aim < ranking_.aims(); ++aim) {
    if (score[aim] < score_[aim] + ranking_.step(aim) / 2) continue;
    std::fill(bounds_.begin() + static_cast<std::ptrdiff_t>(aim) + 1, bounds_.end(), 0);
    break;
  }
  plan_ = {PlanStatus::feasible, {}, verdict.cost, std::move(plan.moves), std::move(plan.deliveries)};
  lines_ = std::move(lines);
  score_ = std::move(score);
  ++gains_;
  judge_cost();
  return true;
}

bool DateSearch::offer_solved(Plan plan) {
  drop_safety_stock(plan);
  if ((options_.allows && !options_.allows(plan)) || !offer(std::move(plan))) return false;
  return was_solved_ = true;
}

double DateSearch::bound(std::size_t aim) const {
  const auto is_least = [&](std::size_t own) { return score_[own] < least_[own] + ranking_.step(own) / 2; };
  const bool has_least = !Ranking::counts_lateness(aim) || (is_least(0) && is_least(aim - 1));
  const double step = ranking_.step(aim);
  double bound = std::max(bounds_[aim], has_least ? least_[aim] : 0);
  if (bound > score_[aim] - step + 1e-4 * step + 1e-9 * bound) return score_[aim];
  const bool is_counted = ranking_.problem().chain->settings.whole ||
                          (ranking_.rule() == Ranking::Rule::batch && !Ranking::counts_lateness(aim));
  if (is_counted) bound = step * std::ceil((bound - 1e-9 * bound) / step - 1e-4);
  return std::max(0.0, bound);
}

bool DateSearch::is_settled(std::size_t aim) const {
  if (!has_plan()) return false;
  if (aim < ranking_.aims()) return bound(aim) == score_[aim];
  const Money cost = plan_.cost.total();
  return bounds_[aim] >= cost - (ranking_.problem().chain->settings.whole ? 1e-6 + 1e-9 * cost : 1e-4 + 1e-7 * cost);
}

std::size_t DateSearch::proven() const {
  std::size_t aim = 0;
  while (aim < ranking_.aims() && is_settled(aim)) ++aim;
  return aim;
}

void DateSearch::raise_bound(std::size_t aim, double bound) {
  if (!options_.solver_proves) return;
  const bool is_cost = aim == ranking_.aims();
  const double best = !has_plan() ? kInfinity : is_cost ? plan_.cost.total() : score_[aim];
  // A bound above a checked plan shows that the model lacks that plan, and so may lack better ones.
  if (bound > best + (is_cost ? 1e-4 + 1e-7 * best : ranking_.step(aim) / 2)) {
    options_.solver_proves = false;
    std::fill(bounds_.begin(), bounds_.end(), 0);
  } else {
    bounds_[aim] = std::max(bounds_[aim], bound);
  }
  if (has_plan()) judge_cost();
}

void DateSearch::judge_cost() {
  const bool is_cheapest = is_settled(ranking_.aims());
  plan_.status = is_cheapest && is_proven() ? PlanStatus::optimal : PlanStatus::feasible;
  plan_.bound.reset();
  if (is_cheapest || bounds_.back() > 0) plan_.bound = is_cheapest ? plan_.cost.total() : bounds_.back();
}

bool DateSearch::improve_dates(const DateBudget& budget) { return solve(0, ranking_.aims(), budget); }

bool DateSearch::lower_cost(const DateBudget& budget) {
  if (!has_plan()) return false;
  const Chain& chain = *ranking_.problem().chain;
  // A plan that was found for its dates can be very dear, and no LP can size its lots or spare its set-ups.
  const bool is_searched = was_solved_ && !is_settled(ranking_.aims()) &&
                           (network::has_batches(chain) || has_fixed_charges(chain)) &&
                           lower_cost_of_dates({budget.deadline, budget.work, false, budget.seed});
  return solve(ranking_.aims(), ranking_.aims() + 1, budget) || is_searched;
}

bool DateSearch::lower_cost_of_dates(const DateBudget& budget) {
  if (budget.deadline.passed()) return false;
  const Problem dated = ranking_.with_dates(lines_);
  plan::Improver improver(dated, plan_, budget.seed);
  for (int step = 0; !improver.is_spent() && !budget.deadline.passed(); ++step) {
    if (!budget.persists && step >= (improver.is_whole() ? kStepsOverAWhole : kStepsOverParts)) break;
    improver.step(budget.deadline);
  }
  return improver.saved() > 0 && offer_solved(improver.plan());
}

bool DateSearch::suits_solver(const Deadline& deadline) const {
  return is_small(ranking_.problem(), kWorkOfASecond * deadline.seconds_left(), deadline);
}

bool DateSearch::solve(std::size_t first, std::size_t end, const DateBudget& budget) {
  const std::size_t gains = gains_;
  const auto count_open = [&](std::size_t from) {
    std::size_t open = 0;
    for (std::size_t aim = from; aim < end && open < 3; ++aim) open += is_settled(aim) ? 0 : 1;
    return open;
  };
  std::size_t polished = gains_;
  int polishes = 0;
  const auto polish = [&] {
    if (!options_.polish || first > 0 || polished == gains_ || is_proven() || budget.deadline.passed()) return;
    options_.polish();
    polished = gains_;
    ++polishes;
  };
  plan::exact::FormulationOptions how;
  how.with_charges = options_.most_cost || (end > ranking_.aims() && has_fixed_charges(*ranking_.problem().chain));
  how.allows_for_rounding = solver_ && solver_->how().allows_for_rounding;
  if (solver_ && solver_->how().with_charges != how.with_charges) solver_.reset();
  try {
    for (std::int64_t work = budget.work; count_open(first) > 0 && !budget.deadline.passed();) {
      if (!solver_ && has_plan() &&
          !(budget.persists ? suits_solver(budget.deadline)
                            : is_small(ranking_.problem(), static_cast<double>(work), budget.deadline)))
        break;
      if (!solver_) solver_ = std::make_unique<Solver>(*this, how, budget);
      const Deadline deadline = budget.deadline.within_work(work);
      bool is_solvable = true;
      for (std::size_t aim = first; aim < end && is_solvable; ++aim) {
        // Where a need that must be met can't be, the other aims are of no interest.
        if (aim > 0 && score_[0] > 0 && ranking_.rule() == Ranking::Rule::demand) break;
        if (is_settled(aim)) continue;
        is_solvable = solver_->settle(aim, 1.0 / static_cast<double>(count_open(aim)), budget.gap, deadline);
        if (polishes < kMostPolishes) polish();
      }
      polish();
      if (solver_->needs_margin() && count_open(first) > 0) {
        how.allows_for_rounding = true;
        solver_.reset();
        continue;
      }
      const bool may_gain = options_.solver_proves && !how.allows_for_rounding && has_plan() && score_[0] == 0;
      const bool was_cut_short = deadline.work_left() < work / 2;
      if (!budget.persists || !(was_cut_short || (may_gain && is_solvable)) || work > kMostWorkOfARound) break;
      work *= kGrowthOfWork;
    }
  } catch (const plan::Abandoned&) {
    // The best plan so far stands.
  }
  return gains_ != gains;
}

}  // namespace troth::prove
