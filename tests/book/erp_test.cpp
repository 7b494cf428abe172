// A book beside an ERP, case by case: supply under way, shipments, firm moves, time, the feed and the archive.
// Every figure is worked out by hand.
#include <filesystem>

#include "book/books.hpp"
#include "book/open_book.hpp"
#include "book/state/unit_ledger.hpp"
#include "io/files/files.hpp"

namespace troth::testing {
namespace {

constexpr Minute kHour = 60;
constexpr Minute kDays = kMinutesPerDay;

class BesideAnErp : public Books {};
TEST_ON_BOTH_STORES(BesideAnErp);

/// A is assembled at DC in 33 hours from two of Part, which takes a day to buy and a day to bring. Shop is 5 hours
/// away.
CsvTables workshop(const CsvTables& changes = {}) {
  CsvTables tables = changes;
  tables.insert({{"sites", "site,kind\nVendor,supplier\nDC,plant\nShop,customer\n"},
                 {"stock", "site,item,on_hand\nDC,Part,16\n"},
                 {"receipts", "site,item,period,quantity\n"},
                 {"production", "site,item,lead_time\nDC,A,33h\nVendor,Part,1d\n"},
                 {"bom", "item,component,quantity\nA,Part,2\n"},
                 {"lanes", "from,to,lead_time\nVendor,DC,1d\nDC,Shop,5h\n"}});
  return depot(tables);
}

/// The count at the start of that day of March.
CsvTables morning(int day, const std::string& stock, const std::string& under_way = "") {
  return {{"settings", fmt::format("setting,value\nperiods,10\nstart,2027-03-{:02}\n", day)},
          {"stock", "site,item,on_hand\n" + stock},
          {"receipts", "id,site,item,period,quantity\n" + under_way}};
}

/// "8 A at DC 600 planned; ", with the start's minute.
std::string work_text(const Book& book, const WorkQuery& query = {}) {
  std::string text;
  for (const WorkItem& move : book.moves(query).moves) {
    const std::array statuses{"planned", "frozen", "released", "started", "blocked"};
    text += fmt::format("{} {} at {} {} {}; ", move.quantity.text(), move.item, move.site, move.start,
                        statuses[static_cast<int>(move.status)]);
  }
  return text;
}

std::string warnings_text(const UpdateReport& report) {
  std::string text;
  for (const Finding& warning : report.warnings) text += warning.message + '\n';
  return text;
}

Columns collected(const std::string& id, int quantity, int due) { return line(id, quantity, due, {{"site", "DC"}}); }

/// Updates with the rows of a file of shipments.
UpdateReport count_with(Book& book, const CsvTables& tables, const std::string& shipments, UpdateOptions options = {}) {
  const Scratch list({{"left", "order,shipment,quantity\n" + shipments}});
  options.shipments = list.file("left.csv");
  return update(book, tables, options);
}

TEST_P(BesideAnErp, ShipmentsThatComeWithTheCountTakeNobodysGoods) {
  // O2's receipt comes four days early, and O2 leaves with it. O1's ten never leave the shelf.
  Book& book =
      open(depot({{"stock", "site,item,on_hand\nDC,A,10\n"}, {"receipts", "site,item,period,quantity\nDC,A,5,10\n"}}));
  ASSERT_EQ(place(book, collected("O1", 10, 3)), "10@3");
  ASSERT_EQ(place(book, collected("O2", 10, 5)), "10@5");
  const CsvTables count = morning(2, "DC,A,10");
  EXPECT_EQ(changes_text(update(book, count, {.dry_run = true})), "O2 slipped ; ") << "the count alone";
  EXPECT_EQ(changes_text(count_with(book, count, "O2,DN-1,6\nO2,DN-2,4\n")), "");
  EXPECT_EQ(book.order("O2").state, OrderState::shipped);
  EXPECT_EQ(book.history("O2").back().note, "6 shipped as DN-1. 4 shipped as DN-2.");

  const UpdateReport again = count_with(reopen(), count, "O2,DN-1,6\nO2,DN-2,4\n", {.recount = true});
  EXPECT_EQ(changes_text(again) + warnings_text(again), "");
  EXPECT_EQ(text_of(book.order("O1").lines), "10@2");
  EXPECT_EQ(available(book, 9, "DC"), 0);
}

TEST_P(BesideAnErp, AnOddShipmentStopsNoCount) {
  Book& book = open(depot({{"stock", "site,item,on_hand\nDC,A,10\n"}}));
  place(book, collected("O1", 4, 3));
  place(book, collected("Held", 1, 3), 5 * kDays);
  EXPECT_THROW(count_with(book, morning(1, "DC,A,6"), "O1,DN-1,4\n"), InputError) << "that is no new count";
  const Scratch failed_export(CsvTables{{"left", ""}});
  EXPECT_THROW(update(book, morning(2, "DC,A,6"), {.shipments = failed_export.file("left.csv")}), InputError);
  for (const char* bad : {"O1,DN-1,many\n", "O1,,4\n", "O1,DN-1,-1\n"})
    EXPECT_THROW(count_with(book, morning(2, "DC,A,6"), bad), InputError) << bad;
  EXPECT_EQ(warnings_text(count_with(book, morning(2, "DC,A,5"), "O9,DN-1,1\nHeld,DN-2,1\nO1,DN-3,5\n")),
            "the book has no order \"O9\", so its shipment is passed over\n"
            "order \"Held\" is not promised, so its shipment is passed over\n"
            "order \"O1\" has only 4 left to ship\n");
  EXPECT_EQ(book.order("O1").shipped, Quantity::units(4));
  EXPECT_EQ(available(book, 1, "DC"), 4);

  // A voided shipment comes again, as a row for each of its lots. Whole units are rounded up.
  book.void_shipment("O1", "DN-3");
  EXPECT_EQ(warnings_text(count_with(book, morning(2, "DC,A,7"), "O1,DN-3,1\nO1,DN-3,1.5\n", {.recount = true})), "");
  EXPECT_EQ(warnings_text(count_with(book, morning(2, "DC,A,7"), "O1,DN-3,4\n", {.recount = true})),
            "shipment \"DN-3\" is on record as 3 units\n");
  EXPECT_EQ(book.order("O1").shipped, Quantity::units(3));
}

TEST_P(BesideAnErp, AnAmendmentOutlastsARowThatOnlyAShipmentHasChanged) {
  const auto owing = [](CsvTables tables, int quantity) {
    tables["demand"] = fmt::format("order,site,item,quantity,due\nO1,DC,A,{},2027-03-04\n", quantity);
    return tables;
  };
  Book& book = open(owing(depot({{"stock", "site,item,on_hand\nDC,A,10\n"}}), 10));
  book.amend("O1", {{"due", "2027-03-08"}});
  EXPECT_EQ(changes_text(count_with(book, owing(morning(2, "DC,A,7"), 7), "O1,DN-1,3\n")), "");
  EXPECT_EQ(text_of(book.order("O1").lines), "7@7");
}

TEST_P(BesideAnErp, EachSupplierIsARecipeThatTakesNoComponents) {
  Book& book = open(workshop({{"stock", "site,item,on_hand\nDC,Part,0\n"},
                              {"production",
                               "site,item,recipe,lead_time,unit_cost\nDC,A,,1d,0\n"
                               "DC,A,buy from Near,1d,9\nDC,A,buy from Far,4d,5\n"}}));
  EXPECT_EQ(place(book, collected("O1", 3, 1)), "3@2");
  EXPECT_EQ(book.order("O1").reasons.at(0).message.substr(0, 31), "Buying A at DC from Near takes ");
  const WorkItem move = book.moves().moves.at(0);
  EXPECT_TRUE(move.is_purchase && !move.is_released);
  EXPECT_EQ(move.recipe_or_mode, "buy from Near");
  EXPECT_FALSE(book.release(move.id, "PO-1").is_listed);
  update(book, {{"released", "id,activity,site,item,recipe,start,quantity\nPO-1,buy,DC,A,buy from Near,1,3\n"}});
  EXPECT_TRUE(book.moves().moves.at(0).is_listed);
}

TEST_P(BesideAnErp, WorkInProcessKeepsItsMinuteHoweverItComesBack) {
  Book& book = open(workshop());
  EXPECT_EQ(place(book, line("O1", 8, 2)), "8@2");
  ASSERT_EQ(work_text(book), "8 A at DC 600 planned; 8 A at DC 2580 planned; ");
  const std::string id = book.moves().moves[0].id;
  for (const std::string& row :
       std::vector<std::string>{",DC,A,2027-03-02,8", ",DC,A,2027-03-02T19:00,8", ",DC,A,2027-03-02T00:00,8",
                                "W7,DC,A,1,5\nW8,DC,A,1,3", id + ",DC,A,1,8"})
    EXPECT_EQ(changes_text(update(book, morning(2, "", row), {.dry_run = true})), "") << row;
  EXPECT_EQ(changes_text(update(book, morning(2, ""), {.dry_run = true, .as_planned = true})), "");
  for (const char* row : {",DC,A,2027-03-02T19:01,8", ",DC,A,2027-03-02T24:00,8"})
    EXPECT_EQ(changes_text(update(book, morning(2, "", row), {.dry_run = true})), "O1 slipped 8@2; ") << row;

  update(book, morning(2, "", "W7,DC,A,1,9"));
  EXPECT_EQ(changes_text(update(reopen(), morning(2, "", "W7,DC,A,1,9"))), "");
  EXPECT_EQ(book.plan().moves.size(), 1);
  EXPECT_EQ(place(book, line("O2", 1, 1)), "1@2");  // the ninth has no time, and misses the truck
}

TEST_P(BesideAnErp, WhatIsTakenAsPlannedLastsThroughWholeExtracts) {
  CsvTables tables = depot({{"lanes", "from,to,lead_time\nDC,Shop,4d\n"}});
  tables.erase("receipts");
  Book& book = open(tables);
  EXPECT_EQ(place(book, line("O1", 100, 5)), "100@5");
  for (const int day : {2, 3, 4}) {
    tables["settings"] = morning(day, "")["settings"];
    tables["stock"] = "site,item,on_hand\nDC,A,0\n";
    const UpdateReport report = update(book, tables, {.as_planned = true});
    EXPECT_EQ(changes_text(report) + warnings_text(report), "");
  }
  EXPECT_EQ(text_of(book.order("O1").lines), "100@2");
}

TEST_P(BesideAnErp, GoodsOnTheRoadAreDeliveredEarlyOrStranded) {
  Book& book = open();
  place(book, line("Kept", 7, 4));
  place(book, line("Gone", 30, 2));
  book.set_clock(kDays);
  EXPECT_EQ(book.cancel("Gone").stranded.text(), "30");
  const UpdateReport report = update(book, morning(2, "DC,A,63", ",Shop,A,1,30\n,Shop,A,2,7"));
  EXPECT_EQ(changes_text(report), "");
  EXPECT_HOLDS(warnings_text(report), "30 A reach Shop");
  EXPECT_HOLDS(warnings_text(report), "gets 7 A early");
  EXPECT_EQ(work_text(book), "");
  EXPECT_EQ(available(book, 9), 63);
}

TEST_P(BesideAnErp, AMergedReceiptReplacesTheOneWithItsId) {
  Book& book = open(depot({{"receipts", "id,site,item,period,quantity\nP1,DC,A,3,20\nP2,DC,A,3,30\n"}}));
  update(book, {{"receipts", "id,site,item,period,quantity\nP1,DC,A,6,25\n"}}, {.merge = true});
  EXPECT_EQ(available(book, 5, "DC"), 130);
  EXPECT_EQ(available(book, 6, "DC"), 155);
}

TEST_P(BesideAnErp, AShipmentThatLeftBeforeTheCountIsNotTakenAgain) {
  Book& book = open(workshop({{"stock", "site,item,on_hand\nDC,A,12\n"}}));
  place(book, line("O1", 5, 1));
  EXPECT_EQ(changes_text(update(book, morning(2, "DC,A,7"))), "O1 slipped 5@1; ");
  book.set_clock(8 * kHour);
  EXPECT_THROW(book.record_shipment("O1", {.at = 9 * kHour}), InputError);
  book.record_shipment("O1", {.at = -5 * kHour});
  EXPECT_EQ(available(reopen(), 1), 7);
  EXPECT_EQ(work_text(book), "");
}

TEST_P(BesideAnErp, ShippingAnothersGoodsSlipsThatOrderInTheSameCall) {
  Book& book = open();
  EXPECT_EQ(place(book, collected("First", 100, 2)), "100@2");
  EXPECT_EQ(place(book, collected("Second", 40, 2)), "40@5");
  EXPECT_EQ(book.record_shipment("Second", {.dry_run = true}).changes.size(), 1);
  EXPECT_EQ(text_of(book.order("First").lines), "100@2");
  const Redating slip = book.record_shipment("Second", {}).changes.at(0);
  EXPECT_EQ(text_of(slip.order.lines), "60@2 40@5");
  EXPECT_HOLDS(slip.reasons.at(0), "Second");
  EXPECT_EQ(available(book, 10, "DC"), 10);
}

TEST_P(BesideAnErp, ShippedGoodsAreNotThereForATruckLaterThatDay) {
  const CsvTables tables = depot({{"receipts", "site,item,period,quantity\nDC,A,2027-03-01T22:00,100\n"},
                                  {"lanes", "from,to,lead_time\nDC,Shop,5h\n"}});
  for (const bool is_released : {false, true}) {
    Book& book = open(tables);
    place(book, line("Truck", 80, 1));
    place(book, collected("Counter", 60, 1));
    if (is_released) book.release(book.moves().moves.at(0).id);
    book.set_clock(9 * kHour);
    // 40 are left until 22:00, and the last truck for today leaves at 19:00.
    EXPECT_EQ(text_of(book.record_shipment("Counter", {}).changes.at(0).order.lines), "40@1 40@2");
    EXPECT_EQ(place(reopen(), line("More", 10, 1)), "10@2");
    EXPECT_EQ(book.moves({.statuses = {MoveStatus::blocked}}).total, is_released ? 1 : 0);
  }
}

TEST_P(BesideAnErp, AShipmentWithoutGoodsIsMadeGoodByLaterSupply) {
  Book& book = open(depot({{"stock", "site,item,on_hand\nDC,A,0\n"}}));
  place(book, collected("O1", 50, 6));
  const Redating slip = update(book, receipts("")).changes.at(0);
  EXPECT_EQ(slip.reasons.at(0).find("earlier promises"), std::string::npos);
  book.ship("O1");
  update(reopen(), receipts("DC,A,5,53\n"));
  EXPECT_EQ(available(book, 10, "DC"), 3);
}

TEST_P(BesideAnErp, AVoidedShipmentIsOwedAgainBeforeOrAfterACount) {
  for (const bool is_counted : {false, true}) {
    Book& book = open();
    place(book, collected("O1", 100, 3));
    book.ship("O1", {}, "N1");
    if (is_counted) update(book, {{"stock", "site,item,on_hand\nDC,A,100\n"}}, {.recount = true});
    EXPECT_THROW(book.void_shipment("O1", "N2"), UnknownOrderError);
    book.void_shipment("O1", "N1");
    book.void_shipment("O1", "N1");
    EXPECT_EQ(text_of(reopen().order("O1").lines), "100@3");
    EXPECT_EQ(available(book, 4, "DC"), 0);
  }
}

TEST_P(BesideAnErp, WhatAVoidFreesGoesFirstToAShipmentThatHadNoGoods) {
  Book& book = open();
  place(book, collected("Wrong", 100, 1));
  place(book, collected("Real", 30, 5));
  book.ship("Wrong", {}, "N1");
  book.ship("Real");
  EXPECT_EQ(text_of(book.void_shipment("Wrong", "N1").order.lines), "70@1 30@5");
}

TEST_P(BesideAnErp, AVoidPromisesNothingBeforeAnAmendedDueDate) {
  Book& book = open();
  place(book, collected("O1", 10, 2));
  book.ship("O1", Quantity::units(4), "N1");
  book.amend("O1", {{"due", "4"}});
  EXPECT_EQ(text_of(book.void_shipment("O1", "N1").order.lines), "10@4");
}

TEST_P(BesideAnErp, AQuoteForAnOrderInTheBookIsADryRunOfAmendingIt) {
  Book& book = open();
  const Columns held = line("Q", 100, 3);
  place(book, held, 2 * kHour);
  EXPECT_EQ(text_of(book.quote({&held, 1})[0].lines), "100@3");
  EXPECT_EQ(text_of(book.preview_amend("Q", {{"quantity", "120"}}).lines), "100@3 20@6");
  EXPECT_EQ(book.history("Q").size(), 1);
  EXPECT_EQ(available(book, 6), 50);
}

TEST_P(BesideAnErp, NoQuoteChangesAMoveThatIsReleasedOrFrozen) {
  for (const std::string how : {"planned", "released", "frozen"}) {
    // Only DC can serve Kiosk, and it is the cheaper source for Shop.
    Book& book =
        open(depot({{"sites", fmt::format("site,kind,frozen\nDC,dc,{}\nFar,dc,\nShop,customer,\nKiosk,customer,\n",
                                          how == "frozen" ? "2h" : "")},
                    {"stock", "site,item,on_hand\nDC,A,6\nFar,A,6\n"},
                    {"receipts", "site,item,period,quantity\n"},
                    {"lanes", "from,to,lead_time,unit_cost\nDC,Shop,4h,1\nFar,Shop,4h,2\nDC,Kiosk,4h,1\n"}}));
    place(book, line("O1", 6, 1));
    if (how == "released") book.release(book.moves().moves.at(0).id, "T1");
    book.set_clock(19 * kHour);
    const Columns rival = line("O2", 6, 4, {{"site", "Kiosk"}});
    EXPECT_EQ(text_of(reopen().quote({&rival, 1}, {.effort = Effort::prove})[0].lines), how == "planned" ? "6@4" : "");
    EXPECT_EQ(work_text(book), "6 A at DC 1200 " + how + "; ");
    if (how == "released") book.unrelease("T1");
    EXPECT_EQ(place(book, rival), how == "frozen" ? "" : "6@4");
  }
}

TEST_P(BesideAnErp, AReleasedPurchaseOutlivesItsOrderAndCountsOnceAsAReceipt) {
  Book& book = open(workshop({{"stock", "site,item,on_hand\nDC,Part,0\n"}}));
  place(book, line("O1", 4, 8));
  const WorkItem purchase = book.moves({.only_purchases = true}).moves.at(0);
  EXPECT_EQ(purchase.orders.at(0).order + ' ' + purchase.orders[0].quantity.text(), "O1 8");
  book.release(purchase.id, "PO-1");
  book.cancel("O1");
  update(book, morning(2, ""));
  EXPECT_EQ(work_text(reopen()), fmt::format("8 Part at Vendor {} released; ", purchase.start - kDays));
  EXPECT_EQ(book.moves().moves[0].id, purchase.id);
  update(book, {{"receipts", "id,site,item,period,quantity\nPO-1,Vendor,Part,2027-03-06,8\n"}}, {.merge = true});
  EXPECT_EQ(work_text(book), "");
}

TEST_P(BesideAnErp, ReleasedOrdersTakeTheirPartsAndCapacityOrAreReported) {
  Book& book = open(workshop({{"limits", "activity,site,limit\nmake,DC,5\n"}}));
  const std::string head = "id,activity,site,item,start,quantity\n";
  EXPECT_HOLDS(warnings_text(update(book, {{"released", head + "W1,make,DC,A,2027-03-01T06:00,7\n"}})), "overload");
  EXPECT_EQ(available(book, 2, "DC"), 7);
  EXPECT_EQ(book.available_to_promise("DC", "Part")[0].available->text(), "2");
  EXPECT_HOLDS(warnings_text(update(book, {{"released", head + "W1,make,DC,A,2027-03-01T06:00,9\n"}})),
               "can't carry out");
  EXPECT_EQ(work_text(reopen()), "9 A at DC 360 blocked; ");
  EXPECT_EQ(available(book, 2, "DC"), 3);  // what the limit has accrued by 15:00
  book.set_clock(kHour);
  EXPECT_HOLDS(warnings_text(update(book, {{"released", head + "W2,make,DC,A,2027-02-20,1\n"}})), "has passed");
  EXPECT_EQ(work_text(book), "1 A at DC 61 released; ");
}

TEST_P(BesideAnErp, ARollingHorizonKeepsItsLengthAndItsWeekdays) {
  Book& book = open(depot({{"settings", "setting,value\nperiods,7\nstart,2027-03-01\nrolling,yes\n"},
                           {"limits", "activity,site,period,limit\nship,DC,Sun,0\n"},
                           {"demand", "order,site,item,quantity,due\nFar,Shop,A,4,2027-03-12\n"}}));
  EXPECT_EQ(book.order("Far").unplanned.text(), "4");
  book.set_clock(9 * kDays + kHour);
  EXPECT_EQ(reopen().chain()->periods(), 16);
  EXPECT_EQ(text_of(book.order("Far").lines), "4@12");
  EXPECT_EQ(available(book, 16), 146);
  EXPECT_EQ(place(book, line("Monday", 1, 15)), "1@16");  // it would have to leave on Sunday
}

TEST_P(BesideAnErp, AWallClockThatJumpsIsNotBelievedUntilItIsConfirmed) {
  std::atomic<std::int64_t> time = std::int64_t{20'878} * kDays * 60'000;  // 2027-03-01
  book::OpenBook open_book(book::open_store(new_book(depot()), Book::Access::write),
                           {.wall_time = [&] { return time.load(); }});
  const auto follow = [](book::Transaction& transaction) { transaction.follow_wall_clock("UTC"); };
  open_book.write_and_wait(follow);
  time += std::int64_t{8} * kDays * 60'000;
  EXPECT_EQ(open_book.write([](book::Transaction& transaction) { return transaction.state().now(); }), 0);
  open_book.write_and_wait(follow);
  EXPECT_EQ(open_book.read()->now(), 8 * kDays);
}

TEST_P(BesideAnErp, ReleasedOrdersAndReceiptsAreReadUnderOtherTitlesAndSpellings) {
  Book& book = open(workshop());
  const UpdateReport report =
      update(book, {{"released",
                     "ID;Work;From;Material;Start;Qty;Status\nW1;Production;DC;A;14.02.2027 06:30;3;cancelled\n"
                     "W2;Production;DC;A;02.03.2027 06:30;4,0;open\nW3;Production;Dock;A;03.03.2027;1;open\n"},
                    {"receipts", "PO Number,PO Line,Warehouse,SKU,ETA,Qty\n77,20,DC,A,2027-03-01 19:00,2\n"}});
  EXPECT_HOLDS(warnings_text(report), "lack this name");
  EXPECT_EQ(work_text(book), "4 A at DC 1830 released; ");
  EXPECT_EQ(available(book, 1), 2);
  EXPECT_EQ(book.chain()->receipts.at(0).id, "77/20");
}

TEST_P(BesideAnErp, AnUpdateOutOfTimeStillLeavesASoundPlanAndSaysSo) {
  Book& book = open();
  place(book, collected("O1", 150, 5));
  const UpdateReport report = update(book, receipts("DC,A,7,50\n"), {.time_limit = 0});
  EXPECT_EQ(changes_text(report), "O1 slipped 100@5 50@7; ");
  EXPECT_HOLDS(warnings_text(report), "time limit");
}

TEST_P(BesideAnErp, AnOrderDueAfterTheHorizonGetsNoDateFromAnAmendment) {
  Book& book = open(depot({{"demand", "order,site,item,quantity,due\nFar,DC,A,4,2027-03-12\n"}}));
  book.amend("Far", {{"quantity", "6"}});
  EXPECT_EQ(book.order("Far").unplanned.text(), "6");
  EXPECT_EQ(changes_text(update(book, morning(3, "DC,A,9"))), "Far earlier 6@10; ");
}

TEST_P(BesideAnErp, AReplacedTableSaysWhatItRemoves) {
  Book& book = open(depot({{"limits", "activity,site,period,limit\nship,DC,,9\nship,DC,Sun,0\nstore,DC,,500\n"}}));
  const CsvTables one{{"limits", "activity,site,limit\nstore,DC,400\n"}};
  EXPECT_TRUE(update(book, one, {.merge = true}).removed_rows.empty());
  const UpdateReport report = update(book, one, {.dry_run = true});
  EXPECT_EQ(report.removed_rows.at("limits"), 2);
  EXPECT_HOLDS(report.warnings.at(0).message, "loosens promises");
}

TEST_P(BesideAnErp, AnUpdateStoresOnlyWhatChanged) {
  std::string stock;
  for (int n = 0; n < 500; ++n) stock += fmt::format("DC,Item{},5\n", n);
  update(open(depot({{"stock", "site,item,on_hand\nDC,A,1\n" + stock}})), morning(2, "DC,A,2\n" + stock));
  EXPECT_EQ(available(reopen(), 1, "DC"), 2);
  const std::vector<book::Entry> log = book::open_store(address_, Book::Access::read)->read(1, 2);
  EXPECT_LT(log.at(1).text.size() * 20, log[0].text.size());
}

TEST_P(BesideAnErp, AnArchiveTakesClosedOrdersAndLeavesOpenOnesWhole) {
  Book& book = open();
  const Columns stays = line("Open", 120, 3);
  place(book, collected("Done", 10, 1));
  const std::string answer = place(book, stays);
  book.ship("Done");
  update(book, {{"stock", "site,item,on_hand\nDC,A,90\n"}}, {.recount = true});
  book.amend("Open", {{"quantity", "95"}});
  const std::string archive = new_address();
  const ArchiveReport report = book.archive(archive);
  EXPECT_EQ(std::pair(report.archived, report.kept), std::pair(std::size_t{1}, std::size_t{1}));
  EXPECT_THROW(reopen().order("Done"), UnknownOrderError);
  EXPECT_EQ(Book(archive).history("Done").size(), 2);
  EXPECT_EQ(book.history("Open").size(), 2);
  EXPECT_EQ(place(book, stays), answer);
  EXPECT_THROW(place(book, collected("Done", 10, 1)), ConflictError);
  EXPECT_THROW(book.changes(1), ConflictError);
  book.cancel("Open");
  EXPECT_EQ(book.changes(report.through).changes.at(0).change, "cancelled");
  EXPECT_THROW(book.archive(archive), InputError);
  EXPECT_EQ(available(book, 10), 140);
}

TEST_P(BesideAnErp, TheLedgerOfUnitsFindsGoodsThatAreShippedAndPromised) {
  Book& book = open();
  place(book, collected("First", 100, 2));
  place(book, collected("Second", 40, 5));
  // As if the shipment had left the plan alone, which the checker passes.
  book::Image image = book::OpenBook(book::open_store(address_, Book::Access::read), {Book::Access::read}).image();
  const auto second = std::make_shared<book::Record>(*image.records.at(1));
  second->shipments.push_back({"", second->shipped = Quantity::units(40), 1, 4});
  second->gone = std::exchange(second->planned, {});
  second->lines.clear();
  image.records[1] = second;
  std::vector<Violation> violations;
  book::UnitLedger(violations).close(image);
  EXPECT_HOLDS(violations.at(0).message, "40 A at DC have been shipped, and are also promised");
}

TEST(ErpCommands, ListReleaseShipVoidAndArchive) {
  const Scratch scratch(workshop({{"stock", "site,item,on_hand\nDC,Part,0\n"}}));
  const auto run = [&](std::vector<std::string> words) {
    words.insert(words.begin() + 1, scratch.file("book"));
    const Ran ran = run_troth(words);
    EXPECT_EQ(ran.status, 0) << ran.err;
    return ran.out;
  };
  run({"init", scratch.path()});
  run({"promise", "--order", "O1", "--site", "Shop", "--item", "A", "--quantity", "3", "--due", "6"});
  EXPECT_HOLDS(run({"moves", "--out", scratch.file("work")}), "Moves 1 to 4 of 4");
  EXPECT_HOLDS(io::read_file(scratch.file("work/buy.csv")), "Vendor,,Part,2027-03-03T10:00,2027-03-04T10:00,6");
  EXPECT_HOLDS(run({"release", "--move", Book(scratch.file("book"), Book::Access::read).moves().moves[0].id,
                    "--reference", "PO-9"}),
               "released as PO-9");
  run({"release", "--move", "PO-9", "--undo"});
  EXPECT_HOLDS(run({"amend", "--order", "O1", "--due", "1", "--dry-run"}), "2027-03-04");
  run({"clock", "--by", "2h"});
  run({"ship", "--order", "O1", "--shipment", "N1", "--at", "2027-03-01T01:00"});
  run({"ship", "--order", "O1", "--shipment", "N1", "--void"});
  EXPECT_HOLDS(run({"changes", "--after", "2"}), "reopened");
  EXPECT_HOLDS(run({"archive", scratch.file("old")}), "0 archived, 1 kept");
  run({"audit"});
}

}  // namespace
}  // namespace troth::testing
