// Long requests on the real server: they hold up no others, show their progress, and can be cancelled.
#include <fmt/core.h>

#include <list>
#include <thread>

#include "book/places.hpp"
#include "book/served.hpp"

namespace troth::testing {
namespace {

/// The tests end this work themselves. Left alone it would take far longer than any of them.
class LongWork : public ::testing::Test {
 protected:
  static std::string endless_orders() {
    std::string body = R"({"method": "genetic", "time_limit": 300, "orders": [)";
    for (int n = 0; n < 1'000; ++n) {
      body += fmt::format(
          R"({}{{"order": "L{}", "group": "L", "site": "Lyon", "item": "Tourer", "quantity": 1, "due": {}}})",
          n == 0 ? "" : ",", n, 6 + n % 8);
    }
    return body + "]}";
  }

  /// Returns once the server knows of it.
  Client& begin(const std::string& task, const std::string& line, const std::string& body) {
    Client& own = waiting_.emplace_back(server_.port());
    own.send(Client::request(line, body, "Troth-Task: " + task + "\r\n"));
    await(task, [](const Reply& reply) { return reply.status == 200; });
    return own;
  }
  void await(const std::string& task, const std::function<bool(const Reply&)>& holds) {
    for (int n = 0; n < 6'000; ++n, std::this_thread::sleep_for(std::chrono::milliseconds(10))) {
      if (holds(client_.ask("GET /v1/tasks/" + task))) return;
    }
    ADD_FAILURE() << "task " << task << " never got there";
  }
  void await_planning(const std::string& task) {
    await(task, [](const Reply& reply) { return reply["stage"] == "planning" && reply["total"] == "1000"; });
  }
  void cancel(const std::string& task, Client& own) {
    EXPECT_EQ(client_.ask("DELETE /v1/tasks/" + task).status, 200);
    const Reply reply = own.receive();
    EXPECT_EQ(reply.status, 409);
    EXPECT_HOLDS(reply["detail"], "cancelled");
    EXPECT_EQ(client_.ask("GET /v1/tasks/" + task).status, 404);
  }

  // Under a sanitizer, `client_` may stand idle for long while a search winds up.
  Served server_{source_path("examples/bicycles"), {"--threads", "1", "--idle-timeout", "600"}};
  Client client_{server_.port()};
  std::list<Client> waiting_;
  const std::string sequence_ = client_.ask("GET /v1/book")["sequence"];
};

TEST_F(LongWork, SlowQuotesHoldUpNoLookUpAndNoQuickQuote) {
  for (int n = 0; n < 7; ++n) begin(std::to_string(n), "POST /v1/quotes/batch", endless_orders());
  await_planning("0");
  for (const char* line : {"GET /healthz", "GET /v1/book", "GET /v1/names?kind=item&search=t", "GET /v1/orders"})
    EXPECT_EQ(client_.ask(line).status, 200) << line;
  const std::string order = R"({"order": "S1", "site": "Lyon", "item": "Tourer", "quantity": 1, "due": 9})";
  EXPECT_EQ(client_.ask("POST /v1/orders", order).status, 201);
  EXPECT_EQ(client_.ask("GET /v1/orders/S1").status, 200);
  EXPECT_EQ(client_.ask("GET /v1/book", "", "Troth-Task: 0\r\n").status, 409);
  // The last wait for a worker, some for a copy of the book, and the first are searching.
  for (; !waiting_.empty(); waiting_.pop_back()) cancel(std::to_string(waiting_.size() - 1), waiting_.back());
}

TEST_F(LongWork, AChangeThatIsCancelledLeavesTheBookAsItWas) {
  Client& orders = begin("orders", "POST /v1/orders/batch", endless_orders());
  await_planning("orders");
  const std::string edit = R"({"limits": {"add": [{"activity": "make", "site": "Leeds", "period": 3, "limit": 0}]}})";
  cancel("edit", begin("edit", "PATCH /v1/tables", edit));
  cancel("orders", orders);
  EXPECT_EQ(client_.ask("GET /v1/book")["sequence"], sequence_);
  EXPECT_EQ(client_.ask("PATCH /v1/tables", edit)["applied"], "true");
  EXPECT_EQ(client_.ask("GET /v1/audit")["passed"], "true");
}

TEST_F(LongWork, AnArchivingThatIsCancelledDropsNothing) {
  const std::string order = R"({"order": "S1", "site": "Lyon", "item": "Tourer", "quantity": 1, "due": 9})";
  EXPECT_EQ(client_.ask("POST /v1/orders", order).status, 201);
  EXPECT_EQ(client_.ask("DELETE /v1/orders/S1").status, 200);
  const std::string through = R"({"through": )" + client_.ask("GET /v1/book")["sequence"] + "}";
  Client& orders = begin("orders", "POST /v1/orders/batch", endless_orders());
  await_planning("orders");
  cancel("archive", begin("archive", "POST /v1/archive", through));
  cancel("orders", orders);
  EXPECT_EQ(client_.ask("GET /v1/orders/S1").status, 200);
  EXPECT_EQ(client_.ask("POST /v1/archive", through)["archived"], "1");
}

TEST_F(LongWork, AQuoteWithAHugeBodyLeavesTheNetworkThread) {
  // Only a request that has left it becomes a task, and so finds its id in use.
  begin("feed", "GET /v1/changes?wait=300&after=" + sequence_, "");
  std::string body = R"({"site": "Lyon", "item": "Tourer", "quantity": 1, "due": 9)";
  for (int n = 0; n < 2'000; ++n) body += fmt::format(R"(, "unknown {}": 1)", n);
  EXPECT_EQ(client_.ask("POST /v1/quotes", body + "}", "Troth-Task: feed\r\n").status, 409);
  EXPECT_EQ(client_.ask("POST /v1/quotes", body + "}").status, 400);
}

TEST_F(LongWork, StopsWhenItsClientGoes) {
  begin("quotes", "POST /v1/quotes/batch", endless_orders());
  begin("orders", "POST /v1/orders/batch", endless_orders());
  await_planning("orders");
  waiting_.clear();
  for (const char* task : {"quotes", "orders"}) await(task, [](const Reply& reply) { return reply.status == 404; });
  EXPECT_EQ(client_.ask("GET /v1/book")["sequence"], sequence_);
}

TEST_F(LongWork, AClientThatHasOnlyStoppedSendingStillGetsItsAnswer) {
  Client& own = begin("feed", "GET /v1/changes?wait=300&after=" + sequence_, "");
  own.stop_sending();
  EXPECT_EQ(own.receive().status, 100);
  const std::string order = R"({"order": "S1", "site": "Lyon", "item": "Tourer", "quantity": 1, "due": 9})";
  EXPECT_EQ(client_.ask("POST /v1/orders", order).status, 201);
  EXPECT_EQ(client_.ask("DELETE /v1/orders/S1").status, 200);
  EXPECT_EQ(own.receive().status, 200);
}

}  // namespace
}  // namespace troth::testing
