#include "plan/improve/local_search.hpp"

#include <array>
#include <optional>

#include "plan/improve/annealing.hpp"
#include "plan/improve/whole_units.hpp"

namespace troth::plan {
namespace {

/// Where whole units cost no more than this share over fractional ones, they are not searched.
constexpr double kNoLoss = 2e-5;
constexpr double kCooledForAKnownSolution = 0.35;

bool begin(Workspace& space, const Pass& pass, const Deadline& deadline) {
  for (int index = 0; pass.from != From::scratch && index < space.choices.size(); ++index) {
    const Choice& choice = space.choices[index];
    if (choice.tier == Tier::charges)
      space.lp.set_bounds(choice.column, pass.known[choice.column], pass.known[choice.column]);
  }
  return space.lp.solve_and_keep(deadline);
}

/// A dive that ends in a corner, or leaves a need short, is tried again in other ways. The cheapest end is kept.
bool make_whole(Workspace& space, Tier tier, std::span<const double> guide, bool may_end_short,
                const Deadline& deadline) {
  const solver::TrialLp before = space.lp;
  std::optional<solver::TrialLp> best;
  const std::array<Dive::Style, 4> styles{
      {{tier}, {tier}, {tier, Dive::Lean::cheaper, true, false}, {tier, Dive::Lean::switch_on, false, false}}};
  for (std::size_t turn = 0; turn < styles.size() && !deadline.passed(); ++turn) {
    if (turn > 0) space.lp = before;
    for (int index = 0; turn > 0 && index < space.choices.size(); ++index) {
      if (space.choices[index].tier == Tier::runs) space.release(space.choices[index]);
    }
    if (!space.lp.solve_and_keep(deadline) || !space.dive.make_whole(styles[turn], kInfinity, guide, deadline))
      continue;
    if (may_end_short || !space.has_shortfall()) return true;
    if (!best || space.lp.objective() < best->objective()) best = space.lp;
  }
  if (best) space.lp = *best;
  return best.has_value();
}

/// Of what is left. Whole units take much of it only where a factory's shifts make them hard.
double share_of(const Workspace& space, std::size_t stage) {
  const std::vector<Tier>& tiers = space.tiers;
  if (stage + 1 == tiers.size()) return 1;
  if (tiers[stage + 1] == Tier::units && tiers[stage] == Tier::charges) return 0.8;
  return 0.3;
}

}  // namespace

Solution search_locally(const exact::Formulation& form, const Pass& pass, const Deadline& deadline) {
  Workspace space(form, pass.seed);
  if (!begin(space, pass, deadline)) return {};
  if (space.tiers.empty()) space.note_solution(Tier::units);
  const bool is_guided = pass.from == From::all_of_it;
  double work = pass.work;
  for (std::size_t stage = is_guided && !space.tiers.empty() ? space.tiers.size() - 1 : 0; stage < space.tiers.size();
       ++stage) {
    const Tier tier = space.tiers[stage];
    space.allow_shortfalls(tier != Tier::charges);
    if (!space.lp.solve_and_keep(deadline)) return {};
    const Money fractional = space.lp.objective();
    // Where arrivals spread, most dives end short, and the search for whole units soon mends that.
    const bool may_end_short = tier != Tier::units || form.scope.spreads;
    if (!make_whole(space, tier, is_guided ? pass.known : std::span<const double>(), may_end_short, deadline))
      return {};
    space.note_solution(tier);
    const Money loss = space.lp.objective() - fractional;
    if (tier == Tier::units && loss <= kNoLoss * std::abs(fractional - space.model.constant)) break;
    const double share = share_of(space, stage);
    const Deadline own = deadline.within(share * deadline.seconds_left());
    tier == Tier::units ? improve_whole_units(space, share * work, own)
                        : Annealing(space, tier).run(share * work, is_guided ? kCooledForAKnownSolution : 0, own);
    work -= share * work;
  }
  if (!space.best.values.empty()) space.best.cost = form.model.objective_of(space.best.values);
  return std::move(space.best);
}

}  // namespace troth::plan
