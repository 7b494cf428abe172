// Recipes, routings, modes, lots and safety stock: what their rows mean, and how their faults are reported.
#include <fmt/core.h>

#include "io/files/files.hpp"
#include "io/plans/plan_json.hpp"
#include "io/reading.hpp"
#include "support/program.hpp"

namespace troth::testing {
namespace {

/// "turned(2 B)[Lathe 720+0]; " for each row of production, with a routing's seconds.
std::string recipes_read(const CsvTables& tables) {
  const LoadedChain loaded = read_csv_tables(with_settings(tables));
  if (!loaded.chain) return said(loaded.findings);
  const Chain& chain = *loaded.chain;
  std::string text;
  for (const Operation& make : chain.production) {
    text += make.terms().recipe;
    for (const Component& part : chain.bill_of(make))
      text += fmt::format("({} {})", part.quantity.text(), chain.item_names[part.item]);
    for (const Routing& step : make.terms().routing)
      text += fmt::format("[{} {}+{}]", chain.resources[step.resource].name, step.seconds.text(),
                          step.setup_seconds.text());
    text += "; ";
  }
  return text;
}

std::string routing_read(const std::string& titles_and_rows) {
  return recipes_read({{"production", "site,item\nP,A"},
                       {"resources", "site,resource\nP,Saw"},
                       {"routings", "item,resource," + titles_and_rows}});
}

Terms terms_read(const std::string& titles_and_row) {
  return chain_from(with_settings({{"production", "item," + titles_and_row}}))->production.at(0).terms();
}

TEST(Recipes, TakeTheirOwnBillOrElseTheOneWithoutAName) {
  EXPECT_EQ(recipes_read({{"production", "item,recipe\nA,\nA,new\nA,other\nA,Buy"},
                          {"bom", "item,recipe,component,quantity\nA,,B,1\nA,new,C,2\nA,new,B,3"}}),
            "(1 B); new(2 C)(3 B); other(1 B); buy; ");
  EXPECT_TRUE(says(recipes_read({{"production", "item,recipe\nA,New"},
                                 {"bom", "item,recipe,component,quantity\nA,,B,1\nA,new,C,2"}}),
                   R"(row 3 of bom spells the recipe "new")"));
}

TEST(Recipes, ARowWithoutOneStandsForEachNamedBill) {
  const std::string bom = "item,recipe,component,quantity\nA,v2,B,1\nA,v1,C,2";
  EXPECT_EQ(recipes_read({{"production", "item\nA"}, {"bom", bom}}), "v2(1 B); v1(2 C); ");
  EXPECT_EQ(recipes_read({{"production", "item,recipe\nA,v1\nA,"}, {"bom", bom}}), "v1(2 C); v2(1 B); ");
  EXPECT_EQ(recipes_read({{"production", "item\nA"},
                          {"bom", bom},
                          {"resources", "resource\nSaw"},
                          {"routings", "item,recipe,resource,time\nA,,Saw,1s\nA,v1,Saw,2s"}}),
            "v2(1 B)[Saw 1+0]; v1(2 C)[Saw 2+0]; ");
  EXPECT_TRUE(
      says(recipes_read({{"production", "item,recipe\nA,turned"}, {"bom", bom}}),
           R"(production.csv, row 2, column recipe: every bill of "A" names a recipe, and none names "turned")"));
  EXPECT_TRUE(says(problems({{"production", "item,recipe\nA,v2"}, {"bom", bom}}),
                   R"(bom.csv, row 3, column recipe: no row of production takes the bill "v1" of "A")"));
}

TEST(Recipes, ABillThatCannotBeTrustedStopsOnlyItsOwnRecipe) {
  const CsvTables tables{{"items", "item,unit\nA,\nB,kg"},
                         {"production", "site,item,recipe\nP,A,v1\nP,A,v2\nP,A,buy"},
                         {"bom", "item,recipe,component,quantity,unit\nA,v1,B,1,litre\nA,v2,B,2,kg"},
                         {"lanes", "from,to,mode\nP,Q,road\nP,Q,air"},
                         {"released",
                          "id,activity,site,to,item,recipe,mode,start,quantity\n1,make,P,,A,v2,,2,1\n2,buy,P,,A,,,2,1\n"
                          "3,ship,P,Q,A,,air,2,1\n4,make,P,,A,,,2,1\n5,make,P,,A,v1,,2,1\n6,ship,P,Q,A,,,2,1"}};
  EXPECT_EQ(recipes_read(tables), "v2(2 B); buy; ");
  const ChainPtr chain = chain_from(with_settings(tables));
  std::vector<OperationId> operations;
  for (const Released& row : chain->released) operations.push_back(row.move.operation);
  EXPECT_EQ(operations, (std::vector<OperationId>{0, 1, 3, 0}));
  EXPECT_TRUE(says(problems(tables), R"(row 6, column recipe: there is no recipe "v1")"));
  EXPECT_TRUE(says(problems(tables), "row 7, column mode: the order names none of several modes"));
}

TEST(Recipes, CyclesAreFoundAcrossBills) {
  EXPECT_TRUE(says(problems({{"bom", "item,recipe,component,quantity\nA,,C,1\nA,v2,B,1\nB,rework,A,1"}}),
                   "row 4, column component: the bill of materials has a cycle: A needs B needs A"));
}

TEST(Recipes, RowsOfOneComponentAddUpAcrossBatchSizes) {
  const ChainPtr chain = chain_from(with_settings({{"bom", "item,component,quantity,per\nA,B,1,3\nA,B,2,1\nA,B,1,3"}}));
  const Component part = chain->items[item_id(*chain, "A")].components.at(0);
  EXPECT_EQ(part.quantity.text() + "/" + part.per.text(), "8/3");
}

TEST(Recipes, YieldsAreSharesOrPercentages) {
  for (const char* text :
       {"yield\nA,0.875", "yield\nA,87.5%", "yield\nA,\"87,5 %\"", "Yield (%)\nA,87.5", "수율 %\nA,87.5"})
    EXPECT_EQ(terms_read(text).yield.text(), "0.875") << text;
  for (const std::string text : {"80", "0", "101%"})
    EXPECT_TRUE(says(problems({{"production", "item,yield\nA," + text}}), "like 0.8 or 80%")) << text;
  EXPECT_TRUE(says(problems({{"production", "item,Scrap %\nA,5"}}), "not read, but may lower the yield"));
}

TEST(Recipes, HaveLotsAndDates) {
  const Terms terms = terms_read("MOQ,Rounding value,Valid from,Valid until\nA,\"3,000\",250,2027-03-05,2027-04-01");
  EXPECT_EQ(
      fmt::format("{} {} {} {}", terms.min_lot.text(), terms.lot_multiple.text(), terms.valid_from, terms.valid_to),
      "3000 250 5 32");
  EXPECT_EQ(terms_read("valid_from,valid_to\nA,2020-01-01,31.12.9999"), Terms());
  EXPECT_EQ(terms_read("valid_from,valid_to\nA,02.03.2027,24.03.2027").valid_from, 2);
  EXPECT_EQ(terms_read("valid_to\nA,2027-02-27").valid_to, -1);
  EXPECT_TRUE(
      says(problems({{"lanes", "from,to,valid_from,valid_to\nP,Q,5,4"}}), "column valid_to: it is before valid_from"));
}

TEST(Recipes, ALeadTimeCountsByItsLargestUnitWhereACalendarApplies) {
  using enum Counting;
  for (const auto& [lead, making, shipping] : {std::tuple{"2", days, days},
                                               {"1d 4h", days, days},
                                               {"28h", hours, elapsed},
                                               {"90m", hours, elapsed},
                                               {"1:30", hours, elapsed},
                                               {"1w", elapsed, elapsed}}) {
    const ChainPtr chain =
        chain_from(with_settings({{"calendars", "calendar,day\nc,Mon-Fri"},
                                  {"sites", "site,calendar\nP,c\nQ,"},
                                  {"production", fmt::format("site,item,lead_time\nP,A,{0}\nQ,A,{0}", lead)},
                                  {"lanes", fmt::format("from,to,calendar,lead_time\nQ,P,c,{0}\nP,Q,,{0}", lead)}}));
    EXPECT_EQ(chain->production[0].terms().counting, making) << lead;
    EXPECT_EQ(chain->shipping(0, 0)->terms().counting, shipping) << lead;
    EXPECT_FALSE(chain->production[1].shared_terms || chain->shipping(1, 0)->shared_terms) << lead;
  }
}

TEST(Routings, TimesNeedAUnitAndAreNotRounded) {
  for (const char* text : {"time,setup_time\nA,Saw,3.47m,1h", "time,setup_time\nA,Saw,3m 28.2s,1:00:00",
                           "Run time (min/pc),Set-up time (h)\nA,Saw,3.47,1", "time,setup\nA,Saw,3.47 min/unit,60분",
                           "time,setup_time\nA,Saw,3m,45m\nA,Saw,28.2s,15m"}) {
    EXPECT_EQ(routing_read(text), "[Saw 208.2+3600]; ") << text;
  }
  EXPECT_EQ(routing_read("time,setup_time\nA,Saw,0.001s,0"), "[Saw 0.001+0]; ");
  EXPECT_TRUE(says(routing_read("time\nA,Saw,5"), "routings.csv, row 2, column time: \"5\" has no unit"));
  EXPECT_TRUE(says(routing_read("time\nA,Saw,3:28"), "or minutes and seconds"));
  EXPECT_TRUE(
      says(routing_read("time\nA,saw,1m"), R"(column resource: "P" has no resource "saw". Did you mean "Saw"?)"));
}

TEST(Routings, OneForNoRecipeIsAnErrorWhereARecipeWouldGoWithout) {
  EXPECT_TRUE(says(routing_read("recipe,time\nA,Saw,cut,1m"),
                   R"(error: routings.csv, row 2, column recipe: "A" at "P" has no recipe "cut")"));
  EXPECT_EQ(routing_read("recipe,time\nA,Saw,old,1m\nA,Saw,,1s\nB,Saw,,1m"), "[Saw 1+0]; ");
}

TEST(Lanes, EachModeHasItsOwnContainers) {
  const std::string lanes =
      "from,to,item,mode,container_size,container_cost\nP,Q,,road,10,5\nP,Q,,air,2,9\nP,Q,A,air,,";
  const ChainPtr chain = chain_from(with_settings({{"lanes", lanes}}));
  ASSERT_EQ(chain->lanes.size(), 2);
  EXPECT_EQ(chain->lanes[1].mode + chain->lanes[1].container_size.text(), "air2");
  EXPECT_TRUE(says(problems({{"lanes", lanes + "\nP,Q,,air,,"}}), "row 3 has the same lane, mode and item"));
}

TEST(SafetyStock, IsGivenOnceForAPlaceAndNotAtACustomer) {
  const CsvTables tables{{"sites", "site,kind\nW,dc\nC,customer"},
                         {"stock", "site,item,lot,on_hand,Safety Stock\nW,A,1,5,7.5\nW,A,2,5,7.5\nW,A,3,5,\nC,A,,0,4"}};
  const ChainPtr chain = chain_from(with_settings(tables));
  EXPECT_EQ(chain->safety_stock(0, 0).text() + " " + chain->safety_stock(1, 0).text(), "8 0");
  EXPECT_EQ(chain_from(with_settings(tables, "quantities,fractional"))->safety_stock(0, 0).text(), "7.5");
  EXPECT_TRUE(says(problems(tables), "row 5, column Safety Stock: a customer holds no stock"));
  const std::vector<Order> orders =
      orders_from(*chain, "site,item,quantity,due,use_safety_stock\nW,A,1,1,yes\nW,A,1,1,");
  EXPECT_TRUE(orders[0].use_safety_stock && !orders[1].use_safety_stock);
}

TEST(PlanFiles, NameRecipesAndModes) {
  const ChainPtr chain = chain_from(with_settings(
      {{"production", "site,item,recipe\nP,A,\nP,A,turned"}, {"lanes", "from,to,mode\nP,Q,road\nP,Q,air"}}));
  Plan plan;
  for (const Operation& way : {chain->production[0], chain->production[1], *chain->shipping(1, 0)})
    plan.moves.push_back(way.move(60, Quantity::units(2)));
  plan.safety_shortfalls.push_back({0, 0, Quantity::units(7), 2, {}});
  io::JsonWriter json;
  io::write_plan_members(json.begin_object(), *chain, plan);
  const std::string text = json.end_object().str();
  EXPECT_TRUE(says(text, R"("safety_stock_short": [{"site": "P", "item": "A", "quantity": 7, "rebuilt": {)"));
  const Scratch folder;
  io::write_file(folder.file("moves.csv"),
                 "activity,site,to,item,recipe,mode,start_minute,quantity\nmake,P,,A,,,60,2\n"
                 "make,P,,A,turned,,60,2\nship,P,Q,A,,air,60,2");
  io::write_file(folder.file("deliveries.csv"), "order,period,quantity\n");
  for (const LoadedPlan& read : {io::parse_plan(*chain, "plan", text), load_plan(*chain, folder.path())}) {
    std::vector<OperationId> operations;
    for (const Move& move : read.plan.moves) operations.push_back(chain->operation_of(move)->id);
    EXPECT_EQ(operations, (std::vector<OperationId>{0, 1, 3}));
  }
  io::write_file(folder.file("moves.csv"), "activity,site,to,item,mode,start_minute,quantity\nship,P,Q,A,sea,60,2");
  EXPECT_THROW(load_plan(*chain, folder.path()), InputError);
}

}  // namespace
}  // namespace troth::testing
