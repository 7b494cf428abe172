// A batch in a book: one decision, safe to retry, beside earlier promises, firm moves and the clock.
#include "book/books.hpp"
#include "book/served.hpp"

namespace troth::testing {
namespace {

class Batches : public Books {};
TEST_ON_BOTH_STORES(Batches);

std::string lines_text(const BatchAnswers& batch) {
  std::string text;
  for (const Answer& answer : batch.answers) text += fmt::format("{} {}; ", answer.order, text_of(answer.lines));
  return text;
}

TEST_P(Batches, AreOneDecisionAndARetryGetsTheFirstAnswers) {
  Book& book = open();
  place(book, line("old", 20, 3));
  const std::int64_t decisions = book.audit().decisions;
  std::vector<Columns> lines{
      line("a", 70, 3, {{"max_late", "0"}}), line("g1", 30, 3, {{"group", "G"}, {"max_late", "0"}}),
      line("b", 35, 3, {{"max_late", "0"}}), line("g2", 15, 3, {{"group", "G"}, {"max_late", "0"}}),
      line("c", 50, 3, {{"priority", "1"}})};
  const BatchAnswers batch = book.promise_batch(lines, {}, 90);
  const std::string first = "a ; g1 30@3; b 35@3; g2 15@3; c 50@6; ";
  EXPECT_EQ(lines_text(batch), first);
  EXPECT_TRUE(batch.proven);
  EXPECT_EQ(batch.priorities.at(0).in_turn.accepted, Quantity::units(70));
  EXPECT_EQ(book.audit().decisions, decisions + 1);
  reopen();
  EXPECT_EQ(text_of(book.order("old").lines), "20@3");
  EXPECT_EQ(book.order("b").state, OrderState::held);
  EXPECT_FALSE(book.order("c").reasons.empty());
  book.cancel("b");
  lines.push_back(line("d", 5, 3));
  EXPECT_EQ(lines_text(book.promise_batch(lines, {}, 90)), first + "d 5@3; ");
  lines = {line("e", 5, 3), line("a", 71, 3)};
  EXPECT_THROW(book.promise_batch(lines), ConflictError);
  EXPECT_THROW(book.order("e"), UnknownOrderError);
}

TEST_P(Batches, LeaveFirmMovesAndThePastAlone) {
  Book& book = open();
  place(book, line("old", 20, 4));
  const WorkItem firm = book.release(book.moves().moves.at(0).id);
  book.set_clock(1500);
  const Columns on_time{{"max_late", "0"}};
  const std::vector<Columns> lines{line("past", 5, 1, on_time), line("a", 50, 5, on_time), line("b", 45, 5, on_time),
                                   line("c", 35, 5, on_time)};
  EXPECT_EQ(lines_text(book.promise_batch(lines)), "past ; a ; b 45@5; c 35@5; ");
  const WorkItem after = book.moves({.statuses = {MoveStatus::released}}).moves.at(0);
  EXPECT_EQ(std::tie(after.id, after.start, after.quantity), std::tie(firm.id, firm.start, firm.quantity));
}

TEST(BatchCommands, ReportTheGainAndGoOnPastABadRow) {
  const Scratch data(depot());
  const Scratch work(CsvTables{{"orders",
                                "order,site,item,quantity,due,max_late\nO1,Shop,A,70,3,0\nO2,Nowhere,A,1,3,0\nO3,Shop,"
                                "A,60,3,0\nO4,Shop,A,40,3,0\n"}});
  ASSERT_EQ(run_troth({"init", work.file("book"), data.path()}).status, 0);
  for (const Ran& ran :
       {run_troth({"replay", data.path(), work.file("orders.csv"), "--batch", "--json"}),
        run_troth({"promise", work.file("book"), "--orders", work.file("orders.csv"), "--batch", "--json"})}) {
    EXPECT_EQ(ran.status, 2);
    EXPECT_EQ(std::count(ran.out.begin(), ran.out.end(), '\n'), 4);
    const book::JsonValue summary = book::parse_json(ran.err.substr(ran.err.rfind("{\"batch\"")));
    EXPECT_EQ(summary["batch"]["priorities"].elements.at(0)["gain"]["accepted"].text, "30");
  }
}

TEST(BatchCommands, TheRouteAnswersAsAWholeOnlyOnRequest) {
  const Scratch data(depot());
  for (const bool asks : {false, true}) {
    const Served server(data.path());
    const std::string on_time = R"(, "max_late": 0)";
    const std::string body =
        fmt::format(R"({{"orders": [{}, {}, {}, {}]{}}})", order_json("a", 70, on_time), order_json("b", 100, on_time),
                    order_json("a", 1), order_json("c", -1), asks ? R"(, "batch": true)" : "");
    const book::JsonValue reply = Client(server.port()).ask("POST /v1/orders/batch", body).json();
    std::string outcomes;
    for (const book::JsonValue& answer : reply["answers"].elements) outcomes += answer["outcome"].text + " ";
    EXPECT_EQ(outcomes, asks ? "refused on_time error error " : "on_time refused error error ");
    EXPECT_EQ(reply["batch"]["priorities"].elements.size(), asks ? 1 : 0);
  }
}

}  // namespace
}  // namespace troth::testing
