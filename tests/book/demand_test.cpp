// Rows of `demand`, as an update matches them with the book's orders.
#include "book/books.hpp"

namespace troth::testing {
namespace {

CsvTables demand(const std::string& rows) { return {{"demand", "order,site,item,quantity,due\n" + rows}}; }

CsvTables with_count(CsvTables tables, int day, int on_hand) {
  tables["settings"] = fmt::format("setting,value\nperiods,10\nstart,2027-03-{:02}\n", day);
  tables["stock"] = fmt::format("site,item,on_hand\nDC,A,{}\n", on_hand);
  return tables;
}

CsvTables with_item_b(CsvTables tables) {
  tables["stock"] = "site,item,on_hand\nDC,A,100\nDC,B,100\n";
  return depot(tables);
}

TEST_P(Books, RowsOfDemandAreMatchedById) {
  const std::string head = "order,site,item,quantity,due\n";
  Book& book = open(depot({{"demand", head + "same,Shop,A,10,3\nless,Shop,A,50,3\nout,Shop,A,30,3\n"}}));
  EXPECT_EQ(available(book, 3), 10);
  EXPECT_EQ(changes_text(update(book, {{"demand", head + "new,Shop,A,90,3\nless,Shop,A,20,3\nsame,Shop,A,10,3\n"}})),
            "less changed 20@3; out withdrawn ; new added 70@3 20@6; ");
  EXPECT_EQ(available(book, 10), 30);
}

TEST_P(Books, MergedDemandWithdrawsOnlyWhatItNames) {
  const std::string head = "order,line,site,item,quantity,due\n";
  const auto merge = [&](const std::string& rows) {
    return changes_text(update(*book_, {{"demand", head + rows}}, {.merge = true}));
  };
  for (const bool is_counted : {false, true}) {  // a count drops the rows that the book had stored
    open(depot({{"demand", head + "S1,1,DC,A,10,5\nS1,2,DC,A,20,6\nS2,1,DC,A,30,5\n"}}));
    if (is_counted) update(*book_, with_count({}, 1, 100), {.recount = true});
    EXPECT_EQ(merge("S3,1,DC,A,5,6\n"), "S3 added 5@6; ");
    EXPECT_EQ(merge("S1,2,DC,A,25,6\n"), "S1/2 changed 25@6; ");
    EXPECT_EQ(merge("S1,1,DC,A,0,5\n"), "S1 withdrawn ; ");
    EXPECT_EQ(available(*book_, 10, "DC"), 150 - 25 - 30 - 5);
  }
}

TEST_P(Books, MergedDemandDoesNotSendEarlierRowsAgain) {
  Book& book = open();
  place(book, line("amended", 10, 3, {{"priority", "1"}}));
  update(book, demand("amended,Shop,A,10,3\ncancelled,Shop,A,5,3\n"));
  book.amend("amended", {{"quantity", "40"}});
  book.cancel("cancelled");
  const UpdateReport report = update(book, demand("new,Shop,A,1,3\n"), {.merge = true});
  EXPECT_EQ(changes_text(report), "new added 1@3; ");
  EXPECT_TRUE(report.warnings.empty());
}

TEST_P(Books, ARowThatIsOlderThanTheLastShipmentChangesNothing) {
  Book& book = open(depot(demand("S1,DC,A,100,5\n")));
  book.ship("S1", Quantity::units(30));
  book.set_clock(1440 + 360);
  book.ship("S1", Quantity::units(20));
  const CsvTables at_midnight = demand("S1,DC,A,70,2027-03-05\n");
  EXPECT_EQ(changes_text(update(book, at_midnight)), "");
  EXPECT_EQ(changes_text(update(book, with_count(at_midnight, 2, 70))), "");
  EXPECT_EQ(book.order("S1").terms.quantity.value(), 100);
  // The next count comes after both shipments, so the same figure is then news.
  EXPECT_EQ(changes_text(update(book, with_count(at_midnight, 3, 50))), "S1 changed 70@3; ");
}

TEST_P(Books, ARowThatUsesAnIdAgainDoesNotForgiveItsShipment) {
  Book& book = open(depot(with_count(demand("S1,DC,A,40,2\n"), 1, 0)));
  update(book, receipts(""));
  book.ship("S1");
  EXPECT_EQ(changes_text(update(book, demand("S1,DC,A,10,6\n"))), "");
  update(book, receipts("DC,A,3,50\n"));
  EXPECT_EQ(available(book, 10, "DC"), 10);
  EXPECT_EQ(changes_text(update(book, with_count(demand("S1,DC,A,10,6\n"), 4, 10))), "S1 added 10@6; ");
}

TEST_P(Books, ARefusalThatHasBecomeARowOfDemandStillAnswersItsRetry) {
  Book& book = open();
  ASSERT_EQ(place(book, line("S1", 200, 3)), "");
  EXPECT_EQ(changes_text(update(book, demand("S1,Shop,A,100,3\n"))), "S1 added 100@3; ");
  EXPECT_EQ(place(book, line("S1", 200, 3)), "");
}

TEST_P(Books, AnOrderKeepsItsItemWhileGoodsAreOnTheirWayToIt) {
  Book& book = open(with_item_b(demand("S1,Shop,A,40,2\n")));
  book.set_clock(1440);
  const UpdateReport report = update(book, demand("S1,Shop,B,40,2\nS2,Shop,B,5,4\n"));
  EXPECT_EQ(changes_text(report), "S2 added 5@4; ");
  EXPECT_HOLDS(report.warnings.at(0).message, "on its way");
  EXPECT_EQ(text_of(book.order("S1").lines), "40@2");

  update(book, demand("S1,Shop,A,40,8\n"));
  ASSERT_EQ(book.order("S1").stranded.value(), 40);
  EXPECT_THROW(book.amend("S1", {{"item", "B"}}), ConflictError);
  EXPECT_THROW(book.amend("S1", {{"site", "DC"}}), ConflictError);
}

}  // namespace
}  // namespace troth::testing
