// The exact method, quotes by solver, and the commands `plan` and `compare`.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <filesystem>

#include "generate/generate.hpp"
#include "io/files/files.hpp"
#include "plan/methods.hpp"
#include "plan/timed/starts.hpp"
#include "prove/prover.hpp"
#include "support/mix.hpp"
#include "support/plain_model.hpp"
#include "support/program.hpp"

namespace troth {
namespace {

using testing::chain_from;
using testing::CsvTables;
using testing::Mix;
using testing::run_troth;
using testing::Scratch;

Plan exact_plan(const Chain& chain) { return make_plan(chain, {.method = "exact", .time_limit = 300}); }
bool has(const std::string& text, const std::string& part) { return text.find(part) != std::string::npos; }
Quantity units(int count) { return Quantity::units(count); }

/// One plant makes 10 a day at a cost of 1, for a customer a day away.
CsvTables plant(const CsvTables& more = {}) {
  CsvTables tables = more;
  tables.insert({{"settings", "setting,value\nperiods,5\n"},
                 {"sites", "site,kind\nP,plant\nC,customer\n"},
                 {"production", "site,item,unit_cost\nP,A,1\n"},
                 {"stock", "site,item,holding_cost\nP,A,1\n"},
                 {"lanes", "from,to,lead_time\nP,C,1\n"},
                 {"limits", "activity,site,limit\nmake,P,10\n"}});
  return tables;
}

std::string reasons_for(const CsvTables& tables) {
  const Plan plan = exact_plan(*chain_from(tables));
  EXPECT_EQ(plan.status, PlanStatus::infeasible);
  std::string text;
  for (const std::string& reason : plan.reasons) text += reason + "\n";
  return text;
}

TEST(Exact, ProvesThePublishedOptima) {
  for (const auto& [family, optimum] : {std::pair("kwon2005", 85), std::pair("lim2003", 249'850)}) {
    const Plan plan = exact_plan(*generate::draw(family).chain());
    EXPECT_EQ(plan.status, PlanStatus::optimal);
    EXPECT_NEAR(plan.cost.total(), optimum, 1e-6);
  }
}

TEST(Exact, EqualsThePlainModelOnMixes) {
  int settled = 0;
  for (std::uint64_t seed = 1; seed <= 14; ++seed) {
    const Mix mix(seed);
    SCOPED_TRACE(mix.text());
    const ChainPtr chain = chain_from(mix.tables);
    const solver::MipResult plain = testing::solve_plainly(planning_problem(*chain));
    const Plan plan = exact_plan(*chain);
    if (plain.status != solver::MipStatus::stopped) ++settled;
    if (plan.status == PlanStatus::infeasible) {
      EXPECT_FALSE(plain.has_solution);
      continue;
    }
    EXPECT_EQ(plan.status, PlanStatus::optimal);
    EXPECT_NE(plain.status, solver::MipStatus::infeasible);
    EXPECT_LE(plan.cost.total(), plain.objective + 2e-3);
    EXPECT_GE(plan.cost.total(), plain.bound - 2e-3);
  }
  EXPECT_GE(settled, 7);
}

TEST(Exact, HoldingTheStartOfABestPlanStillCostsNothing) {
  for (std::uint64_t seed = 15; seed <= 26; ++seed) {
    const Mix mix(seed);
    SCOPED_TRACE(mix.text());
    const ChainPtr chain = chain_from(mix.tables);
    const Plan best = exact_plan(*chain);
    if (best.status != PlanStatus::optimal) continue;
    Problem problem = planning_problem(*chain);
    problem.now = 2'200;
    problem.started = best.moves;
    std::erase_if(problem.started, [&](const Move& move) { return move.start > problem.now; });
    const Plan later = plan::solve(problem, {.method = "exact", .time_limit = 300});
    EXPECT_EQ(later.status, PlanStatus::optimal);
    EXPECT_NEAR(later.cost.total(), best.cost.total(), 2e-3);
  }
}

TEST(Exact, SaysWhatClashes) {
  const std::string header = "order,site,item,quantity,due,partial\n";
  EXPECT_PRED2(has, reasons_for(plant({{"demand", header + "X,C,A,5,1,\n"}})), "nothing there before period 2");
  const std::string full = reasons_for(plant({{"demand", header + "X,C,A,15,3,\nY,C,A,12,3,\n"}}));
  EXPECT_PRED2(has, full, "At least 7 ");
  EXPECT_PRED2(has, full, "the make limit at P (10), in periods 1 to 2");
  EXPECT_PRED2(has, full, "X, Y");
  EXPECT_PRED2(has,
               reasons_for(plant({{"demand", header + "X,C,A,5,3,\n"},
                                  {"settings", "setting,value\nperiods,5\nmax_open_plant,0\n"}})),
               "max_open_plant = 0");
  EXPECT_PRED2(has, reasons_for(plant({{"receipts", "site,item,period,quantity\nC,A,2,4\n"}})), "C is a customer");
}

TEST(Prove, QuickAnswersOnceProvenAreThoseOfTheWholeModel) {
  for (int seed = 1; seed <= 3; ++seed) {
    const generate::Instance instance = generate::draw(
        "promising", {{"seed", seed}, {"orders", 30}, {"periods", 6}, {"load", 150}, {"lead_step", 360}});
    const ChainPtr chain = instance.chain({.settings = {{"quantities", seed == 3 ? "fractional" : "whole"}}});
    Promiser promiser(chain);
    Problem promised{.chain = chain.get()};
    prove::Prover prover(promised);
    for (Order order : instance.orders(*chain)) {
      order.partial = order.quantity.millionths() % (5 * Quantity::kScale) != 0;
      const auto rank = [&](const prove::Lines& lines) { return prove::rank_of({&order, 1}, lines); };
      const Answer answer = promiser.promise(order, {.effort = Effort::prove});
      const prove::Lines lines = answer.lines.empty() ? prove::Lines() : prove::Lines{answer.lines};
      EXPECT_TRUE(answer.proven);
      // Told that the order was refused, the prover must find the best answer by itself.
      const std::optional<prove::Solved> found = prover.improve({&order, 1}, {});
      EXPECT_EQ(rank(found ? found->lines : prove::Lines()).complete, rank(lines).complete);
      if (answer.outcome != Outcome::on_time) {
        const prove::Rank best = rank(prove::best_answer(promised, {&order, 1}, Objective::date).lines);
        EXPECT_EQ(rank(lines).complete, best.complete);
        EXPECT_NEAR(rank(lines).late, best.late, 1e-3);
      }
      if (lines.empty()) continue;
      promised.add({order, answer.lines});
      prover.add({order, answer.lines});
    }
    EXPECT_GT(prover.counts().by_kept_cut, 0);
    EXPECT_GT(prover.counts().replanned, 0);
    EXPECT_NO_THROW(promiser.plan());
  }
}

TEST(Prove, EachObjectiveHasItsOwnBestAnswer) {
  // On time, 10 of the 20 are held for a day at 1. A day late costs 0.5 a unit.
  const ChainPtr chain = chain_from(plant());
  const Order order = testing::orders_from(*chain, "site,item,quantity,due,backlog_cost\nC,A,20,3,0.5\n")[0];
  for (const Objective objective : {Objective::date, Objective::service, Objective::cost}) {
    const Answer answer = Promiser(chain).quote(order, {.objective = objective, .method = "exact"});
    const bool waits = objective == Objective::cost;
    EXPECT_TRUE(answer.proven);
    EXPECT_EQ(answer.lines,
              (waits ? std::vector<Line>{{3, units(10)}, {4, units(10)}} : std::vector<Line>{{3, units(20)}}));
    EXPECT_NEAR(answer.added_cost, waits ? 45 : 50, 1e-6);
  }
}

TEST(Prove, WithoutTimeTheQuickAnswerStandsUnproven) {
  const ChainPtr chain = chain_from(plant());
  const Order order = testing::orders_from(*chain, "site,item,quantity,due\nC,A,25,3\n")[0];
  const Answer answer = Promiser(chain).quote(order, {.objective = Objective::cost, .time_limit = 0});
  EXPECT_FALSE(answer.proven);
  EXPECT_EQ(answer.lines, (std::vector<Line>{{3, units(20)}, {4, units(5)}}));
}

TEST(Prove, ProportionalSharesAreRoundedDown) {
  // Of the 10 that can leave in period 1, floor(10 x 0.75) arrive in it.
  const ChainPtr chain =
      chain_from(plant({{"sites", "site,kind\nP,plant\nC,dc\n"}, {"lanes", "from,to,lead_time\nP,C,0.25\n"}}),
                 {.settings = {{"lead_times", "proportional"}}});
  Promiser promiser(chain);
  const Order order = testing::orders_from(*chain, "site,item,quantity,due\nC,A,10,1\n")[0];
  EXPECT_EQ(promiser.available_to_promise(order.site, order.item)[0].available, units(7));
  EXPECT_EQ(promiser.promise(order).lines, (std::vector<Line>{{1, units(7)}, {2, units(3)}}));
  EXPECT_EQ(promiser.available_to_promise(order.site, order.item)[1].available, units(7));
}

TEST(Prove, TheDatesOfDemandLeaveTheFewestUnitsUnmetThoughDroppingThemIsCheaper) {
  const ChainPtr chain = chain_from(plant({{"demand", "site,item,quantity,due,backlog_cost\nC,A,50,5,0.01\n"}}));
  EXPECT_EQ(Promiser(chain).warnings().at(0).message.substr(0, 19), "demand D1: 10 of 50");
}

TEST(Prove, OnlyARouteThatMeetsNoLimitIsUnlimited) {
  const auto available = [](const std::string& cap, const CsvTables& supply) {
    CsvTables tables = supply;
    tables.insert({{"settings", "setting,value\nperiods,2\n" + cap},
                   {"sites", "site,kind\nN,dc\nS,dc\nC,customer\n"},
                   {"lanes", "from,to,lead_time\nN,C,1\nS,C,1\n"}});
    const ChainPtr chain = chain_from(tables);
    const Availability found =
        prove::most_available({.chain = chain.get()}, site_id(*chain, "C"), item_id(*chain, "A"), 2);
    EXPECT_TRUE(found.proven);
    return found.available;
  };
  const CsvTables stock{{"stock", "site,item,on_hand\nN,A,1500000000\nS,A,3000000000\n"}};
  EXPECT_EQ(available("", stock), Quantity::units(4'500'000'000));
  EXPECT_EQ(available("max_open_dc,1\n", stock), Quantity::units(3'000'000'000));
  CsvTables making{{"production", "site,item\nN,A\n"}, {"stock", "site,item,on_hand\nS,A,5\n"}};
  EXPECT_EQ(available("", making), std::nullopt);
  EXPECT_EQ(available("max_open_dc,1\n", making), std::nullopt);
  EXPECT_EQ(available("max_open_dc,0\n", making), units(0));
  making["limits"] = "activity,site,limit\nmake,N,5000000000\n";
  EXPECT_EQ(available("max_open_dc,1\n", making), Quantity::units(5'000'000'000));
}

/// 40 levels of two items, each made from half a unit of both on the next level: 2^40 paths. The last level's two can
/// be made at 3 a period each.
CsvTables lattice() {
  CsvTables tables{{"settings", "setting,value\nperiods,3\nquantities,fractional\n"},
                   {"bom", "item,component,quantity\n"},
                   {"production", "site,item,unit_cost\n"},
                   {"limits", "activity,site,item,limit\nmake,P,A40,3\nmake,P,B40,3\n"}};
  for (int level = 0; level <= 40; ++level) {
    for (const char* name : {"A", "B"}) {
      tables["production"] += fmt::format("P,{}{},1\n", name, level);
      if (level < 40) tables["bom"] += fmt::format("{0}{1},A{2},0.5\n{0}{1},B{2},0.5\n", name, level, level + 1);
    }
  }
  return tables;
}

TEST(Prove, WorkFollowsTheItemsOfABillAndNotItsPaths) {
  CsvTables tables = lattice();
  const ChainPtr chain = chain_from(tables);
  const Order order = testing::orders_from(*chain, "order,site,item,quantity,due\nX,P,A0,16,2\n")[0];
  prove::Prover prover({.chain = chain.get()});
  const prove::Solved found = prover.improve({&order, 1}, {}).value_or(prove::Solved());
  EXPECT_EQ(found.lines, (prove::Lines{{{2, units(12)}, {3, units(4)}}}));
  EXPECT_EQ(prover.counts().in_full, 0);
  tables["demand"] = "site,item,quantity,due\nP,A0,16,3\n";
  EXPECT_NEAR(make_plan(*chain_from(tables)).cost.total(), 16 * 41, 1e-3);
}

TEST(Prove, OnASmallBookQuickAnswersAreTheBestAndRepeat) {
  const generate::Instance instance =
      generate::draw("promising", {{"seed", 7}, {"orders", 40}, {"periods", 8}, {"load", 160}, {"lead_step", 360}});
  const ChainPtr chain = instance.chain();
  Promiser promiser(chain);
  Promiser again(chain);
  Problem promised{.chain = chain.get()};
  int not_on_time = 0;
  for (const Order& order : instance.orders(*chain)) {
    const Answer answer = promiser.promise(order);
    EXPECT_EQ(again.promise(order).lines, answer.lines);
    const prove::Lines lines = answer.lines.empty() ? prove::Lines() : prove::Lines{answer.lines};
    if (answer.outcome != Outcome::on_time) {
      ++not_on_time;
      EXPECT_EQ(prove::rank_of({&order, 1}, lines),
                prove::rank_of({&order, 1},
                               prove::best_answer(promised, {&order, 1}, Objective::date, {.cost_nodes = 0}).lines));
    }
    if (!lines.empty()) promised.add({order, answer.lines});
  }
  EXPECT_GT(not_on_time, 5);
}

TEST(Exact, StartsAreJustInTimeAndThinOutOnRequest) {
  // The lane takes 6 h and making 5 h, for a delivery at minute 2,880.
  const ChainPtr chain = chain_from(plant({{"production", "site,item,lead_time\nP,A,5h\n"},
                                           {"lanes", "from,to,lead_time\nP,C,6h\n"},
                                           {"demand", "site,item,quantity,due\nC,A,5,2\n"}}));
  const Problem problem = planning_problem(*chain);
  const plan::Scope scope(problem);
  ASSERT_EQ(scope.arcs.size(), 2);
  const plan::Starts starts = plan::find_starts(scope, {}, {});
  EXPECT_EQ(starts.by_arc[scope.arcs[0]->index], (std::vector<Minute>{1440, 2520}));
  EXPECT_EQ(starts.by_arc[scope.arcs[1]->index], (std::vector<Minute>{1140, 1440, 2220}));
  EXPECT_THROW(plan::find_starts(scope, {4}, {}), plan::Abandoned);
  EXPECT_TRUE(plan::find_starts(scope, {4, true}, {}).is_thinned);
}

TEST(PlanCommand, WritesResultsAndTheModel) {
  const Scratch data(plant({{"demand", "order,site,item,quantity,due,backlog_cost\n=X,C,A,25,3,9\n"}}));
  const Scratch out;
  const testing::Ran ran = run_troth({"plan", data.path(), "--out", out.path(), "--write-model", out.file("m.mps")});
  EXPECT_EQ(ran.status, 0);
  EXPECT_PRED2(has, ran.out, "Optimal: no plan costs less than 105.00.");
  EXPECT_PRED2(has, ran.out, "20 on time, 5 late, 0 unmet");
  EXPECT_PRED2(has, io::read_file(out.file("late_and_unmet.csv")), "'=X,C,A,5,3,4,late\n");
  EXPECT_PRED2(has, io::read_file(out.file("stock_levels.csv")), "P,A,1,10\nP,A,2,0\n");
  EXPECT_PRED2(has, io::read_file(out.file("limit_use.csv")), "make,P,,,3,10,5,50.0\n");
  EXPECT_PRED2(has, io::read_file(out.file("m.mps")), " make(P,A,p1) make_limit(P,p1) 1\n");
  EXPECT_EQ(run_troth({"plan", data.path(), "--out", data.path()}).status, 2);
}

TEST(PlanCommand, WithoutAPlanItSaysWhyAndWritesNothing) {
  const Scratch data(plant({{"demand", "site,item,quantity,due\nC,A,25,3\n"}}));
  const testing::Ran ran = run_troth({"plan", data.path(), "--json", "--out", data.file("results")});
  EXPECT_EQ(ran.status, 1);
  EXPECT_PRED2(has, ran.out, R"("status": "infeasible")");
  EXPECT_PRED2(has, ran.out, "the make limit at P");
  EXPECT_FALSE(std::filesystem::exists(data.file("results")));
}

TEST(PlanCommand, AStopGivesTheBestPlanSoFar) {
  std::atomic<bool> stop = false;
  PlanOptions options{.method = "exact", .time_limit = 300, .stop = &stop};
  options.on_progress = [&](const PlanProgress& step) { stop = step.best.has_value(); };
  const ChainPtr chain = generate::draw("lot-sizing", {{"items", 8}, {"periods", 12}}).chain();
  const Plan plan = make_plan(*chain, options);
  EXPECT_EQ(plan.status, PlanStatus::feasible);
  EXPECT_EQ(testing::violations_text(*chain, plan), "");
}

TEST(CompareCommand, CountsThePromisesThatNoRealScheduleKeeps) {
  // 2.4 days round to 2, so `nearest` promises all 9 by period 3; only 6 can be made in time to leave.
  const Scratch data(
      plant({{"lanes", "from,to,lead_time\nP,C,2.4\n"}, {"orders", "order,site,item,quantity,due\nX,C,A,9,3\n"}}));
  const testing::Ran ran = run_troth({"compare", data.path(), data.file("orders.csv")});
  EXPECT_EQ(ran.status, 0);
  EXPECT_PRED2(has, ran.out, "Under nearest, no real schedule keeps the promises to X.");
  EXPECT_FALSE(has(ran.out, "Under round_up, no real"));
}

}  // namespace
}  // namespace troth
