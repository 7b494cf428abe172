// What a planner looks at: orders in trouble, overdue receipts, stock, and the work list by resource and shift.
#include <set>

#include "book/books.hpp"
#include "book/served.hpp"

namespace troth::testing {
namespace {

using Views = Books;
INSTANTIATE_TEST_SUITE_P(, Views, ::testing::Values("SQLite"));

std::string ids_of(const Book& book, const OrderQuery& query) {
  std::string text;
  for (const BookedOrder& order : book.orders(query).orders) text += order.terms.id + ' ';
  return text;
}

TEST_P(Views, OrdersAreFoundByEveryWordAndAGroupAsOne) {
  Book& book = open();
  place(book, line("one", 1, 3, {{"customer", "Acme Ltd"}}));
  book.promise(std::vector{line("g1", 1, 3, {{"group", "G"}}), line("g2", 1, 4, {{"group", "G"}})});
  EXPECT_EQ(ids_of(book, {.search = " ACME  shop"}), "one ");
  EXPECT_EQ(ids_of(book, {.search = "acme g1"}), "");
  EXPECT_EQ(ids_of(book, {.search = "g2", .as_wholes = true}), "g1 g2 ");
  EXPECT_EQ(book.orders({.as_wholes = true}).total, 2);
}

TEST(Server, TheLinesOfAnExportedOrderAreListedAndCancelledAsOne) {
  const Scratch data(depot({{"demand",
                             "Sales Order,Line,site,item,quantity,due\nS1,10,Shop,A,1,3\nS2,10,Shop,A,2,3\n"
                             "S1,20,Shop,A,3,4\n"}}));
  const Served server(data.path());
  Client client(server.port());
  const Reply page = client.ask("GET /v1/orders?groups=whole&limit=1");
  EXPECT_EQ(page["total"] + ' ' + page["next_offset"], "2 1");
  EXPECT_EQ(page.json()["orders"].elements.at(1)["order"].text, "S1/20");
  EXPECT_EQ(client.ask("DELETE /v1/groups/S1")["total"], "2");
  EXPECT_EQ(client.ask("GET /v1/orders?state=cancelled&part_of=S1")["total"], "2");
  EXPECT_EQ(client.ask("GET /v1/orders/S2")["state"], "promised");
}

TEST_P(Views, AReceiptWithANewDateIsNotARemovedRow) {
  const auto due = [](const std::string& day) -> CsvTables {
    return {{"receipts", "id,site,item,period,quantity\nP1,DC,A," + day + ",5\n"}};
  };
  EXPECT_TRUE(update(open(depot(due("3"))), due("4")).removed_rows.empty());
}

TEST_P(Views, LateSlippedAndOverdueAreToldApart) {
  using enum OrderQuery::Concern;
  Book& book = open(depot({{"demand", "order,site,item,quantity,due\nfar,Shop,A,1,30\n"}}));
  place(book, line("today", 100, 3));
  place(book, line("waits", 10, 3, {{"max_late", "7"}}));
  place(book, line("fine", 10, 9));
  EXPECT_EQ(ids_of(book, {.concern = late}), "waits ");
  EXPECT_EQ(ids_of(book, {.concern = slipped}), "");
  update(book, receipts("DC,A,6,50\n"));
  EXPECT_EQ(ids_of(book, {.concern = slipped}), "waits ");
  EXPECT_FALSE(book.order("waits").reasons.empty());
  book.set_clock(3 * kMinutesPerDay - 1);
  EXPECT_EQ(ids_of(book, {.concern = overdue}), "");
  book.set_clock(3 * kMinutesPerDay);
  EXPECT_EQ(ids_of(book, {.concern = overdue}), "today ");
  book.ship("today");
  EXPECT_EQ(ids_of(book, {.concern = overdue}), "");
}

TEST_P(Views, AnOrderThatWasOverdueAlreadyIsNotBlamedOnStock) {
  const Book& book = open(depot({{"demand", "order,site,item,quantity,due\nold,DC,A,100,2027-02-25\n"}}));
  EXPECT_HOLDS(book.order("old").reasons.at(0).message, "overdue already");
}

TEST_P(Views, AnOrderForADayWithoutArrivalsIsNotBlamedOnLeadTime) {
  Book& book = open(depot({{"calendars", "calendar,day,hours\noffice,Mon-Fri,08:00-16:00\n"},
                           {"sites", "site,kind,calendar\nDC,dc,office\nShop,customer,\n"},
                           {"lanes", "from,to,lead_time\nDC,Shop,2h\n"}}));
  EXPECT_EQ(place(book, line("saturday", 1, 6)), "1@8");
  EXPECT_HOLDS(book.order("saturday").reasons.at(0).message, "No shipment from DC can arrive at Shop on Sat");
}

TEST(Server, ListsReceiptsWhoseTimeHasPassed) {
  const Scratch data(depot({{"receipts",
                             "id,site,item,period,quantity\nsoon,DC,A,2027-03-02T10:00,5\nold,DC,A,2027-02-20,5\n"
                             "undated,DC,A,,5\nlater,DC,A,2027-03-02,5\n"}}));
  const Served server(data.path());
  Client client(server.port());
  const auto overdue = [&] {
    std::string text;
    const book::JsonValue reply = client.ask("GET /v1/attention").json();
    for (const book::JsonValue& own : reply["receipts"].elements)
      text += own["row"]["id"].text + ' ' + own["status"].text + "; ";
    return text;
  };
  EXPECT_EQ(overdue(), "undated left_out; old left_out; ");
  client.ask("POST /v1/clock", R"({"to": "2027-03-02T10:00"})");
  EXPECT_EQ(overdue(), "undated left_out; old left_out; soon unconfirmed; ");
}

TEST(Server, StockOfManyItemsIsThatOfEach) {
  const Served server(source_path("examples/cycle-works"));
  Client client(server.port());
  client.ask(
      "POST /v1/orders",
      R"({"order": "O", "site": "Lille DC", "item": "Tourer", "quantity": 80, "due": 1, "use_safety_stock": true})");
  const book::JsonValue all = client.ask("GET /v1/stocks?from=1&periods=9").json();
  EXPECT_EQ(all["rows"].elements.at(0)["item"].text, "Tourer");  // as it is under its safety stock
  for (const book::JsonValue& row : all["rows"].elements) {
    std::string query = "site=" + row["site"].text + "&item=" + row["item"].text;
    std::replace(query.begin(), query.end(), ' ', '+');
    const book::JsonValue one = client.ask("GET /v1/stock?" + query).json();
    for (std::size_t n = 0; n < 9; ++n)
      EXPECT_EQ(row["stock"].elements.at(n).text, one["periods"].elements.at(n)["stock"].text) << query;
  }
}

TEST_P(Views, EachJobIsOnTheListOfEveryShiftThatWorksOnIt) {
  Book& book = open(depot({{"calendars", "calendar,day,hours\nworks,Mon-Fri,06:00-14:00 14:00-22:00\n"},
                           {"sites", "site,kind,calendar\nDC,plant,works\nShop,customer,\n"},
                           {"resources", "site,resource\nDC,Saw\nDC,Oven\n"},
                           {"routings", "site,item,resource,time\nDC,A,Saw,1h\nDC,B,Oven,1h\n"},
                           {"production", "site,item,lead_time\nDC,A,16h\nDC,B,8h\n"},
                           {"stock", "site,item,on_hand\n"},
                           {"receipts", "site,item,period,quantity\n"}}));
  EXPECT_NE(place(book, line("a", 16, 1, {{"site", "DC"}})), "");
  EXPECT_NE(place(book, line("b", 16, 1, {{"site", "DC"}, {"item", "B"}})), "");
  const auto jobs = [&](const WorkQuery& query) {
    std::string text;
    for (const WorkItem& item : book.moves(query).moves) text += fmt::format("{} {}; ", item.item, item.start / 60);
    return text;
  };
  EXPECT_EQ(jobs({.shift = 6 * 60}), "A 6; B 6; ");
  EXPECT_EQ(jobs({.shift = 14 * 60}), "A 6; B 14; ");
  EXPECT_EQ(jobs({.shift = 30 * 60}), "");
  EXPECT_EQ(jobs({.resource = "Oven"}), "B 6; B 14; ");
}

TEST(Server, ReleasesManyMovesAllOrNone) {
  const Served server(source_path("examples/cycle-works"));
  Client client(server.port());
  const auto ids = [&](const std::string& query) {
    std::vector<std::string> all;
    const book::JsonValue reply = client.ask("GET /v1/moves?" + query).json();
    for (const book::JsonValue& move : reply["moves"].elements) all.push_back(move["id"].text);
    return all;
  };
  std::vector<std::string> paged;
  for (int offset = 0; offset < 1000 && paged.size() == offset; offset += 7) {
    for (std::string& id : ids(fmt::format("limit=7&offset={}", offset))) paged.push_back(std::move(id));
  }
  EXPECT_EQ(paged, ids("limit=1000"));

  const book::JsonValue first = client.ask("GET /v1/moves?limit=2").json()["moves"];
  const auto seen = [&](std::size_t n, const std::string& more) {
    return fmt::format(R"({{"id": "{}", "quantity": {}{}}})", first.elements.at(n)["id"].text,
                       first.elements.at(n)["quantity"].text, more);
  };
  const auto release = [&](const std::string& moves) {
    return client.ask("POST /v1/moves/release", R"({"moves": [)" + moves + "]}");
  };
  EXPECT_EQ(release(seen(0, "") + ", " + seen(1, "0")).status, 409);
  EXPECT_TRUE(ids("status=released").empty());
  EXPECT_EQ(release(seen(0, ""))["released"], "1");
  EXPECT_EQ(release(seen(0, "") + ", " + seen(1, ""))["released"], "1");
  const std::vector<std::string> week = ids("to=7&limit=1000");
  EXPECT_EQ(client.ask("POST /v1/moves/release?to=7")["released"], std::to_string(week.size() - 2));
  EXPECT_EQ(ids("status=released&limit=1000"), week);
  EXPECT_EQ(client.ask("GET /v1/audit")["passed"], "true");
}

}  // namespace
}  // namespace troth::testing
