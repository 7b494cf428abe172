// `--method auto` and each of its planners, against the exact method and published optima.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <cmath>

#include "generate/generate.hpp"
#include "model/random.hpp"
#include "plan/auto/flow/flow_model.hpp"
#include "plan/auto/general/general.hpp"
#include "plan/auto/general/relaxation.hpp"
#include "plan/auto/lots/lots.hpp"
#include "plan/auto/routes/routes.hpp"
#include "plan/auto/sites/sites.hpp"
#include "plan/methods.hpp"
#include "solver/lp.hpp"
#include "solver/reduced_model.hpp"
#include "support/mix.hpp"

namespace troth::plan::automatic {
namespace {

using testing::CsvTables;
using testing::Mix;

Money tolerance(Money cost) { return 2e-3 + 1e-7 * cost; }

Plan exact_plan(const Chain& chain) { return make_plan(chain, {.method = "exact", .time_limit = 300}); }

/// What one planner achieves on its own.
Plan planned(const Chain& chain, const std::function<void(Search&, const Scope&)>& planner) {
  const Problem problem = planning_problem(chain);
  const PlanOptions options{.time_limit = 300};
  Search search(problem, options);
  planner(search, Scope(problem));
  return search.result();
}

void by_routes(Search& search, const Scope& scope) { plan_by_routes(search, scope, search.deadline()); }

void expect_within(const Plan& plan, Money optimum, double share) {
  ASSERT_FALSE(plan.deliveries.empty());
  EXPECT_GE(plan.cost.total(), optimum - tolerance(optimum));
  EXPECT_LE(plan.cost.total(), optimum * (1 + share) + tolerance(optimum));
  EXPECT_LE(plan.bound.value_or(0), optimum + tolerance(optimum));
}

solver::FlowProblem random_flow(Random& random) {
  solver::FlowProblem problem;
  const std::int64_t nodes = random.between(2, 14);
  for (int node = 1; node < nodes; ++node) problem.supply.push_back(random.between(-6, 3));
  for (int arc = 0; arc < 5 * nodes; ++arc) {
    const auto tail = static_cast<int>(random.below(nodes));
    const auto head = static_cast<int>((tail + random.between(1, nodes - 1)) % nodes);
    problem.arcs.push_back(
        {tail, head, random.below(6), random.chance(0.3) ? solver::FlowProblem::kUnbounded : random.below(7)});
  }
  return problem;
}

solver::LinearModel as_lp(const solver::FlowProblem& problem) {
  solver::LinearModel model;
  model.add_row({});
  for (std::size_t node = 1; node < problem.supply.size(); ++node) {
    model.add_row({static_cast<double>(problem.supply[node]), static_cast<double>(problem.supply[node])});
  }
  for (const auto& arc : problem.arcs) {
    model.add_column({static_cast<double>(arc.cost), 0, std::min(1e3, static_cast<double>(arc.capacity))},
                     std::vector<solver::Term>{{arc.tail, 1}, {arc.head, -1}});
  }
  return model;
}

TEST(FlowSolver, AgreesWithTheLpAsArcsAreBlockedAndFreed) {
  Random random(1);
  for (int round = 0; round < 100; ++round) {
    const solver::FlowProblem problem = random_flow(random);
    const solver::LinearModel all_free = as_lp(problem);
    solver::LinearModel model = all_free;
    solver::FlowSolver flow(problem);
    std::vector<bool> is_blocked(problem.arcs.size());
    for (int change = 0; change < 8; ++change) {
      solver::Lp lp(model);
      const bool has_flow = lp.solve() == solver::LpStatus::optimal;
      ASSERT_EQ(flow.solve() == solver::FlowStatus::optimal, has_flow) << round;
      if (has_flow) {
        const std::vector<std::int64_t> flows = flow.flows();
        ASSERT_NEAR(flow.cost(), lp.objective(), 1e-6) << round;
        ASSERT_TRUE(model.allows(std::vector<double>(flows.begin(), flows.end()))) << round;
      }
      for (int n = 0; n < 5; ++n) {
        const auto arc = static_cast<int>(random.below(std::ssize(problem.arcs)));
        is_blocked[arc] = !is_blocked[arc];
        is_blocked[arc] ? flow.block(arc) : flow.free(arc);
        model.columns[arc].upper = is_blocked[arc] ? 0 : all_free.columns[arc].upper;
      }
    }
  }
}

TEST(ReducedModel, KeepsTheOptimumWhenColumnsAreHeldAtIt) {
  Random random(2);
  for (int round = 0; round < 50; ++round) {
    const solver::LinearModel model = as_lp(random_flow(random));
    solver::Lp whole(model);
    if (whole.solve() != solver::LpStatus::optimal) continue;
    std::vector<solver::Column> columns = model.columns;
    for (std::size_t n = 0; n < columns.size(); ++n) {
      if (random.chance(0.7)) columns[n].lower = columns[n].upper = whole.values()[n];
    }
    const solver::ReducedModel rest(model, solver::PackedColumns(model), columns);
    solver::Lp part(rest.model);
    ASSERT_EQ(part.solve(), solver::LpStatus::optimal);
    EXPECT_NEAR(part.objective(), whole.objective(), 1e-6);
    EXPECT_TRUE(model.allows(rest.whole_of(part.values())));
  }
}

TEST(Auto, ProvesWhatTheExactMethodDoesOnAnyMix) {
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    const Mix mix(seed);
    SCOPED_TRACE(fmt::format("seed {}\n{}", seed, mix.text()));
    const ChainPtr chain = testing::chain_from(mix.tables);
    const Plan exact = exact_plan(*chain);
    Money highest_bound = 0;
    const auto watch = [&](const PlanProgress& now) { highest_bound = std::max(highest_bound, now.bound.value_or(0)); };
    const Plan plan = make_plan(*chain, {.time_limit = 300, .on_progress = watch});
    ASSERT_EQ(plan.status, exact.status);
    if (plan.status == PlanStatus::infeasible) {
      EXPECT_EQ(plan.reasons, exact.reasons);
      continue;
    }
    EXPECT_NEAR(plan.cost.total(), exact.cost.total(), tolerance(exact.cost.total()));
    EXPECT_LE(highest_bound, exact.cost.total() + tolerance(exact.cost.total()));
  }
}

TEST(Auto, ProvesThePublishedOptima) {
  for (const auto& [name, optimum] : {std::pair("kwon2005", 85.0), std::pair("lim2003", 249'850.0)}) {
    const Plan plan = make_plan(*generate::draw(name).chain());
    EXPECT_EQ(plan.status, PlanStatus::optimal);
    EXPECT_NEAR(plan.cost.total(), optimum, 1e-6);
  }
}

TEST(Auto, FlowAloneIsOptimalForOneItem) {
  for (int seed = 1; seed <= 5; ++seed) {
    const ChainPtr chain = generate::draw("distribution", {{"seed", seed}, {"nodes", 10}, {"periods", 12}}).chain();
    const Plan plan = planned(*chain, [](Search& search, const Scope& scope) {
      const std::optional<FlowModel> model = FlowModel::of(scope, Shape(scope));
      if (!model) FAIL();
      solver::FlowSolver flow(model->flow());
      ASSERT_EQ(flow.solve(), solver::FlowStatus::optimal);
      search.raise_bound(model->money(flow.cost()));
      search.offer(model->plan(flow.flows()));
    });
    EXPECT_EQ(plan.status, PlanStatus::optimal);
    expect_within(plan, exact_plan(*chain).cost.total(), 0);
  }
}

TEST(Auto, RoutesAloneProveTheFractionalOptimumAndRoundCloseToIt) {
  for (int seed = 1; seed <= 3; ++seed) {
    const generate::Instance instance =
        generate::draw("planning", {{"seed", seed}, {"periods", 8}, {"orders", 40}, {"lead_step", 360}});
    const ChainPtr fractional = instance.chain({.settings = {{"quantities", "fractional"}}});
    const Money optimum = exact_plan(*fractional).cost.total();
    const Plan plan = planned(*fractional, by_routes);
    EXPECT_EQ(plan.status, PlanStatus::optimal);
    expect_within(plan, optimum, 0);
    const Plan whole = planned(*instance.chain(), by_routes);
    EXPECT_GE(whole.bound.value_or(0), optimum - tolerance(optimum));
    EXPECT_LE(whole.cost.total(), 1.005 * whole.bound.value_or(0));
  }
}

TEST(Auto, RoutesPlanAroundMovesThatHaveStarted) {
  const ChainPtr chain = generate::draw("planning", {{"periods", 8}, {"orders", 40}, {"lead_step", 360}})
                             .chain({.settings = {{"quantities", "fractional"}}});
  const Plan best = exact_plan(*chain);
  Problem problem = planning_problem(*chain);
  problem.now = 3'000;
  problem.started = best.moves;
  std::erase_if(problem.started, [&](const Move& move) { return move.start > problem.now; });
  ASSERT_FALSE(problem.started.empty());
  const PlanOptions options{.time_limit = 300};
  Search search(problem, options);
  by_routes(search, Scope(problem));
  EXPECT_EQ(search.result().status, PlanStatus::optimal);
  expect_within(search.result(), best.cost.total(), 0);
}

TEST(Auto, LotsAloneComeCloseToTheOptimum) {
  for (int seed = 1; seed <= 3; ++seed) {
    const ChainPtr chain = generate::draw("lot-sizing", {{"seed", seed}, {"items", 4}, {"periods", 6}}).chain();
    const Plan plan = planned(*chain, [](Search& search, const Scope& scope) {
      if (const std::optional<LotProblem> lots = LotProblem::of(scope, Shape(scope))) plan_lots(search, *lots);
    });
    expect_within(plan, exact_plan(*chain).cost.total(), 0.03);
  }
}

TEST(Auto, LotsWithoutContainersAreWagnerAndWhitins) {
  CsvTables tables{{"settings", "setting,value\nperiods,12\n"},
                   {"production", "site,item,setup_cost,lead_time,unit_cost\nP,A,102,1,2\n"},
                   {"stock", "site,item,on_hand,holding_cost\nP,A,80,1\n"},
                   {"demand", "site,item,quantity,due\n"}};
  int due = 0;
  for (const int quantity : {69, 29, 36, 61, 61, 26, 34, 67, 45, 67, 79, 56})
    tables["demand"] += fmt::format("P,A,{},{}\n", quantity, ++due);
  const ChainPtr chain = testing::chain_from(tables);
  const Plan plan = planned(*chain, [](Search& search, const Scope& scope) {
    if (const std::optional<LotProblem> lots = LotProblem::of(scope, Shape(scope))) plan_lots(search, *lots);
  });
  EXPECT_EQ(plan.status, PlanStatus::optimal);
  expect_within(plan, exact_plan(*chain).cost.total(), 0);
}

TEST(Auto, SitesAloneFindTheOptimum) {
  for (int seed = 1; seed <= 3; ++seed) {
    const ChainPtr chain =
        generate::draw("network-design",
                       {{"seed", seed}, {"suppliers", 3}, {"plants", 3}, {"dcs", 5}, {"customers", 8}})
            .chain();
    const Plan plan = planned(*chain, [](Search& search, const Scope& scope) {
      if (const std::optional<FlowModel> model = FlowModel::of(scope, Shape(scope)))
        plan_sites(search, scope, *model, [] { return std::vector<double>(); });
    });
    expect_within(plan, exact_plan(*chain).cost.total(), 0);
  }
}

TEST(Auto, TheFirstOrderBoundIsTrueAndNearTheLps) {
  const ChainPtr chain = generate::draw("planning", {{"orders", 150}, {"periods", 16}, {"items", 4}})
                             .chain({.settings = {{"lead_times", "proportional"}, {"quantities", "fractional"}}});
  const Problem problem = planning_problem(*chain);
  const exact::Formulation form(problem);
  ASSERT_GT(form.model.columns.size(), 3000);
  solver::Lp lp(form.model);
  ASSERT_EQ(lp.solve(), solver::LpStatus::optimal);
  const Relaxation relaxation = relax(form, solver::PackedColumns(form.model), {});
  EXPECT_LE(relaxation.bound, lp.objective() + 1e-6);
  EXPECT_GE(relaxation.bound, 0.99 * lp.objective());
}

TEST(Auto, LocalSearchAloneRoundsSpreadArrivals) {
  const ChainPtr chain = generate::draw("planning", {{"orders", 20}, {"periods", 8}})
                             .chain({.settings = {{"lead_times", "proportional"}}});
  const Plan plan = planned(*chain, [](Search& search, const Scope& /*scope*/) {
    bound_by_relaxation(search, search.deadline());
    improve_best_plan(search,
                      [&] { return search.best_cost().value_or(kInfinity) < 1.15 * search.bound().value_or(0); });
  });
  ASSERT_FALSE(plan.deliveries.empty());
  EXPECT_LE(plan.cost.total(), 1.15 * plan.bound.value_or(0));
}

TEST(Auto, KeepsPromisedLines) {
  const generate::Instance instance =
      generate::draw("promising", {{"orders", 12}, {"periods", 10}, {"load", 20}, {"lead_step", 720}});
  const ChainPtr chain = instance.chain();
  Problem problem{.chain = chain.get()};
  std::vector<Promise> promises;
  for (Order order : instance.orders(*chain)) {
    order.due = 7;
    promises.push_back({order, {{7, Quantity::units(2)}, {9, order.quantity - Quantity::units(2)}}});
    problem.add(promises.back());
  }
  const Plan plan = solve(problem, {});
  ASSERT_EQ(plan.status, PlanStatus::optimal);
  EXPECT_EQ(testing::violations_text(*chain, plan, promises), "");
  EXPECT_NEAR(plan.cost.total(), solve(problem, {.method = "exact"}).cost.total(), 1e-4);
}

TEST(Auto, GivesTheSamePlanOnOneThreadOrTwo) {
  for (const generate::Instance& instance : {generate::draw("lot-sizing", {{"items", 3}, {"periods", 6}}),
                                             generate::draw("network-design", {{"customers", 6}, {"dcs", 4}}),
                                             generate::draw("planning", {{"orders", 20}, {"periods", 6}})}) {
    const ChainPtr chain = instance.chain();
    const Plan one = make_plan(*chain, {.time_limit = 300, .threads = 1});
    const Plan two = make_plan(*chain, {.time_limit = 300, .threads = 2});
    EXPECT_EQ(one.status, PlanStatus::optimal);
    EXPECT_EQ(one.moves, two.moves);
    EXPECT_EQ(one.deliveries, two.deliveries);
  }
}

TEST(Auto, StopsWithItsFirstPlanWhenAsked) {
  for (const generate::Instance& instance : {generate::draw("lot-sizing", {{"items", 30}, {"periods", 30}}),
                                             generate::draw("network-design", {{"customers", 60}, {"dcs", 30}}),
                                             generate::draw("planning", {{"orders", 300}, {"periods", 20}})}) {
    const ChainPtr chain = instance.chain();
    std::atomic<bool> stop = false;
    const auto watch = [&](const PlanProgress& now) { stop = stop || now.best.has_value(); };
    const Plan plan = make_plan(*chain, {.time_limit = 1e6, .on_progress = watch, .stop = &stop});
    EXPECT_EQ(plan.status, PlanStatus::feasible);
    EXPECT_EQ(testing::violations_text(*chain, plan), "");
    EXPECT_TRUE(plan.bound.has_value());
  }
}

}  // namespace
}  // namespace troth::plan::automatic
