// Rows as ERPs export them: what counts, how much of it, and what is said.
#include "io/output/sheet.hpp"
#include "io/reading.hpp"
#include "support/program.hpp"
#include "troth/promise.hpp"

namespace troth::testing {
namespace {

/// Three weeks from Monday 2027-03-01.
LoadedChain exported(CsvTables tables, const LoadOptions& options = {}) {
  tables["settings"] = "setting,value\nstart,2027-03-01\nperiods,21\n";
  return read_csv_tables(tables, options);
}

/// "stock W X 5; receipt W X 3 10; order S1 W X 2 4; ", or the findings where there is no chain.
std::string contents(const LoadedChain& loaded) {
  if (!loaded.chain) return said(loaded.findings);
  const Chain& chain = *loaded.chain;
  const auto place = [&](const auto& row) {
    return chain.site_names[row.site] + " " + chain.item_names[row.item] + " ";
  };
  std::string text;
  for (const Stock& row : chain.stock) text += "stock " + place(row) + row.on_hand.text() + "; ";
  for (const Receipt& row : chain.receipts)
    text += "receipt " + place(row) + std::to_string(row.period) + " " + row.quantity.text() + "; ";
  for (const Order& row : chain.demand)
    text += "order " + row.id + " " + place(row) + std::to_string(row.own_due()) + " " + row.quantity.text() + "; ";
  return text;
}

std::string bill_of(const LoadedChain& loaded, const std::string& name, const std::string& recipe = "") {
  const Item& item = loaded.chain->items[item_id(*loaded.chain, name)];
  std::string text;
  for (const Component& part : recipe.empty() ? item.components : item.named_bills.at(recipe)) {
    const std::string per = part.per == Quantity::units(1) ? "" : "/" + part.per.text();
    text += part.quantity.text() + per + " " + loaded.chain->item_names[part.item] + "; ";
  }
  return text;
}

TEST(ExportedRows, OnlyTheOpenQuantityCounts) {
  for (const char* rows :
       {"Qty,Received Qty\nW,X,3,100,92.5", "Order Quantity,Still to be delivered (qty)\nW,X,3,100,7.5",
        "Qty,Received Qty,Pending Qty\nW,X,3,100,90,7.5", "Outstanding Quantity,Received\nW,X,3,7.5,4",
        "발주수량,입고수량\nW,X,3,10,2.5", "입고수량\nW,X,3,7.5", "수량,미입고수량\nW,X,3,9,7.5"}) {
    EXPECT_EQ(contents(exported({{"receipts", std::string("site,item,period,") + rows}})), "receipt W X 3 7.5; ")
        << rows;
  }
  EXPECT_EQ(contents(exported({{"receipts", "site,item,period,Qty,Received\nW,X,3,5,6\nW,X,4,5,"}})),
            "receipt W X 4 5; ");
  EXPECT_TRUE(says(contents(exported({{"receipts", "site,item,period,Qty,Received\nW,X,3,5,some"}})), "not a number"));
}

TEST(ExportedRows, RowsThatDoNotCountShareOneWarning) {
  const CsvTables tables{{"demand",
                          "Order No,Plant,SKU,Qty,Shipped Qty,Due Date,Status,Order Type,Deleted\n"
                          "1,W,X,5,1,2,Open,,\n2,W,X,5,0,2,Canceled,,\n3,W,X,5,5,2,,,\n4,W,X,5,0,soon,마감,,\n"
                          "5,W,X,0,0,2,,,\n6,W,X,-5,0,2,,,\n7,W,X,5,0,2,,RE,\n8,W,,1,0,2,,,\n9,W,X,5,0,2,,,X\n"
                          "10,W,X,3,0,2,,,no\nTotal,,,29,6,,,,"},
                         {"stock", "site,item,on_hand\nW,X,9"}};
  const LoadedChain loaded = exported(tables);
  EXPECT_EQ(contents(loaded), "stock W X 9; order 1 W X 2 4; order 10 W X 2 3; ");
  EXPECT_EQ(said(loaded.findings),
            "warning: demand.csv: 9 rows are skipped: cancelled (rows 3, 10); closed (rows 4, 5); return (rows 7, 8); "
            "service (row 9); total (row 12); zero (row 6). Correct any that should count.\n");
  EXPECT_TRUE(says(contents(exported(tables, {.strict = true})), "error: demand.csv: 9 rows are skipped"));
}

TEST(ExportedRows, FurtherLinesTakeTheirOrdersStatusButNotItsUnit) {
  EXPECT_EQ(
      settled("orders",
              "Order Reference,Customer,Delivery Date,Status,Order Lines/Product,Order Lines/Quantity,Order Lines/UoM\n"
              "A,Ann,2,Cancelled,X,1,kg\n,,,,Y,2,\nB,Bo,3,Sales Order,,0,\n,,,,X,3,kg\n,,,,,0,\n,,,,Y,4,")
          .table,
      "order,customer,due,item,quantity,unit|A,Ann,2,X,0,kg|A,Ann,2,Y,0,|B,Bo,3,X,3,kg|B,Bo,3,Y,4,");
  EXPECT_EQ(contents(exported({{"receipts",
                                "Order Reference,Expected Arrival,Status,Order Lines/Product,Order Lines/Quantity\n"
                                "P,2,Purchase Order,X,1\n,,,Y,2\nQ,3,RFQ,X,3\n,,,Y,4"}})),
            "receipt Main X 2 1; receipt Main Y 2 2; ");
}

TEST(ExportedRows, StockThatCannotBeSoldIsLeftOut) {
  const LoadedChain lots = exported({{"stock",
                                      "site,item,on_hand,Status,Best Before\nW,X,1,OK,\nW,X,2,검사중,\nW,X,4,Blocked,\n"
                                      "W,X,8,,2027-02-28\nW,X,16,,2027-03-01\nW,X,32,Z7,\nW,X,64,,9999-12-31"}});
  EXPECT_EQ(contents(lots), "stock W X 81; ");
  EXPECT_TRUE(lots.findings.at(0).message.starts_with("the status \"Z7\" is not known"));
  EXPECT_TRUE(says(said(lots.findings), "row 6, column Best Before: the lot expires inside the horizon"));
  EXPECT_EQ(contents(exported({{"stock", "site,item,On Hand,Blocked,Quarantine\nW,X,50,5,10\nW,Y,9,yes,"}})),
            "stock W X 35; stock W Y 0; ");
  EXPECT_EQ(contents(exported({{"stock", "site,item,Unrestricted,Blocked\nW,X,50,5"}})), "stock W X 50; ");
  EXPECT_TRUE(
      says(contents(exported({{"stock", "site,item,Menge frei\nW,X,5"}})), "column on_hand: this column is missing"));
}

TEST(ExportedRows, NegativeStockComesOutOfTheFirstSupply) {
  const CsvTables stock{{"stock", "site,item,on_hand\nW,X,3\nW,X,(10)\nV,X,2"}};
  CsvTables tables = stock;
  tables["receipts"] = "site,item,period,quantity\nW,X,9,6\nW,X,4,5";
  EXPECT_EQ(contents(exported(tables)), "stock W X 0; stock V X 2; receipt W X 9 4; receipt W X 4 0; ");
  tables = stock;
  tables["production"] = "site,item\nW,X";
  tables["limits"] = "activity,site,limit\nmake,W,4";
  const ChainPtr chain = exported(tables).chain;
  const std::vector<Availability> free = Promiser(chain).available_to_promise(site_id(*chain, "W"), 0);
  EXPECT_EQ(free.at(0).available, Quantity());
  EXPECT_EQ(free.at(2).available, Quantity::units(3 * 4 - 7));
}

TEST(ExportedRows, OverdueReceiptsCountOnlyWhereTheSettingSaysWhen) {
  const CsvTables tables{
      {"receipts", "site,item,period,quantity\nW,X,2027-02-28,1\nW,X,2026-01-05,2\nW,X,,4\nW,X,1,8"}};
  EXPECT_EQ(contents(exported(tables)), "receipt W X 1 8; ");
  EXPECT_TRUE(says(said(exported(tables).findings), "was due before the start, and is left out (rows 2, 3)"));
  EXPECT_EQ(contents(exported(tables, {{{"overdue_receipts", "5"}}})),
            "receipt W X 5 1; receipt W X 5 2; receipt W X 1 8; ");
  EXPECT_EQ(exported(tables, {.strict = true}).chain, nullptr);
}

TEST(ExportedRows, OrdersOutsideTheHorizonOrWithoutADate) {
  const LoadedChain loaded =
      exported({{"stock", "site,item,on_hand\nW,X,9"},
                {"demand", "order,item,quantity,due\nA,X,1,2027-02-26\nB,X,2,\nC,X,3,2027-04-01\nD,X,1,00.00.0000"}});
  EXPECT_EQ(contents(loaded), "stock W X 9; order A W X -2 1; order B W X 1 2; order D W X 1 1; ");
  EXPECT_EQ(loaded.after_horizon.at(0).due, 32);
  const Order overdue =
      parse_order(*loaded.chain, {{"item", "X"}, {"quantity", "5"}, {"due", "2027-02-28"}, {"max_late", "0"}});
  const Answer answer = Promiser(loaded.chain).quote(overdue);
  EXPECT_EQ(answer.outcome, Outcome::late);
  EXPECT_EQ(answer.lines, (std::vector<Line>{{1, Quantity::units(5)}}));
  EXPECT_TRUE(says(answer.reasons.at(0).message, "due Sun 2027-02-28"));
  EXPECT_EQ(orders_from(*loaded.chain, "SKU,Qty,Note\nX,1,rush").at(0).due, 1);
  EXPECT_THROW(orders_from(*loaded.chain, "SKU,Qty,Wunschtermin\nX,1,2027-03-09"), InputError);
}

TEST(ExportedRows, ALinesIdDoesNotDependOnTheOtherLines) {
  const ChainPtr chain = exported({{"stock", "site,item,on_hand\nW,X,9\nW,Y,9"}}).chain;
  const auto ids = [&](const std::string& rows) {
    std::string text;
    for (const Order& order : orders_from(*chain, rows)) text += order.id + ":" + order.quantity.text() + " ";
    return text;
  };
  const std::string header = "Sales Document,Sales Document Item,Material,Order Quantity,Confirmed Qty,Delivery Date\n";
  EXPECT_EQ(ids(header + "7,000020,Y,4,4,2\n7,000010,X,9,2,2\n7,000010,X,9,3,4\n7,000010,X,9,4,6\n7,000020,Y,4,4,2"),
            "7/20:4 7:2 7/10/2:3 7/10/3:4 ");
  EXPECT_EQ(ids(header + "7,20.0,Y,4,4,2"), "7/20:4 ");
  EXPECT_EQ(ids("Order No,SKU,Qty,Due\nS,X,0,2\nT,X,1,2\nS,Y,2,2\nS,Y,3,2"), "T:1 S/2:2 S/3:3 ");
  EXPECT_THROW(ids("order,item,quantity,due\nS,X,1,2\nS,X,1,2"), InputError);
  EXPECT_THROW(ids("Order No,SKU,Qty,Due\nS,X,1,2\nS,Y,1,2\nS/2,X,1,2"), InputError);
  EXPECT_THROW(ids("Order No,SKU,Qty,Due\nS/2,X,1,2\nS,X,1,2\nS,Y,1,2"), InputError);
}

TEST(ExportedRows, PaddedMaterialsAndBinsAreOneName) {
  const LoadedChain loaded =
      exported({{"stock",
                 "Location,Material,Qty\nWH/Stock,000000000000000815,1\nWH/Stock/Row 2/Bin 4,815,2\n"
                 "WH/Stockroom,0815,4"}});
  EXPECT_EQ(contents(loaded), "stock WH 815 3; stock WH/Stockroom 0815 4; ");
  EXPECT_EQ(site_id(*loaded.chain, "WH/Stock"), site_id(*loaded.chain, "WH"));
  EXPECT_EQ(contents(exported({{"sites", "site\nWH/Stock\nWH/Stock/Cold"},
                               {"stock", "site,item,on_hand\nWH/Stock/Cold,X,1\nWH/Stock/A,X,2\nWH,X,4"}})),
            "stock WH/Stock/Cold X 1; stock WH/Stock X 6; ");
}

TEST(ExportedRows, ACustomerIsASiteOrALabel) {
  const std::string demand = "Order No,Customer,SKU,Qty,Due\nS,Lyon,X,1,2";
  const LoadedChain shop = exported({{"stock", "SKU,Qty\nX,5"}, {"demand", demand}});
  EXPECT_EQ(contents(shop), "stock Main X 5; order S Main X 2 1; ");
  EXPECT_EQ(shop.chain->demand.at(0).customer(), "Lyon");
  EXPECT_EQ(contents(exported({{"stock", "SKU,Qty\nX,5"}, {"receipts", "site,item,period,quantity\nW,X,1,1"}})),
            "stock W X 5; receipt W X 1 1; ");
  EXPECT_EQ(contents(exported({{"lanes", "from,to\nW,Lyon"}, {"demand", demand}})), "order S Lyon X 2 1; ");
  EXPECT_TRUE(
      says(contents(exported({{"lanes", "from,to\nW,Lyon"}, {"stock", "SKU,Qty\nX,5"}})), "the tables have several"));
}

TEST(ExportedRows, EveryTableMayLeaveOutTheOnlySite) {
  const ChainPtr chain = exported({{"production", "item\nX"}, {"limits", "activity,limit\nmake,3"}}).chain;
  EXPECT_EQ(Promiser(chain).available_to_promise(site_id(*chain, "Main"), 0).at(1).available, Quantity::units(6));
  EXPECT_EQ(exported({{"sites", "site\nA\nB"}, {"stock", "item,on_hand\nX,1\nY,1"}}).findings.size(), 1);
}

TEST(ExportedRows, AnUnknownItemHasNoSupplyUnlessItemsAreListed) {
  const Scratch folder(
      {{"settings", "periods,3"}, {"stock", "item,on_hand\nAnvil,5"}, {"orders", "item,quantity,due\nAnvel,1,1"}});
  const Ran open = run_troth({"replay", folder.path(), folder.file("orders.csv"), "--json"});
  EXPECT_EQ(open.status, 0);
  EXPECT_TRUE(says(open.out, R"("outcome": "refused")"));
  EXPECT_TRUE(says(open.err, R"(did you mean "Anvil")"));
  io::write_file(folder.file("items.csv"), "item\nAnvil");
  EXPECT_EQ(run_troth({"replay", folder.path(), folder.file("orders.csv")}).status, 2);
}

TEST(ExportedRows, OtherUnitsAreConvertedOrSetAside) {
  CsvTables tables{{"stock", "site,item,on_hand,UoM\nW,X,1,EA\nW,Y,2,kg"},
                   {"receipts", "site,item,period,quantity,Order Unit\nW,X,1,2,Dozens\nW,X,2,3,Units\nW,Y,3,250,g"},
                   {"demand", "order,site,item,quantity,due,단위\nS,W,X,2,4,박스"}};
  const LoadedChain without = exported(tables);
  EXPECT_EQ(contents(without), "stock W X 1; stock W Y 2; receipt W X 2 3; ");
  EXPECT_EQ(without.set_aside.at(0).id, "S");
  tables["units"] = "품목;단위;환산계수\n;dozen;12\nX;Box;7\n;Box;50\nY;Grams;0,001";
  const LoadedChain with = exported(tables);
  EXPECT_EQ(contents(with),
            "stock W X 1; stock W Y 2; receipt W X 1 24; receipt W X 2 3; receipt W Y 3 0.25; order S W X 4 14; ");
  EXPECT_EQ(parse_order(*with.chain, {{"item", "X"}, {"quantity", "0.5"}, {"unit", "dz"}}).quantity,
            Quantity::units(6));
  EXPECT_THROW(parse_order(*with.chain, {{"item", "X"}, {"quantity", "1"}, {"unit", "kg"}}), InputError);
}

TEST(ExportedRows, FractionsAreKeptOrRoundedOnTheSafeSide) {
  const LoadedChain loaded =
      exported({{"stock", "site,item,on_hand\nW,X,0.6666669\nW,Y,1.0000009\nW,Z,0.30000000000000004"},
                {"demand", "site,item,quantity,due\nW,X,0.3333331,1"}},
               {{{"quantities", "fractional"}}});
  EXPECT_EQ(contents(loaded), "stock W X 0.666666; stock W Y 1; stock W Z 0.3; order D1 W X 1 0.333334; ");
  EXPECT_EQ(loaded.findings.size(), 2);
  const CsvTables by_weight{{"demand", "site,item,quantity,due,unit\nW,X,2.5,1,kg"}};
  EXPECT_EQ(contents(exported(by_weight)), "order D1 W X 1 2.5; ");
  EXPECT_EQ(contents(exported(by_weight, {{{"quantities", "whole"}}})), "order D1 W X 1 3; ");
}

TEST(ExportedRows, BillsOfMaterials) {
  EXPECT_EQ(bill_of(exported({{"bom", "item,component,quantity,Reference\nA,B,1,R1\nA,C,1,R2\nA,B,2,R3"}}), "A"),
            "3 B; 1 C; ");
  EXPECT_EQ(bill_of(exported({{"bom", "모품목,자품목,소요량,기준수량\nA,B,1,3"}}), "A"), "1/3 B; ");
  for (const char* header :
       {"Product,Quantity,BoM Lines/Component,BoM Lines/Quantity\n", "Item,Quantity,Item Code (Items),Qty (Items)\n"}) {
    const LoadedChain loaded = exported({{"bom", std::string(header) + "A,5,B,20\n,,C,1\nA,1,D,1\n,,B,1"}});
    EXPECT_EQ(bill_of(loaded, "A", "bill 1"), "20/5 B; 1/5 C; ");
    EXPECT_EQ(bill_of(loaded, "A", "bill 2"), "1 D; 1 B; ");
  }
  // Leaving out only the row would let A be made from nothing.
  EXPECT_TRUE(exported({{"items", "item,unit\nA,\nB,kg"},
                        {"production", "site,item\nW,A"},
                        {"bom", "item,component,quantity,unit\nA,B,1,litre"}})
                  .chain->production.empty());
}

TEST(ExportedRows, AColumnThatMayChangeTheMeaningIsNamedFirstAndAlone) {
  const LoadedChain loaded =
      exported({{"stock", "site,item,on_hand,Brand,Reserved Qty\nW,X,1,a,1"},
                {"receipts", "site,item,period,quantity,Vendor,Qty Rejected,Amount\nW,X,1,2,v,1,9"}});
  ASSERT_EQ(loaded.findings.size(), 3);
  EXPECT_EQ(loaded.findings[0].column, "Qty Rejected");
  EXPECT_EQ(loaded.findings[1].message, R"(these columns are not read: "Brand", "Reserved Qty")");
  EXPECT_EQ(loaded.findings[2].message, R"(these columns are not read: "Vendor", "Amount")");
}

TEST(ExportedRows, ColumnsThatAreNotReadShowHowTheFileIsWritten) {
  EXPECT_EQ(settled("stock", "item;on_hand;Value\nX;1.200;3.000,00").table, "item,on_hand|X,1200");
  EXPECT_TRUE(says(settled("stock", "item,on_hand,Value\nX,1.200,\"4,50\"").findings, "may be 1.200 or 1200"));
  EXPECT_EQ(settled("orders", "item,quantity,due,Created\nX,1,04/03/2027,25/02/2027").table,
            "item,quantity,due|X,1,2027-03-04");
}

TEST(ExportedRows, WarnsOfALimitOrARowOfProductionThatCanDoNothing) {
  const std::string found = said(exported({{"stock", "site,item,on_hand\nW,B,1"},
                                           {"bom", "item,component,quantity\nA,B,1"},
                                           {"production", "site,item\nW,A\nV,A"},
                                           {"limits", "activity,site,period,limit\nship,W,Sat,0\nship,W,Sun,0"}})
                                     .findings);
  EXPECT_TRUE(says(found, "its ship limit does nothing: orders placed there ignore it (rows 2, 3)"));
  EXPECT_TRUE(says(found, "making A at V can never run, as none of its components gets there."));
}

TEST(Output, DecimalCommasAreWrittenAndReadBack) {
  const SettingMap settings{{"decimal_mark", "comma"}};
  const io::Sheet sheet{"stock", {{"item"}, {"on_hand", io::Sheet::number}}, {{"1.5", "1.125"}, {"a;b", "-2000"}}};
  EXPECT_EQ(io::csv_text(sheet, settings), "item;on_hand\n1.5;1,125\n\"a;b\";-2000\n");
  EXPECT_EQ(settled("stock", io::csv_text(sheet, settings), settings).table, "item,on_hand|1.5,1.125|a;b,-2000");
}

TEST(Workbooks, XlsCells) {
  const std::string bytes = io::read_file(source_path("fuzz/corpus/workbook/xls"));
  EXPECT_EQ(settled("stock", bytes).table, "site,item,on_hand|Köln,0042,1200.5|Köln,Tourer,42");
  EXPECT_EQ(settled("lanes", bytes).table, "from,to,lead_time|Köln,서울,36:00:00|Köln,Lyon,10 h");
  EXPECT_EQ(settled("orders", bytes).table,
            "site,item,quantity,due,partial|Lyon,Tourer,5,2027-03-05T18:00,FALSE|Lyon,Tourer,#DIV/0!,3,");
  EXPECT_TRUE(says(settled("stock", bytes.substr(0, bytes.size() / 2)).findings, "it is damaged"));
}

}  // namespace
}  // namespace troth::testing
