#include "plan/auto/general/general.hpp"

#include <algorithm>
#include <array>
#include <cmath>

#include "plan/auto/together.hpp"
#include "plan/exact/exact.hpp"
#include "solver/reduced_model.hpp"

namespace troth::plan::automatic {
namespace {

using solver::Column;

/// The most columns that Cbc searches at a useful pace.
constexpr std::size_t kMostInOneSearch = 6000;

template <typename Solutions>
auto& cheapest(Solutions& all) {
  return *std::min_element(all.begin(), all.end(), [](const auto& a, const auto& b) { return a.cost < b.cost; });
}

/// Decisions; then moves, by time and from upstream down, so that what is still free can make up for each rounding;
/// then deliveries.
std::vector<RoundingTurn> turns_of(const exact::Formulation& form, const Neighbourhoods& neighbourhoods) {
  constexpr int kDeepest = 12;
  const TimedNetwork& timed = form.timed;
  std::vector<int> depth(form.scope.network.places().size());
  const auto depth_of = [&](const Arc& arc) {
    int deepest = 0;
    for (const network::Input& input : arc.inputs) deepest = std::max(deepest, depth[input.place->index]);
    return deepest;
  };
  for (int pass = 0; pass < kDeepest; ++pass) {
    for (const Arc* arc : form.scope.arcs)
      depth[arc->to->index] = std::clamp(depth_of(*arc) + 1, depth[arc->to->index], kDeepest);
  }
  std::vector<RoundingTurn> turns(form.model.columns.size(), {std::numeric_limits<int>::max()});
  // Each stage costs some solves of the LP, so a large model gets few.
  const std::int64_t blocks =
      std::clamp<std::int64_t>(100'000 / (std::ssize(turns) + 1), 1, form.problem.chain->periods());
  std::size_t early_share = timed.moves.size();
  for (std::size_t n = 0; n < timed.moves.size(); ++n) {
    const Arc& arc = *timed.moves[n].arc;
    const std::int64_t block = (timed.moves[n].start - 1) * blocks / form.problem.chain->calendar().horizon();
    turns[n].stage = 1 + static_cast<int>(block) * (kDeepest + 1) + depth_of(arc);
    if (arc.spread != 0) turns[form.amounts[early_share++]] = {turns[n].stage, true};
  }
  for (int column = 0; column < turns.size(); ++column) {
    if (neighbourhoods.is_decision(column)) turns[column] = {};
  }
  return turns;
}

}  // namespace

GeneralPlanner::GeneralPlanner(Search& search)
    : search_(search),
      form_(search.problem(), {}, search.deadline()),
      packed_(form_.model),
      neighbourhoods_(form_, packed_, search.options().seed),
      turns_(turns_of(form_, neighbourhoods_)) {}

void GeneralPlanner::relax() {
  relaxation_ = automatic::relax(form_, packed_, search_.deadline().within(0.4 * search_.seconds_left()));
}

std::vector<double> GeneralPlanner::open_shares() const {
  std::vector<double> shares;
  if (relaxation_.values.empty()) return shares;
  for (const int column : form_.open) shares.push_back(column == kNone ? 1 : relaxation_.values[column]);
  return shares;
}

GeneralPlanner::Solution GeneralPlanner::checked(std::vector<double> values) const {
  if (values.empty() || !form_.model.allows(values, 1e-5)) return {};
  const Money cost = form_.model.objective_of(values);
  return {std::move(values), cost};
}

/// Rounds an LP's solution. Set-ups and sites that it does not use stay closed; in a large model, so do its unused
/// moves.
GeneralPlanner::Solution GeneralPlanner::rounded(const std::vector<double>& values) const {
  if (Solution whole = checked(values); !whole.values.empty()) return whole;
  std::vector<Column> columns = form_.model.columns;
  const auto keep_idle = [&](int column) { columns[column].upper = values[column] < 1e-9 ? 0 : columns[column].upper; };
  for (const auto& setup : form_.setups) keep_idle(setup.column);
  for (const int column : form_.open) {
    if (column != kNone) keep_idle(column);
  }
  for (int column = 0; column < columns.size(); ++column) {
    if (neighbourhoods_.is_decision(column)) columns[column].lower = std::floor(values[column] + 1e-6);
    if (column < form_.timed.moves.size() && form_.timed.moves.size() > 2000) keep_idle(column);
  }
  const solver::ReducedModel rest(form_.model, packed_, std::move(columns));
  if (rest.kept.size() > 10 * kMostInOneSearch) return {};
  std::vector<RoundingTurn> turns(rest.model.columns.size());
  for (std::size_t n = 0; n < rest.kept.size(); ++n) turns[n] = turns_[rest.kept[n]];
  const std::vector<double> part = dive(rest.model, turns, search_.deadline().within(0.5 * search_.seconds_left()));
  return part.empty() ? Solution() : checked(rest.whole_of(part));
}

/// The plan in the model's terms; or, where the model has no such moves, the best with the same decisions.
GeneralPlanner::Solution GeneralPlanner::adopted(const Plan& plan) const {
  const std::vector<double> values = form_.values_of(plan);
  std::vector<Column> columns = form_.model.columns;
  for (int column = 0; column < columns.size(); ++column) {
    if (neighbourhoods_.is_decision(column)) columns[column].lower = columns[column].upper = std::round(values[column]);
  }
  std::vector<Column> same = columns;
  for (const int column : form_.amounts) same[column].lower = same[column].upper = values[column];
  for (const int column : form_.stock) same[column].lower = same[column].upper = std::max(0.0, values[column]);
  Solution solution = searched(std::move(same), {});
  return solution.values.empty() ? searched(std::move(columns), {}) : solution;
}

/// Searches the free columns for a cheaper solution. Where they include decisions, quantities are relaxed and then
/// rounded.
GeneralPlanner::Solution GeneralPlanner::searched(std::vector<Column> columns, const Solution& start) const {
  constexpr int kNodes = 50;
  solver::ReducedModel rest(form_.model, packed_, std::move(columns));
  if (!start.values.empty() && rest.kept.size() > 3 * kMostInOneSearch) return {};
  const auto decides = [&](int column) { return neighbourhoods_.is_decision(column); };
  if (start.values.empty() || std::any_of(rest.kept.begin(), rest.kept.end(), decides)) {
    for (std::size_t n = 0; n < rest.kept.size(); ++n) rest.model.columns[n].is_integer = decides(rest.kept[n]);
  }
  solver::MipOptions options{.deadline = search_.deadline().within(std::max(2.0, 0.2 * search_.options().time_limit)),
                             .node_limit = kNodes,
                             .with_cuts = false,
                             .is_brief = true};
  if (!start.values.empty()) options.start = rest.part_of(start.values);

  const solver::MipResult result = solver::solve_mip(rest.model, options);
  Solution found;
  if (result.objective < start.cost - 1e-6) {
    std::vector<double> values = rest.whole_of(result.values);
    found = checked(values);
    if (found.values.empty()) found = rounded(values);
  }
  found.was_easy = result.status == solver::MipStatus::optimal && rest.kept.size() <= kMostInOneSearch;
  return found;
}

void GeneralPlanner::fix_and_optimise(Solution best, const std::function<bool()>& is_done) {
  // With few choices, give up sooner: the exact method will do better on the whole model.
  const std::size_t choices = std::max(neighbourhoods_.decisions(), form_.timed.moves.size() / 50);
  const std::size_t patience = std::min<std::size_t>(choices / 25, 200);
  for (std::size_t idle = 0; idle < patience && !search_.should_stop() && !is_done(); ++idle) {
    std::array<Neighbourhoods::Drawn, 2> drawn{neighbourhoods_.draw(best.values), neighbourhoods_.draw(best.values)};
    std::array<Solution, 3> found;
    together(search_, [&](int half) { found[half] = searched(std::move(drawn[half].columns), best); });
    for (const int half : {0, 1}) neighbourhoods_.adapt(drawn[half].kind, found[half].was_easy);
    if (found[0].cost < best.cost && found[1].cost < best.cost) {
      std::vector<double> both = found[0].values;
      for (std::size_t n = 0; n < both.size(); ++n) both[n] += found[1].values[n] - best.values[n];
      found[2] = checked(std::move(both));
    }
    Solution& winner = cheapest(found);
    if (winner.cost >= best.cost - 1e-6) continue;
    best = std::move(winner);
    offer_solution(search_, form_, best.values);
    idle = 0;
  }
}

void GeneralPlanner::improve(const Plan& guide, const std::function<bool()>& is_done) {
  if (!relaxation_.values.empty()) search_.raise_bound(relaxation_.bound);
  if (search_.should_stop()) return;
  std::array<Solution, 3> starts;
  together(search_, [&](int half) {
    if (half == 0 && search_.best_cost()) starts[0] = adopted(search_.result());
    if (half == 0 && !guide.moves.empty()) starts[1] = rounded(form_.values_of(guide));
    if (half == 1 && !relaxation_.values.empty()) starts[2] = rounded(relaxation_.values);
  });
  Solution& best = cheapest(starts);
  if (best.values.empty()) return;
  offer_solution(search_, form_, best.values);
  fix_and_optimise(std::move(best), is_done);
}

}  // namespace troth::plan::automatic
