// The local search and what it stands on, against Clp, the exact method and the checker.
#include <gtest/gtest.h>

#include <numeric>

#include "generate/generate.hpp"
#include "plan/improve/improver.hpp"
#include "plan/search.hpp"
#include "promise/engine.hpp"
#include "promise/random_chain.hpp"
#include "solver/lp.hpp"
#include "support/mix.hpp"

namespace troth::plan {
namespace {

solver::LinearModel random_lp(Random& random) {
  solver::LinearModel model{.constant = 3};
  const std::int64_t rows = random.between(2, 25);
  for (int row = 0; row < rows; ++row) {
    const auto side = static_cast<double>(random.between(0, 12));
    model.add_row(random.chance(0.3)   ? solver::Row{side, side}
                  : random.chance(0.5) ? solver::Row{.lower = side}
                                       : solver::Row{.upper = 20 + side});
  }
  for (int column = 0; column < 3 * rows; ++column) {
    model.add_column({static_cast<double>(random.between(-2, 9)), 0, 30});
    for (int n = 0; n < 3; ++n)
      model.add(static_cast<int>(random.below(rows)), column, 0.5 * static_cast<double>(random.between(-3, 6)));
  }
  return model;
}

TEST(TrialLp, AgreesWithClpAsBoundsAreTriedKeptAndUndone) {
  Random random(1);
  int feasible = 0;
  for (int round = 0; round < 40; ++round) {
    solver::LinearModel kept = random_lp(random);
    solver::TrialLp lp(kept);
    const bool has_solution = solver::Lp(kept).solve() == solver::LpStatus::optimal;
    ASSERT_EQ(lp.solve_and_keep({}), has_solution) << round;
    for (int trial = 0; trial < 25 && has_solution; ++trial) {
      solver::LinearModel model = kept;
      const solver::TrialLp::Mark mark = lp.mark();
      for (int n = 0; n < 4; ++n) {
        const auto column = static_cast<int>(random.below(std::ssize(model.columns)));
        solver::Column& own = model.columns[column];
        own.lower = random.chance(0.2) ? 2 : 0;
        own.upper = random.chance(0.5) ? own.lower : 30;
        lp.set_bounds(column, own.lower, own.upper);
      }
      solver::Lp peer(model);
      const double optimum = peer.solve() == solver::LpStatus::optimal ? peer.objective() : kInfinity;
      const double cutoff = random.chance(0.3) ? mark.objective + 1.2345 : kInfinity;
      ASSERT_EQ(lp.solve(cutoff), optimum < cutoff) << round << " " << trial;
      if (optimum < cutoff) {
        ++feasible;
        ASSERT_NEAR(lp.objective(), optimum, 0.02);  // its costs are perturbed
        ASSERT_TRUE(model.allows(lp.values()));
      }
      optimum < cutoff&& random.chance(0.6) ? void(kept = model) : lp.undo(mark);
      ASSERT_TRUE(lp.keep());
      ASSERT_TRUE(kept.allows(lp.values()));
    }
  }
  EXPECT_GT(feasible, 400);
}

/// A problem with a plan that passes the checker, though a dear one.
struct Standing {
  ChainPtr chain;
  Problem problem;
  Plan plan;

  CheckResult check(const Plan& other) const { return check_plan(*chain, other, promises_of(problem)); }
};

/// The quick search's plan for a stream of orders, on a chain or in a factory; or else a plan for `demand`.
Standing standing(std::uint64_t seed) {
  if (seed % 3 == 0) {
    const ChainPtr chain = testing::chain_from(testing::Mix(seed).tables);
    return {chain, planning_problem(*chain), make_plan(*chain, {.method = "exact"})};
  }
  const testing::RandomCase drawn =
      seed % 3 == 1 ? testing::mixed_case(seed) : testing::mixed_factory(seed, true, seed % 2 == 0);
  const ChainPtr chain = testing::chain_from(drawn.tables);
  promise::PromiseEngine engine(chain);
  for (const Order& order : testing::orders_from(*chain, drawn.orders))
    engine.answer({&order, 1}, {.with_supply = false}, true);
  Standing found{chain, engine.problem(), engine.plan()};
  add_safety_stock(found.problem, found.plan);
  return found;
}

TEST(SplitPlan, APartCostsWhatTheCheckerSaysOfTheWhole) {
  int gains = 0;
  for (std::uint64_t seed = 1; seed <= testing::seeds_to_try(15); ++seed) {
    SCOPED_TRACE(seed);
    const Standing known = standing(seed);
    if (known.plan.deliveries.empty()) continue;
    Random random(seed);
    SplitPlan split(known.problem, known.plan);
    Money cost = known.check(known.plan).cost.total();
    for (int step = 0; step < 4; ++step) {
      std::vector<ItemId> items(known.chain->items.size());
      std::iota(items.begin(), items.end(), 0);
      random.shuffle(items);
      items.resize(random.between(1, std::ssize(items)));
      const Minute horizon = known.chain->calendar().horizon();
      SplitPlan::Lifted lifted = split.lift(items, static_cast<Minute>(random.between(1, horizon / 3)),
                                            static_cast<Minute>(random.between(horizon / 2, horizon)));
      const exact::Formulation form(lifted.problem, {.is_strong = false, .part = &lifted.part});
      const std::vector<double> now = form.values_of({.moves = lifted.part.moves, .deliveries = lifted.deliveries});
      const Solution found = search_locally(form, {From::all_of_it, now, 1e6}, {});
      if (!form.rounds_components()) {
        ASSERT_LE(found.cost, 1.0001 * form.model.objective_of(now) + 0.01) << "the model holds the plan as it is";
      }
      if (!found.values.empty()) lifted.replace(form.plan_of(found.values));
      const Money gain = found.values.empty() ? 0 : form.model.objective_of(now) - found.cost;
      split.put_back(std::move(lifted));
      const CheckResult verdict = known.check(split.plan());
      ASSERT_TRUE(verdict.passed()) << verdict.violations[0].message;
      // The model may charge for a set-up or container that the plan leaves idle.
      ASSERT_LE(verdict.cost.total(), cost - gain + 0.01 + 1e-6 * cost);
      gains += gain > 0.01 ? 1 : 0;
      cost = verdict.cost.total();
    }
  }
  EXPECT_GT(gains, 3);
}

/// Here Cbc's feasibility pump first shows its optimum beside values that are no solution.
constexpr std::uint64_t kMisleadingSeed = 8;

TEST(Improver, ComesCloseToTheOptimumAroundFirmMoves) {
  int proven = 0;
  int equal = 0;
  for (std::uint64_t seed = 1; seed <= testing::seeds_to_try(9); ++seed) {
    SCOPED_TRACE(seed);
    Standing known = standing(seed);
    if (known.plan.deliveries.empty() || known.chain->settings.lead_times == LeadTimeRule::proportional) continue;
    Random random(seed);
    std::copy_if(known.plan.moves.begin(), known.plan.moves.end(), std::back_inserter(known.problem.started),
                 [&](const Move&) { return random.chance(0.3); });
    Improver improver(known.problem, known.plan, seed);
    for (int step = 0; step < 2; ++step) improver.step({});
    const Plan plan = improver.plan();
    ASSERT_TRUE(known.check(plan).passed());
    EXPECT_NEAR(plan.cost.total() + improver.saved(), known.check(known.plan).cost.total(), 1e-6);
    for (const Move& firm : known.problem.started) EXPECT_EQ(std::count(plan.moves.begin(), plan.moves.end(), firm), 1);
    const exact::Formulation form(known.problem, {.is_strong = false});
    const solver::MipResult best =
        solver::solve_mip(form.model, {.node_limit = 100, .with_cuts = false, .is_brief = seed != kMisleadingSeed});
    ASSERT_NE(best.status, solver::MipStatus::infeasible);
    EXPECT_LE(best.bound, plan.cost.total() + 0.01);
    if (best.status != solver::MipStatus::optimal) continue;
    ++proven;
    equal += plan.cost.total() <= 1.005 * best.objective + 0.01 ? 1 : 0;
  }
  EXPECT_GE(proven, 3);
  EXPECT_GE(equal, proven - 1);
}

TEST(Improver, PlansALargeProblemByPartsAndRepeatsItself) {
  const generate::Instance instance = generate::draw("promising", {{"items", 130}, {"periods", 95}, {"orders", 300}});
  const ChainPtr chain = instance.chain();
  promise::PromiseEngine engine(chain);
  for (const Order& order : instance.orders(*chain)) engine.answer({&order, 1}, {.with_supply = false}, true);
  const Problem problem = engine.problem();
  std::vector<Plan> plans;
  for (int run = 0; run < 2; ++run) {
    Improver improver(problem, engine.plan(), 1);
    ASSERT_FALSE(improver.is_whole());
    for (int step = 0; step < 6; ++step) improver.step({});
    EXPECT_GT(improver.saved(), 0);
    plans.push_back(improver.plan());
  }
  EXPECT_EQ(testing::violations_text(*chain, plans[0], promises_of(problem)), "");
  EXPECT_EQ(plans[0].moves, plans[1].moves);
}

}  // namespace
}  // namespace troth::plan
