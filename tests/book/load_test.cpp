// Many callers at once, and what can go wrong meanwhile. TROTH_KILLS sets how often the server is killed.
#include <fmt/core.h>
#include <sys/resource.h>

#include <array>
#include <atomic>
#include <csignal>
#include <deque>
#include <filesystem>
#include <mutex>
#include <sstream>
#include <thread>

#include "book/places.hpp"
#include "book/served.hpp"
#include "io/files/files.hpp"
#include "model/random.hpp"

namespace troth::testing {
namespace {

using namespace std::chrono_literals;

constexpr int kPlenty = 10'000'000;

CsvTables stocked(int units) {
  return depot(
      {{"stock", fmt::format("site,item,on_hand\nDC,A,{}\n", units)}, {"receipts", "site,item,period,quantity\n"}});
}

std::string available(int port) {
  return Client(port).ask("GET /v1/atp?site=Shop&item=A").json()["periods"].elements.at(9)["available"].text;
}

/// Callers that place groups of two lines, ship part of one and cancel the other, and remember all that they were told.
class Callers {
 public:
  /// Each goes on until a request fails.
  void start(int port) {
    for (int n = 0; n < 4; ++n) threads_.emplace_back([this, port] { call(port); });
  }
  void join() {
    for (std::thread& thread : threads_) thread.join();
    threads_.clear();
  }
  void await(std::size_t more) const {
    const std::size_t wanted = answered_ + more;
    for (int waited = 0; answered_ < wanted && waited < 100'000; ++waited) std::this_thread::sleep_for(200us);
  }
  int last_status() const { return last_status_; }

  /// Holds a server to what was acknowledged since the last check, then sends every request of that time again.
  void check(int port) {
    Client client(port);
    for (const Story& story : stories_) {
      const Reply first = client.ask("GET /v1/orders/" + story.id + "a");
      const Reply second = client.ask("GET /v1/orders/" + story.id + "b");
      ASSERT_EQ(first.status, second.status) << story.id << " is half there";
      ASSERT_TRUE(story.replies.empty() || first.status == 200) << story.id << " is lost";
      EXPECT_TRUE(story.replies.size() < 2 || first["shipped"] == "1") << story.id;
      EXPECT_TRUE(story.replies.size() < 3 || second["state"] == "cancelled") << story.id;
      for (std::size_t step = 0; step < kSteps; ++step) {
        const Reply again = ask(client, story.id, step);
        ASSERT_EQ(again.status, 200) << again.body;
        EXPECT_TRUE(step >= story.replies.size() || again.body == story.replies[step]) << again.body;
      }
    }
    stories_.clear();
    EXPECT_EQ(available(port), std::to_string(kPlenty - 3 * next_));
  }

 private:
  static constexpr std::size_t kSteps = 3;
  struct Story {
    std::string id;
    std::vector<std::string> replies;
  };

  static Reply ask(Client& client, const std::string& id, std::size_t step) {
    const std::string group = fmt::format(R"(, "group": "{}")", id);
    if (step == 1) return client.ask("POST /v1/orders/" + id + "a/ship", R"({"quantity": 1, "shipment": "S"})");
    if (step == 2) return client.ask("DELETE /v1/orders/" + id + "b");
    return client.ask("POST /v1/orders/batch", fmt::format(R"({{"orders": [{}, {}]}})", order_json(id + "a", 3, group),
                                                           order_json(id + "b", 5, group)));
  }

  void call(int port) {
    for (Client client(port);;) {
      std::unique_lock lock(mutex_);
      Story& story = stories_.emplace_back(Story{"O" + std::to_string(next_++)});
      lock.unlock();
      for (std::size_t step = 0; step < kSteps; ++step) {
        const Reply reply = ask(client, story.id, step);
        if (reply.status != 200) return last_status_.store(reply.status);
        story.replies.push_back(reply.body);
        ++answered_;
      }
    }
  }

  std::mutex mutex_;
  std::deque<Story> stories_;
  int next_ = 0;
  std::atomic<std::size_t> answered_ = 0;
  std::atomic<int> last_status_ = 0;
  std::vector<std::thread> threads_;
};

using Load = OnBothStores;
TEST_ON_BOTH_STORES(Load);

TEST_P(Load, FourHundredOrdersForAHundredUnitsSellAHundred) {
  const std::string address = new_book(stocked(100));
  std::deque<Served> servers;
  for (int n = 0; n < (is_shared() ? 3 : 1); ++n) servers.emplace_back(address);
  std::deque<Client> clients;
  for (int n = 0; n < 400; ++n) clients.emplace_back(servers[n % servers.size()].port());
  for (int n = 0; n < 400; ++n) {
    clients[n].send(Client::request("POST /v1/quotes", order_json("", 1)) +
                    Client::request("POST /v1/orders", order_json("O" + std::to_string(n), 1)));
  }
  std::map<int, int> statuses;
  for (Client& client : clients) {
    EXPECT_EQ(client.receive().status, 200);
    ++statuses[client.receive().status];
  }
  EXPECT_EQ(statuses, (std::map<int, int>{{200, 300}, {201, 100}}));
  for (const Served& server : servers) EXPECT_EQ(available(server.port()), "0");
  const Book book(address, Book::Access::read);
  EXPECT_EQ(book.orders({.states = {OrderState::promised}}).total, 100);
  EXPECT_EQ(audit_text(book), "");
}

TEST_P(Load, ReadsUpdatesAndBackupsRunBesideOrdersUntilACleanStop) {
  const std::string address = new_book(stocked(kPlenty));
  Served server(address, {"--threads", "2"});
  Callers callers;
  callers.start(server.port());
  std::vector<std::thread> readers;
  for (const auto& [line, body] : {std::pair<std::string, std::string>("POST /v1/quotes", order_json("", 7)),
                                   {"POST /v1/quotes", order_json("", kPlenty)},
                                   {"GET /v1/orders?sort=due", ""},
                                   {"GET /v1/plan", ""},
                                   {"GET /metrics", ""},
                                   {"GET /v1/backup", ""},
                                   {"POST /v1/clock", R"({"by": "1m"})"},
                                   {"POST /v1/update?name=lanes.csv", "from,to,lead_time\nDC,Shop,1\n"},
                                   {"POST /v1/update?name=lanes.csv&dry_run", "from,to,lead_time\nDC,Shop,2\n"}}) {
    readers.emplace_back([&server, line = line, body = body] {
      Client client(server.port());
      for (int n = 0; n < 5; ++n) EXPECT_EQ(client.ask(line, body).status, 200) << line;
    });
  }
  for (std::thread& reader : readers) reader.join();
  server.stop();
  callers.join();
  callers.check(Served(address).port());
  EXPECT_EQ(audit_text(Book(address)), "");
}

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
  while (client.ask("GET " + job)["state"] == "running") std::this_thread::sleep_for(5ms);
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

/// The first kill falls near the decision that raises the book's format. Each later one falls among orders, and in
/// turn in an update, a re-planning, an archiving or nothing else.
void kill_servers_of(const std::string& address, int kills, Random& random) {
  run_sql(address, "UPDATE troth_book SET format = 1");
  const std::array<LongChange (*)(Client&, int), 4> long_changes{nullptr, an_update, a_replanning, an_archiving};
  Callers callers;
  std::function<bool(Client&)> acknowledged;
  for (int round = 0; !::testing::Test::HasFailure(); ++round) {
    Served server(address);
    // This breaks a constraint unless the format has risen with the first new decision, and not without it.
    if (round == 1) run_sql(address, "UPDATE troth_book SET head = NULL WHERE (format = 1) <> (head = 1)");
    Client client(server.port());
    EXPECT_TRUE(!acknowledged || acknowledged(client)) << "round " << round;
    callers.check(server.port());
    if (round == kills) break;
    const auto prepare = long_changes[round % long_changes.size()];
    const LongChange change = prepare != nullptr ? prepare(client, round) : LongChange();
    callers.start(server.port());
    if (round > 0) callers.await(random.below(40));
    client.send(change.request);
    std::this_thread::sleep_for(1us * random.below(1'000 << random.below(6)));
    server.kill();
    callers.join();
    const Reply reply = client.receive();
    EXPECT_TRUE(reply.status == 0 || reply.status == 200) << reply.body;
    acknowledged = reply.status == 200 ? change.is_done : nullptr;
  }
  EXPECT_EQ(audit_text(Book(address)), "");
}

TEST_P(Load, KillsAtRandomPointsLoseNothingAcknowledged) {
  constexpr int kKillsABook = 25;
  const CsvTables tables =
      depot({{"sites", "site,kind\nDC,dc\nShop,customer\nWorks,plant\n"},
             {"stock", fmt::format("site,item,on_hand,holding_cost\nDC,A,{},0\nDC,B,0,0\nWorks,C,0,1\n", kPlenty)},
             {"receipts", "site,item,period,quantity\n"},
             {"production", "site,item,unit_cost,setup_cost\nWorks,C,1,1000\n"}});
  const char* asked = std::getenv("TROTH_KILLS");
  Random random(1);
  for (int left = asked != nullptr ? std::atoi(asked) : 5; left > 0 && !HasFailure(); left -= kKillsABook)
    kill_servers_of(new_book(tables), std::min(left, kKillsABook), random);
}

/// A limit on the size of its files stands in for the disk, as it needs no privilege.
TEST(Failure, AFullDiskRefusesChangesUntilThereIsRoom) {
  const Scratch data(stocked(kPlenty));
  const std::string file = data.file("a.book");
  Book::create(file, data.path());
  Served server(file);
  const auto allow = [&](rlim_t bytes) {
    const rlimit limit{bytes, RLIM_INFINITY};
    ASSERT_EQ(::prlimit(server.id(), RLIMIT_FSIZE, &limit, nullptr), 0);
  };
  allow(300'000);
  Callers callers;
  callers.start(server.port());
  callers.join();
  EXPECT_EQ(callers.last_status(), 503);
  allow(0);
  const std::string before = available(server.port());
  EXPECT_EQ(Client(server.port()).ask("POST /v1/orders", order_json("lost", 9)).status, 503);
  EXPECT_EQ(available(server.port()), before);
  allow(RLIM_INFINITY);
  callers.check(server.port());
  server.stop();
  EXPECT_EQ(audit_text(Book(file)), "");
}

TEST(Failure, ServersOutliveARestartOfPostgres) {
  const Postgres postgres;
  Book::create(postgres.address(), Scratch(stocked(kPlenty)).path());
  const Served one(postgres.address());
  const Served other(postgres.address());
  Callers callers;
  callers.start(one.port());
  callers.start(other.port());
  callers.await(60);
  postgres.crash();
  callers.join();
  EXPECT_EQ(callers.last_status(), 503);
  EXPECT_EQ(Client(one.port()).ask("POST /v1/quotes", order_json("", 1))["outcome"], "on_time");
  postgres.restart();
  callers.check(other.port());
  callers.check(one.port());
  EXPECT_EQ(audit_text(Book(postgres.address())), "");
  EXPECT_EQ(one.log().find('@'), std::string::npos) << "the address holds a password";
}

TEST(Failure, AnAnswerIsGivenOnlyAfterItsCommitIsSynced) {
  const Scratch data(stocked(kPlenty));
  const std::string file = data.file("a.book");
  Book::create(file, data.path());
  io::write_file(data.file("traced"),
                 fmt::format("#!/bin/sh\nASAN_OPTIONS=detect_leaks=0 exec strace -D -f -qq -y -s 20 -o '{}' "
                             "-e trace=pwrite64,fsync,fdatasync,sendmsg '{}' \"$@\"\n",
                             data.file("trace"), program_path()));
  std::filesystem::permissions(data.file("traced"), std::filesystem::perms::owner_all);
  Served server(file, {}, data.file("traced"));
  Client client(server.port());
  for (int n = 0; n < 5; ++n)
    EXPECT_EQ(client.ask("POST /v1/orders", order_json("O" + std::to_string(n), 1)).status, 201);
  server.stop();
  std::string steps;  // w: the log is written; s: it is synced; r: a reply is sent
  std::istringstream trace(io::read_file(data.file("trace")));
  for (std::string line; std::getline(trace, line);) {
    const bool is_log = line.find("-wal>") != std::string::npos;
    const char step = line.find("HTTP/1.1 201") != std::string::npos ? 'r'
                      : !is_log                                      ? ' '
                      : line.find("sync(") != std::string::npos      ? 's'
                                                                     : 'w';
    if (step != ' ' && !steps.ends_with(step)) steps += step;
  }
  EXPECT_HOLDS(steps, "wsrwsrwsrwsrwsr");
}

}  // namespace
}  // namespace troth::testing
