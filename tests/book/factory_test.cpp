// A book on a factory's tables, case by case: calendars, resources, recipes, lots and safety stock.
// Every figure is worked out by hand.
#include "book/books.hpp"
#include "io/files/files.hpp"

namespace troth::testing {
namespace {

class InAFactory : public Books {};
INSTANTIATE_TEST_SUITE_P(, InAFactory, ::testing::Values("SQLite"), [](const auto& store) { return store.param; });

/// Of March 2027, whose first is a Monday.
constexpr Minute at_hour(int day, int hour) { return (day - 1) * kMinutesPerDay + hour * 60; }

/// Mill works two shifts on weekdays. Its saw cuts 8 of A a shift, each from two of Part, in one shift; or A is bought.
CsvTables mill(const CsvTables& changes = {}) {
  CsvTables tables = changes;
  tables.insert({{"settings", "setting,value\nperiods,14\nstart,2027-03-01\n"},
                 {"calendars", "calendar,day,hours\nshop,Mon-Fri,06:00-14:00 14:00-22:00\nsaw,Mon-Sun,\n"},
                 {"sites", "site,kind,calendar\nMill,plant,shop\nShop,customer,\n"},
                 {"resources", "site,resource,calendar\nMill,Saw,saw\n"},
                 {"routings", "site,item,recipe,resource,time\nMill,A,sawn,Saw,1h\n"},
                 {"production", "site,item,recipe,lead_time,unit_cost\nMill,A,sawn,8h,1\nMill,A,buy,6d,50\n"},
                 {"bom", "item,component,quantity\nA,Part,2\n"},
                 {"stock", "site,item,on_hand\nMill,Part,200\n"},
                 {"lanes", "from,to,mode,lead_time\nMill,Shop,van,2h\n"}});
  return tables;
}

Columns from_mill(const std::string& id, int quantity, int due, Columns more = {}) {
  more.insert({"site", "Mill"});
  return line(id, quantity, due, std::move(more));
}

CsvTables calendar_rows(const std::string& rows) { return {{"calendars", "calendar,day,hours\n" + rows}}; }
CsvTables released_rows(const std::string& rows) {
  return {{"released", "id,activity,site,item,recipe,start,quantity\n" + rows}};
}

/// "8 sawn 2@14 planned; ", with the day and hour of the start.
std::string jobs_text(const Book& book) {
  std::string text;
  for (const WorkItem& move : book.moves().moves) {
    const std::array statuses{"planned", "frozen", "released", "started", "blocked"};
    text += fmt::format("{} {} {}@{} {}; ", move.quantity.text(), move.recipe_or_mode, move.start / kMinutesPerDay + 1,
                        move.start % kMinutesPerDay / 60, statuses[static_cast<int>(move.status)]);
  }
  return text;
}

std::string told(const UpdateReport& report) {
  std::string text;
  for (const Finding& warning : report.warnings) text += warning.message + '\n';
  for (const Redating& change : report.changes) text += change.reasons.empty() ? "" : change.reasons[0] + '\n';
  return text;
}

/// "7 until 2", or "7" where it is never rebuilt.
std::string short_text(const std::vector<SafetyShortfall>& shortfalls) {
  std::string text;
  for (const SafetyShortfall& own : shortfalls)
    text += own.quantity.text() + (own.rebuilt ? fmt::format(" until {}", *own.rebuilt) : "");
  return text;
}

TEST_P(InAFactory, MovesKeepTheirRecipesAndIdsWhenOperationsAreRenumbered) {
  EXPECT_EQ(place(open(mill()), from_mill("O1", 8, 2)), "8@2");
  Book& book = reopen();
  const std::string id = book.moves().moves.at(0).id;
  EXPECT_EQ(jobs_text(book), "8 sawn 2@14 planned; ");
  const Columns again = from_mill("O1", 8, 2);
  EXPECT_EQ(book.promise({&again, 1})[0].supply.back().recipe_or_mode, "sawn");
  update(book, {{"production", "site,item,recipe,lead_time,unit_cost\nMill,A,buy,6d,50\nMill,A,sawn,8h,1\n"}});
  EXPECT_EQ(jobs_text(reopen()), "8 sawn 2@14 planned; ");
  EXPECT_EQ(book_->moves().moves.at(0).id, id);

  const CsvTables only_bought{{"production", "site,item,recipe,lead_time\nMill,A,buy,6d\n"},
                              {"routings", "site,item,resource,time\n"}};
  EXPECT_EQ(changes_text(update(*book_, only_bought)), "O1 slipped 8@9; ");
  EXPECT_HOLDS(jobs_text(reopen()), "8 buy 1@");
}

TEST_P(InAFactory, AMoveOutlivesTheNamingOfItsRecipe) {
  const CsvTables unnamed{{"production", "site,item,lead_time\nMill,A,8h\n"},
                          {"routings", "site,item,resource,time\nMill,A,Saw,1h\n"}};
  Book& book = open(mill(unnamed));
  place(book, from_mill("O1", 8, 2));
  book.release(book.moves().moves.at(0).id, "WO-1");
  EXPECT_EQ(changes_text(update(book, mill())), "");
  EXPECT_EQ(jobs_text(reopen()), "8 sawn 2@14 released; ");
}

TEST_P(InAFactory, AHolidayMovesWorkAndDeliveriesAndSaysWhy) {
  Book& book = open(mill());
  place(book, from_mill("O1", 8, 3));
  place(book, from_mill("O2", 8, 3, {{"max_early", "1"}}));
  const UpdateReport report = update(book, calendar_rows("shop,2027-03-03,closed\n"), {.merge = true});
  EXPECT_EQ(changes_text(report), "O1 slipped 8@4; ");
  EXPECT_HOLDS(told(report), "Mill is closed on Wed 2027-03-03");
  update(book, calendar_rows("shop,Sat,06:00-14:00\n"), {.merge = true});
  EXPECT_EQ(place(book, from_mill("O3", 8, 6)), "8@6");
}

TEST_P(InAFactory, NewHoursDoNotUndoWhatWasDoneInTheOld) {
  Book& book = open(mill());
  place(book, from_mill("O1", 24, 2));
  book.set_clock(at_hour(2, 10));
  const CsvTables later = calendar_rows("shop,Mon-Fri,07:00-15:00 15:00-23:00\n");
  EXPECT_EQ(told(update(book, later, {.merge = true})).find("not made"), std::string::npos);
  EXPECT_EQ(text_of(book.order("O1").lines), "24@2");
  const std::string jobs = jobs_text(book);
  EXPECT_HOLDS(jobs, "8 sawn 2@6 started; ");
  EXPECT_EQ(told(update(reopen(), later, {.merge = true})), "");
  EXPECT_EQ(jobs_text(*book_), jobs);
}

TEST_P(InAFactory, ReleasedWorkTakesAnAllowedStartAndStandsWhateverItsSize) {
  Book& book = open(mill({{"production", "site,item,recipe,lead_time,min_lot\nMill,A,sawn,8h,5\n"}}));
  const std::string warnings = told(update(book, released_rows("W1,make,Mill,A,sawn,2027-03-01T05:00,20\n"
                                                               "W2,make,Mill,A,sawn,2027-03-06,3\n"
                                                               "W3,make,Mill,A,sawn,2027-03-03,5\n")));
  EXPECT_EQ(jobs_text(reopen()), "20 sawn 1@6 released; 5 sawn 3@14 released; 3 sawn 8@6 released; ");
  EXPECT_HOLDS(warnings, "overload Saw at Mill in the shift from Mon 2027-03-01 06:00");
  EXPECT_HOLDS(warnings, "a released lot of 3 A");
  EXPECT_HOLDS(warnings, R"("W1" is not one that its calendar allows)");
  EXPECT_EQ(available(*book_, 1, "Mill"), 28);
  update(*book_, calendar_rows("shop,2027-03-03,closed\n"), {.merge = true});
  EXPECT_HOLDS(jobs_text(reopen()), "5 sawn 4@6 released; ");
}

TEST_P(InAFactory, AMachineThatIsDownOrALargerLotCutsOnlyPlannedWork) {
  Book& book = open(mill());
  place(book, from_mill("O1", 12, 2));
  book.release(book.moves().moves.back().id);
  EXPECT_EQ(changes_text(update(book, calendar_rows("saw,2027-03-02,closed\n"), {.merge = true})), "");
  EXPECT_EQ(jobs_text(book), "4 sawn 1@14 planned; 8 sawn 2@14 released; ");
  update(book, {{"production", "site,item,recipe,lead_time,min_lot\nMill,A,sawn,8h,6\n"}}, {.merge = true});
  EXPECT_EQ(jobs_text(book), "6 sawn 1@14 planned; 8 sawn 2@14 released; ");
}

TEST_P(InAFactory, AJobThatACountHasMadeAReceiptStillTakesItsMachine) {
  Book& book =
      open(mill({{"production", "site,item,recipe,lead_time\nMill,A,sawn,16h\nMill,B,,8h\n"},
                 {"routings", "site,item,recipe,resource,time,setup_time\nMill,A,sawn,Saw,1h,2h\nMill,B,,Saw,1h,\n"}}));
  update(book, released_rows("W1,make,Mill,A,sawn,2027-03-01T14:00,6\nW2,make,Mill,A,sawn,2027-03-01T14:00,4\n"));
  const CsvTables count{{"settings", "setting,value\nperiods,14\nstart,2027-03-02\n"},
                        {"stock", "site,item,on_hand\nMill,Part,180\n"},
                        {"receipts", "id,site,item,period,quantity\nW1,Mill,A,2027-03-02,6\nW2,Mill,A,2027-03-02,4\n"}};
  for (const CsvTables& tables : {count, calendar_rows("shop,Mon-Fri,6-14 14-22\nsaw,Mon-Sun,\n")}) {
    update(*book_, tables);
    EXPECT_EQ(reopen().available_to_promise("Mill", "B")[0].available->value(), 2 + 8);
  }
  update(*book_, receipts(""));
  EXPECT_EQ(book_->available_to_promise("Mill", "B")[0].available->value(), 16);
}

TEST_P(InAFactory, ValidityKeepsItsDateWhenTheStartMovesOn) {
  Book& book = open(mill({{"production", "site,item,recipe,lead_time,valid_from,valid_to\nMill,A,sawn,8h,4,4\n"}}));
  update(book, {{"settings", "setting,value\nperiods,14\nstart,2027-03-03\n"},
                {"stock", "site,item,on_hand\nMill,Part,200\n"}});
  EXPECT_EQ(available(book, 1, "Mill"), 0);
  EXPECT_EQ(available(book, 2, "Mill"), 16);
  EXPECT_EQ(available(book, 10, "Mill"), 16);
}

TEST_P(InAFactory, AfterClosingTheDaysDeliveriesHaveLeft) {
  Book& book = open(mill({{"stock", "site,item,on_hand\nMill,A,10\n"}}));
  place(book, from_mill("O1", 4, 5));
  place(book, from_mill("O2", 3, 10));
  book.set_clock(at_hour(5, 23));
  EXPECT_EQ(changes_text(update(book, mill({{"stock", "site,item,on_hand\nMill,A,10\n"}}), {.recount = true})), "");
  EXPECT_EQ(place(book, from_mill("O3", 1, 5)), "1@8");
  book.ship("O1");
  book.set_clock(at_hour(7, 12));
  EXPECT_TRUE(book.record_shipment("O2", {}).changes.empty());
  EXPECT_EQ(available(reopen(), 8, "Shop"), 2);
  EXPECT_EQ(available(*book_, 10, "Mill"), 2);
}

TEST_P(InAFactory, ACountAfterClosingTakesTheDayAsPlanned) {
  Book& book = open(mill({{"stock", "site,item,on_hand\nMill,A,10\n"}}));
  place(book, from_mill("O1", 4, 2));
  book.set_clock(at_hour(2, 23));
  CsvTables count = receipts("Mill,A,2,5\n");
  count["stock"] = "site,item,on_hand\nMill,A,6\n";
  update(book, count, {.recount = true, .as_planned = true});
  EXPECT_EQ(book.order("O1").state, OrderState::shipped);
  update(book, calendar_rows("shop,Sat,6-14\n"), {.merge = true});
  EXPECT_EQ(available(book, 3, "Mill"), 11);
}

TEST_P(InAFactory, GoodsThatReachAClosedCustomerWaitUntilItOpens) {
  Book& book = open(mill({{"sites", "site,kind,calendar\nMill,plant,shop\nShop,customer,shop\n"}}));
  EXPECT_HOLDS(told(update(book, receipts("Shop,A,2027-03-06,5\n"))), "reach Shop on Mon 2027-03-08");
}

TEST_P(InAFactory, AFullLimitIsExplainedWhereSeveralDaysStartsArriveTogether) {
  Book& book = open(mill({{"sites", "site,kind,calendar\nMill,plant,\nShop,customer,shop\n"},
                          {"limits", "activity,site,period,limit\nship,Mill,,0\nship,Mill,Sat,2\n"}}));
  const Columns order = line("O1", 30, 8, {{"max_late", "0"}});
  book.set_clock(at_hour(6, 0));
  EXPECT_EQ(book.quote({&order, 1})[0].outcome, Outcome::refused);
}

/// Without a calendar. With `makes`, A takes a day and a half.
CsvTables with_safety_stock(int on_hand, bool makes) {
  CsvTables tables{{"settings", "setting,value\nperiods,10\nstart,2027-03-01\n"},
                   {"stock", fmt::format("site,item,on_hand,safety_stock\nMill,A,{},10\n", on_hand)}};
  if (makes) tables["production"] = "site,item,lead_time\nMill,A,1.5d\n";
  return tables;
}

TEST_P(InAFactory, OnlyAnOrderThatAsksGetsSafetyStock) {
  Book& book = open(with_safety_stock(12, false));
  EXPECT_EQ(place(book, from_mill("O1", 5, 1)), "");
  EXPECT_EQ(available(book, 1, "Mill"), 2);
  EXPECT_EQ(place(book, from_mill("O2", 5, 1, {{"use_safety_stock", "yes"}})), "5@1");
  EXPECT_TRUE(reopen().order("O2").terms.use_safety_stock);
  EXPECT_THROW(place(*book_, from_mill("O2", 5, 1)), ConflictError);
  EXPECT_EQ(short_text(book_->safety_shortfalls()), "3");
  book_->cancel("O2");
  EXPECT_EQ(short_text(book_->safety_shortfalls()), "");
  EXPECT_EQ(text_of(book_->amend("O1", {{"use_safety_stock", "yes"}}).lines), "5@1");

  EXPECT_EQ(place(open(with_safety_stock(12, true)), from_mill("O1", 5, 1)), "2@1 3@2");
}

TEST_P(InAFactory, SafetyStockIsRebuiltAsEarlyAsItCanBe) {
  Book& book = open(with_safety_stock(4, true));
  EXPECT_EQ(place(book, from_mill("O1", 5, 8)), "5@8");
  const std::vector<WorkItem> moves = reopen().moves().moves;
  ASSERT_EQ(moves.size(), 2);
  EXPECT_EQ(text_of({{moves[0].finish / kMinutesPerDay, moves[0].quantity},
                     {moves[1].finish / kMinutesPerDay, moves[1].quantity}}),
            "6@2 5@8");
  EXPECT_EQ(short_text(book_->plan().safety_shortfalls), "6 until 2");
  update(*book_, {{"stock", "site,item,on_hand,safety_stock\nMill,A,4,4\n"}});
  EXPECT_EQ(book_->moves().total, 1);
  EXPECT_HOLDS(told(update(*book_, {{"stock", "site,item,on_hand\nMill,A,4\n"}})), "it gives no safety stock");
}

TEST_P(InAFactory, SafetyStockGivesWayBeforeAPromiseSlipsButNotToANewRow) {
  Book& book = open(with_safety_stock(15, false));
  place(book, from_mill("O1", 5, 3));
  const UpdateReport report = update(book, with_safety_stock(8, false), {.recount = true});
  EXPECT_EQ(changes_text(report), "");
  EXPECT_EQ(short_text(report.safety_shortfalls), "7");
  EXPECT_HOLDS(told(report), "the safety stock of A at Mill is 7 short");
  EXPECT_EQ(available(reopen(), 10, "Mill"), 0);
  const CsvTables demand{
      {"demand", "order,site,item,quantity,due,use_safety_stock\nD1,Mill,A,2,4,\nD2,Mill,A,2,4,yes\n"}};
  EXPECT_EQ(changes_text(update(*book_, demand)), "D1 added ; D2 added 2@4; ");
  EXPECT_EQ(changes_text(update(*book_, demand)), "");
}

TEST_P(InAFactory, ACountThatLeavesOutAShipmentKeepsTheMovesThatRebuildSafetyStock) {
  const auto stock = [](int on_hand) {
    return CsvTables{{"stock", fmt::format("site,item,on_hand,safety_stock\nMill,A,{},10\n", on_hand)},
                     {"production", "site,item,lead_time\nMill,A,3d\n"}};
  };
  CsvTables tables = stock(10);
  tables["settings"] = "setting,value\nperiods,10\nstart,2027-03-01\n";
  Book& book = open(tables);
  place(book, from_mill("O1", 4, 1, {{"use_safety_stock", "yes"}}));
  book.ship("O1");
  const std::string jobs = jobs_text(book);
  EXPECT_EQ(short_text(update(book, stock(6), {.recount = true}).safety_shortfalls), "4 until 4");
  EXPECT_EQ(jobs_text(book), jobs);
}

TEST_P(InAFactory, RebuildingGivesUpItsMachineBeforeAPromiseSlips) {
  Book& book = open(mill({{"production", "site,item,recipe,lead_time\nMill,A,sawn,8h\nMill,B,,8h\n"},
                          {"routings", "site,item,recipe,resource,time\nMill,A,sawn,Saw,1h\nMill,B,,Saw,1h\n"},
                          {"stock", "site,item,on_hand,safety_stock\nMill,Part,200,\nMill,B,0,16\n"}}));
  EXPECT_EQ(place(book, from_mill("O1", 16, 2)), "16@2");
  const UpdateReport report = update(book, calendar_rows("saw,2027-03-02,closed\n"), {.merge = true});
  EXPECT_EQ(changes_text(report), "");
  EXPECT_EQ(short_text(report.safety_shortfalls), "16 until 3");
}

TEST(FactoryCommands, NameRecipesLoadAndShortfalls) {
  const Scratch data(mill({{"stock", "site,item,on_hand,safety_stock\nMill,Part,200,\nMill,A,1,20\n"},
                           {"demand", "order,site,item,quantity,due\nD1,Shop,A,4,3\n"}}));
  const std::string book = data.file("mill.book");
  EXPECT_HOLDS(run_troth({"init", book, data.path()}).out, "Safety stock that is short");
  const std::string plan = run_troth({"plan", data.path(), "--out", data.file("out")}).out;
  for (const char* part : {"A (sawn)", "A (van)", "Load by shift", "Safety stock that is short"})
    EXPECT_HOLDS(plan, part);
  EXPECT_HOLDS(io::read_file(data.file("out/resource_load.csv")), "Mill,Saw,1,480,480,100.0,2027-03-01");
  EXPECT_EQ(run_troth({"check", data.path(), data.file("out")}).status, 0);
  EXPECT_HOLDS(run_troth({"moves", book, "--json"}).out, R"("mode": "van")");

  const auto quote = [&](const std::vector<std::string>& flags) {
    std::vector<std::string> words{"quote", book, "--site", "Mill", "--item", "A", "--quantity", "1", "--due", "1"};
    words.insert(words.end(), flags.begin(), flags.end());
    return run_troth(words).out;
  };
  EXPECT_HOLDS(quote({}), "Late");
  EXPECT_HOLDS(quote({"--use-safety-stock"}), "On time");
  EXPECT_HOLDS(quote({"--use-safety-stock", "no"}), "Late");
  EXPECT_HOLDS(run_troth({"compare", data.path(), data.file("demand.csv")}).err, "need exact lead times");
  EXPECT_HOLDS(run_troth({"update", book, "--set", "lead_times=round_up"}).err, "need exact lead times");
}

}  // namespace
}  // namespace troth::testing
