// The checker against costs and faults worked out by hand.
#include "troth/check.hpp"

#include <gtest/gtest.h>

#include "support/tables.hpp"

namespace troth::testing {
namespace {

constexpr Minute kDay = 1440;

class Checker : public ::testing::Test {
 protected:
  CsvTables tables{
      {"settings", "setting,value\nperiods,4\n"},
      {"sites", "site,kind,fixed_cost\nplant,plant,100\ndc,dc,50\nshop,customer,999\n"},
      {"items", "item,size\nA,2\nR,1\n"},
      {"stock", "site,item,on_hand,holding_cost\nplant,R,30,0.1\nplant,A,0,1\ndc,A,0,2\n"},
      {"production", "site,item,lead_time,unit_cost,setup_cost,load\nplant,A,0.5,3,7,2\n"},
      {"bom", "item,component,quantity\nA,R,1.5\n"},
      {"lanes", "from,to,lead_time,unit_cost,container_size,container_cost\nplant,dc,0.6,1,15,20\ndc,shop,0,0.5,,\n"},
      {"demand",
       "site,item,quantity,due,max_early,max_late,early_cost,late_cost,backlog_cost\nshop,A,10,3,1,1,0.25,4,5\n"}};
  LoadOptions options;
  // Sites are plant 0, dc 1 and shop 2; A is item 0.
  Plan plan{.moves = {{Activity::make, 0, 0, 0, kDay / 4, Quantity::units(10)},
                      {Activity::ship, 0, 1, 0, kDay, Quantity::units(10)},
                      {Activity::ship, 1, 2, 0, 2 * kDay, Quantity::units(4)},
                      {Activity::ship, 1, 2, 0, 4 * kDay, Quantity::units(6)}},
            .deliveries = {{"D1", 2, Quantity::units(4)}, {"D1", 4, Quantity::units(6)}}};

  CheckResult check(std::span<const Promise> promises = {}) {
    return check_plan(*chain_from(tables, options), plan, promises);
  }
  std::string broken(std::span<const Promise> promises = {}) {
    std::string rules;
    for (const Violation& violation : check(promises).violations) rules += (rules.empty() ? "" : " ") + violation.rule;
    return rules;
  }
  std::string broken_under(const std::string& limits) {
    tables["limits"] = "activity,site,to,item,period,limit\n" + limits;
    return broken();
  }
};

TEST_F(Checker, PricesEveryPart) {
  ASSERT_EQ(broken(), "");
  const Cost cost = check().cost;
  EXPECT_DOUBLE_EQ(cost.production, 30);
  EXPECT_DOUBLE_EQ(cost.transport, 15);
  EXPECT_DOUBLE_EQ(cost.setup, 7);
  EXPECT_DOUBLE_EQ(cost.containers, 40);                              // a size of 20 in containers of 15
  EXPECT_DOUBLE_EQ(cost.fixed, 150);                                  // a customer that only receives is not open
  EXPECT_DOUBLE_EQ(cost.holding, 15 * 0.1 * 4 + 10 * 1 + 6 * 2 * 2);  // R left over; A on the road; A at the dc
  EXPECT_DOUBLE_EQ(cost.earliness, 1);
  EXPECT_DOUBLE_EQ(cost.lateness, 6 * (4 + 5));
  options.settings["holding_in_transit"] = "no";
  EXPECT_DOUBLE_EQ(check().cost.holding, cost.holding - 10);
}

TEST_F(Checker, AMakeLimitAccruesThroughThePeriod) {
  EXPECT_EQ(broken_under("make,plant,,,,80\n"), "");  // a quarter of the way in, a load of 20
  EXPECT_EQ(broken_under("make,plant,,,,79\n"), "make_limit");
  EXPECT_EQ(broken_under("make,plant,,A,,40\n"), "");  // units, where the item is named
  EXPECT_EQ(broken_under("make,plant,,A,,39\n"), "make_limit");
}

TEST_F(Checker, EveryMatchingLimitAppliesAndTheMostSpecificRowWins) {
  EXPECT_EQ(broken_under("ship,plant,,,,20\nship,plant,dc,A,,10\n"), "");
  EXPECT_EQ(broken_under("ship,plant,,,,19\nship,plant,dc,A,,9\n"), "ship_limit ship_limit");
  EXPECT_EQ(broken_under("ship,plant,,,,0\nship,plant,,,1,20\n"), "");
  EXPECT_EQ(broken_under("store,dc,,,,12\n"), "");
  EXPECT_EQ(broken_under("store,dc,,,3,11\n"), "store_limit");
  EXPECT_EQ(broken_under("store,plant,,R,,1\n"), "");  // raised to the opening stock
}

TEST_F(Checker, FindsShortagesAndStockAtCustomers) {
  plan.moves[1].start = 3 * kDay / 4;  // arrivals come first within a minute
  EXPECT_EQ(broken(), "");
  plan.moves[1].start -= 1;
  EXPECT_EQ(broken(), "stock");
  plan.moves[1].start = kDay;
  plan.moves[3].start = 3 * kDay;
  EXPECT_EQ(broken(), "customer_stock");
}

TEST_F(Checker, FindsBadMovesAndOpenSites) {
  options.settings["max_open_dc"] = "0";
  EXPECT_EQ(broken(), "max_open");
  options.settings.clear();
  plan.moves.push_back({Activity::ship, 2, 0, 0, kDay, Quantity::units(1)});
  EXPECT_EQ(broken(), "operation");
  plan.moves.back() = {Activity::make, 0, 0, 0, 4 * kDay, Quantity::units(1)};
  EXPECT_EQ(broken(), "timing");
  plan.moves.back() = {Activity::make, 0, 0, 0, 0, Quantity::units(1)};
  EXPECT_EQ(broken(), "timing");
  plan.moves.back() = {Activity::make, 0, 0, 0, kDay, Quantity::nearest(0.5)};
  EXPECT_EQ(broken(), "quantity");
  options.settings["quantities"] = "fractional";
  EXPECT_EQ(broken(), "");
}

TEST_F(Checker, HoldsDeliveriesToWindowsAndPromises) {
  const Order order = chain_from(tables)->demand[0];
  EXPECT_EQ(broken(std::vector<Promise>{{order, {{3, Quantity::units(4)}, {4, Quantity::units(6)}}}}), "");
  EXPECT_EQ(broken(std::vector<Promise>{{order, {{3, Quantity::units(5)}, {4, Quantity::units(5)}}}}), "promise");
  tables["demand"] = "site,item,quantity,due,max_early\nshop,A,10,3,1\n";
  EXPECT_EQ(broken(), "delivery");
  tables["demand"] = "site,item,quantity,due,max_late,partial\nshop,A,10,2,2,no\n";
  EXPECT_EQ(broken(), "delivery");
  tables["demand"] = "site,item,quantity,due,max_late\nshop,A,11,2,2\n";
  EXPECT_EQ(broken(), "delivery");
  tables["demand"] = "site,item,quantity,due,backlog_cost,unmet_cost\nshop,A,11,2,5,100\n";
  EXPECT_EQ(broken(), "");
  EXPECT_DOUBLE_EQ(check().cost.lateness, 6 * 2 * 5 + 3 * 5 + 100);
}

TEST_F(Checker, AppliesEachLeadTimeRule) {
  tables = {{"settings", "setting,value\nperiods,3\n"},
            {"sites", "site\nfar\nnear\n"},
            {"stock", "site,item,on_hand\nfar,A,9\n"},
            {"lanes", "from,to,lead_time\nfar,near,0.4\n"}};
  const auto arrives_at_once = [&](const std::string& rule, int quantity, Minute start) {
    options.settings["lead_times"] = rule;
    tables["demand"] = "site,item,quantity,due\nnear,A," + std::to_string(quantity) + ",1\n";
    plan = {.moves = {{Activity::ship, 0, 1, 0, start, Quantity::units(9)}},
            .deliveries = {{"D1", 1, Quantity::units(quantity)}}};
    return check().passed();
  };
  EXPECT_TRUE(arrives_at_once("exact", 9, 864));
  EXPECT_FALSE(arrives_at_once("exact", 9, 865));
  EXPECT_TRUE(arrives_at_once("nearest", 9, kDay));
  EXPECT_FALSE(arrives_at_once("nearest", 9, 864));
  EXPECT_FALSE(arrives_at_once("round_up", 1, kDay));
  EXPECT_TRUE(arrives_at_once("proportional", 5, kDay));  // 60% of 9, rounded down
  EXPECT_FALSE(arrives_at_once("proportional", 6, kDay));
}

}  // namespace
}  // namespace troth::testing
