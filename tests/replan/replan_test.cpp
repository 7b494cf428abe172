// Re-planning a book: against the exact method, the checker and the audit.
#include "book/replan/replan.hpp"

#include <thread>

#include "book/books.hpp"
#include "book/replan/background.hpp"
#include "book/state/audit.hpp"
#include "plan/methods.hpp"
#include "support/mix.hpp"

namespace troth::testing {
namespace {

using book::OpenBook;
using book::Transaction;

/// Two items that are made for 1 a unit, each with a set-up of 100, and cost 1 a day to hold. So orders that are
/// promised one at a time each get a lot of their own, where one lot for all would be cheaper.
CsvTables works(const CsvTables& changes = {}) {
  CsvTables tables = changes;
  tables.insert({{"settings", "setting,value\nperiods,10\n"},
                 {"sites", "site,kind\nShop,plant\n"},
                 {"stock", "site,item,holding_cost\nShop,A,1\nShop,B,1\n"},
                 {"production", "site,item,unit_cost,setup_cost\nShop,A,1,100\nShop,B,1,100\n"}});
  return tables;
}

std::string work_text(const Book& book) {
  std::string text;
  for (const WorkItem& move : book.moves({.limit = 1000}).moves)
    text += fmt::format("{}{}@{} ", move.quantity.text(), move.item, move.start / kMinutesPerDay);
  return text;
}

book::Proposal best_proposal(OpenBook& open_book) {
  const book::SearchStart start(*open_book.read());
  return start.proposal_for(plan::solve(start.problem(), {.method = "exact"}, start.plan()));
}

class Replanning : public Books {
 protected:
  /// With 10 of each item promised for each of days 4 and 5.
  Book& open_works(const CsvTables& changes = {}) {
    Book& book = open(works(changes));
    for (const std::string item : {"A", "B"}) {
      for (const int due : {4, 5}) place(book, line(item + std::to_string(due), 10, due, {{"item", item}}));
    }
    return book;
  }

  /// Finds the best plan, lets `meanwhile` change the book, and then adopts that plan.
  ReplanReport adopt_after(const std::function<void(Book&)>& meanwhile) {
    const book::Proposal proposal = best_proposal(*open_inside(Book::Access::read));
    meanwhile(*book_);
    book_.reset();
    ReplanReport report = book::adopt_and_report(*open_inside(Book::Access::write), proposal, false);
    EXPECT_NEAR(reopen().audit().cost.total(), report.after.total(), 1e-6);
    return report;
  }

  std::unique_ptr<OpenBook> open_inside(Book::Access access) const {
    return std::make_unique<OpenBook>(book::open_store(address_, access), book::OpenBookOptions{access});
  }
};
TEST_ON_BOTH_STORES(Replanning);

TEST_P(Replanning, SaysWhatItSavesLastsAndThenChangesNothing) {
  Book& book = open_works();
  const std::string id = book.moves().moves[0].id;
  EXPECT_EQ(book.replan({.dry_run = true}).saved(), 180);
  EXPECT_EQ(work_text(book), "10A@4 10B@4 10A@5 10B@5 ");
  const ReplanReport report = book.replan();
  EXPECT_TRUE(report.is_applied);
  EXPECT_EQ(std::tuple(report.before.setup, report.after.setup, report.after.holding), std::tuple(400, 200, 20));
  EXPECT_EQ(std::tuple(report.moves_added, report.moves_changed, report.moves_dropped), std::tuple(0, 2, 2));
  EXPECT_EQ(report.bound, 260);
  EXPECT_EQ(work_text(reopen()), "20A@4 20B@4 ");
  EXPECT_EQ(book_->moves().moves[0].id, id);
  const std::int64_t decisions = book_->audit().decisions;
  EXPECT_FALSE(book_->replan({.seed = 2}).is_applied);
  EXPECT_EQ(book_->audit().decisions, decisions);
}

TEST_P(Replanning, AnEarlierDeliveryShowsInTheHistoryButIsNoChangeOfPromise) {
  Book& book = open(works());
  place(book, line("O1", 10, 4));
  place(book, line("O2", 10, 5, {{"max_early", "1"}}));
  const std::int64_t last = book.changes().next;
  EXPECT_EQ(book.replan().saved(), 100);
  EXPECT_EQ(book.history("O2").back().kind, "replan");
  EXPECT_EQ(text_of(book.order("O2").lines), "10@5");
  EXPECT_TRUE(book.changes(last).changes.empty());
}

TEST_P(Replanning, LeavesTriflesAlone) {
  // B's set-up is worth 2 cents more than the holding that saves it.
  Book& book = open_works({{"production", "site,item,unit_cost,setup_cost\nShop,A,1,100\nShop,B,1,10.02\n"}});
  EXPECT_EQ(book.replan().saved(), 90);
  EXPECT_EQ(work_text(book), "20A@4 10B@4 10B@5 ");
  const ReplanReport again = book.replan();
  EXPECT_FALSE(again.is_applied);
  EXPECT_HOLDS(again.reasons.at(0), "0.02 is too small");
}

TEST_P(Replanning, APartThatHasGoneStaleDoesNotLoseTheRest) {
  const auto expect = [&](const CsvTables& changes, const std::function<void(Book&)>& meanwhile, const char* why,
                          const char* work) {
    open_works(changes);
    const ReplanReport report = adopt_after(meanwhile);
    EXPECT_EQ(report.stale_parts, 1) << why;
    EXPECT_HOLDS(report.reasons.at(0), why);
    EXPECT_EQ(work_text(*book_), work);
    EXPECT_FALSE(report.bound);
  };
  const auto order_more = [](Book& book) { place(book, line("O", 10, 4)); };
  expect(
      {}, [](Book& book) { book.cancel("A5"); }, "changed meanwhile", "10A@4 20B@4 ");
  expect(
      {}, [](Book& book) { book.release(book.moves().moves[0].id); }, "released", "10A@4 20B@4 10A@5 ");
  expect({{"limits", "activity,site,item,limit\nmake,Shop,A,25\n"}}, order_more, "has no room", "20A@4 20B@4 10A@5 ");
  const auto shrink_store = [](Book& book) {
    update(book, {{"limits", "activity,site,item,limit\nstore,Shop,A,5\n"}});
  };
  expect({}, shrink_store, "has no room", "10A@4 20B@4 10A@5 ");
}

TEST_P(Replanning, ANewOrderOrNewTablesNeedNotSpoilThePlan) {
  open_works();
  const ReplanReport report = adopt_after([](Book& book) {
    place(book, line("O", 7, 4));
    book.set_clock(kMinutesPerDay);
    update(book, {{"stock", "site,item,holding_cost\nShop,New,1\nShop,B,1\nShop,A,1\n"}}, {.merge = true});
  });
  EXPECT_EQ(report.saved(), 180);
  EXPECT_EQ(work_text(*book_), "27A@4 20B@4 ");
}

TEST_P(Replanning, WhatHasStartedOrIsFrozenStays) {
  open_works({{"settings", "setting,value\nperiods,10\nfrozen,1d\n"}});
  EXPECT_EQ(adopt_after([](Book& book) { book.set_clock(3 * kMinutesPerDay); }).stale_parts, 2);
  EXPECT_FALSE(book_->replan().is_applied);
  book_->set_clock(10 * kMinutesPerDay);
  EXPECT_HOLDS(book_->replan().reasons.at(0), "horizon has ended");
  EXPECT_HOLDS(open_works().replan({.time_limit = 0}).reasons.at(0), "no time to search");
}

TEST_P(Replanning, InTheBackgroundRestsUntilTheBookChanges) {
  open_works();
  book_.reset();
  const std::unique_ptr<OpenBook> open_book = open_inside(Book::Access::write);
  const book::BackgroundReplanner replanner(
      *open_book, [](const promise::Adoption&) {}, [](std::string_view error) { FAIL() << error; });
  const auto rests_having_saved = [&](Money saved) {
    const Deadline patience(120);
    while (!patience.passed() && !(replanner.counts().is_resting && replanner.counts().saved >= saved))
      std::this_thread::sleep_for(std::chrono::milliseconds(5));
    return !patience.passed();
  };
  ASSERT_TRUE(rests_having_saved(180));
  const Columns more = line("O", 10, 6);
  open_book->write([&](Transaction& transaction) { return transaction.promise({&more, 1}, {}, {}); });
  ASSERT_TRUE(rests_having_saved(260));
  const AuditReport audit = book::audit(open_book->store());
  EXPECT_TRUE(audit.violations.empty());
  EXPECT_EQ(audit.cost.total(), 290);
}

/// Each mix's demand comes as orders, one at a time, and the clock then moves.
TEST(Replan, ReachesTheExactMethodsCostOnAnyMix) {
  int cheaper = 0;
  for (std::uint64_t seed = 1; seed <= 40; ++seed) {
    Mix mix(seed);
    SCOPED_TRACE(mix.text());
    const std::string orders = mix.tables.extract("demand").mapped();
    const Scratch data(mix.tables);
    try {
      Book::create(data.file("book"), data.path());
    } catch (const NoPlanError&) {
      continue;
    }
    OpenBook open_book(book::open_store(data.file("book"), Book::Access::write));
    open_book.write_and_wait([&](Transaction& transaction) {
      for (Order order : orders_from(transaction.state().chain(), orders)) {
        order.group.clear();
        transaction.promise({&order, 1}, {}, {});
      }
      transaction.set_clock(static_cast<Minute>(seed % 3 * 900));
    });
    const Problem problem = book::SearchStart(*open_book.read()).problem();
    const Plan best = plan::solve(problem, {.method = "exact"});
    const ReplanReport report = book::replan(open_book, {});
    const AuditReport audit = book::audit(open_book.store());
    EXPECT_TRUE(audit.violations.empty());
    EXPECT_EQ(report.stale_parts, 0);
    EXPECT_NEAR(report.after.total(), audit.cost.total(), 1e-3);
    EXPECT_LE(report.bound.value_or(0), best.cost.total() + 1e-3);
    EXPECT_LE(report.after.total(), best.cost.total() * 1.01 + 0.01);
    cheaper += report.is_applied ? 1 : 0;
  }
  EXPECT_GE(cheaper, 5);
}

TEST(Replan, TheCommandSaysWhatItSaved) {
  const Scratch data(works());
  const std::string book = data.file("book");
  Book::create(book, data.path());
  for (const int due : {4, 5}) {
    Book open(book);
    place(open, line(std::to_string(due), 10, due));
  }
  EXPECT_HOLDS(run_troth({"replan", book, "--dry-run"}).out, "Would save 90.00 (40.9%)");
  EXPECT_HOLDS(run_troth({"replan", book, "--json", "--time-limit", "600"}).out, R"("applied": true, "saved": 90)");
  EXPECT_HOLDS(run_troth({"replan", book}).out, "The plan stays as it is");
  EXPECT_EQ(run_troth({"replan", book, "--time-limit", "soon"}).status, 2);
}

}  // namespace
}  // namespace troth::testing
