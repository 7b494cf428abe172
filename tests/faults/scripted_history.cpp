#include "faults/scripted_history.hpp"

#include <filesystem>

#include "book/books.hpp"
#include "book/replan/proposal.hpp"
#include "book/storage/format.hpp"
#include "book/updates/update.hpp"
#include "plan/methods.hpp"

namespace troth::testing {
namespace {

using book::OpenBook;
using book::Transaction;

HistoryStep deciding(std::string name, const std::function<void(Transaction&)>& decide) {
  return {std::move(name), [decide](OpenBook& open_book) { open_book.write_and_wait(decide); }};
}

/// It searches only the first time, as no fault can fall in the search.
HistoryStep replanning() {
  const auto proposal = std::make_shared<std::optional<book::Proposal>>();
  return {"re-planning", [proposal](OpenBook& open_book) {
            if (!*proposal) {
              const book::SearchStart start(*open_book.read());
              *proposal = start.proposal_for(plan::solve(start.problem(), {.method = "exact"}, start.plan()));
            }
            book::adopt_and_report(open_book, **proposal, false);
          }};
}

void take_snapshot(OpenBook& open_book) {
  const book::Image image = open_book.image();
  open_book.store().save_snapshot(book::sealed(image.sequence, book::encode(image)));
}

}  // namespace

/// Each order for A gets a lot of its own, where one lot for all would be cheaper.
ScriptedHistory::ScriptedHistory()
    : tables_({{"settings", "setting,value\nperiods,10\n"},
               {"sites", "site,kind\nShop,plant\n"},
               {"stock", "site,item,on_hand,holding_cost\nShop,A,0,1\nShop,B,20,1\n"},
               {"production", "site,item,unit_cost,setup_cost\nShop,A,1,100\n"}}),
      news_(CsvTables{{"stock", "site,item,on_hand,holding_cost\nShop,A,0,1\nShop,B,8,1\n"}}) {
  const auto place_three = [](Transaction& transaction) {
    for (const Columns& own : {line("A4", 10, 4), line("A5", 10, 5), line("B", 10, 1, {{"item", "B"}})})
      transaction.promise({&own, 1}, {}, {});
  };
  const auto count_less = [this](OpenBook& open_book) {
    const ChainPtr chain = open_book.read()->supply().chain;
    book::update(open_book, book::read_given(news_.path(), {}, chain.get()), {});
  };
  const auto archive = [this](OpenBook& open_book) {
    open_book.archive(archives_.file(std::to_string(++archives_begun_) + ".book"));
  };
  steps_ = {
      deciding("three orders in one commit", place_three),
      deciding("an amendment",
               [](Transaction& own) {
                 own.amend("B", {{"quantity", "12"}}, {});
               }),
      deciding("a shipment",
               [](Transaction& own) {
                 own.ship("B", {Quantity::from_millionths(5'000'000), "DN-1"});
               }),
      {"an update", count_less},
      replanning(),
      {"a snapshot", take_snapshot},
      deciding("a cancellation", [](Transaction& own) { own.cancel("A5"); }),
      {"archiving", archive},
      deciding("the clock", [](Transaction& own) { own.set_clock(60); }),
  };
}

void ScriptedHistory::check_archives() {
  for (; archives_begun_ > 0; --archives_begun_) {
    const std::string file = archives_.file(std::to_string(archives_begun_) + ".book");
    if (std::filesystem::exists(file)) audited_state(file, Book::Access::read);
    std::filesystem::remove(file);
  }
  EXPECT_TRUE(std::filesystem::is_empty(archives_.path())) << "a draft is left";
}

std::string audited_state(const std::string& address, Book::Access access) {
  const Book book(address, access);
  EXPECT_EQ(audit_text(book), "");
  std::string state = fmt::format("minute {}", book.now());
  for (const BookedOrder& order : book.orders().orders) {
    state += fmt::format("; {} in state {}: {} shipped, {}", order.terms.id, static_cast<int>(order.state),
                         order.shipped.text(), text_of(order.lines));
  }
  for (const WorkItem& move : book.moves().moves) state += fmt::format("; {} at {}", move.quantity.text(), move.start);
  return state;
}

}  // namespace troth::testing
