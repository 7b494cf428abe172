// Kills the server in the middle of its work. TROTH_KILLS sets how often, and TROTH_KILL_SEED the draw of the moments.
#include <fmt/core.h>

#include <array>

#include "book/callers.hpp"
#include "book/places.hpp"
#include "book/served.hpp"
#include "io/files/files.hpp"
#include "model/random.hpp"

namespace troth::testing {
namespace {

using namespace std::chrono_literals;

/// A request that a kill may fall in, and how to tell from a later server that it was done.
struct LongChange {
  std::string request;
  std::function<bool(Client&)> is_done;
};

LongChange an_update(Client& /*client*/, int round) {
  const std::string units = std::to_string(round + 1);
  return {Client::request("POST /v1/update?name=stock.csv&merge", "site,item,on_hand\nDC,B," + units + "\n"),
          [units](Client& later) {
            return later.ask("GET /v1/atp?site=DC&item=B").json()["periods"].elements.at(0)["available"].text == units;
          }};
}

/// Two orders for C get a lot each, where one lot for all is far cheaper.
LongChange a_replanning(Client& client, int round) {
  for (const int due : {4, 5}) {
    const std::string order =
        fmt::format(R"({{"order": "C{0}-{1}", "site": "Works", "item": "C", "quantity": 1, "due": {1}}})", round, due);
    EXPECT_EQ(client.ask("POST /v1/orders", order).status, 201);
  }
  const std::string job = "/v1/jobs/" + client.ask("POST /v1/jobs", R"({"method": "exact", "time_limit": 300})")["job"];
  while (client.ask("GET " + job)["state"] == "running") std::this_thread::sleep_for(2ms);
  return {Client::request("POST " + job + "/adopt"),
          [](Client& later) { return later.ask("GET /v1/moves?item=C")["total"] == "1"; }};
}

/// It ends before the callers' next orders, which are to be asked for again.
LongChange an_archiving(Client& client, int round) {
  const std::string id = "old" + std::to_string(round);
  EXPECT_EQ(client.ask("POST /v1/orders", order_json(id, 1)).status, 201);
  EXPECT_EQ(client.ask("DELETE /v1/orders/" + id).status, 200);
  return {Client::request("POST /v1/archive", R"({"through": )" + client.ask("GET /v1/book")["sequence"] + "}"),
          [id](Client& later) { return later.ask("GET /v1/orders/" + id).status == 404; }};
}

/// The last decision in format-1.sql.
constexpr int kOldHead = 6;

/// What makes that book one for the callers and for the changes above. Any of them may come first, and any may be
/// repeated.
std::vector<std::string> first_requests() {
  const CsvTables tables =
      depot({{"settings", "setting,value\nperiods,10\nstart,2027-03-02\n"},
             {"sites", "site,kind\nDC,dc\nShop,customer\nWorks,plant\n"},
             {"stock", fmt::format("site,item,on_hand,holding_cost\nDC,A,{},0\nDC,B,0,0\nWorks,C,0,1\n", kPlenty)},
             {"receipts", "site,item,period,quantity\n"},
             {"bom", "item,component,quantity\n"},
             {"limits", "activity,site,limit\n"},
             {"production", "site,item,unit_cost,setup_cost\nWorks,C,1,1000\n"}});
  return {Client::request("POST /v1/update", form_of(tables), kFormHeader),
          Client::request("POST /v1/orders/held/confirm")};
}

/// The kills that were aimed at one kind of work, by what became of it.
struct Aim {
  const char* work;
  LongChange (*prepare)(Client&, int round) = nullptr;
  int left_out = 0;      // it was sent but not answered, and the book has none of it
  int unanswered = 0;    // likewise, and the book has all of it
  int answered = 0;      // just before the kill
  double window = 3000;  // microseconds after the request in which the kill falls

  /// The window follows how long the work takes here, so that about five kills in six come before the answer.
  void count(bool is_answered, bool is_done) {
    ++(is_answered ? answered : is_done ? unanswered : left_out);
    window = std::clamp(window * (is_answered ? 0.8 : 1.045), 20.0, 200'000.0);
  }
};

class Kills : public OnBothStores {
 protected:
  static int setting(const char* name, int usual) {
    const char* given = std::getenv(name);
    return given != nullptr ? std::atoi(given) : usual;
  }

  /// The first kill falls in the decision that raises a book from format 1. Each later one falls among orders, and in
  /// turn in nothing else, an update, a re-planning or an archiving.
  void live_through(int kills) {
    const Scratch old;
    run_sql(old.file("old.book"), io::read_file(source_path("tests/book/format-1.sql")));
    Book(old.file("old.book"), Book::Access::read).backup(address_ = new_address());
    run_sql(address_, "UPDATE troth_book SET format = 1");
    restart();
    kill_in_migration();
    Callers callers(available_at_shop(server_->port()));
    for (int round = 1; round < kills && !HasFailure(); ++round)
      kill_among_orders(callers, aims_[1 + (round - 1) % (aims_.size() - 1)], round);
    EXPECT_EQ(Client(server_->port()).ask("GET /v1/orders/part")["shipped"], "2.5");
    server_.reset();
    EXPECT_EQ(audit_text(Book(address_)), "");
    answered_ += callers.answered();
  }

  void print_counts() const {
    fmt::print("{:<12}{:>8}{:>22}{:>22}{:>16}\n", "killed in", "kills", "unanswered, absent", "unanswered, whole",
               "just answered");
    for (const Aim& aim : aims_) {
      fmt::print("{:<12}{:>8}{:>22}{:>22}{:>16}\n", aim.work, aim.left_out + aim.unanswered + aim.answered,
                 aim.left_out, aim.unanswered, aim.answered);
    }
    fmt::print("{} acknowledged changes to orders were looked for after a kill.\n", answered_);
  }

 private:
  void restart() {
    server_.emplace(address_);
    EXPECT_EQ(audit_text(Book(address_, Book::Access::read)), "");
  }

  /// Returns whether the request was answered first.
  bool kill_in(const std::string& request, const Aim& aim) {
    Client client(server_->port());
    EXPECT_EQ(client.ask("GET /healthz").status, 200);  // so that the server is listening on this connection
    client.send(request);
    std::this_thread::sleep_for(1us * random_.below(static_cast<int>(aim.window)));
    server_->kill();
    const Reply reply = client.receive();
    EXPECT_TRUE(reply.status == 0 || reply.status == 200) << aim.work << ": " << reply.body;
    return reply.status == 200;
  }

  void kill_in_migration() {
    std::vector<std::string> requests = first_requests();
    std::swap(requests[0], requests[random_.below(requests.size())]);
    const bool is_answered = kill_in(requests[0], aims_[0]);
    restart();
    // This breaks a constraint unless the format has risen with the first new decision, and not without it.
    run_sql(address_, fmt::format("UPDATE troth_book SET head = NULL WHERE (format = 1) <> (head = {})", kOldHead));
    Client client(server_->port());
    const bool is_done = client.ask("GET /v1/book")["sequence"] != std::to_string(kOldHead);
    EXPECT_TRUE(is_done || !is_answered) << "the first decision in format 2 is lost";
    aims_[0].count(is_answered, is_done);
    for (const std::string& request : requests) {
      client.send(request);
      const Reply reply = client.receive();
      EXPECT_EQ(reply.status, 200) << reply.body;
    }
  }

  void kill_among_orders(Callers& callers, Aim& aim, int round) {
    Client before(server_->port());
    const LongChange change = aim.prepare != nullptr ? aim.prepare(before, round) : LongChange();
    EXPECT_FALSE(change.is_done && change.is_done(before)) << aim.work << " has nothing to do";
    callers.start(server_->port());
    callers.await(random_.below(24));
    const bool is_answered = kill_in(change.request, aim);
    callers.join();
    EXPECT_EQ(callers.last_status(), 0);
    restart();
    Client after(server_->port());
    const bool is_change_done = change.is_done && change.is_done(after);
    EXPECT_TRUE(is_change_done || !is_answered) << aim.work << " is lost in round " << round;
    const bool is_order_done = callers.check(server_->port()) > 0;
    if (change.is_done) return aim.count(is_answered, is_change_done);
    ++(is_order_done ? aim.unanswered : aim.left_out);  // the callers always have requests under way
  }

  Random random_{static_cast<std::uint64_t>(setting("TROTH_KILL_SEED", 1))};
  std::array<Aim, 5> aims_{
      {{"migration"}, {"orders"}, {"update", an_update}, {"re-planning", a_replanning}, {"archiving", an_archiving}}};
  std::size_t answered_ = 0;
  std::string address_;
  std::optional<Served> server_;
};
TEST_ON_BOTH_STORES(Kills);

TEST_P(Kills, AtRandomPointsLoseNothingAcknowledged) {
  constexpr int kKillsABook = 13;
  for (int left = setting("TROTH_KILLS", 5); left > 0 && !HasFailure(); left -= kKillsABook)
    live_through(std::min(left, kKillsABook));
  print_counts();
}

}  // namespace
}  // namespace troth::testing
