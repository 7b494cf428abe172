// Quick quotes on chains small enough to work out by hand.
#include <gtest/gtest.h>

#include "report/answer_json.hpp"
#include "support/program.hpp"
#include "troth/promise.hpp"

namespace troth::testing {
namespace {

class Quick : public ::testing::Test {
 protected:
  void open(CsvTables tables, const LoadOptions& options = {}) {
    tables.try_emplace("settings", "setting,value\nperiods,6\n");
    chain = chain_from(tables, options);
    promiser.emplace(chain);
  }
  Order order(const std::string& row) {
    return orders_from(
        *chain, "order,site,item,quantity,due,max_late,partial,group\nO" + std::to_string(++count) + "," + row)[0];
  }
  static std::string told(const Answer& answer) {
    std::string text = report::name_of(answer.outcome);
    for (const Line& line : answer.lines) text += " " + line.quantity.text() + "@" + std::to_string(line.period);
    return text;
  }
  /// The row is site, item, quantity, due, and then perhaps max_late and partial.
  std::string promise(const std::string& row) {
    last = promiser->promise(order(row));
    EXPECT_EQ(violations_text(*chain, promiser->plan(), promiser->promises()), "");
    return told(last);
  }
  std::string available(const std::string& site, const std::string& item) {
    std::string text;
    for (const Availability& entry : promiser->available_to_promise(site_id(*chain, site), item_id(*chain, item))) {
      text += (text.empty() ? "" : " ") + (entry.available ? entry.available->text() : "any");
    }
    return text;
  }

  ChainPtr chain;
  std::optional<Promiser> promiser;
  Answer last;
  int count = 0;
};

/// The example in Microsoft's documentation of order promising for Dynamics 365.
TEST_F(Quick, GivesThePublishedAvailableToPromise) {
  open({{"settings", "setting,value\nperiods,7\n"},
        {"stock", "site,item,on_hand\nW,A,20\n"},
        {"receipts", "site,item,period,quantity\nW,A,3,10\nW,A,5,1\nW,A,6,3\n"},
        {"demand", "site,item,quantity,due\nW,A,3,1\nW,A,15,4\n"}});
  EXPECT_EQ(available("W", "A"), "12 12 12 12 13 16 16");
  EXPECT_EQ(promise("W,A,14,2"), "split 12@2 1@5 1@6");
  EXPECT_TRUE(last.proven);
  EXPECT_EQ(available("W", "A"), "0 0 0 0 0 2 2");
}

TEST_F(Quick, LeadTimesAddUpWithinADay) {
  const CsvTables tables{{"production", "site,item,lead_time\nP,A,0.4\n"},
                         {"lanes", "from,to,lead_time\nP,W,0.3\nW,C,0.29\n"}};
  open(tables);
  EXPECT_EQ(available("C", "A"), "any any any any any any");
  EXPECT_EQ(promise("C,A,5,1"), "on_time 5@1");
  ASSERT_EQ(last.supply.size(), 3U);
  EXPECT_EQ(last.supply[0].start, 1440 - 576 - 432 - 418);
  open(tables, {{{"lead_times", "round_up"}}});
  EXPECT_EQ(available("C", "A"), "0 0 0 any any any");
  EXPECT_EQ(promise("C,A,5,1"), "late 5@4");
  EXPECT_TRUE(last.proven);
  EXPECT_EQ(last.reasons[0].kind, "lead_time");
  EXPECT_EQ(last.reasons[0].period, 4);
  open(tables, {{{"lead_times", "nearest"}}});
  EXPECT_EQ(promise("C,A,5,1"), "on_time 5@1");
}

TEST_F(Quick, AMakeLimitAccruesAndIsNamed) {
  open({{"production", "site,item,lead_time\nP,A,0.25\n"}, {"limits", "activity,site,limit\nmake,P,10\n"}});
  EXPECT_EQ(available("P", "A"), "7 17 27 37 47 57");
  EXPECT_EQ(promise("P,A,20,2,0"), "refused");
  EXPECT_EQ(last.available_by_due, Quantity::units(17));
  EXPECT_EQ(last.reasons[0].kind, "make_limit");
  EXPECT_EQ(last.reasons[0].period, 1);
  EXPECT_EQ(last.reasons[0].last_period, 2);
  EXPECT_TRUE(promiser->plan().moves.empty());
  EXPECT_EQ(promise("P,A,20,2,,no"), "late 20@3");
}

TEST_F(Quick, TakesStockBackFromAnOrderThatCanWait) {
  open({{"stock", "site,item,on_hand\nnear,A,10\nfar,A,10\n"},
        {"lanes", "from,to,lead_time,unit_cost\nnear,X,0.5,1\nnear,Y,0.5,1\nfar,X,3,5\n"}});
  EXPECT_EQ(promise("X,A,10,5"), "on_time 10@5");
  EXPECT_DOUBLE_EQ(last.added_cost, 10);
  EXPECT_EQ(promise("Y,A,10,1"), "on_time 10@1");
  EXPECT_DOUBLE_EQ(last.added_cost, 50);
  EXPECT_EQ(promise("X,A,1,6"), "refused");
  EXPECT_TRUE(last.proven);
}

TEST_F(Quick, MovesAnotherItemToAnotherPlant) {
  open({{"production", "site,item,unit_cost\nP,A,1\nQ,A,2\nP,B,1\n"},
        {"lanes", "from,to\nP,C\nQ,C\n"},
        {"limits", "activity,site,limit\nmake,P,10\nmake,Q,6\n"}});
  EXPECT_EQ(promise("C,A,10,1"), "on_time 10@1");
  EXPECT_EQ(promise("C,B,8,1"), "split 6@1 2@2");
}

TEST_F(Quick, MovesAnotherItemOutOfAFullStore) {
  open({{"sites", "site,kind\nP,plant\nW,dc\nV,dc\nC,customer\n"},
        {"production", "site,item\nP,A\nP,B\n"},
        {"lanes", "from,to,item,unit_cost\nP,W,,1\nW,C,,1\nP,V,A,2\nV,C,A,2\n"},
        {"limits", "activity,site,period,limit\nmake,P,,0\nmake,P,1,100\nstore,P,,0\nstore,W,,10\n"}});
  EXPECT_EQ(promise("C,A,10,3"), "on_time 10@3");
  EXPECT_EQ(promise("C,B,10,3"), "on_time 10@3");
  EXPECT_EQ(promise("C,B,1,3"), "refused");
  EXPECT_TRUE(std::any_of(last.reasons.begin(), last.reasons.end(),
                          [](const Reason& reason) { return reason.kind == "store_limit"; }));
}

TEST_F(Quick, CountsComponentsExactly) {
  open({{"stock", "site,item,on_hand\nP,R,3140\n"},
        {"production", "site,item\nP,A\nP,B\n"},
        {"bom", "item,component,quantity\nA,R,3106.40\nB,R,33.60\n"}});
  EXPECT_EQ(promise("P,A,1,1"), "on_time 1@1");
  EXPECT_EQ(promise("P,B,1,1"), "on_time 1@1");
  EXPECT_EQ(promise("P,B,1,1"), "refused");
  EXPECT_EQ(last.reasons[0].kind, "component");
  EXPECT_EQ(last.reasons[0].item, item_id(*chain, "R"));
}

TEST_F(Quick, SharesARawMaterialBetweenComponents) {
  const CsvTables tables{{"stock", "site,item,on_hand\nP,R,100\n"},
                         {"production", "site,item\nP,A\nP,B\nP,C\n"},
                         {"bom", "item,component,quantity\nA,B,1\nA,C,1\nB,R,1\nC,R,2\n"}};
  open(tables);
  EXPECT_EQ(available("P", "A"), "33 33 33 33 33 33");
  open(tables, {{{"quantities", "fractional"}}});
  EXPECT_EQ(promise("P,A,33.333,1"), "on_time 33.333@1");
}

TEST_F(Quick, FreesAComponentByMakingItsProductElsewhere) {
  open({{"stock", "site,item,on_hand\nP,R,5\nQ,R,5\n"},
        {"production", "site,item,unit_cost\nP,A,1\nQ,A,2\nP,B,1\n"},
        {"bom", "item,component,quantity\nA,R,1\nB,R,1\n"},
        {"lanes", "from,to\nP,C\nQ,C\n"}});
  EXPECT_EQ(promise("C,A,5,2"), "on_time 5@2");
  EXPECT_EQ(promise("C,B,5,2"), "on_time 5@2");
}

TEST_F(Quick, GoesThroughManyLevelsOfComponents) {
  CsvTables tables{{"stock", "site,item,on_hand\nP,I300,7\n"},
                   {"production", "site,item,lead_time\n"},
                   {"bom", "item,component,quantity\n"}};
  for (int level = 0; level < 300; ++level) {
    tables["production"] += "P,I" + std::to_string(level) + ",10m\n";
    tables["bom"] += "I" + std::to_string(level) + ",I" + std::to_string(level + 1) + ",1\n";
  }
  open(tables);
  EXPECT_EQ(promise("P,I0,8,1"), "refused");
  EXPECT_EQ(promise("P,I0,7,1"), "late 7@3");
  EXPECT_EQ(last.supply.size(), 301U);
}

TEST_F(Quick, NamesWhatNothingSupplies) {
  open({{"sites", "site\nP\nC\nisland\n"},
        {"production", "site,item\nP,A\n"},
        {"bom", "item,component,quantity\nA,R,1\n"},
        {"lanes", "from,to\nP,C\n"}});
  EXPECT_EQ(promise("C,A,1,1"), "refused");
  EXPECT_EQ(last.reasons[0].message, "P needs R to make A, and nothing brings it there.");
  EXPECT_EQ(promise("island,A,1,1"), "refused");
  EXPECT_EQ(last.reasons[0].kind, "no_route");
  EXPECT_TRUE(last.proven);
}

TEST_F(Quick, AGroupIsAllOrNoneAndSharesItsPeriod) {
  open({{"stock", "site,item,on_hand\nW,A,5\n"}, {"receipts", "site,item,period,quantity\nW,B,4,5\n"}});
  std::vector<Answer> answers = promiser->promise_group(std::vector{order("W,A,5,1,,,G"), order("W,B,6,1,,,G")});
  EXPECT_EQ(told(answers[0]) + ", " + told(answers[1]), "refused, refused");
  EXPECT_EQ(answers[0].reasons[0].kind, "group");
  answers = promiser->promise_group(std::vector{order("W,A,5,1,,no,H"), order("W,B,5,2,,no,H")});
  EXPECT_EQ(told(answers[0]) + ", " + told(answers[1]), "late 5@4, late 5@4");
  EXPECT_EQ(promiser->plan().deliveries.size(), 2U);
}

TEST_F(Quick, DemandWithTimeToSpareGivesWay) {
  open({{"production", "site,item\nP,A\n"},
        {"limits", "activity,site,limit\nmake,P,5\n"},
        {"demand", "site,item,quantity,due,max_late,backlog_cost\nP,A,10,1,3,\nP,A,10,2,0,\nP,A,20,1,,1\n"}});
  ASSERT_EQ(promiser->warnings().size(), 1U);
  EXPECT_NE(promiser->warnings()[0].message.find("D3: 10 of 20"), std::string::npos);
  EXPECT_EQ(promise("P,A,1,6"), "refused");
}

TEST_F(Quick, TablesWithNoPlanAreAnErrorAndNotARefusal) {
  EXPECT_THROW(
      open({{"receipts", "site,item,period,quantity\nW,A,2,9\n"}, {"limits", "activity,site,limit\nstore,W,5\n"}}),
      NoPlanError);
  EXPECT_THROW(open({{"stock", "site,item,on_hand\nW,A,1\n"}, {"demand", "site,item,quantity,due\nW,A,2,1\n"}}),
               NoPlanError);
  open({{"stock", "site,item,on_hand\nW,A,9\n"}});
  Order bad = order("W,A,1,1");
  promiser->promise(bad);
  EXPECT_THROW(promiser->promise(bad), InputError);
  EXPECT_EQ(told(promiser->quote(bad)), "on_time 1@1");
  bad.due = 7;
  EXPECT_THROW(promiser->quote(bad), InputError);
}

/// Each B that P makes for period 1 pushes an A to Q, where it takes the room of two Bs for period 2.
TEST_F(Quick, GivesUpAnEarlyPartToBeCompleteSooner) {
  open({{"sites", "site,kind\nP,plant\nQ,plant\nC,customer\n"},
        {"production", "site,item,load\nP,A,1\nP,B,1\nQ,A,2\nQ,B,1\n"},
        {"lanes", "from,to,lead_time\nP,C,0\nQ,C,1\n"},
        {"limits", "activity,site,period,limit\nmake,P,,0\nmake,P,1,2\nmake,Q,,0\nmake,Q,1,4\nmake,Q,4,9\n"}});
  EXPECT_EQ(promise("C,A,2,2"), "on_time 2@2");
  EXPECT_EQ(promise("C,B,4,1"), "late 4@2");
}

TEST(Replay, AnswersEveryGoodRowAndWritesAPlanThatChecks) {
  const Scratch folder(
      {{"settings", "setting,value\nperiods,3\nstart,2027-03-01\n"},
       {"items", "item\nA\n"},
       {"stock", "site,item,on_hand\nW,A,5\n"},
       {"orders", "site,item,quantity,due,group\nW,A,1,1,G\nW,AA,1,1,\nW,A,4,2027-03-02,\nW,A,1,9,G\nW,A,2,3,\n"}});
  const Ran ran =
      run_troth({"replay", folder.path(), folder.file("orders.csv"), "--json", "--plan-out", folder.file("plan.json")});
  EXPECT_EQ(ran.status, 2);
  std::size_t at = 0;
  for (const char* part : {R"("1", "outcome": "error")", R"("2", "outcome": "error")", "row 3, column item",
                           R"("3", "outcome": "on_time")", R"("date": "2027-03-02")", R"("4", "outcome": "error")",
                           R"("5", "outcome": "refused")"}) {
    at = ran.out.find(part, at);
    ASSERT_NE(at, std::string::npos) << part << " in " << ran.out;
  }
  EXPECT_EQ(std::count(ran.out.begin(), ran.out.end(), '\n'), 5);
  EXPECT_EQ(run_troth({"check", folder.path(), folder.file("plan.json"), "--orders", folder.file("orders.csv")}).status,
            0);
  EXPECT_EQ(run_troth({"check", folder.path(), folder.file("plan.json")}).status, 1);
  EXPECT_EQ(run_troth({"quote", folder.path(), "--site", "W", "--item", "A", "--quantity", "9", "--due", "1"}).status,
            0);
  EXPECT_EQ(run_troth({"quote", folder.path(), "--site", "X", "--item", "A", "--quantity", "9", "--due", "1"}).status,
            2);
}

TEST(Replay, TheExampleShowsEachOutcome) {
  const Ran ran = run_troth({"replay", source_path("examples/bicycles"), source_path("examples/bicycles/orders.csv")});
  EXPECT_NE(ran.out.find("1 on time, 1 split, 1 late, 1 refused"), std::string::npos) << ran.out;
  EXPECT_EQ(ran.err, "");
}

}  // namespace
}  // namespace troth::testing
