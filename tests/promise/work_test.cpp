// Work that must follow the items, and not the paths through a bill or the periods. Where it does not, these never end.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include <set>

#include "support/tables.hpp"
#include "troth/plan.hpp"
#include "troth/promise.hpp"

namespace troth::testing {
namespace {

constexpr int kLevels = 30;

/// Each item takes half a unit of both items of the next level: 2^30 paths, and one unit of each item for two of T.
CsvTables braided_bill() {
  CsvTables tables{{"settings", "setting,value\nperiods,4\n"},
                   {"production", "site,item,unit_cost\nP,T,1\n"},
                   {"limits", "activity,site,item,limit\n"},
                   {"bom", "item,component,quantity\nT,A1,0.5\nT,B1,0.5\n"}};
  for (int level = 1; level <= kLevels; ++level) {
    for (const char item : {'A', 'B'}) {
      tables["production"] += fmt::format("P,{}{},1\n", item, level);
      if (level < kLevels) tables["bom"] += fmt::format("{0}{1},A{2},0.5\n{0}{1},B{2},0.5\n", item, level, level + 1);
    }
  }
  tables["limits"] += fmt::format("make,P,A{},3\n", kLevels);
  return tables;
}

TEST(Work, AQuoteFollowsTheItemsOfABill) {
  // A limit that the items share keeps netting from giving the answer, so the search must.
  for (const char* shared : {"", "make,P,,9999\n"}) {
    CsvTables tables = braided_bill();
    tables["limits"] += shared;
    const ChainPtr chain = chain_from(tables);
    const std::vector<Order> orders = orders_from(*chain, "site,item,quantity,due\nP,T,2,3\nP,T,20,3\n");
    Promiser promiser(chain);
    const Answer small = promiser.quote(orders[0]);
    EXPECT_EQ(small.outcome, Outcome::on_time);
    std::set<ItemId> supplied;
    for (const SupplyStep& step : small.supply) supplied.insert(step.item);
    EXPECT_EQ(supplied.size(), 2 * kLevels + 1);
    for (const Effort effort : {Effort::quick, Effort::prove}) {
      const Answer large = promiser.quote(orders[1], {.effort = effort});
      EXPECT_EQ(large.lines, (std::vector<Line>{{3, Quantity::units(18)}, {4, Quantity::units(2)}}));
      EXPECT_TRUE(large.proven);
    }
    EXPECT_EQ(promiser.available_to_promise(orders[0].site, orders[0].item)[1].available, Quantity::units(12));
  }
}

TEST(Work, APlanFollowsTheItemsOfABill) {
  CsvTables tables = braided_bill();
  tables["demand"] = "site,item,quantity,due\nP,T,2,3\n";
  EXPECT_DOUBLE_EQ(make_plan(*chain_from(tables)).cost.total(), 2 + 2 * kLevels);
}

TEST(Work, VastStockBehindAChoiceOfSitesHasALimit) {
  const ChainPtr chain = chain_from({{"settings", "setting,value\nperiods,2\nmax_open_dc,1\n"},
                                     {"sites", "site,kind\nV,dc\nW,dc\nC,customer\n"},
                                     {"stock", "site,item,on_hand\nV,A,3000000000\nW,A,2000000000\n"},
                                     {"lanes", "from,to,lead_time\nV,C,1\nW,C,1\n"}});
  const Order order = orders_from(*chain, "site,item,quantity,due\nC,A,1,2\n")[0];
  const auto chart = Promiser(chain).available_to_promise(order.site, order.item, {.effort = Effort::prove});
  EXPECT_EQ(chart[1].available, Quantity::units(3'000'000'000));
}

}  // namespace
}  // namespace troth::testing
