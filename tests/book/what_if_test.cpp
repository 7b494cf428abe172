// Edits of single rows, their cost and offers, and cancelling them. TROTH_HISTORIES sets how many seeds are tried.
#include <fmt/core.h>

#include "book/books.hpp"
#include "book/state/audit.hpp"
#include "book/storage/format.hpp"
#include "book/updates/update.hpp"
#include "book/views/order_json.hpp"
#include "book/views/work_list.hpp"
#include "model/random.hpp"

namespace troth::testing {
namespace {

using book::TableEdits;

/// A book in memory.
class EditedBook {
 public:
  explicit EditedBook(const std::string& data, int readers = 0) : open_book(founded(data), {.readers = readers}) {}
  explicit EditedBook(const CsvTables& tables, int readers = 0) : EditedBook(Scratch(tables).path(), readers) {}

  UpdateReport edit(const TableEdits& edits, const UpdateOptions& options = {}) {
    return book::edit_rows(open_book, edits, options).report;
  }
  /// Such as "stock (edited) 1 on_hand", for each error.
  std::string errors_of(const TableEdits& edits) {
    std::string text;
    try {
      edit(edits);
    } catch (const InputError& error) {
      for (const Finding& own : error.findings())
        text += own.is_error ? fmt::format("{} {} {};", own.file, own.row, own.column) : "";
    }
    return text;
  }
  std::string promise(const Columns& line) {
    return decide([&](book::Transaction& own) { return text_of(own.promise({&line, 1}, {}, {}).answers[0].lines); });
  }
  template <class Work>
  std::invoke_result_t<Work, book::Transaction&> decide(Work work) {
    return open_book.write(work);
  }
  void set_clock(Minute now) {
    open_book.write_and_wait([&](book::Transaction& own) { own.set_clock(now); });
  }
  std::vector<Columns> rows(const std::string& name) {
    const book::SupplyPtr supply = open_book.feed_end().supply;
    const io::Table& table = supply->tables.at(name);
    std::vector<Columns> all(table.rows());
    for (std::size_t row = 0; row < all.size(); ++row) {
      for (std::size_t column = 0; column < table.header().size(); ++column) {
        if (!table.cell(row, column).empty()) all[row][table.header()[column]] = table.cell(row, column);
      }
    }
    return all;
  }
  /// The edit that gives one cell another value.
  TableEdits change(const std::string& table, std::size_t row, const std::string& column, const std::string& value) {
    const Columns before = rows(table).at(row);
    Columns after = before;
    after[column] = value;
    return {{table, {{before}, {after}}}};
  }
  double available(Period period) {
    return open_book.read()->engine().available(0, 0, {})[period - 1].available->value();
  }
  /// The checker's.
  Cost audited_cost() {
    const AuditReport report = book::audit(open_book.store());
    for (const Violation& violation : report.violations) ADD_FAILURE() << violation.message;
    return report.cost;
  }

  book::OpenBook open_book;

 private:
  static std::unique_ptr<book::Store> founded(const std::string& data) {
    std::unique_ptr<book::Store> store = book::memory_store();
    book::found_book(*store, book::first_extract(book::read_given(data, {}), {}));
    return store;
  }
};

void expect_same_cost(const Cost& a, const Cost& b) {
  for (Money Cost::*part : {&Cost::production, &Cost::transport, &Cost::setup, &Cost::containers, &Cost::fixed,
                            &Cost::holding, &Cost::earliness, &Cost::lateness})
    EXPECT_NEAR(a.*part, b.*part, 1e-3);
}

std::string offers_text(const UpdateReport& report) { return changes_text({.changes = report.offers.value()}); }

TEST(RowEdits, ChangeOnlyTheRowsThatTheyName) {
  EditedBook book(depot({{"stock", "site,item,on_hand,lot\nDC,A,60,L1\nDC,A,20,L2\nDC,A,20,L2\n"}}));
  ASSERT_EQ(book.promise(line("S1", 150, 6)), "150@6");

  const TableEdits later = book.change("receipts", 0, "period", "8 March 2027");
  EXPECT_EQ(changes_text(book.edit(later, {.dry_run = true})), "S1 slipped 100@6 50@9; ");
  EXPECT_TRUE(book.edit(later).removed_rows.empty());
  EXPECT_EQ(book.rows("receipts").at(0).at("period"), "2027-03-08");
  EXPECT_THROW(book.edit(later), ConflictError);

  book.edit(book.change("stock", 0, "on_hand", "1,060.0"));
  const UpdateReport report = book.edit({{"stock", {.remove = {book.rows("stock").at(1)}}}});
  EXPECT_EQ(report.removed_rows.at("stock"), 1);
  ASSERT_EQ(book.rows("stock").size(), 2);
  EXPECT_EQ(book.rows("stock")[0].at("lot"), "L1");
  EXPECT_EQ(book.available(10), 1060 + 20 + 50 - 150);
}

TEST(RowEdits, AddATableAndWarnOnlyOfLimitsThatAreGone) {
  EditedBook book(depot());
  ASSERT_EQ(book.promise(line("S1", 30, 2)), "30@2");
  const Columns limit{{"activity", "ship"}, {"site", "DC"}, {"limit", "20"}, {"to", ""}};
  EXPECT_EQ(changes_text(book.edit({{"limits", {.add = {limit}}}})), "S1 slipped 20@2 10@3; ");
  EXPECT_TRUE(book.edit(book.change("limits", 0, "limit", "25")).warnings.empty());

  const Columns other{{"activity", "store"}, {"site", "DC"}, {"limit", "900"}};
  const UpdateReport report = book.edit({{"limits", {book.rows("limits"), {other}}}}, {.offers = true});
  EXPECT_EQ(report.removed_rows.at("limits"), 1);
  EXPECT_HOLDS(report.warnings.at(0).message, "loosens promises");
  EXPECT_EQ(offers_text(report), "S1 earlier 30@2; ");
}

TEST(RowEdits, AFindingPointsAtTheAddedRow) {
  EditedBook book(depot({{"receipts", "site,item,period,quantity\nDC,A,70,1\nDC,A,5,50\n"},
                         {"limits", "activity,site,period,limit\nship,DC,1,5\nship,DC,2,5\n"}}));
  const auto receipt = [](const char* site, const char* period, const char* quantity) {
    return Columns{{"site", site}, {"item", "A"}, {"period", period}, {"quantity", quantity}};
  };
  EXPECT_EQ(book.errors_of({{"receipts", {.add = {receipt("DC", "3", "5"), receipt("DC", "3", "many")}}}}),
            "receipts (edited) 2 quantity;");
  EXPECT_EQ(book.errors_of({{"receipts", {.add = {receipt("CD", "3", "5")}}}}), "receipts (edited) 1 site;");
  EXPECT_EQ(book.errors_of({{"receipts", {.add = {{{"colour", "red"}}}}}}), "receipts (edited) 1 colour;");
  EXPECT_EQ(book.errors_of({{"receipts", {.add = {{}}}}}), "receipts (edited) 1 ;");
  EXPECT_HOLDS(book.errors_of(book.change("limits", 0, "period", "2")), "limits (edited) 1 ");
  EXPECT_EQ(book.errors_of({{"demand", {}}}), " 0 ;");
  const Finding beyond = book.edit({{"receipts", {.add = {receipt("DC", "80", "5")}}}}).warnings.at(0);
  EXPECT_EQ(fmt::format("{} {} {}", beyond.file, beyond.row, beyond.column), "receipts (edited) 1 period");
}

TEST(RowEdits, StockIsTheLastCountAndWhatItCoversStaysCounted) {
  EditedBook book(depot({{"receipts", "site,item,period,quantity\nDC,A,2027-03-02T08:00,40\nDC,A,8,7\n"}}));
  book.set_clock(kMinutesPerDay + 600);
  const Scratch count(CsvTables{{"stock", "site,item,on_hand\nDC,A,140\n"}});
  book::update(book.open_book, book::read_given(count.path(), {}), {.recount = true});
  ASSERT_EQ(book.promise(line("S1", 30, 3, {{"site", "DC"}})), "30@3");
  book.decide([](book::Transaction& own) { return own.ship("S1", {}); });
  book.edit(book.change("receipts", book.rows("receipts").size() - 1, "quantity", "9"));
  book.edit(book.change("stock", 0, "on_hand", "130"));
  EXPECT_EQ(book.available(10), 130 - 30 + 9);
  book.audited_cost();
}

TEST(WhatIf, ASaturdayShiftShowsTheGainThatImproveThenFinds) {
  const TableEdits saturday{
      {"calendars",
       {.add = {{{"calendar", "two shifts"}, {"day", "2027-03-06"}, {"hours", "06:00-14:00 14:00-22:00"}}}}}};
  EditedBook shown(source_path("examples/cycle-works"));
  EditedBook given(source_path("examples/cycle-works"));
  for (EditedBook* book : {&shown, &given}) book->promise(line("S1", 260, 9, {{"site", "Lyon"}, {"item", "Tourer"}}));

  const UpdateReport preview = shown.edit(saturday, {.dry_run = true, .offers = true});
  EXPECT_HOLDS(offers_text(preview), "S1 earlier");
  EXPECT_EQ(preview.offers_complete, true);
  EXPECT_EQ(changes_text(shown.edit(saturday, {.offers = true})), "");
  expect_same_cost(preview.cost_after, shown.audited_cost());
  const UpdateReport improved = book::improve(shown.open_book, true, {}).report;
  EXPECT_EQ(changes_text(improved), offers_text(preview));
  expect_same_cost(improved.cost_after, shown.audited_cost());

  const UpdateReport at_once = given.edit(saturday, {.improve = true});
  EXPECT_EQ(changes_text(at_once), offers_text(preview));
  expect_same_cost(at_once.cost_after, given.audited_cost());
}

TEST(WhatIf, InALargePlanOffersGoToTheOrdersThatTheEditCanReach) {
  std::string stock = "site,item,on_hand\n";
  std::string receipts = "site,item,period,quantity\n";
  std::string demand = "order,site,item,quantity,due,backlog_cost\n";
  for (int n = 0; n < 1'600; ++n) {
    stock += fmt::format("DC,I{},5\n", n);
    receipts += fmt::format("DC,I{},6,5\n", n);
    demand += fmt::format("S{0},Shop,I{0},10,3,1\n", n);
  }
  EditedBook book(depot({{"stock", stock}, {"receipts", receipts}, {"demand", demand}}));
  const UpdateOptions preview{.dry_run = true, .offers = true};
  const UpdateReport report = book.edit(book.change("stock", 1'500, "on_hand", "8"), preview);
  EXPECT_EQ(offers_text(report), "S1500 earlier 8@3 2@7; ");
  EXPECT_EQ(report.offers_complete, true);
  EXPECT_EQ(offers_text(book.edit(book.change("receipts", 1'400, "period", "4"), preview)), "S1400 earlier 5@3 5@5; ");
  EXPECT_EQ(book::improve(book.open_book, false, {}, 0).report.offers_complete, false);
}

TEST(WhatIf, InALargePlanTheLeastImportantOrderOfEachItemSlips) {
  std::string stock = "site,item,on_hand\n";
  std::string demand = "order,site,item,quantity,due,priority\n";
  for (int item = 0; item < 700; ++item) {
    stock += fmt::format("DC,I{},30\n", item);
    for (int day = 2; day < 32; ++day) demand += fmt::format("S{0}-{1},Shop,I{0},1,{1},{2}\n", item, day, 40 - day);
  }
  EditedBook book(depot({{"settings", "setting,value\nperiods,31\n"},
                         {"receipts", "site,item,period,quantity\n"},
                         {"stock", stock},
                         {"demand", demand}}));
  TableEdits edits;
  for (const auto& [row, left] : {std::pair(5, "29"), {6, "28"}, {300, "29"}}) {
    const book::RowEdits own = book.change("stock", row, "on_hand", left).at("stock");
    edits["stock"].remove.push_back(own.remove[0]);
    edits["stock"].add.push_back(own.add[0]);
  }
  EXPECT_EQ(changes_text(book.edit(edits)), "S5-2 slipped ; S6-2 slipped ; S6-3 slipped ; S300-2 slipped ; ");
  book.audited_cost();
}

TEST(WhatIf, AQuoteOverManyPeriodsEndsAtItsTimeLimit) {
  Promiser promiser(load_chain(source_path("examples/bicycles"), {{{"periods", "2000"}}}));
  const Order order = parse_order(*load_chain(source_path("examples/bicycles")),
                                  line("S1", 2'000, 5, {{"site", "Lyon"}, {"item", "Tourer"}}));
  const Answer answer = promiser.quote(order, {.time_limit = 0});
  EXPECT_FALSE(answer.proven);
  EXPECT_EQ(answer.reasons.back().kind, "cut_short");
  EXPECT_EQ(promiser.quote(order).outcome, Outcome::split);
}

/// Orders, time, shipments, releases and edits at random, on a chain that has a bit of everything.
class EditHistory {
 public:
  explicit EditHistory(std::uint64_t seed) : book(tables(seed), 1), random_(seed) {}

  void live() try {
    const std::string id = fmt::format("S{}", random_.below(orders_ + 1));
    switch (random_.below(10)) {
      case 0:
        return book.set_clock(now_ += static_cast<Minute>(random_.below(900)));
      case 1:
        return void(book.decide([&](book::Transaction& own) { return own.ship(id, {Quantity::units(2)}); }));
      case 2:
        return void(book.decide([&](book::Transaction& own) { return own.cancel(id); }));
      case 3:
        return void(book.decide([&](book::Transaction& own) {
          const WorkPage page = book::list_work(own.state(), {});
          return page.moves.empty() ? WorkItem()
                                    : own.release_move(page.moves[random_.below(std::ssize(page.moves))].id, "");
        }));
      default:
        book.promise({{"order", fmt::format("S{}", orders_++)},
                      {"site", std::array{"C1", "C2", "DC"}[random_.below(3)]},
                      {"item", random_.chance(0.6) ? "A" : "B"},
                      {"quantity", number(1, 25)},
                      {"due", number(1, 9)},
                      {"max_early", number(0, 2)},
                      {"priority", number(0, 2)},
                      {"early_cost", "0.5"},
                      {"backlog_cost", "2"},
                      {"partial", random_.chance(0.2) ? "no" : "yes"}});
    }
  } catch (const InputError&) {  // the order is closed, or there is none
  }

  static constexpr int kKindsOfEdit = 6;

  TableEdits draw_edit(int kind) {
    const auto any = [&](const std::string& table, const std::string& column, int least, int most) {
      const std::size_t row = random_.below(std::ssize(book.rows(table)));
      return book.change(table, row, column, number(random_.chance(0.8) ? least : 0, most));
    };
    switch (kind % kKindsOfEdit) {
      case 0:
        return any("stock", "on_hand", 1, random_.chance(0.3) ? 1 : 60);
      case 1:
        return any("receipts", "period", 1, 10);
      case 2:
        return any("receipts", "quantity", 1, 60);
      case 3:
        return {{"receipts",
                 {.add = {{{"site", std::array{"P1", "P2", "DC", "C1"}[random_.below(4)]},
                           {"item", std::array{"A", "B", "Part"}[random_.below(3)]},
                           {"period", number(1, 9)},
                           {"quantity", number(1, 20)}}}}}};
      case 4:
        if (book.open_book.feed_end().supply->tables.contains("resources")) return any("resources", "count", 1, 3);
        [[fallthrough]];
      default:
        return book.change("limits", random_.below(4), "limit", number(0, 30));
    }
  }

  EditedBook book;

 private:
  static CsvTables tables(std::uint64_t seed) {
    CsvTables tables{
        {"settings", fmt::format("setting,value\nperiods,12\nstart,2027-03-01\nfrozen,{}h\n", seed % 5 == 4 ? 20 : 0)},
        {"sites", "site,kind\nP1,plant\nP2,plant\nDC,dc\nC1,customer\nC2,customer\n"},
        {"stock", fmt::format("site,item,on_hand,holding_cost,safety_stock\nDC,A,30,0.2,{}\nDC,B,0,0.3,\n"
                              "P1,Part,60,0.1,\nP2,Part,20,0.1,\n",
                              seed % 3 == 1 ? 8 : 0)},
        {"receipts", "site,item,period,quantity\nP1,Part,4,80\nDC,B,5,15\n"},
        {"production", "site,item,lead_time,unit_cost,setup_cost\nP1,A,8h,2,\nP1,B,16h,3,5\nP2,A,17h,3,\n"},
        {"bom", "item,component,quantity\nA,Part,2\nB,Part,1\n"},
        {"lanes",
         "from,to,lead_time,unit_cost\nP1,DC,0.6,1\nP2,DC,1.2,1\nP1,P2,1,1\nDC,C1,0.3,1\nDC,C2,1.5,1\nP2,C2,0.5,2\n"},
        {"limits", "activity,site,period,limit\nmake,P1,,14\nmake,P2,,8\nship,DC,4,10\nship,DC,,40\nstore,DC,,200\n"}};
    if (seed % 2 == 0) return tables;
    tables["calendars"] = "calendar,day,hours\nshifts,Mon-Fri,06:00-14:00 14:00-22:00\n";
    tables["sites"] = "site,kind,calendar\nP1,plant,shifts\nP2,plant,\nDC,dc,shifts\nC1,customer,\nC2,customer,\n";
    tables["resources"] = "site,resource,count\nP1,Press,2\n";
    tables["routings"] = "site,item,resource,time\nP1,A,Press,2h\nP1,B,Press,90m\n";
    return tables;
  }

  std::string number(int least, int most) { return std::to_string(random_.between(least, most)); }

  Random random_;
  int orders_ = 0;
  Minute now_ = 0;
};

/// All that the caller is told; the costs to the cent.
std::string preview_on(book::State& state, const TableEdits& edits, bool is_rebuilt) try {
  book::Extract extract = book::edited_extract(edits, state.image(), state.now());
  extract.is_rebuilt = is_rebuilt;
  book::Updated updated = book::apply_extract(state, nullptr, std::move(extract), {.offers = true});
  const Money cost = std::exchange(updated.report.cost_after, {}).total();
  updated.report.cost_before = {};
  io::JsonWriter json;
  book::write_update(json, *updated.chain, updated.report);
  return fmt::format("{:.2f} {}", cost + 1e-4, json.str());
} catch (const NoPlanError&) {
  return "no plan";
}

int seeds_to_try(int usual) {
  const char* asked = std::getenv("TROTH_HISTORIES");
  return asked != nullptr ? std::atoi(asked) : usual;
}

TEST(WhatIf, AnEditInPlaceGivesWhatANewEngineWouldAndCostsWhatTheCheckerSays) {
  // The first four seeds have every mix of calendars and safety stock, and a frozen zone. Each gets every kind of edit.
  for (int seed = 1; seed <= seeds_to_try(4); ++seed) {
    EditHistory history(seed);
    for (int n = 0; n < 4; ++n) history.live();
    for (int step = 0; step < EditHistory::kKindsOfEdit; ++step) {
      SCOPED_TRACE(fmt::format("seed {}, step {}", seed, step));
      for (int n = 0; n < 4; ++n) history.live();
      const TableEdits edits = history.draw_edit(seed + step);
      book::State in_place(history.book.open_book.image());
      book::State rebuilt(history.book.open_book.image());
      const std::string expected = preview_on(rebuilt, edits, true);
      preview_on(in_place, history.draw_edit(seed + 2 * step + 1), false);  // which must leave no trace
      EXPECT_EQ(preview_on(in_place, edits, false), expected);
      if (expected == "no plan") continue;
      const Cost before = book::plan_of(rebuilt.image()).cost;
      const UpdateReport report = history.book.edit(edits, {.improve = step % 2 == 0});
      const Cost after = history.book.audited_cost();
      expect_same_cost(report.cost_before, before);
      expect_same_cost(report.cost_after, after);
      expect_same_cost(history.book.open_book.read(book::OpenBook::Pace::quick)->engine().cost(), after);
    }
  }
}

/// Cancels the work at its first look at the task, then at later and later ones, until it gets through. Returns how
/// often it was cancelled.
int cancel_ever_later(const std::function<void()>& work, const std::function<void()>& after_cancelling) {
  for (int times = 0, looks = 0;; ++times, looks += 1 + looks / 4) {
    std::atomic<int> left = looks;
    Task task(Deadline(kInfinity, [&] { return left-- <= 0; }));
    try {
      const Task::Scope scope(&task);
      work();
      return times;
    } catch (const CancelledError&) {
      after_cancelling();
    }
  }
}

TEST(WhatIf, WorkThatIsCancelledAtAnyPointChangesNothing) {
  for (int seed = 0; seed < seeds_to_try(4); ++seed) {
    SCOPED_TRACE(fmt::format("seed {}", seed));
    EditHistory cancelled(seed);
    EditHistory plain(seed);
    for (EditHistory* history : {&cancelled, &plain}) {
      for (int n = 0; n < 25; ++n) history->live();
    }
    EditedBook& book = cancelled.book;
    const TableEdits edits =
        seed < 2 ? book.change("stock", 2, "on_hand", "5") : book.change("lanes", 0, "lead_time", "2");
    const std::string before = encode(book.open_book.image());
    const Cost cost = book.audited_cost();
    const auto expect_unchanged = [&] {
      EXPECT_EQ(encode(book.open_book.image()), before);
      expect_same_cost(book.decide([](book::Transaction& own) { return own.state().engine().plan().cost; }), cost);
    };
    UpdateReport report;
    EXPECT_GT(cancel_ever_later([&] { report = book.edit(edits, {.improve = true}); }, expect_unchanged), 5);
    EXPECT_EQ(changes_text(report), changes_text(plain.book.edit(edits, {.improve = true})));
    expect_same_cost(book.audited_cost(), plain.book.audited_cost());
  }
}

TEST(WhatIf, ABookWhoseMakingIsCancelledIsNotThere) {
  const Scratch folder;
  const std::string file = folder.file("new.book");
  const auto make = [&] { Book::create(file, source_path("examples/cycle-works")); };
  EXPECT_GT(cancel_ever_later(make, [&] { EXPECT_TRUE(std::filesystem::is_empty(folder.path())); }), 3);
  expect_same_cost(Book(file).audit().cost, EditedBook(source_path("examples/cycle-works")).audited_cost());
}

}  // namespace
}  // namespace troth::testing
