// Text files and JSON, as people and other systems write them.
#include <filesystem>
#include <random>

#include "io/files/input_limits.hpp"
#include "io/output/sheet.hpp"
#include "io/reading.hpp"
#include "support/program.hpp"

namespace troth::testing {
namespace {

using namespace std::string_literals;

std::string utf16(const std::u16string& text, bool is_big_endian) {
  std::string bytes;
  for (const char16_t c : text) {
    bytes += {static_cast<char>(is_big_endian ? c >> 8U : c), static_cast<char>(is_big_endian ? c : c >> 8U)};
  }
  return bytes;
}

TEST(TextFiles, EveryOrdinaryFormGivesTheSameTableWithoutAWord) {
  for (const std::string& bytes : {
           "site,item,on_hand\nKöln,0042,1200.5\n"s,
           "\xEF\xBB\xBFsite,item,on_hand\r\nKöln,0042,\"1,200.5\"\r\n\r\n"s,
           "site;item;on_hand;\rKöln;0042;1.200,5;\r;;;"s,
           "sep=;\n Site ; ITEM ; On Hand \n\n Köln\u00A0;=\"0042\";1\u202F200,5"s,
           ",site,,item,on_hand\n,Ko\u0308ln,,0042\0\0,１２００.５\n\x1A"s,
           "\"Warehouse\", \"Item Code\", \"Qty (pcs)\"\n\"Köln\", \"0042\", \"1200.5 pcs\""s,
           "|Plant|Material|Unrestricted|\n|Köln |0042    |     1'200.5|"s,
           "창고\t품목\t수량\nKöln\t0042\t1200.5"s,
           utf16(u"\uFEFFlocation\titem\tonhand\r\nKöln\t0042\t1200,5\r\n", false),
           utf16(u"site,item,on_hand\nKöln,0042,1200.5", true),
           R"([{"site": "K\u00f6ln", "item": "0042", "on_hand": 1200.5}])"s,
           "```json\n[{\"site\": \"Köln\", /* a note */ \"item\": \"0042\", \"on_hand\": 1200.5}]\n```\n"s,
           R"({"count": 1, "data": [["site", "item", "on_hand"], ["Köln", "0042", "1200.5"]]})"s,
           R"({"site": "Köln", "item": "0042", "on_hand": 1200.5})"s,
       }) {
    const Settled read = settled("stock", bytes);
    EXPECT_EQ(read.table, "site,item,on_hand|Köln,0042,1200.5") << bytes;
    EXPECT_EQ(read.findings, "") << bytes;
  }
  EXPECT_EQ(settled("sites", "site\nA;B\nC|D").table, "site|A;B|C|D");
  EXPECT_EQ(settled("production", "{\"site\":\"A\",\"item\":7}\n\n{\"item\":\"X\",\"site\":\"B\"}\n").table,
            "site,item|A,7|B,X");
}

TEST(TextFiles, ACodePageIsSaidOrAskedFor) {
  const Settled western = settled("sites", "site\nK\xF6ln\nS\xE3o Jo\xE3o");
  EXPECT_EQ(western.table, "site|Köln|São João");
  EXPECT_TRUE(says(western.findings, "warning: f, row 2: the text is not UTF-8, and is read as Western European"));
  const Settled korean = settled("sites", "site\n\xBC\xAD\xBF\xEF");
  EXPECT_EQ(korean.table, "site|서울");
  EXPECT_TRUE(says(korean.findings, "read as Korean (cp949)"));
  const std::string russian = "site\n\xCC\xEE\xF1\xEA\xE2\xE0";
  EXPECT_TRUE(says(settled("sites", russian).findings, "error: f, row 2: the text is not UTF-8"));
  EXPECT_EQ(settled("sites", russian, {{"encoding.sites", "cp1251"}}).table, "site|Москва");
  EXPECT_TRUE(says(settled("sites", "site\nKöln\nK\xF6ln").findings, "error: f, row 3: the file is UTF-8, but"));
}

TEST(TextFiles, TheDecimalMarkIsSettledOrAskedFor) {
  const auto sizes = [](const std::string& text, const SettingMap& settings = {}) {
    const Settled read = settled("items", text, settings);
    return read.findings.starts_with("error") ? read.findings : read.table.substr(read.table.find('|') + 1);
  };
  EXPECT_EQ(sizes("item,size\nA,1.234"), "A,1.234");
  EXPECT_EQ(sizes("item,size\nA,1.234", {{"decimal_mark", "comma"}}), "A,1.234");
  EXPECT_EQ(sizes("item,size\nA,\"1,234\"\nB,\"1,20,000\""), "A,1234|B,120000");
  EXPECT_EQ(sizes("item;size\nA;1.234\nB;0,5"), "A,1234|B,0.5");
  EXPECT_EQ(sizes("item;size\nA;1.234\nB;0.125"), "A,1.234|B,0.125");
  EXPECT_EQ(sizes("item;size\nA;1.234", {{"decimal_mark", "comma"}}), "A,1234");
  EXPECT_EQ(sizes("item\tsize\nA\t1,234", {{"decimal_mark", "comma"}}), "A,1.234");
  EXPECT_TRUE(
      says(sizes("item;size\nA;1.234"), "row 2, column size: \"1.234\" may be 1.234 or 1234. Set decimal_mark"));
  EXPECT_TRUE(says(sizes("item,size\nA,1.234\nB,\"0,5\""), "may be 1.234 or 1234"));
  EXPECT_TRUE(says(sizes("item,size\nA,1,200"), "the row has 3 cells"));
  EXPECT_TRUE(says(settled("items", "item,size\nA,\"1,234\"").findings,
                   "warning: f, row 2, column size: \"1,234\" is read as 1234"));
  EXPECT_TRUE(says(settled("stock", "site,item,on_hand,holding_cost\nA,X,1,200,\nA,Y,1,").findings, "cut a number"));
  EXPECT_EQ(settled("lanes", "from;to;lead_time;unit_cost\nA;B;1,5 days;1.200 €").table,
            "from,to,lead_time,unit_cost|A,B,1.5days,1200");
  EXPECT_EQ(settled("lanes", "from,to,lead_time\nA,B,1.5e1h").table, "from,to,lead_time|A,B,1.5e1h");
  EXPECT_TRUE(says(settled("lanes", "from,to,unit_cost\nA,B,$5\nA,C,€5").findings, "both $ and €"));
}

TEST(TextFiles, TheOrderOfDayAndMonthIsNeverGuessed) {
  const auto due = [](const std::string& first, const std::string& second, const SettingMap& settings = {}) {
    const Settled read = settled("orders", "site,item,quantity,due\nA,X,1," + first + "\nA,X,1," + second, settings);
    return read.findings.empty() ? read.table.substr(read.table.find('|') + 7, 10) : read.findings;
  };
  EXPECT_EQ(due("03/04/2027", "25/03/2027"), "2027-04-03");
  EXPECT_EQ(due("3/4/27", "3/25/27"), "2027-03-04");
  EXPECT_EQ(due("03.03.2027", "2027-03-04"), "2027-03-03");
  EXPECT_EQ(due("03.04.2027", "4", {{"date_order", "mdy"}}), "2027-03-04");
  EXPECT_EQ(due("03/04/2027", "4", {{"date_order", "mdy"}, {"date_order.orders", "dmy"}}), "2027-04-03");
  EXPECT_TRUE(says(due("03/04/2027", "05/04/2027"), "error: f, row 2, column due: no date here shows"));
  EXPECT_TRUE(says(due("25/03/2027", "03/25/2027"), "some dates here have the day first"));
  EXPECT_TRUE(says(due("03/04/2027", "03/25/2027", {{"date_order", "dmy"}}), "not a date under date_order = dmy"));
  EXPECT_TRUE(says(due("2027-03-04T23:00:00Z", "4"), "warning: f, row 2, column due: time zones are not read"));
}

TEST(TextFiles, TitlesAndTotalsAreSkippedAndSaid) {
  const Settled read =
      settled("stock",
              "Stock report\nPlant:,Leeds\n\nsite,item,on_hand\n-----\nA,X,1\nA,Y,2\nA,Total,3\nsite,item,on_hand\n"
              "B,X,4\nB Total,,4\nGrand Total,,7\n\nPrinted on Monday");
  EXPECT_EQ(read.table, "site,item,on_hand|A,X,1|A,Y,2|B,X,4");
  for (const char* part :
       {"row 1: what stands above the header in row 4",
        "6 rows are skipped: footnote (row 14); repeated header (row 9); ruled line (row 5); total (rows 8, 11, 12)"}) {
    EXPECT_TRUE(says(read.findings, part));
  }
  EXPECT_EQ(settled("items", "item,size\nA,1\nB,2\nTotal,3").table, "item,size|A,1|B,2");
  EXPECT_EQ(settled("stock", "site,item,on_hand\nA,X,1\nA,Y,2\n,,3").table, "site,item,on_hand|A,X,1|A,Y,2");
}

TEST(TextFiles, NamesThatLookLikeClutterAreKept) {
  EXPECT_EQ(settled("sites", "site,kind\nPlant,type\nTotal,customer\n#1,dc").table,
            "site,kind|Plant,type|Total,customer|#1,dc");
  EXPECT_EQ(settled("sites", "site,fixed_cost\nA,\nB,\nTotal,").table, "site,fixed_cost|A,|B,|Total,");
  EXPECT_EQ(settled("stock", "site,item,on_hand\nA,X,1\nB,X,2\nTotal,X,3\nA,Total care,9").table,
            "site,item,on_hand|A,X,1|B,X,2|Total,X,3|A,Total care,9");
  EXPECT_EQ(settled("stock", "site,item,on_hand\nA,X,1\nB,X,2\nA,Total care,3").table,
            "site,item,on_hand|A,X,1|B,X,2|A,Total care,3");
  EXPECT_EQ(settled("orders", "site,item,quantity,due\nA,X,1,2\n,Total care,5,").table,
            "site,item,quantity,due|A,X,1,2|A,Total care,5,2");
}

TEST(TextFiles, OtherSystemsTitles) {
  EXPECT_EQ(
      settled("orders", "Sales Document;Item;Material;Plant;Order Quantity;Delivery Date\n7;10;X;A;1;2\n7;20;Y;A;3;4")
          .table,
      "order,line,item,site,quantity,due|7,10,X,A,1,2|7,20,Y,A,3,4");
  EXPECT_EQ(settled("orders", "주문번호,납품처,품목,수량,납기\n1,A,X,2,3").table,
            "order,customer,item,quantity,due|1,A,X,2,3");
  EXPECT_EQ(settled("lanes", "item,origin,location,leadtime\nX,A,B,1 day").table, "item,from,to,lead_time|X,A,B,1 day");
  EXPECT_EQ(settled("bom", "Item,Quantity,Item Code (Items),Qty (Items)\nA,1,B,2\n,,C,3").table,
            "item,per,component,quantity,recipe|A,1,B,2,|A,1,C,3,");
  const Settled erp =
      settled("orders", "ID,Date,Customer,Delivery Date,Item Name,Item Code (Items),Qty,Prority\nS,1,A,2,x,X,3,1");
  EXPECT_EQ(erp.table, "order,due,customer,item,quantity|S,2,A,X,3");
  EXPECT_TRUE(says(erp.findings, R"("Date" (due is "Delivery Date"))"));
  EXPECT_TRUE(says(erp.findings, "\"Prority\" (did you mean priority?)"));
  EXPECT_EQ(
      settled("stock", "Lager;item;Frei;Qty\nA;X;1;2", {{"column.site", "lager"}, {"column.stock.on_hand", "Frei"}})
          .table,
      "site,item,on_hand|A,X,1");
  EXPECT_EQ(settled("items", "item,size\nX,XL", {{"column.size", "none"}}).table, "item|X");
}

TEST(TextFiles, AUnitInTheHeaderIsAppliedOrRefused) {
  for (const char* header : {"Lead time (h)\n", "lead_time_in_h\n", "lead_time\n,,[h]\n"}) {
    EXPECT_EQ(settled("lanes", "from,to,"s + header + "A,B,10\nA,C,2d").table, "from,to,lead_time|A,B,10 h|A,C,2d");
  }
  EXPECT_TRUE(says(settled("lanes", "from,to,Lead time (months)\nA,B,1").findings, "error: f, row 1"));
  EXPECT_TRUE(says(settled("stock", "site,item,Qty (000)\nA,X,1").findings, "error: f, row 1"));
  EXPECT_TRUE(says(settled("stock", "site,item,holding_cost (per year)\nA,X,1").findings, "does not convert"));
  EXPECT_TRUE(says(settled("stock", "site,item,holding_cost (%)\nA,X,1").findings, "does not convert"));
  EXPECT_EQ(settled("receipts", "site,item,quantity,Due (week)\nA,X,1,2").table,
            "site,item,quantity,period|A,X,1,week 2");
}

TEST(TextFiles, FurtherLinesAreFilledDown) {
  const Settled odoo = settled("orders",
                               "Order Reference,Customer,Delivery Date,Order Lines/Product,Order Lines/Quantity\n"
                               "S1,A,3,X,1\n,,,Y,2\n,,4,Z,3\nS2,B,,X,4\n,,,Y,");
  EXPECT_EQ(odoo.table, "order,customer,due,item,quantity|S1,A,3,X,1|S1,A,3,Y,2|S1,A,4,Z,3|S2,B,,X,4|S2,B,,Y,");
  EXPECT_TRUE(says(settled("bom", "item,component,quantity\nA,B,1\n,C,1").findings,
                   "row 3: blank cells are filled from the row above"));
  EXPECT_EQ(settled("orders", "order,site,item,quantity,due,partial\nS,A,X,1,2,no\n,,Y,3,,\n,B,X,4,5,").table,
            "order,site,item,quantity,due,partial|S,A,X,1,2,no|S,A,Y,3,2,no|,B,X,4,5,");
}

TEST(TextFiles, WideTables) {
  EXPECT_EQ(settled("demand", "site,item,1,2,3,Total\nA,X,5,,0,5\nB,X,-,6,7,13\nTotal,,5,6,7,18").table,
            "site,item,due,quantity|A,X,1,5|B,X,2,6|B,X,3,7");
  EXPECT_EQ(settled("receipts", "site,item,01/03/2027,15/03/2027\nA,X,1,2").table,
            "site,item,period,quantity|A,X,2027-03-01,1|A,X,2027-03-15,2");
  EXPECT_EQ(settled("demand", "site,item,Status,1,2\nA,X,Open,5,-1\nA,Y,Closed,6,7").table,
            "site,item,due,quantity|A,X,1,5");
  EXPECT_EQ(settled("limits", "activity,site,Sat,Sun\nmake,A,,0").table, "activity,site,period,limit|make,A,Sun,0");
  EXPECT_TRUE(says(settled("demand", "site,item,1,1\nA,X,1,2").findings, "this period twice"));
  const std::string found =
      said(read_csv_tables({{"settings", "periods,3"}, {"demand", "site,item,P1,P2,Mar 2027\nA,X,1,many,2"}}).findings);
  EXPECT_TRUE(says(found, "row 2, column P2: \"many\" is not a number"));
  EXPECT_TRUE(says(found, "row 2, column Mar 2027: \"Mar 2027\" is not a period"));
}

TEST(TextFiles, SettingsInAnyLayoutGovernTheOtherFiles) {
  for (const char* text : {"Setting;Value\nStart;02/03/2027\nPeriods;9\nDate order;DMY",
                           "start,02/03/2027\nperiods,9\ndate_order,dmy", "start,periods,date_order\n02/03/2027,9,dmy",
                           R"({"start": "02/03/2027", "periods": 9, "date_order": "dmy"})"}) {
    const ChainPtr chain = chain_from({{"settings", text}, {"stock", "site,item,on_hand\nA,X,0"}});
    EXPECT_EQ(orders_from(*chain, "site,item,quantity,due\nA,X,1,04/03/2027").at(0).due, 3) << text;
    EXPECT_EQ(parse_order(*chain, {{"site", "A"}, {"item", "X"}, {"quantity", "1"}, {"due", "4.3.2027"}}).due, 3);
  }
}

TEST(TextFiles, FindsTablesInAFolder) {
  const Scratch folder({{"settings", "periods,3\ntable.lanes,routes"},
                        {"routes", "from,to\nA,B"},
                        {"orders", "\"broken"},
                        {"products", "item\nZ"},
                        {"bom", ""}});
  io::write_file(folder.file("Stock.XLS"), "site\titem\ton_hand\nA\tX\t5");
  io::write_file(folder.file("._Stock.XLS"), "junk");
  const LoadedChain loaded = validate(folder.path());
  ASSERT_NE(loaded.chain, nullptr) << said(loaded.findings);
  EXPECT_EQ(std::tuple(loaded.chain->stock.size(), loaded.chain->lanes.size(), loaded.findings.size()),
            std::tuple(1, 1, 2));
  EXPECT_TRUE(says(said(loaded.findings), "products.csv: it is not read, but its name is like the table items"));
  EXPECT_TRUE(says(said(loaded.findings), "bom.csv: the file is empty"));
  io::write_file(folder.file("Sales Orders 2027.csv"), "item,quantity\nX,1");
  EXPECT_TRUE(
      says(said(validate(folder.path()).findings), "2027.csv: it is not read, but its name is like the table demand"));
  io::write_file(folder.file("stock.json"), "[]");
  EXPECT_TRUE(says(said(validate(folder.path()).findings), "holds the table stock too"));
}

TEST(TextFiles, RefusesWhatItCannotReadInWords) {
  for (const auto& [bytes, cause] :
       SettingMap{{"\xD0\xCF\x11\xE0\xA1\xB1", "Excel 97-2003"},
                  {"<html><table>", "a web page"},
                  {"PK\x03\x04", "cut short"},
                  {"site\n\"A", "not closed"},
                  {"site\nA\0B"s, "NUL"},
                  {R"([{"site": "A",}])", "not JSON"},
                  {R"([{"site": "A", "site": "B"}])", "this member twice"},
                  {std::string(100'000, '['), "more than 64 levels of nesting"},
                  {"site\n" + std::string(io::kMostColumns, ','), "more than 25,000 columns"}}) {
    EXPECT_TRUE(says(settled("sites", bytes).findings, cause));
  }
  std::string sparse = "site" + std::string(20'000, ',') + "kind";
  for (int n = 0; n < 6'000; ++n) sparse += "\nA";
  EXPECT_TRUE(says(settled("sites", sparse).findings, "more than 100,000,000 cells"));
  const Scratch folder({{"settings", "periods,1"}, {"stock", ""}});
  std::filesystem::resize_file(folder.file("stock.csv"), io::kMostFileBytes + 1);
  EXPECT_TRUE(says(said(validate(folder.path()).findings), "more than 500,000,000 bytes"));
}

TEST(TextFiles, AnyNameIsWrittenSafelyAndReadBack) {
  EXPECT_EQ(io::csv_text({"s", {{"site"}, {"cost", io::Sheet::money}}, {{"=1+1", "-2.5"}, {"@a,b", "=2"}}}),
            "site,cost\n'=1+1,-2.5\n\"'@a,b\",'=2\n");
  const std::vector<std::string> pieces{"=",  "'", "\"", ",",       ";",  "|",    "-",   "+",  "0",
                                        "42", "é", "가", "_x0041_", "<&", "a\nb", "a b", "1E5"};
  std::mt19937 random(1);
  io::Sheet sheet{"stock", {{"site"}, {"item"}, {"on_hand", io::Sheet::number}}};
  std::string expected = "site,item,on_hand";
  for (int row = 0; row < 400; ++row) {
    std::vector<std::string>& cells = sheet.rows.emplace_back(std::vector<std::string>{"", "", "1.234"});
    for (int n = 0; n < 6; ++n) cells[n % 2] += pieces[random() % pieces.size()];
    expected += "|" + cells[0] + "," + cells[1] + ",1.234";
  }
  EXPECT_EQ(settled("stock", io::csv_text(sheet)).table, expected);
  EXPECT_EQ(settled("stock", io::workbook_bytes({&sheet, 1})).table, expected);
}

}  // namespace
}  // namespace troth::testing
