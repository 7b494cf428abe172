// An order's life and the book's clock, through the library and the commands.
#include <fmt/core.h>

#include "book/books.hpp"
#include "book/open_book.hpp"
#include "book/state/clock.hpp"

namespace troth::testing {
namespace {

TEST_ON_BOTH_STORES(Books);

TEST_P(Books, ARetryGetsTheFirstAnswerAndReservesNothing) {
  Book& book = open();
  EXPECT_EQ(place(book, line("O1", 120, 3)), "100@3 20@6");
  EXPECT_EQ(place(book, line("O2", 31, 3)), "");
  reopen();
  EXPECT_EQ(place(book, line("O1", 120, 3, {{"due", "2027-03-03"}})), "100@3 20@6");
  EXPECT_EQ(available(book, 10), 30);
  EXPECT_THROW(place(book, line("O1", 121, 3)), ConflictError);
  book.cancel("O1");
  EXPECT_EQ(place(book, line("O1", 120, 3)), "100@3 20@6");
  EXPECT_EQ(place(book, line("O2", 31, 3)), "");
  EXPECT_EQ(available(book, 10), 150);
  EXPECT_THROW(book.order("O3"), UnknownOrderError);
}

TEST_P(Books, AHoldReservesOnceAndLapsesBeforeItsMovesStart) {
  Book& book = open();
  place(book, line("kept", 60, 3), 30);
  place(book, line("lapsed", 40, 3), 30);
  EXPECT_EQ(available(book, 3), 0);
  EXPECT_THROW(book.ship("kept"), ConflictError);
  book.confirm("kept");
  EXPECT_EQ(book.confirm("kept").state, OrderState::promised);
  book.set_clock(29);
  EXPECT_EQ(book.order("lapsed").state, OrderState::held);
  book.set_clock(3 * 1440);
  EXPECT_EQ(book.order("lapsed").state, OrderState::expired);
  EXPECT_EQ(available(book, 5), 40);
  EXPECT_THROW(book.confirm("lapsed"), ConflictError);
}

TEST_P(Books, AnAmendedOrderKeepsItsOwnSupplyAndItsPromise) {
  Book& book = open();
  place(book, line("O1", 90, 3, {{"max_late", "0"}}));
  EXPECT_EQ(text_of(book.amend("O1", {{"quantity", "100"}}).lines), "100@3");
  EXPECT_EQ(book.amend("O1", {{"quantity", "101"}}).outcome, Outcome::refused);
  EXPECT_EQ(text_of(book.order("O1").lines), "100@3");
  EXPECT_EQ(available(book, 3), 0);
  EXPECT_EQ(text_of(book.amend("O1", {{"quantity", "101"}, {"max_late", ""}}).lines), "100@3 1@6");
  EXPECT_EQ(text_of(book.amend("O1", {{"quantity", "70"}}).lines), "70@3");
  book.set_clock(2 * 1440);  // the 70 have left
  EXPECT_EQ(text_of(book.amend("O1", {{"quantity", "80"}}).lines), "70@3 10@4");
  EXPECT_THROW(book.amend("O1", {{"quantity", "60"}}), ConflictError);
  EXPECT_EQ(book.history("O1").size(), 5);
  EXPECT_EQ(book.history("O1")[1].note, "Changed quantity from 90 to 100.");
}

TEST_P(Books, ShippingClosesAnOrderAndCancellingFreesTheRest) {
  Book& book = open();
  place(book, line("part", 60, 3));
  place(book, line("all", 40, 3));
  book.ship("part", Quantity::units(25), "DN-1");
  EXPECT_EQ(text_of(book.ship("part", Quantity::units(25), "DN-1").lines), "35@3");
  EXPECT_THROW(book.ship("part", Quantity::units(36)), ConflictError);
  EXPECT_EQ(book.cancel("part").shipped.value(), 25);
  EXPECT_EQ(book.ship("all").state, OrderState::shipped);
  EXPECT_THROW(book.cancel("all"), ConflictError);
  EXPECT_EQ(available(reopen(), 3), 35);
}

TEST_P(Books, GoodsShippedAheadOfPlanAreNotSoldAgain) {
  Book& book = open();
  place(book, line("O1", 50, 8));
  EXPECT_EQ(available(book, 2), 100);  // it can wait for the receipt
  book.ship("O1");
  EXPECT_EQ(available(book, 2), 50);
  EXPECT_EQ(available(book, 8), 100);
}

TEST_P(Books, WhatCannotBeCalledBackIsStranded) {
  Book& book = open();
  place(book, line("O1", 120, 3));
  book.set_clock(2 * 1440);
  EXPECT_EQ(book.cancel("O1").stranded.value(), 100);
  EXPECT_EQ(available(book, 10), 50);

  // The store holds 100, so the receipt needs this demand to make room for it.
  Book& full = open(
      depot({{"limits", "activity,site,limit\nstore,DC,100\n"}, {"demand", "site,item,quantity,due\nShop,A,70,4\n"}}));
  EXPECT_EQ(full.cancel("D1").stranded.value(), 50);
}

TEST_P(Books, AGroupIsTakenConfirmedAndMovedAsOne) {
  Book& book = open(depot({{"stock", "site,item,on_hand\nDC,A,100\nDC,B,10\n"}}));
  const Columns whole{{"group", "G"}, {"partial", "no"}};
  std::vector lines{line("a", 100, 3, whole), line("b", 11, 3, whole)};
  lines[1]["item"] = "B";
  EXPECT_EQ(book.promise(lines)[0].outcome, Outcome::refused);
  EXPECT_EQ(available(book, 3), 100);
  lines[0]["order"] = "c";
  lines[1]["order"] = "d";
  lines[1]["quantity"] = "10";
  book.promise(lines, {}, 60);
  book.confirm("c");
  EXPECT_EQ(book.order("d").state, OrderState::promised);
  EXPECT_THROW(place(book, line("e", 1, 3, whole)), ConflictError);
  EXPECT_EQ(changes_text(update(book, {{"stock", "site,item,on_hand\nDC,A,90\nDC,B,10\n"}})),
            "c slipped 100@6; d slipped 10@6; ");
  EXPECT_EQ(text_of(book.amend("c", {{"due", "8"}}).lines), "100@8");
  EXPECT_EQ(text_of(book.order("d").lines), "10@8");
}

TEST_P(Books, NoQuoteNeedsAStartInThePast) {
  Book& book = open();
  book.set_clock(2 * 1440 - 1);
  EXPECT_EQ(place(book, line("last minute", 10, 3)), "10@3");
  book.set_clock(2 * 1440);
  EXPECT_EQ(place(book, line("too late", 10, 3)), "10@4");
  EXPECT_EQ(place(book, line("overdue", 10, 1, {{"site", "DC"}})), "10@3");
  EXPECT_THROW(book.set_clock(100), ConflictError);
}

TEST_P(Books, ADayOnWhichTheClocksChangeIsOnePeriod) {
  const auto utc = [](int month, int day, int hour, int minute) {
    return (std::int64_t{*day_from(2027, month, day)} * 1440 + hour * 60 + minute) * 60'000;
  };
  std::atomic<std::int64_t> wall = utc(3, 28, 0, 50);  // 01:50 in Paris, ten minutes before 03:00
  const std::string address = new_book(depot(
      {{"settings", "setting,value\nperiods,300\nstart,2027-03-28\n"}, {"receipts", "site,item,period,quantity\n"}}));
  book::OpenBook open_book(book::open_store(address, Book::Access::write), {.wall_time = [&] { return wall.load(); }});
  const Columns order = line("O1", 1, 200);
  open_book.write_and_wait([&](book::Transaction& transaction) {
    transaction.follow_wall_clock("Europe/Paris");
    transaction.promise({&order, 1}, {}, 30);
  });
  const auto at = [&](std::int64_t time) {
    wall = time;
    return open_book.write([](book::Transaction& transaction) { return transaction.state().now(); });
  };
  EXPECT_EQ(at(utc(3, 28, 1, 19)), 3 * 60 + 19);
  EXPECT_EQ(open_book.read()->record("O1").state, OrderState::held);
  EXPECT_EQ(at(utc(3, 28, 22, 0)), 1440);  // midnight, after 23 hours
  EXPECT_EQ(open_book.read()->record("O1").state, OrderState::expired);
  const Minute autumn = (*day_from(2027, 10, 31) - *day_from(2027, 3, 28)) * 1440;
  at(utc(10, 31, 0, 0));
  open_book.write_and_wait([](book::Transaction& transaction) { transaction.change_clock("confirm", "yes"); });
  EXPECT_EQ(at(utc(10, 31, 0, 59)), autumn + 179);
  EXPECT_EQ(at(utc(10, 31, 1, 30)), autumn + 179);  // 02:30 for the second time
  EXPECT_EQ(at(utc(10, 31, 23, 0)), autumn + 1440);
}

TEST_P(Books, OrdersAreFoundSortedAndPaged) {
  Book& book = open();
  for (int n = 0; n < 12; ++n) place(book, line(fmt::format("Order-no-{:02}", n * 5 % 12), 1 + n, 2 + n % 3));
  book.cancel("Order-no-03");
  const auto ids = [&](const OrderQuery& query) {
    std::string text;
    for (const BookedOrder& order : book.orders(query).orders) text += order.terms.id.substr(9) + ' ';
    return text;
  };
  EXPECT_EQ(ids({.offset = 1, .limit = 3}), "05 10 03 ");
  EXPECT_EQ(ids({.states = {OrderState::promised}, .sort = OrderQuery::Sort::order, .offset = 2, .limit = 3}),
            "02 04 05 ");
  EXPECT_EQ(ids({.search = "NO-1", .sort = OrderQuery::Sort::quantity, .descending = true}), "11 10 ");
  EXPECT_EQ(book.orders({.site = "DC"}).total, 0);
  EXPECT_EQ(book.orders({.offset = 50}).total, 12);
}

TEST_P(Books, AnAccentMayBeSentApartFromItsLetterEverywhere) {
  const std::string apart = "e\xCC\x81";  // as macOS writes it; the book stores it as one character
  Book& book = open();
  const Columns order = line(apart, 150, 6, {{"group", apart}});
  ASSERT_EQ(place(book, order), "150@6");
  EXPECT_EQ(text_of(book.quote({&order, 1})[0].lines), "150@6");
  book.amend(apart, {{"order", apart}, {"group", apart}, {"quantity", "140"}});
  EXPECT_EQ(book.history(apart).at(1).note, "Changed quantity from 150 to 140.");
  EXPECT_EQ(book.orders({.group = apart}).total, 1);

  const WorkItem move = book.release(book.moves().moves.at(0).id, apart);
  EXPECT_EQ(book.release(move.id, apart).id, move.id);
  EXPECT_EQ(book.release(apart).id, move.id);
  update(book,
         {{"receipts", fmt::format("id,site,item,period,quantity\n{},Shop,A,6,{}\n", apart, move.quantity.text())}},
         {.merge = true});
  EXPECT_EQ(book.moves({.statuses = {MoveStatus::released}}).total, 0);
  book_.reset();
  EXPECT_EQ(run_troth({"cancel", address_, "--group", apart}).status, 0);
}

TEST_P(Books, ALateOrderKeepsItsReasonsUntilItIsOnTime) {
  const Columns late = line("O1", 120, 3);
  const Answer answer = open().promise({&late, 1})[0];
  ASSERT_FALSE(answer.reasons.empty());
  ASSERT_EQ(reopen().order("O1").reasons.size(), answer.reasons.size());
  EXPECT_EQ(book_->order("O1").reasons[0].kind, answer.reasons[0].kind);
  EXPECT_HOLDS(run_troth({"orders", address_, "--order", "O1"}).out, answer.reasons[0].message);
  const UpdateReport slip = update(*book_, receipts("DC,A,7,50\n"));
  EXPECT_EQ(reopen().order("O1").reasons.at(0).message, slip.changes.at(0).reasons.at(0));
  book_->amend("O1", {{"quantity", "100"}});
  EXPECT_TRUE(book_->order("O1").reasons.empty());
}

TEST(BookCommands, AFileOfOrdersGetsTheAnswersThatReplayGives) {
  const Scratch scratch;
  const std::string book = scratch.file("a.book");
  const std::string data = scratch.file("data");
  const std::string orders = data + "/orders.csv";
  ASSERT_EQ(run_troth({"generate", "promising", data, "orders=150"}).status, 0);
  ASSERT_EQ(run_troth({"init", book, data}).status, 0);
  const Ran first = run_troth({"promise", book, "--orders", orders, "--json"});
  EXPECT_EQ(first.status, 0);
  // Once the LP has re-planned, the two may choose differently among routes that are as good, so costs are left out.
  const auto promises_in = [](const std::string& out) {
    std::string promises;
    for (std::size_t at = out.find("\"lines\""); at != std::string::npos; at = out.find("\"lines\"", at + 1))
      promises += out.substr(at, out.find(']', at) - at);
    return promises;
  };
  EXPECT_EQ(promises_in(first.out), promises_in(run_troth({"replay", data, orders, "--json", "--explain"}).out));
  EXPECT_EQ(run_troth({"promise", book, "--orders", orders, "--json"}).out, first.out);
  EXPECT_EQ(run_troth({"audit", book}).status, 0);
}

TEST(BookCommands, TakeAnOrderThroughItsLife) {
  const Scratch data(depot());
  const Scratch late(receipts("DC,A,8,50\n"));
  const std::string book = data.file("a.book");
  const auto out = [&](std::vector<std::string> words) {
    words.insert(words.begin() + 1, book);
    const Ran ran = run_troth(words);
    EXPECT_EQ(ran.status, 0) << ran.err;
    return ran.out;
  };
  out({"init", data.path()});
  EXPECT_HOLDS(out({"promise", "--order", "O1", "--site", "Shop", "--item", "A", "--quantity", "90", "--due", "6",
                    "--hold", "2h"}),
               "Held until Mon 2027-03-01 02:00");
  EXPECT_HOLDS(out({"confirm", "--order", "O1"}), "State: promised");
  EXPECT_HOLDS(out({"amend", "--order", "O1", "--quantity", "151"}), "stays as it was");
  EXPECT_HOLDS(out({"amend", "--order", "O1", "--quantity", "120", "--json"}), R"("outcome": "on_time")");
  EXPECT_HOLDS(out({"clock", "--to", "2027-03-01T08:30"}), "minute 510");
  EXPECT_HOLDS(out({"update", late.path()}), "0 kept, 1 slipped");
  EXPECT_HOLDS(out({"improve"}), "No late order");
  EXPECT_HOLDS(out({"ship", "--order", "O1", "--quantity", "20"}), "Shipped: 20");
  EXPECT_HOLDS(out({"orders", "--outcome", "split"}), "1 to 1 of 1");
  EXPECT_HOLDS(out({"cancel", "--order", "O1"}), "State: cancelled");
  EXPECT_HOLDS(out({"history", "--order", "O1"}), "20 shipped");
  EXPECT_HOLDS(out({"atp", "--site", "Shop", "--item", "A", "--json"}), R"("available": 130)");
  EXPECT_HOLDS(out({"quote", "--site", "Shop", "--item", "A", "--quantity", "81", "--due", "3", "--json"}), "split");
  EXPECT_HOLDS(out({"export", "--json"}), R"("order": "O1")");
  out({"backup", data.file("copy.book")});
  EXPECT_EQ(run_troth({"confirm", book, "--order", "O2"}).status, 2);
  EXPECT_EQ(run_troth({"clock", book, "--to", "2027-03-01T24:30"}).status, 2);
}

}  // namespace
}  // namespace troth::testing
