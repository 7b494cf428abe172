// Many callers at once, and what can go wrong meanwhile.
#include <fmt/core.h>
#include <sys/resource.h>

#include <csignal>
#include <deque>
#include <filesystem>
#include <sstream>
#include <thread>

#include "book/callers.hpp"
#include "book/places.hpp"
#include "book/served.hpp"
#include "io/files/files.hpp"

namespace troth::testing {
namespace {

CsvTables stocked(int units) {
  return depot(
      {{"stock", fmt::format("site,item,on_hand\nDC,A,{}\n", units)}, {"receipts", "site,item,period,quantity\n"}});
}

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
  for (const Served& server : servers) EXPECT_EQ(available_at_shop(server.port()), 0);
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
  const double before = available_at_shop(server.port());
  EXPECT_EQ(Client(server.port()).ask("POST /v1/orders", order_json("lost", 9)).status, 503);
  EXPECT_EQ(available_at_shop(server.port()), before);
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
