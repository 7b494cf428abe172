// New tables: who slips, and what a count keeps.
#include "book/books.hpp"

namespace troth::testing {
namespace {

TEST_P(Books, TheLeastImportantSlipsAndIsOfferedItsDateBack) {
  Book& book = open();
  place(book, line("early", 100, 2));
  place(book, line("minor", 25, 6, {{"priority", "5"}}));
  place(book, line("major", 25, 6, {{"priority", "1"}}));
  const CsvTables late = receipts("DC,A,5,30\nDC,A,8,20\n");
  const UpdateReport trial = update(book, late, {.dry_run = true});
  EXPECT_EQ(changes_text(trial), "minor slipped 5@6 20@9; ");
  EXPECT_EQ(trial.kept, 2);
  EXPECT_FALSE(trial.changes.at(0).reasons.empty());
  EXPECT_EQ(text_of(book.order("minor").lines), "25@6");
  EXPECT_EQ(available(book, 6), 0);
  EXPECT_EQ(changes_text(update(book, late)), changes_text(trial));
  EXPECT_EQ(reopen().order("minor").first_promised, 6);

  EXPECT_EQ(changes_text(update(book, receipts("DC,A,5,50\n"))), "");
  EXPECT_EQ(changes_text(book.improve(false)), "minor earlier 25@6; ");
  EXPECT_EQ(book.order("minor").promised, 9);
  book.improve(true);
  EXPECT_EQ(book.order("minor").outcome, Outcome::on_time);

  EXPECT_EQ(changes_text(update(book, receipts("DC,A,2027-03-05,20\n"), {.merge = true})),
            "minor slipped ; major slipped 20@6; ");
  EXPECT_EQ(book.order("major").unplanned.value(), 5);
  EXPECT_EQ(changes_text(update(book, receipts("DC,A,7,30\n"), {.merge = true})),
            "minor earlier 25@8; major earlier 20@6 5@8; ");
}

TEST_P(Books, APlantThatIsDownDelaysOnlyWhatItMust) {
  Book& book = open({{"settings", "setting,value\nperiods,10\n"},
                     {"sites", "site,kind\nPlant,plant\nShop,customer\n"},
                     {"production", "site,item\nPlant,A\nPlant,B\n"},
                     {"lanes", "from,to\nPlant,Shop\n"},
                     {"limits", "activity,site,limit\nmake,Plant,10\n"}});
  place(book, line("first", 10, 1));
  place(book, line("minor", 10, 3, {{"item", "B"}, {"priority", "2"}}));
  place(book, line("major", 10, 3, {{"priority", "1"}}));
  place(book, line("later", 10, 5));
  book.set_clock(1440);
  const UpdateReport report =
      update(book, {{"limits", "activity,site,period,limit\nmake,Plant,1,0\nmake,Plant,2,0\n"}}, {.merge = true});
  EXPECT_EQ(changes_text(report), "minor slipped 10@4; ");
  EXPECT_TRUE(report.warnings.empty());
}

TEST_P(Books, ALaterExtractKeepsDatesAndLeavesOutWhatHasShipped) {
  Book& book = open();
  place(book, line("gone", 30, 2));
  place(book, line("overdue", 20, 2));
  place(book, line("open", 60, 7));
  book.set_clock(2 * 1440);
  book.ship("gone");
  const CsvTables tonight = depot({{"settings", "setting,value\nperiods,10\nstart,2027-03-03\n"},
                                   {"stock", "site,item,on_hand\nDC,A,70\n"},
                                   {"demand", "order,site,item,quantity,due\nopen,Shop,A,60,2027-03-07\n"}});
  EXPECT_EQ(update(book, tonight, {.dry_run = true, .as_planned = true}).kept, 1);
  EXPECT_EQ(changes_text(update(book, tonight)), "overdue slipped 20@2; ");
  reopen();
  EXPECT_EQ(text_of(book.order("open").lines), "60@5");
  EXPECT_EQ(book.order("gone").terms.due, 0);
  EXPECT_EQ(book.now(), 0);
  EXPECT_EQ(available(book, 10), 40);
  EXPECT_EQ(place(book, line("gone", 30, 2)), "30@0");
  EXPECT_THROW(update(book, depot()), InputError);
}

TEST_P(Books, GoodsOnTheirWayCanBeTakenAsPlanned) {
  Book& book = open(depot({{"lanes", "from,to,lead_time\nDC,Shop,2.5\n"}}));
  place(book, line("O1", 100, 4));
  const CsvTables tonight{{"settings", "setting,value\nperiods,10\nstart,2027-03-03\n"},
                          {"stock", "site,item,on_hand\nDC,A,0\n"}};
  EXPECT_EQ(changes_text(update(book, tonight, {.dry_run = true})), "O1 slipped 50@6; ");
  EXPECT_EQ(changes_text(update(book, tonight, {.as_planned = true})), "");
  EXPECT_EQ(available(book, 10), 50);
}

TEST_P(Books, TablesThatAreBadOrAllowNoPlanChangeNothing) {
  Book& book = open(depot({{"limits", "activity,site,limit\nstore,DC,150\n"}}));
  place(book, line("O1", 10, 3));
  EXPECT_THROW(update(book, receipts("DC,A,5,500\n")), NoPlanError);
  try {
    update(book, receipts("DC,A,5,1\nDC,A,5,many\n"));
    ADD_FAILURE();
  } catch (const InputError& error) {
    EXPECT_EQ(error.findings()[0].row, 3);
    EXPECT_EQ(error.findings()[0].column, "quantity");
  }
  EXPECT_EQ(available(book, 10), 140);
}

TEST_P(Books, NoPromiseSlipsForAHoldThatLapsesBeforeTheNewStart) {
  Book& book = open();
  place(book, line("lapses", 50, 3), 120);
  place(book, line("lasts", 10, 3), 3 * 1440);
  place(book, line("firm", 40, 3));
  const CsvTables tonight{{"settings", "setting,value\nperiods,10\nstart,2027-03-02\n"},
                          {"stock", "site,item,on_hand\nDC,A,55\n"}};
  EXPECT_EQ(changes_text(update(book, tonight, {.dry_run = true})), "");
  EXPECT_EQ(book.order("lapses").state, OrderState::held);
  EXPECT_EQ(text_of(book.quote(std::vector{line("new", 1, 1, {{"site", "DC"}})})[0].lines), "1@5");
  const UpdateReport report = update(book, tonight);
  EXPECT_EQ(changes_text(report), "");
  EXPECT_EQ(report.kept, 2);
  EXPECT_EQ(reopen().order("lapses").state, OrderState::expired);
  EXPECT_EQ(available(book, 2), 5);
  const std::vector<PromiseChange> feed = book.changes(4).changes;
  ASSERT_EQ(feed.size(), 1);
  EXPECT_EQ(feed[0].change + " " + text_of(feed[0].before), "expired 50@2");
}

TEST_P(Books, AMergedLaneReplacesItsRowHoweverItsSitesAreSpelt) {
  Book& book = open({{"settings", "setting,value\nperiods,10\n"},
                     {"stock", "site,item,on_hand\nWH/Stock,A,100\n"},
                     {"lanes", "from,to,lead_time\nWH/Stock,Shop,1\n"}});
  place(book, line("O1", 10, 2));
  EXPECT_EQ(changes_text(update(book, {{"lanes", "from,to,lead_time\nWH,Shop,3\n"}}, {.merge = true})),
            "O1 slipped 10@4; ");
}

}  // namespace
}  // namespace troth::testing
