// What `validate` says of a factory whose tables are valid, but can't work as they are meant to.
#include <fmt/core.h>

#include "generate/generate.hpp"
#include "io/chain/chain_reader.hpp"
#include "io/reading.hpp"

namespace troth::testing {
namespace {

/// A saw that works 480 minutes on each weekday, and takes 10 for a unit; `changes` replaces tables.
std::string advice_on(CsvTables changes) {
  changes.insert({{"calendars", "calendar,day,hours\ndays,Mon-Fri,8-16\nnights,Mon-Fri,22-6"},
                  {"sites", "site,kind,calendar\nP,plant,days\nC,customer,"},
                  {"production", "site,item\nP,A"},
                  {"resources", "site,resource\nP,Saw"},
                  {"routings", "site,item,resource,time\nP,A,Saw,10m"}});
  return problems(changes);
}

TEST(FactoryAdvice, OfACalendarThatIsNeverOpen) {
  EXPECT_EQ(advice_on({}), "");
  for (const std::string rows :
       {"days,2027-03-08,closed", "days,2027-03-15,8-16", "days,Mon,8-16\ndays,2027-03-01..2027-03-14,closed"}) {
    const std::string advice = advice_on({{"calendars", "calendar,day,hours\n" + rows}});
    EXPECT_TRUE(says(advice, R"(calendars.csv, row 2, column hours: the calendar "days" is never open)"));
    EXPECT_TRUE(says(advice, "making A at P can never run, as P has no shift"));
  }
}

TEST(FactoryAdvice, OfARecipeOrLaneThatCanNeverRun) {
  const std::string bom = "item,component,quantity\nA,B,1\nA,D,1";
  const std::vector<std::pair<CsvTables, std::string>> cases{
      {{{"production", "site,item,valid_to\nP,A,2027-02-28"}}, "column valid_to: making A at P can never run"},
      {{{"production", "site,item,valid_from\nP,A,15"}}, "valid only after the horizon"},
      {{{"production", "site,item,valid_from,valid_to\nP,A,6,7"}}, "P has no shift while it is valid"},
      {{{"production", "site,item,lead_time\nP,A,11d"}}, "it would finish after the horizon"},
      {{{"resources", "site,resource,calendar\nP,Saw,nights"}}, "Saw gives no time"},
      {{{"resources", "site,resource,count\nP,Saw,0"}}, "Saw gives no time"},
      {{{"bom", bom}}, "none of its components gets there"},
      {{{"bom", bom}, {"stock", "site,item,on_hand\nP,B,5"}}, "no D gets there"},
      {{{"bom", bom}, {"receipts", "site,item,period,quantity\nP,B,1,5\nP,D,12,5"}}, "D gets there too late"},
      {{{"lanes", "from,to,calendar\nP,C,nights"}},
       "lanes.csv, row 2, column calendar: the lane from P to C can never be used"}};
  for (const auto& [tables, words] : cases) EXPECT_TRUE(says(advice_on(tables), words));
  EXPECT_EQ(advice_on({{"production", "site,item,lead_time\nP,A,10d"}}), "");
}

TEST(FactoryAdvice, OfALotOrUnitThatNoShiftHolds) {
  const auto with_lot = [](const std::string& cells, const std::string& times = "10m,0") {
    return advice_on({{"production", "site,item,min_lot,yield,lead_time\nP,A," + cells},
                      {"routings", "site,item,resource,time,setup_time\nP,A,Saw," + times}});
  };
  EXPECT_EQ(with_lot("48,1,0") + with_lot("96,1,2d") + with_lot("42,1,0", "10m,1h") + with_lot(",1,3d", "24h,0"), "");
  EXPECT_TRUE(
      says(with_lot("49,1,0"),
           "column min_lot: making A at P can never run, as no shift can hold a lot of 49: Saw has time for 48"));
  EXPECT_TRUE(says(with_lot("34,0.8,0", "10m,1h"), "Saw has time for 33"));
  EXPECT_TRUE(
      says(with_lot(",1,2d", "24h,0"), "never fits in the shifts that it works. Give the recipe a longer lead time"));
  EXPECT_EQ(advice_on({{"production", "site,item,min_lot\nP,A,60"},
                       {"calendars", "calendar,day,hours\ndays,Mon-Fri,8-16\ndays,2027-03-11,8-18"}}),
            "");
  EXPECT_TRUE(
      says(advice_on({{"production", "site,item,lot_multiple\nP,A,12"}, {"limits", "activity,site,limit\nmake,P,11"}}),
           "a lot of 12 is more than the make limit at P allows"));
}

TEST(FactoryAdvice, OfWhatBindsNothing) {
  const std::string advice =
      advice_on({{"resources", "site,resource\nP,Saw\nP,Lathe"},
                 {"lanes", "from,to,item\nP,C,B"},
                 {"limits", "activity,site,item,limit\nmake,P,B,5\nship,P,A,5\nstore,C,,5\nmake,P,A,5\nship,P,B,5"}});
  for (const char* words :
       {"row 3, column resource: no routing takes \"Lathe\"", "row 2, column item: this item is not made",
        "row 3, column item: no such lane carries", "row 4, column site: a customer holds no stock"}) {
    EXPECT_TRUE(says(advice, words));
  }
  EXPECT_EQ(std::ranges::count(advice, '\n'), 4);
}

TEST(FactoryAdvice, KnowsEachRecipeByItself) {
  EXPECT_TRUE(says(advice_on({{"production", "site,item,recipe\nP,A,\nP,A,turned"}}),
                   "row 3, column recipe: making A at P by recipe turned has no routing"));
  // Either component alone is cheaper to hold than the product.
  EXPECT_EQ(problems({{"production", "item,recipe\nA,\nA,new\nA,buy"},
                      {"bom", "item,recipe,component,quantity\nA,,B,1\nA,new,D,1"},
                      {"stock", "item,on_hand,holding_cost\nA,0,3\nB,1,2\nD,1,2"}}),
            "");
}

TEST(FactoryAdvice, GeneratedFactoriesNeedNoneAndAskForTheirLoad) {
  for (std::int64_t seed = 1; seed <= 10; ++seed) {
    const generate::Instance instance =
        generate::draw("factory", {{"seed", seed}, {"lots", seed % 2}, {"orders", 400}, {"load", 80}});
    const LoadedChain loaded = io::read_chain(instance.tables, {});
    ASSERT_EQ(said(loaded.findings), "");
    const Chain& chain = *loaded.chain;
    const auto has_lots = [](const Operation& make) { return make.terms().has_lot_rule(); };
    EXPECT_TRUE(seed % 2 == 1 || std::ranges::none_of(chain.production, has_lots));
    double seconds = 0;
    for (const Order& order : instance.orders(chain)) {
      const Operation& make = chain.production[chain.recipes(site_id(chain, "Plant"), order.item)[0]];
      seconds += order.quantity.value() * make.terms().routing.at(0).seconds.value();
    }
    EXPECT_NEAR(seconds / (11 * 16 * 3600), 0.8, 0.08);  // one line, on the 11 working days that can serve an order
  }
}

}  // namespace
}  // namespace troth::testing
