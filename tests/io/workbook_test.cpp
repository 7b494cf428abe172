// Workbooks in and out, and the commands that write files.
#include <algorithm>
#include <filesystem>

#include "../fuzz/parts.hpp"
#include "io/output/sheet.hpp"
#include "io/reading.hpp"
#include "support/program.hpp"

namespace troth::testing {
namespace {

namespace fs = std::filesystem;

std::string text_cell(const std::string& text) { return "<c t='inlineStr'><is><t>" + text + "</t></is></c>"; }

/// Styles: 1 a date, 2 a date and time, 3 a duration, 4 leading zeros, 5 a unit, 6 money with letters in its format.
std::string xlsx(const std::string& rows, const std::string& book = "", const std::string& after = "") {
  return fuzz::zipped(std::vector<io::NamedBytes>{
      {"xl/workbook.xml",
       "<workbook>" + book +
           "<sheets><sheet name='Notes' r:id='n'/><sheet name='Sheet1' r:id='a'/></sheets></workbook>"},
      {"xl/_rels/workbook.xml.rels",
       "<r><Relationship Id='n' Type='/worksheet' Target='n.xml'/><Relationship Id='a' Type='/worksheet' "
       "Target='/xl/a.xml'/>"
       "<Relationship Id='s' Type='/sharedStrings' Target='s.xml'/><Relationship Id='y' Type='/styles' "
       "Target='y.xml'/></r>"},
      {"xl/s.xml", "<sst><si><r><t>Ly</t></r><r><t>on</t></r><rPh><t>guide</t></rPh></si></sst>"},
      {"xl/y.xml",
       "<s><numFmts><numFmt numFmtId='164' formatCode='[h]:mm'/><numFmt numFmtId='165' formatCode='0000'/>"
       "<numFmt numFmtId='166' formatCode='0 \"h\"'/><numFmt numFmtId='167' formatCode='[Red]0.00\\ "
       "\"USD\"'/></numFmts>"
       "<cellStyleXfs><xf numFmtId='14'/></cellStyleXfs><cellXfs><xf/><xf numFmtId='14'/><xf numFmtId='22'/>"
       "<xf numFmtId='164'/><xf numFmtId='165'/><xf numFmtId='166'/><xf numFmtId='167'/></cellXfs></s>"},
      {"xl/n.xml", "<worksheet><row>" + text_cell("Some notes") + "</row></worksheet>"},
      {"xl/a.xml", "<worksheet><sheetData>" + rows + "</sheetData>" + after + "</worksheet>"}});
}

std::string ods(const std::string& rows) {
  return fuzz::zipped(
      std::vector<io::NamedBytes>{{"content.xml", "<d><table:table table:name='S'>" + rows + "</table:table></d>"}});
}

/// The text that a cell is read as.
std::string value_of(const std::string& cell, const std::string& book = "") {
  const Settled read = settled("items", xlsx("<row>" + text_cell("item") + "</row><row>" + cell + "</row>", book));
  return read.findings + read.table.substr(std::min<std::size_t>(5, read.table.size()));
}

TEST(Workbooks, XlsxCells) {
  for (const auto& [cell, text] : SettingMap{{"<c t='s'><v>0</v></c>", "Lyon"},
                                             {"<c><v>42.0</v></c>", "42"},
                                             {"<c><v>0.30000000000000004</v></c>", "0.3"},
                                             {"<c><v>4.006381333931E+12</v></c>", "4006381333931"},
                                             {"<c s='1'><v>46451</v></c>", "2027-03-05"},
                                             {"<c s='1'><v>5</v></c>", "5"},
                                             {"<c s='2'><v>46451.583333333328</v></c>", "2027-03-05T14:00"},
                                             {"<c s='3'><v>1.5</v></c>", "36:00:00"},
                                             {"<c s='4'><v>42</v></c>", "0042"},
                                             {"<c s='5'><v>10</v></c>", "10 h"},
                                             {"<c s='6'><v>46451</v></c>", "46451"},
                                             {"<c t='b'><v>0</v></c>", "FALSE"},
                                             {"<c t='e'><f>NA()</f><v>#N/A</v></c>", "#N/A"},
                                             {"<c><f>1-1</f><v>0</v></c>", "0"},
                                             {"<c t='str'><f>A1</f><v>a_x0041_</v></c>", "aA"},
                                             {"<c t='str'><f>\"\"</f><v></v></c>", ""},
                                             {"<c><f>1+1</f><v/></c>", "#UNCALCULATED!"}}) {
    EXPECT_EQ(value_of(cell), text) << cell;
  }
  EXPECT_EQ(value_of("<c s='1'><v>44989</v></c>", "<workbookPr date1904='1'/>"), "2027-03-05");
  EXPECT_EQ(value_of("<c><f>1+1</f><v>0</v></c>", "<calcPr fullCalcOnLoad='1'/>"), "#UNCALCULATED!");
}

TEST(Workbooks, MergedNamesAreSharedButQuantitiesAreNot) {
  const std::string rows = "<row r='3'>" + text_cell("site") + text_cell("item") + text_cell("on_hand") +
                           "</row><row>" + text_cell("A") + text_cell("X") + "<c><v>1.234</v></c></row><row><c/>" +
                           text_cell("Y") + "<c r='F5'><v>9</v></c></row>";
  const Settled read = settled("stock", xlsx(rows, "", "<mergeCell ref='A4:A5'/><mergeCell ref='C4:C5'/>"));
  EXPECT_EQ(read.table, "site,item,on_hand|A,X,1.234|A,Y,");
  EXPECT_TRUE(says(read.findings, "warning: f, sheet Sheet1, row 5, column 6: this column has no title"));
}

TEST(Workbooks, OdsCells) {
  std::string rows = "<table-row>";
  for (const std::string title : {"site", "item", "quantity", "due", "max_early", "max_late", "partial"}) {
    rows.append("<table-cell><p>").append(title).append("</p></table-cell>");
  }
  rows +=
      "</table-row><table-row table:number-rows-repeated='2'>"
      "<table-cell table:formula='x' office:value-type='string'><office:annotation><p>note</p></office:annotation>"
      "<p>A<text:s/><span>B</span></p></table-cell><table-cell office:value-type='float' "
      "office:value='42'><p>0042</p></table-cell>"
      "<table-cell office:value-type='float' office:value='1.234'><p>1,2</p></table-cell>"
      "<table-cell office:value-type='date' office:date-value='2027-03-05'><p>05/03/27</p></table-cell>"
      "<table-cell table:number-columns-repeated='2' office:value-type='time' office:time-value='PT48H00M00S'/>"
      "<table-cell office:value-type='boolean' office:boolean-value='false'/><table-cell "
      "table:number-columns-repeated='16000'/>"
      "</table-row><table-row table:number-rows-repeated='1048000'><table-cell/></table-row>";
  const std::string row = "|A B,0042,1.234,2027-03-05,PT48H00M00S,PT48H00M00S,false";
  EXPECT_EQ(settled("orders", ods(rows)).table, "site,item,quantity,due,max_early,max_late,partial" + row + row);
}

TEST(Workbooks, BombsAndDamageAreRefused) {
  const auto refusal = [](const std::string& bytes) { return settled("items", bytes).findings; };
  const auto repeated = [](const std::string& rows, const std::string& columns) {
    return ods("<table-row number-rows-repeated='" + rows + "'><table-cell number-columns-repeated='" + columns +
               "'><p>x</p></table-cell></table-row>");
  };
  EXPECT_TRUE(says(refusal(repeated("99999999999999999999", "1")), "more than 5,000,000 rows"));
  EXPECT_TRUE(says(refusal(repeated("1000000", "16000")), "more than 100,000,000 cells"));
  std::string deep;
  for (int n = 0; n < 100; ++n) deep += "<a>";
  EXPECT_TRUE(says(refusal(ods(deep)), "levels of nesting"));
  EXPECT_TRUE(
      says(refusal(fuzz::zipped(std::vector<io::NamedBytes>{{"content.xml", "<!DOCTYPE a [<!ENTITY b 'c'>]><a/>"}})),
           "document type"));
  std::string bytes = repeated("1", "1");
  bytes[bytes.find(">x<") + 1] = 'y';
  EXPECT_TRUE(says(refusal(bytes), "a checksum is wrong"));
  bytes[bytes.find("PK\x01\x02") + 27] = '\x7F';  // the top byte of the unpacked size
  EXPECT_TRUE(says(refusal(bytes), "bytes when unpacked"));
}

TEST(Workbooks, SheetsAreFoundByNameOrByColumns) {
  const io::Sheet orders{"March", {{"site"}, {"item"}, {"quantity"}, {"due"}}, {{"A", "X", "1", "2"}}};
  std::vector<io::Sheet> sheets{{"Notes", {{"\"odd"}}},
                                {"SETTINGS", {{"periods"}, {"3"}}},
                                {"lanes"},
                                {"재고", {{"창고"}, {"품목"}, {"수량"}}, {{"A", "X", "1"}}},
                                orders};
  const Scratch folder;
  io::write_sheets(folder.file("all.xlsx"), sheets);
  const LoadedChain loaded = validate(folder.file("all.xlsx"));
  ASSERT_EQ(said(loaded.findings), "");
  EXPECT_EQ(load_orders(*loaded.chain, folder.file("all.xlsx")).rows.at(0).order.due, 2);
  const std::vector<io::Sheet> without{sheets[1], {"receipts", orders.columns, orders.rows}};
  EXPECT_TRUE(says(settled("orders", io::workbook_bytes(without)).findings, "no sheet or list in it holds the orders"));
  sheets.push_back({"April", orders.columns, {{"A", "X", "5", "3"}}});
  const std::string bytes = io::workbook_bytes(sheets);
  EXPECT_TRUE(says(settled("orders", bytes).findings, R"(both "March" and "April" could hold the orders)"));
  EXPECT_EQ(settled("orders", bytes, {{"table.orders", "april"}}).table, "site,item,quantity,due|A,X,5,3");
}

TEST(Workbooks, EachTemplateIsSolvedAndItsResultsPassTheChecker) {
  const Scratch folder;
  for (const std::string kind : {"promising", "planning", "factory", "lot-sizing", "distribution", "network-design"}) {
    const std::string data = folder.file(kind + ".xlsx");
    ASSERT_EQ(run_troth({"template", kind, data}).status, 0);
    EXPECT_EQ(run_troth({"template", kind, data}).status, 2);
    EXPECT_EQ(said(validate(data).findings), "");
    const std::string out = folder.file(kind == "planning" ? "results" : "results.xlsx");
    const bool has_orders = kind == "promising" || kind == "factory";
    const Ran solved =
        has_orders ? run_troth({"replay", data, data, "--out", out}) : run_troth({"plan", data, "--out", out});
    ASSERT_EQ(solved.status, 0) << solved.err;
    const Ran checked = has_orders ? run_troth({"check", data, out, "--orders", out}) : run_troth({"check", data, out});
    EXPECT_EQ(checked.status, 0) << kind << checked.out;
    EXPECT_EQ(checked.err, "");
  }
}

TEST(Workbooks, AnswersAreReadAgainAsTheSameOrders) {
  const Scratch folder;
  const std::string data = source_path("examples/bicycles");
  for (const std::string& out : {folder.file("a.xlsx"), folder.file("a.csv")}) {
    const Ran first = run_troth({"replay", data, data + "/orders.csv", "--json", "--out", out});
    const Ran again = run_troth({"replay", data, out, "--json"});
    EXPECT_TRUE(says(first.out, "SO-104"));
    EXPECT_EQ(again.out, first.out);
    EXPECT_FALSE(says(again.err, "warning"));
    EXPECT_TRUE(says(run_troth({"replay", data, out, "--out", out}).err, "it is also the input"));
  }
}

TEST(Workbooks, ABookIsExportedWithItsOrders) {
  const Scratch folder;
  const std::string data = source_path("examples/bicycles");
  const std::string book = folder.file("shop.book");
  const std::string out = folder.file("book.xlsx");
  ASSERT_EQ(run_troth({"init", book, data}).status, 0);
  ASSERT_EQ(run_troth({"promise", book, "--order", "=1+1", "--site", "Lyon", "--item", "Tourer", "--quantity", "30",
                       "--due", "5"})
                .status,
            0);
  ASSERT_EQ(run_troth({"export", book, "--out", out}).status, 0);
  EXPECT_EQ(load_orders(*load_chain(data), out).rows.at(0).order.id, "=1+1");
  EXPECT_EQ(run_troth({"check", data, out, "--orders", out}).status, 0);
  EXPECT_TRUE(says(run_troth({"export", book, "--out", book}).err, "it is also the input"));
}

TEST(Output, NothingIsReplacedUnlessAllIsWritten) {
  const Scratch folder({{"first", "old"}, {"other", "kept"}});
  fs::create_directory(folder.file("second.csv"));
  const std::vector<io::Sheet> sheets{{"first", {{"new"}}}, {"second", {{"new"}}}};
  EXPECT_THROW(io::write_sheets(folder.path(), sheets), std::system_error);
  EXPECT_EQ(io::read_file(folder.file("first.csv")), "old");
  EXPECT_EQ(std::distance(fs::directory_iterator(folder.path()), {}), 3);
}

}  // namespace
}  // namespace troth::testing
