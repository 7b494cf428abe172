// Exported rows from one night's extract to the next.
#include <fmt/core.h>

#include <algorithm>
#include <random>

#include "io/reading.hpp"
#include "support/program.hpp"
#include "troth/book.hpp"

namespace troth::testing {
namespace {

/// Each step opens the book again, so that what it relies on must have been stored.
class ExportsInABook : public ::testing::Test {
 protected:
  void TearDown() override { EXPECT_EQ(run_troth({"audit", address_}).status, 0); }

  void create(CsvTables tables) {
    tables["settings"] = "setting,value\nstart,2027-03-01\nperiods,10\n";
    Book::create(address_, Scratch(tables).path());
  }

  /// "S1 withdrawn; ".
  std::string update(const CsvTables& tables, const UpdateOptions& options = {}) {
    std::string text;
    for (const Redating& change : Book(address_).update(Scratch(tables).path(), options).changes)
      text += change.order.terms.id + " " + change.change + "; ";
    return text;
  }

  /// "X due 3: 5@3 +2", where 2 are unplanned.
  std::string promise_of(const std::string& id) const {
    const BookedOrder order = Book(address_).order(id);
    std::string text = fmt::format("{} due {}:", order.item, order.terms.due);
    for (const Line& line : order.lines) text += fmt::format(" {}@{}", line.quantity.text(), line.period);
    return order.unplanned.is_zero() ? text : text + " +" + order.unplanned.text();
  }

  Scratch folder_;
  std::string address_ = folder_.file("book");
};

TEST_F(ExportsInABook, OpenOrdersAreDatedAsFarAsSupplyGoes) {
  const CsvTables tables{{"stock", "SKU,On Hand\nX,20"},
                         {"receipts", "SKU,Qty,ETA\nX,15,2027-03-06"},
                         {"demand",
                          "Order No,Customer,SKU,Qty,Due Date\nBig,Acme,X,40,2027-03-04\nOld,Bolt,X,6,2027-02-20\n"
                          "Far,Acme,X,1,2027-03-14\nOdd,Acme,New,2,2027-03-04"}};
  create(tables);
  EXPECT_EQ(promise_of("Old"), "X due -8: 6@1");
  EXPECT_EQ(promise_of("Big"), "X due 4: 14@4 15@6 +11");
  EXPECT_EQ(promise_of("Far"), "X due 14: +1");
  EXPECT_EQ(promise_of("Odd"), "New due 4: +2");
  EXPECT_EQ(Book(address_).orders({.search = "bolt"}).orders.at(0).terms.id, "Old");
  EXPECT_EQ(update(tables), "");
  update({{"stock", "SKU,On Hand\nX,99"}}, {.load = {{{"periods", "20"}}}});
  EXPECT_EQ(promise_of("Far"), "X due 14: 1@14");
}

TEST_F(ExportsInABook, AnOverdueOrderKeepsItsDueDateAndItsGoods) {
  const CsvTables tables{{"stock", "site,item,on_hand\nW,X,10"},
                         {"demand", "order,item,quantity,due,max_late\nS,X,6,2027-03-02,1"}};
  create(tables);
  EXPECT_EQ(update(tables, {.load = {{{"start", "2027-03-05"}}}}), "S slipped; ");
  EXPECT_EQ(promise_of("S"), "X due -2: 6@1");
  EXPECT_EQ(update(tables), "");
}

TEST_F(ExportsInABook, LinesKeepTheirIdsWhicheverOthersArePresent) {
  // With and without line numbers; the items and dates repeat, but no two lines share both.
  const std::vector<std::string> rows{"10,X,1,2", "10,X,2,4", "20,X,3,6", "30,Y,4,2", "40,Y,5,8"};
  std::mt19937 random(3);
  for (const char* title : {"Line", "Remark"}) {
    address_ = folder_.file(title);
    const std::string header = fmt::format("Order No,{},SKU,Qty,Due\n", title);
    create({{"stock", "item,on_hand\nX,50\nY,50"}, {"demand", header + "S," + rows[1]}});
    std::vector<std::string> open = rows;
    std::map<std::string, std::string> ids;  // by quantity
    for (; !open.empty(); open.pop_back()) {
      std::string demand = header;
      for (const std::string& row : open) demand += "S," + row + "\n";
      const std::string changes = update({{"demand", demand}});
      EXPECT_EQ(changes.find("changed"), std::string::npos) << changes;
      const OrderPage page = Book(address_).orders({.states = {OrderState::promised}});
      EXPECT_EQ(page.total, open.size());
      for (const BookedOrder& order : page.orders)
        EXPECT_EQ(ids.try_emplace(order.terms.quantity.text(), order.terms.id).first->second, order.terms.id);
      std::shuffle(open.begin(), open.end(), random);
    }
    EXPECT_EQ(ids.at("2"), "S");
  }
}

TEST_F(ExportsInABook, AMergedLineReplacesOnlyItself) {
  create({{"stock", "item,on_hand\nX,50\nY,50"},
          {"demand", "Order No,Line,SKU,Qty,Due\nS,1,X,5,2\nS,2,X,6,2\nS,3,Y,7,2"}});
  EXPECT_EQ(update({{"demand", "Order No,Line,SKU,Qty,Due,Status\nS,2,X,6,2,Cancelled"}}, {.merge = true}),
            "S/2 withdrawn; ");
  EXPECT_EQ(update({{"demand", "Order No,SKU,Qty,Due\nS,Y,8,2"}}, {.merge = true}), "S/3 changed; ");
}

TEST_F(ExportsInABook, ARowThatIsSetAsideLeavesItsOrderAlone) {
  create({{"stock", "item,on_hand,unit\nX,50,pcs"},
          {"units", "unit,factor\ndozen,12"},
          {"demand", "order,item,quantity,due,unit\nS,X,1,2,dozen"}});
  const CsvTables in_crates{{"demand", "order,item,quantity,due,unit\nS,X,1,2,crate"}};
  EXPECT_THROW(update(in_crates, {.load = {.strict = true}}), InputError);
  EXPECT_EQ(update(in_crates), "");
  EXPECT_EQ(promise_of("S"), "X due 2: 12@2");
  const Book::Columns line{{"order", "T"}, {"item", "X"}, {"quantity", "2"}, {"unit", "Dozens"}, {"due", "3"}};
  Book(address_).promise({&line, 1});
  EXPECT_EQ(promise_of("T"), "X due 3: 24@3");
}

TEST_F(ExportsInABook, NegativeStockSlipsAPromiseOrIsMadeGood) {
  create({{"stock", "item,on_hand\nX,0\nY,0"},
          {"production", "site,item,lead_time\nW,Y,2"},
          {"receipts", "item,period,quantity\nX,2,10\nX,5,10"},
          {"demand", "order,item,quantity,due\nS,X,10,2"}});
  EXPECT_EQ(update({{"stock", "item,on_hand\nX,-4\nY,-3"}}), "S slipped; (negative stock) Y at W added; ");
  EXPECT_EQ(promise_of("S"), "X due 2: 6@2 4@5");
  EXPECT_EQ(update({{"stock", "item,on_hand\nX,-4\nY,0"}}), "(negative stock) Y at W withdrawn; ");
}

TEST_F(ExportsInABook, AFailedExportChangesNothing) {
  create({{"stock", "item,on_hand\nX,5"}, {"demand", "order,item,quantity,due\nS,X,5,2"}});
  for (const char* bytes : {"", "\xEF\xBB\xBF\r\n"}) EXPECT_THROW(update({{"stock", bytes}}), InputError);
  EXPECT_THROW(update({{"demand", "Order No,SKU,Qty,Due\nS,,5,2\nT,,1,2"}}), InputError);
  EXPECT_EQ(promise_of("S"), "X due 2: 5@2");
  EXPECT_EQ(update({{"stock", "[]"}}), "S slipped; ");
  EXPECT_EQ(update({{"demand", "order,item,quantity,due"}}), "S withdrawn; ");
}

}  // namespace
}  // namespace troth::testing
