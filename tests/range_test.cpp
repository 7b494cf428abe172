// Claims of optimality, where numbers of very different sizes meet or a bound is wrong.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "model/random.hpp"
#include "plan/search.hpp"
#include "support/tables.hpp"

namespace troth {
namespace {

/// Two plants and two depots, each with a fixed cost, for a few units beside hundreds of millions. The sites that
/// `closed` has a bit for are left out.
testing::CsvTables lopsided(std::uint64_t seed, unsigned closed = 0, bool with_fixed_costs = true) {
  Random random(seed);
  const auto pick = [&](const std::vector<double>& costs) { return costs[random.below(std::ssize(costs))]; };
  testing::CsvTables tables{{"settings", "setting,value\nperiods,2\n"},
                            {"sites", "site,kind,fixed_cost\nC0,customer,\nC1,customer,\n"},
                            {"production", "site,item,unit_cost\n"},
                            {"lanes", "from,to,unit_cost\n"},
                            {"demand", "site,item,quantity,due\n"}};
  const std::array sites{"P0", "P1", "D0", "D1", "C0", "C1"};
  const auto is_open = [&](unsigned site) { return (closed >> site & 1U) == 0; };
  for (unsigned site = 0; site < 4; ++site) {
    const double fixed = pick({1000, 50'000, 100'000});
    tables["sites"] += fmt::format("{},dc,{}\n", sites[site], with_fixed_costs ? fixed : 0);
    const double making = pick({0.001, 0.01});
    if (site < 2 && is_open(site)) tables["production"] += fmt::format("{},A,{}\n", sites[site], making);
    for (const unsigned to : {site / 2 * 2 + 2, site / 2 * 2 + 3}) {
      const double cost = pick({0, 0.001, 0.01, 2, 9000});
      if (is_open(site) && is_open(to)) tables["lanes"] += fmt::format("{},{},{}\n", sites[site], sites[to], cost);
    }
  }
  tables["demand"] +=
      fmt::format("C0,A,{},2\nC1,A,{},1\n", random.between(100'000'000, 900'000'000), random.between(1, 30));
  tables["demand"] += fmt::format("C0,A,{},1\n", random.between(1, 30));
  return tables;
}

TEST(Range, OptimaEqualTheBestOfEveryChoiceOfSites) {
  for (std::uint64_t seed = 1; seed <= 8; ++seed) {
    const ChainPtr chain = testing::chain_from(lopsided(seed));
    ASSERT_EQ(chain->site_names[2], "P0");
    Money least = kInfinity;
    for (unsigned closed = 0; closed < 16; ++closed) {
      if ((closed & 3U) == 3 || (closed & 12U) == 12) continue;
      Money cost = make_plan(*testing::chain_from(lopsided(seed, closed, false))).cost.total();  // a plain flow
      for (unsigned site = 0; site < 4; ++site)
        cost += (closed >> site & 1U) == 0 ? chain->sites[2 + site].fixed_cost : 0;
      least = std::min(least, cost);
    }
    for (const char* method : {"exact", "auto"}) {
      const Plan plan = make_plan(*chain, {.method = method});
      EXPECT_EQ(plan.status, PlanStatus::optimal) << method << seed;
      EXPECT_NEAR(plan.cost.total(), least, 0.01) << method << seed;
    }
  }
}

TEST(Range, ABoundAboveACheckedPlanIsDroppedAndTold) {
  const ChainPtr chain = testing::chain_from(lopsided(1));
  const Plan best = make_plan(*chain);
  const Money cost = best.cost.total();
  const Problem problem = planning_problem(*chain);
  const PlanOptions options;
  for (const bool is_plan_first : {false, true}) {
    plan::Search search(problem, options);
    if (is_plan_first) search.offer(best);
    search.raise_bound(cost - 100);
    search.raise_bound(cost + 100);
    search.offer(best);
    const Plan result = search.result();
    EXPECT_EQ(result.status, PlanStatus::feasible);
    EXPECT_EQ(result.bound, cost - 100);
    ASSERT_EQ(result.reasons.size(), 1);
    EXPECT_NE(result.reasons[0].find("was dropped"), std::string::npos);
    EXPECT_FALSE(search.should_stop());
  }
}

}  // namespace
}  // namespace troth
