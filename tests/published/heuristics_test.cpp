// tabu, myopic and marginal-cost, against the exact solver and against plans worked out on paper.
#include "experiments/theorems.hpp"
#include "plan/marginal_cost/marginal_cost.hpp"
#include "published/support.hpp"

namespace troth::testing {
namespace {

using plan::marginal_cost::Grid;
using plan::marginal_cost::LotSizing;

TEST(Tabu, SolvesThePapersExample) {
  const ChainPtr chain = load_chain(source_path("examples/kwon2005"));
  // N3 is 10 short in period 4 and 15 in period 5, at 5 each; N2 is 5 short in period 5, at 10.
  EXPECT_EQ(cost_by(*chain, "myopic"), 175);
  EXPECT_EQ(cost_by(*chain, "tabu"), 85);
  EXPECT_EQ(cost_by(*chain, "tabu", {{"iterations", "0"}}), 175);
}

TEST(Tabu, LiesBetweenTheOptimumAndItsStart) {
  double gaps = 0;
  constexpr int kDraws = 16;
  for (int seed = 1; seed <= kDraws; ++seed) {
    SCOPED_TRACE(seed);
    const ChainPtr chain =
        generate::draw("distribution",
                       {{"seed", seed}, {"nodes", 8}, {"periods", 16}, {"spread", 40}, {"foresight", seed % 2}})
            .chain({{{"quantities", seed % 4 == 0 ? "fractional" : "whole"},
                     {"holding_in_transit", seed % 3 == 0 ? "yes" : "no"}}});
    const Money optimum = cost_by(*chain, "exact");
    const Money tabu = cost_by(*chain, "tabu");
    EXPECT_GE(tabu, optimum - 1e-3);
    EXPECT_LE(tabu, cost_by(*chain, "myopic") + 1e-3);
    gaps += tabu / optimum - 1;
  }
  EXPECT_LT(gaps / kDraws, 0.05);
}

TEST(Tabu, ReportsTheCheckersCostAtEachIteration) {
  const ChainPtr chain = generate::draw("distribution", {{"nodes", 10}, {"foresight", 0}}).chain();
  std::vector<PlanProgress> steps;
  const Plan plan = make_plan(*chain, {.method = "tabu", .on_progress = [&](const PlanProgress& step) {
                                         if (step.mean) steps.push_back(step);
                                       }});
  ASSERT_GT(steps.size(), 2);
  EXPECT_NEAR(steps.front().best.value_or(0), cost_by(*chain, "myopic"), 1e-6);
  EXPECT_NEAR(steps.back().best.value_or(0), plan.cost.total(), 1e-6);
}

TEST(Tabu, UsesLateReceiptsAndWaitsWhereHoldingIsCheapest) {
  const ChainPtr chain = chain_from({{"settings", "setting,value\nperiods,6\n"},
                                     {"sites", "site,kind\nS,supplier\nA,dc\nB,dc\nC,customer\n"},
                                     {"production", "site,item,lead_time,unit_cost,load\nS,X,1,1,2\n"},
                                     {"lanes", "from,to,lead_time\nS,A,0\nA,B,1\nB,C,0\n"},
                                     {"stock", "site,item,holding_cost\nS,X,3\nA,X,2\nB,X,1\n"},
                                     {"receipts", "site,item,period,quantity\nB,X,6,14\n"},
                                     {"limits", "activity,site,limit\nmake,S,21\n"},
                                     {"demand", "site,item,quantity,due,backlog_cost\nC,X,40,5,20\nC,X,10,6,20\n"}});
  EXPECT_NEAR(cost_by(*chain, "tabu"), cost_by(*chain, "exact"), 1e-6);
}

/// Items A and B, with a holding cost of 1, leave in containers of 100 at 100 each.
ChainPtr two_items(int setup, const std::string& demand) {
  const std::string cost = std::to_string(setup);
  return chain_from({{"settings", "setting,value\nperiods,3\n"},
                     {"production", "site,item,setup_cost\nP,A," + cost + "\nP,B," + cost + "\n"},
                     {"lanes", "from,to,container_size,container_cost\nP,D,100,100\n"},
                     {"stock", "site,item,holding_cost\nD,A,1\nD,B,1\n"},
                     {"demand", "site,item,quantity,due\n" + demand}});
}

TEST(MarginalCost, ExtendsALotWhileItsCostAPeriodFalls) {
  // Period 2 is taken in, as 100 > 40. Period 3 is taken in where 100 + 40 > 4 d.
  for (const auto& [third, lots] : {std::pair{"34", Grid{{0, 104, 0, 0}}}, std::pair{"35", Grid{{0, 70, 0, 35}}}}) {
    const ChainPtr chain = two_items(100, "D,A,30,1\nD,A,40,2\nD,A," + std::string(third) + ",3\n");
    const Problem problem = planning_problem(*chain);
    EXPECT_EQ(plan::marginal_cost::forward_pass(LotSizing(problem), [] { return false; }), lots);
  }
}

TEST(MarginalCost, FillsOrDropsTheLastContainer) {
  const auto fitted = [](int setup, const std::string& demand) {
    const ChainPtr chain = two_items(setup, demand);
    const Problem problem = planning_problem(*chain);
    return plan::marginal_cost::forward_pass(LotSizing(problem), [] { return true; });
  };
  EXPECT_EQ(fitted(0, "D,A,80,1\nD,A,120,2\n"), (Grid{{0, 100, 100, 0}}));
  EXPECT_EQ(fitted(60, "D,A,90,1\nD,A,20,2\nD,B,80,2\n"), (Grid{{0, 100, 10, 0}, {0, 0, 80, 0}}));
}

TEST(MarginalCost, MakesEachAdjustment) {
  using namespace plan::marginal_cost;
  const auto adjusted = [](auto adjust, const std::string& demand, Grid lots) {
    const ChainPtr chain = two_items(50, demand);
    const Problem problem = planning_problem(*chain);
    const LotSizing sizing(problem);
    EXPECT_TRUE(adjust(sizing, lots));
    EXPECT_FALSE(adjust(sizing, lots));
    return lots;
  };
  EXPECT_EQ(adjusted(merge_lots, "D,A,30,1\nD,A,60,3\n", {{0, 30, 0, 60}}), (Grid{{0, 90, 0, 0}}));
  EXPECT_EQ(adjusted(empty_part_containers, "D,A,60,1\nD,A,130,2\n", {{0, 60, 130, 0}}), (Grid{{0, 90, 100, 0}}));
  EXPECT_EQ(adjusted(postpone_surplus, "D,A,60,1\nD,A,110,2\n", {{0, 100, 70, 0}}), (Grid{{0, 70, 100, 0}}));
}

TEST(MarginalCost, IsNearOptimaThatMeetBothTheorems) {
  double gaps = 0;
  constexpr int kDraws = 8;
  for (int seed = 1; seed <= kDraws; ++seed) {
    SCOPED_TRACE(seed);
    const ChainPtr chain = generate::draw("lot-sizing", {{"seed", seed}, {"periods", 4}}).chain();
    const Plan optimum = make_plan(*chain, {.method = "exact"});
    ASSERT_EQ(optimum.status, PlanStatus::optimal);
    const Money after = cost_by(*chain, "marginal-cost");
    EXPECT_GE(after, optimum.cost.total() - 1e-6);
    EXPECT_LE(after, cost_by(*chain, "marginal-cost", {{"adjustments", "none"}}));
    gaps += after / optimum.cost.total() - 1;

    const Problem problem = planning_problem(*chain);
    const LotSizing sizing(problem);
    const Grid lots = experiments::with_loops_broken(sizing, sizing.lots_of(optimum));
    EXPECT_NEAR(sizing.cost_of(lots), optimum.cost.total(), 1e-6);
    EXPECT_TRUE(experiments::has_one_part_load_a_run(sizing, lots) && experiments::has_no_loop(sizing, lots));
  }
  EXPECT_LT(gaps / kDraws, 0.0485);
}

TEST(MarginalCost, TheoremsRejectLotsWithALoop) {
  const ChainPtr chain = two_items(0, "D,A,10,1\nD,A,30,2\nD,B,10,1\nD,B,30,2\n");
  const Problem problem = planning_problem(*chain);
  const LotSizing sizing(problem);
  const Grid lots{{0, 20, 20, 0}, {0, 20, 20, 0}};
  EXPECT_FALSE(experiments::has_one_part_load_a_run(sizing, lots));
  EXPECT_FALSE(experiments::has_no_loop(sizing, lots));
  EXPECT_EQ(experiments::with_loops_broken(sizing, lots), sizing.demand());
}

TEST(MarginalCost, CountsSizesStockAndLeadTimes) {
  CsvTables tables{{"settings", "setting,value\nperiods,5\n"},
                   {"items", "item,size\nA,2.5\nB,0\n"},
                   {"production", "site,item,setup_cost,lead_time\nP,A,40,1\nP,B,30,1\n"},
                   {"lanes", "from,to,lead_time,container_size,container_cost\nP,D,1,100,100\n"},
                   {"stock", "site,item,on_hand,holding_cost\nP,A,0,1\nP,B,0,1\nD,A,12.5,1\nD,B,0,1\n"},
                   {"receipts", "site,item,period,quantity\nD,B,2,5\n"},
                   {"demand", "site,item,quantity,due\nD,A,10,1\nD,A,25,3\nD,A,17,5\nD,B,5,2\nD,B,9,4\n"}};
  EXPECT_NEAR(cost_by(*chain_from(tables), "marginal-cost"), cost_by(*chain_from(tables), "exact"), 1e-6);
  tables["demand"] += "D,A,3,2\n";
  const Plan plan = make_plan(*chain_from(tables), {.method = "marginal-cost"});
  ASSERT_EQ(plan.status, PlanStatus::infeasible);
  EXPECT_TRUE(says(plan.reasons.at(0), "A runs short in period 2"));
}

TEST(PublishedMethods, SayWhatDoesNotFitAndWhichMethodDoes) {
  const std::map<std::string, std::string> homes{
      {"genetic", "kim2010"}, {"genetic-design", "lim2003"}, {"marginal-cost", "lot-sizing"}, {"tabu", "kwon2005"}};
  for (const auto& [method, own] : homes) {
    for (const auto& [fitting, family] : homes) {
      if (method == fitting || (method == "genetic" && fitting == "tabu")) continue;
      const std::string text = refusal(*generate::draw(family).chain(), method);
      EXPECT_TRUE(says(text, method + " can't plan these tables: "));
      EXPECT_TRUE(says(text.substr(text.find("Use --method")), fitting));
    }
  }
  EXPECT_TRUE(says(refusal(*generate::draw("lim2003").chain(), "myopic"), "4 items, not one"));
  EXPECT_TRUE(says(refusal(*generate::draw("lot-sizing").chain(), "marginal-cost", {{"adjustments", "4"}}), "1,2,3"));
  EXPECT_TRUE(says(refusal(*generate::draw("lim2003").chain(), "genetic-design", {{"mutation", "2"}}), "--mutation"));
}

}  // namespace
}  // namespace troth::testing
