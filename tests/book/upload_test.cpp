// A server without a book, and uploads with their mapping.
#include <filesystem>

#include "book/places.hpp"
#include "book/served.hpp"
#include "io/output/sheet.hpp"
#include "io/tables/mapping.hpp"

namespace troth::testing {
namespace {

/// "orders.csv demand?, stock.csv stock", where ? marks a guess.
std::string sheets_text(const io::Upload& upload) {
  std::string text;
  for (const io::SheetMapping& sheet : io::map_sheets(upload, io::parse_upload(upload, {}), true))
    text += (text.empty() ? "" : ", ") + sheet.source + ' ' + sheet.table + (sheet.is_guess ? "?" : "");
  return text;
}

std::string one_sheet(const std::vector<std::string>& titles, const std::vector<std::string>& row) {
  io::Sheet sheet{"Sheet1"};
  for (const std::string& title : titles) sheet.columns.push_back({title});
  sheet.rows.push_back(row);
  return io::workbook_bytes({&sheet, 1});
}

TEST(Mapping, GuessesATableOnlyWhereOneFitsBest) {
  io::Upload upload{{{"a.csv", "Sales Order,Customer,SKU,Qty,Delivery Date\nS1,Acme,A,5,2027-03-05\n"},
                     {"b.csv", "Purchase Order,SKU,Qty,Expected Date\nP1,A,5,2027-03-05\n"},
                     {"Stock 2027-03-01.csv", "SKU,Qty\nA,5\n"},
                     {"notes.csv", "who,what\nme,this\n"}}};
  EXPECT_EQ(sheets_text(upload), "a.csv demand?, b.csv receipts?, Stock 2027-03-01.csv stock?, notes.csv ");
  upload.settings["table.stock"] = "b.csv";
  EXPECT_EQ(sheets_text(upload), "a.csv demand?, b.csv stock, Stock 2027-03-01.csv , notes.csv ");
}

TEST(Mapping, TellsWorkbooksApartWhoseSheetsHaveOneName) {
  const io::Upload upload{
      {{"x.xlsx", one_sheet({"SKU", "On Hand"}, {"A", "7"})}, {"y.xlsx", one_sheet({"SKU", "On Hand"}, {"A", "9"})}},
      {{"table.stock", "y.xlsx"}}};
  const io::UploadedTables read = io::parse_upload(upload, {});
  EXPECT_FALSE(io::has_errors(read.findings));
  EXPECT_EQ(read.tables.at("stock").cell(0, 1), "9");
}

TEST(Mapping, ATableThatIsTurnedOffIsNotReadButIsWarnedOf) {
  const io::UploadedTables read =
      io::parse_upload({{{"stock.csv", "item,on_hand\nA,1\n"}, {"items.csv", "item\nA\n"}}}, {{"table.stock", "none"}});
  EXPECT_FALSE(read.tables.contains("stock"));
  ASSERT_EQ(read.findings.size(), 1);
  EXPECT_EQ(read.findings[0].file, "stock.csv");
}

TEST(Server, MakesItsBookFromAnUploadAndKeepsTheMapping) {
  const Scratch folder;
  const std::string file = folder.file("new.book");
  Served server(file);
  Client client(server.port());
  const auto post = [&](const std::string& route, const std::string& form) {
    return client.ask("POST " + route, form, kFormHeader);
  };
  const auto available = [&] {
    return client.ask("GET /v1/atp?site=Main&item=A").json()["periods"].elements.at(0)["available"].text;
  };
  EXPECT_EQ(client.ask("POST /v1/quotes", order_json("", 1)).status, 409);
  EXPECT_EQ(post("/v1/book?throwaway", form_of(depot())).status, 201);
  EXPECT_EQ(client.ask("POST /v1/orders", order_json("O", 1)).status, 201);
  EXPECT_EQ(client.ask("GET /v1/book")["new_book"], file);

  const std::map<std::string, std::string> mapping{
      {"periods", "9"}, {"table.stock", "lager.csv"}, {"column.stock.on_hand", "Frei"}};
  EXPECT_EQ(post("/v1/book", form_of({{"lager", "SKU,Frei\nA,many\n"}}, mapping)).status, 400);
  EXPECT_FALSE(std::filesystem::exists(file));
  EXPECT_EQ(post("/v1/book", form_of({{"lager", "SKU,On Hand,Frei\nA,30,20\n"}}, mapping)).status, 201);
  EXPECT_EQ(client.ask("GET /v1/orders/O").status, 404);
  EXPECT_EQ(available(), "20");
  EXPECT_EQ(post("/v1/book?throwaway", form_of(depot())).status, 409);

  // The mapping outlasts an upload that has settings of its own, and gives way to a file that is named for the table.
  const std::string settings = "setting,value\nperiods,8\n";
  EXPECT_EQ(post("/v1/update", form_of({{"settings", settings}, {"lager", "SKU,On Hand,Frei\nA,30,11\n"}})).status,
            200);
  EXPECT_EQ(available(), "11");
  EXPECT_EQ(post("/v1/update", form_of({{"stock", "SKU,On Hand,Frei\nA,30,12\n"}})).status, 200);
  EXPECT_EQ(available(), "12");
  EXPECT_EQ(post("/v1/update", form_of({{"demand", "order,item,quantity,due\nD,A,2,1\n"}})).status, 200);
  EXPECT_EQ(post("/v1/update?whole", form_of({{"stock", "SKU,Frei\nA,12\n"}}))["kept"], "1");
  server.stop();
  EXPECT_EQ(audit_text(Book(file)), "");
}

TEST(Server, RefusesAFormThatIsCutShortAnywhere) {
  const Scratch folder;
  const Served server(folder.file("new.book"));
  Client client(server.port());
  const std::string form = form_of({{"stock", "item,on_hand\nA,100\n"}}, {{"periods", "10"}});
  for (std::size_t size = 0; size < form.size() - 2; ++size)
    EXPECT_EQ(client.ask("POST /v1/book?dry_run", form.substr(0, size), kFormHeader).status, 400) << size;
  EXPECT_EQ(client.ask("POST /v1/book?dry_run", form, kFormHeader).status, 200);
}

}  // namespace
}  // namespace troth::testing
