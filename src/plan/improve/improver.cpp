#include "plan/improve/improver.hpp"

#include <algorithm>
#include <numeric>

#include "plan/search.hpp"

namespace troth::plan {
namespace {

using exact::Formulation;

/// The most possible moves in a problem that is searched whole; and those that a part is meant to have, and may.
constexpr std::size_t kMostMovesInAWhole = 12'000;
constexpr double kMovesInAPart = 2'500;
constexpr std::size_t kMostMovesInAPart = 30'000;
constexpr Period kShortestStretch = 6;
constexpr int kStretches = 8;  // after a pass over the whole horizon has failed

/// As `Deadline` counts it: for each of a model's switches, in the first pass; and for each row of a plan to be
/// checked.
constexpr double kWorkOfASwitch = 2e5;
constexpr double kWorkOfAUnitMove = 1e4;
constexpr double kWorkToCheckARow = 5e3;
/// A gain of less than this share of the cost is kept, but is no reason to go on.
constexpr double kTrifling = 1e-4;

bool has_a_plan(const Plan& plan) { return plan.status == PlanStatus::feasible; }

}  // namespace

void add_safety_stock(const Problem& problem, Plan& plan) {
  drop_safety_stock(plan);
  for (const Need& need : problem.needs) {
    const std::string& id = problem.orders[need.order].id;
    if (is_safety_stock(id)) plan.deliveries.push_back({id, need.window.last, need.quantity});
  }
}

Improver::Improver(const Problem& problem, Plan plan, std::uint64_t seed)
    : problem_(problem),
      chain_(*problem.chain),
      promises_(promises_of(problem)),
      random_(seed),
      is_whole_(chain_.items.size() * chain_.periods() + problem.needs.size() <= kMostMovesInAWhole),
      size_(kMovesInAPart / 10) {
  add_safety_stock(problem, plan);
  if (const CheckResult verdict = check_plan(chain_, plan, promises_); verdict.passed()) {
    checked_ = {PlanStatus::feasible, {}, verdict.cost, std::move(plan.moves), std::move(plan.deliveries)};
    first_cost_ = verdict.cost.total();
  }
  working_ = std::make_unique<SplitPlan>(problem, has_a_plan(checked_) ? checked_ : Plan{.moves = problem.started});
}

bool Improver::is_spent() const { return idle_ >= patience_ || (!is_whole_ && !has_a_plan(checked_)); }

Plan Improver::plan() const {
  check();
  return checked_;
}

Money Improver::saved() const {
  check();
  return first_cost_ == kInfinity ? 0 : first_cost_ - checked_.cost.total();
}

void Improver::check() const {
  if (!std::exchange(is_changed_, false)) return;
  unchecked_work_ = 0;
  Plan plan = working_->plan();
  const CheckResult verdict = check_plan(chain_, plan, promises_);
  if (verdict.passed() && (!has_a_plan(checked_) || verdict.cost.total() < checked_.cost.total())) {
    checked_ = {PlanStatus::feasible, {}, verdict.cost, std::move(plan.moves), std::move(plan.deliveries)};
    return;
  }
  working_ = std::make_unique<SplitPlan>(problem_, has_a_plan(checked_) ? checked_ : Plan{.moves = problem_.started});
}

/// In a random order, in which the items that cost most tend to come first.
void Improver::begin_sweep() {
  std::vector<std::pair<double, ItemId>> turns;
  for (ItemId item = 0; item < chain_.items.size(); ++item) {
    const Money weight = working_->weight_of(item);
    if (weight > 0) turns.emplace_back(weight * (0.2 + random_.fraction()), item);
  }
  std::sort(turns.begin(), turns.end());
  for (const auto& [turn, item] : turns) waiting_.push_back(item);
}

/// So many periods, anywhere after the clock.
Improver::Neighbourhood Improver::draw_stretch(Period length) {
  const Calendar& calendar = chain_.calendar();
  const Period begun = problem_.now / calendar.minutes;
  const Period open = std::max(1, calendar.periods - begun);
  length = std::min(open, length);
  const auto first = std::clamp(static_cast<Period>(random_.between(-length / 2, open - length / 2)), 0, open - length);
  return {{}, calendar.end_of(begun + first) + 1, calendar.end_of(std::min(calendar.periods, begun + first + length))};
}

/// Items take turns, each with some of what goes into it, and of what it goes into.
Improver::Neighbourhood Improver::draw() {
  if (is_whole_) {
    const double share = stretches_left_ > 0 ? 0.2 + 0.6 * random_.fraction() : 1;
    Neighbourhood drawn = draw_stretch(static_cast<Period>(std::ceil(share * chain_.periods())));
    drawn.items.resize(chain_.items.size());
    std::iota(drawn.items.begin(), drawn.items.end(), 0);
    return drawn;
  }
  const double wanted = random_.chance(0.6) ? size_ / 2 : std::sqrt(size_);
  Neighbourhood drawn = draw_stretch(std::max(kShortestStretch, static_cast<Period>(wanted)));
  const double length = static_cast<double>(drawn.last - drawn.first + 1) / chain_.calendar().minutes;
  const auto most = static_cast<std::size_t>(std::max(1.0, size_ / length));
  const auto add = [&](ItemId item) {
    if (drawn.items.size() < most && std::find(drawn.items.begin(), drawn.items.end(), item) == drawn.items.end())
      drawn.items.push_back(item);
  };
  for (std::size_t next = 0; drawn.items.size() < most && (next < drawn.items.size() || !waiting_.empty()); ++next) {
    for (; next == drawn.items.size() && !waiting_.empty(); waiting_.pop_back()) add(waiting_.back());
    if (next == drawn.items.size()) break;
    for (const Component& component : chain_.parts_of(drawn.items[next])) {
      if (random_.chance(0.8)) add(component.item);
    }
    const std::vector<ItemId>& parents = working_->parents_of(drawn.items[next]);
    if (!parents.empty() && random_.chance(0.5)) add(parents[random_.below(std::ssize(parents))]);
  }
  return drawn;
}

/// Searched whole, passes take turns, and each round of them gets more work.
Pass Improver::next_pass(const Formulation& form, std::span<const double> known, double seconds_left) {
  constexpr std::array kTurns{From::its_charges, From::all_of_it, From::scratch, From::all_of_it};
  const auto switches = static_cast<double>(form.setups.size() + form.lots.size() + form.containers.size());
  const double work =
      kWorkOfASwitch * (switches + 10) + kWorkOfAUnitMove * static_cast<double>(form.timed.moves.size());
  Pass pass{has_a_plan(checked_) ? kTurns[steps_ % kTurns.size()] : From::scratch, known, work, random_.next()};
  if (!is_whole_) {
    pass.work *= 0.25 * (1 + sweeps_);
    if (pass.from == From::scratch) pass.from = From::its_charges;
    return pass;
  }
  if (stretches_left_ > 0) return {random_.chance(0.5) ? From::scratch : From::its_charges, known, work / 2, pass.seed};
  patience_ = switches < 40 ? 2 : switches < 150 ? 3 : 6;
  // Annealing gains most from one long cooling, and whole units in shifts from many short tries.
  const bool has_shifts = !chain_.resources.empty() && chain_.settings.whole;
  const double growth = has_shifts ? 1.4 : 2;
  pass.work *= std::pow(growth, steps_);
  // Where the next pass would be cut short, this one is the last, and takes all the time that is left.
  if (pass.work * (1 + growth) > seconds_left * work_in_a_second_ && has_a_plan(checked_)) {
    pass.work = seconds_left * work_in_a_second_;
    pass.from = has_shifts || pass.work < last_work_ ? From::all_of_it : From::its_charges;
  }
  last_work_ = pass.work;
  return pass;
}

/// Replaces the part's moves and deliveries where it finds cheaper ones, and returns the gain.
Money Improver::replan(SplitPlan::Lifted& lifted, const Deadline& deadline) {
  const StartLimit limit{is_whole_ ? kMostMovesInAWhole : kMostMovesInAPart, !is_whole_};
  const Formulation form(lifted.problem, {.is_strong = false, .part = &lifted.part, .starts = limit}, deadline);
  const auto size = static_cast<double>(2 * form.timed.moves.size() + form.handovers.size()) / 2;
  if (!is_whole_) size_ *= std::clamp(std::sqrt(kMovesInAPart / (size + 1)), 0.5, 1.3);
  size_ = std::clamp(size_, 1.0, 1.0 * static_cast<double>(chain_.items.size()) * chain_.periods());
  const std::vector<double> known = form.values_of({.moves = lifted.part.moves, .deliveries = lifted.deliveries});
  const Money cost = has_a_plan(checked_) ? form.model.objective_of(known) : kInfinity;
  const Pass pass = next_pass(form, known, deadline.seconds_left());
  unchecked_work_ += pass.work;
  const Deadline began(0);
  const Solution found = search_locally(form, pass, deadline);
  if (stretches_left_ == 0) work_in_a_second_ = pass.work / std::max(1e-6, -began.seconds_left());
  // Where promises leave no room at all in some periods, planning them anew fails. Other periods may still gain.
  if (is_whole_ && found.values.empty() && has_a_plan(checked_) && stretches_left_ == 0) stretches_due_ = kStretches;
  if (found.values.empty()) return 0;
  if (found.cost >= cost - 1e-6 - 1e-9 * std::abs(found.cost)) return 0;
  lifted.replace(form.plan_of(found.values));
  return cost - found.cost;
}

bool Improver::step(const Deadline& deadline) {
  if (!is_whole_ && waiting_.empty()) begin_sweep();
  const Neighbourhood drawn = draw();
  SplitPlan::Lifted lifted = working_->lift(drawn.items, drawn.first, drawn.last);
  Money gain = 0;
  bool is_too_large = false;
  try {
    gain = replan(lifted, deadline);
  } catch (const Abandoned&) {
    is_too_large = !deadline.passed();
  }
  working_->put_back(std::move(lifted));
  if (is_too_large && std::exchange(is_whole_, false)) return false;
  if (is_too_large) size_ /= 2;
  const bool is_stretch = stretches_left_ > 0;
  stretches_left_ = is_stretch ? stretches_left_ - 1 : std::exchange(stretches_due_, 0);
  if (!is_stretch) ++steps_;
  is_changed_ |= gain > 0;
  const Money before = has_a_plan(checked_) ? checked_.cost.total() : kInfinity;
  const auto rows = static_cast<double>(checked_.moves.size() + checked_.deliveries.size());
  if (is_whole_ || unchecked_work_ >= kWorkToCheckARow * rows) {
    check();
    if (checked_.cost.total() >= before || !has_a_plan(checked_)) gain = 0;
  }
  gained_in_sweep_ += gain;
  if (waiting_.empty() && stretches_left_ == 0) {
    idle_ = std::exchange(gained_in_sweep_, 0) > kTrifling * checked_.cost.total() ? 0 : idle_ + 1;
    if (!is_whole_) patience_ = std::max(3, 40 * ++sweeps_ / steps_);
  }
  return gain > 0;
}

}  // namespace troth::plan
