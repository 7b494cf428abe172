// Real servers, while a real PostgreSQL freezes, stops or fails over.
#include <libpq-fe.h>

#include <deque>
#include <filesystem>
#include <future>

#include "book/books.hpp"
#include "book/served.hpp"
#include "book/storage/store.hpp"
#include "io/files/files.hpp"

namespace troth::testing {
namespace {

using namespace std::chrono_literals;

/// Whether it comes true within a minute.
bool comes_true(const std::function<bool()>& condition) {
  for (const auto until = std::chrono::steady_clock::now() + 60s; !condition(); std::this_thread::sleep_for(10ms)) {
    if (std::chrono::steady_clock::now() > until) return false;
  }
  return true;
}

std::string postgres_command(const std::string& verb, const std::string& folder) {
  return fmt::format("'{}' {} '{}'", source_path("scripts/postgres"), verb, folder);
}

/// Stops every process of a test's own server with SIGSTOP. They go on when this object, or the test's process, ends.
class Frozen {
 public:
  explicit Frozen(const Postgres& postgres) {
    PGconn* connection = PQconnectdb(postgres.address().c_str());
    PGresult* shown = PQexec(connection, "SHOW data_directory");
    const std::filesystem::path folder = std::filesystem::path(PQgetvalue(shown, 0, 0)).parent_path();
    PQclear(shown);
    PQfinish(connection);
    script_ = ::popen(postgres_command("freeze", folder).c_str(), "we");
    EXPECT_TRUE(comes_true([&] { return std::filesystem::exists(folder / "frozen"); }));
  }
  Frozen(const Frozen&) = delete;
  Frozen& operator=(const Frozen&) = delete;
  ~Frozen() { ::pclose(script_); }

 private:
  FILE* script_;
};

/// Has all that the primary has now, and nothing that it commits later.
class LaggingStandby {
 public:
  explicit LaggingStandby(const Postgres& primary) { control("standby", "'" + primary.address() + "'"); }
  LaggingStandby(const LaggingStandby&) = delete;
  LaggingStandby& operator=(const LaggingStandby&) = delete;
  ~LaggingStandby() { control("stop"); }

  void promote() const { control("promote"); }
  /// The address, with this server as its first host.
  std::string before(std::string address) const {
    const int port = std::stoi(io::read_file(folder_.file("port")));
    return address.insert(address.find('@') + 1, fmt::format("127.0.0.1:{},", port));
  }

 private:
  void control(const std::string& verb, const std::string& more = "") const {
    EXPECT_EQ(std::system(fmt::format("{} {} >/dev/null", postgres_command(verb, folder_.path()), more).c_str()), 0);
  }

  Scratch folder_;
};

CsvTables ten_units() {
  return depot({{"stock", "site,item,on_hand\nDC,A,10\n"}, {"receipts", "site,item,period,quantity\n"}});
}

int status_of(const Served& server, const std::string& line, const std::string& body = "") {
  return Client(server.port()).ask(line, body).status;
}

TEST(Failure, AServerWritesNoMoreAfterAFailoverThatLostItsLastCommit) {
  const Postgres primary;
  Book::create(primary.address(), Scratch(ten_units()).path());
  const LaggingStandby standby(primary);
  const std::string address = standby.before(primary.address());
  const Served stale(address);
  const std::unique_ptr<book::Store> sleeper = book::open_store(address, Book::Access::write);
  EXPECT_EQ(status_of(stale, "POST /v1/orders", order_json("lost", 1)), 201) << "the first host is a standby";
  EXPECT_EQ(sleeper->head(), 2);

  primary.crash();
  standby.promote();
  const auto expect_refusal = [&] {
    const Reply reply = Client(stale.port()).ask("POST /v1/orders", order_json("twice", 9));
    EXPECT_EQ(reply.status, 503);
    EXPECT_HOLDS(reply.body, "no longer has decision 2");
  };
  expect_refusal();  // the log is shorter
  Book other(address);
  EXPECT_EQ(place(other, line("all", 10, 3)), "10@3");
  expect_refusal();  // as long
  EXPECT_THROW(sleeper->lock(), StorageError) << "it never saw the log shorter";
  EXPECT_THROW(sleeper->save_snapshot(book::sealed(2, "")), StorageError);
  other.set_clock(1);
  expect_refusal();  // longer

  EXPECT_TRUE(comes_true([&] { return status_of(stale, "GET /readyz") == 503; }));
  EXPECT_TRUE(comes_true([&] { return stale.log().find("\"trouble\"") != std::string::npos; }));
  EXPECT_EQ(status_of(stale, "GET /v1/orders/lost"), 200) << "only its memory can tell what was lost";
  EXPECT_EQ(other.orders().total, 1);
  EXPECT_EQ(audit_text(other), "");
  EXPECT_EQ(Client(Served(address).port()).ask("POST /v1/orders", order_json("twice", 9))["outcome"], "refused");
}

TEST(Failure, AFrozenOrStoppedPostgresHoldsUpNoRequest) {
  const Postgres postgres;
  Book::create(postgres.address(), Scratch(ten_units()).path());
  const Served server(postgres.address() + "?connect_timeout=2");
  // So short a deadline may also pass on a busy machine.
  const auto takes = [&](const std::string& id) {
    return comes_true([&] { return status_of(server, "POST /v1/orders", order_json(id, 1)) < 300; });
  };
  const auto is_ready = [&] { return status_of(server, "GET /readyz") == 200; };
  EXPECT_TRUE(takes("before"));
  EXPECT_TRUE(comes_true(is_ready));
  {
    const Frozen frozen(postgres);
    // In turn, with a deadline each, these would outlast a client's patience.
    std::deque<Client> changes;
    std::deque<Client> audits;
    for (int n = 0; n < 50; ++n) {
      changes.emplace_back(server.port()).send(Client::request("POST /v1/orders", order_json("during", 1)));
      audits.emplace_back(server.port()).send(Client::request("GET /v1/audit"));
    }
    for (int n = 0; n < 50 && !HasFailure(); ++n) {
      EXPECT_EQ(status_of(server, "GET /v1/orders/before"), 200);
      EXPECT_EQ(status_of(server, "GET /v1/atp?site=Shop&item=A"), 200);
      EXPECT_EQ(changes[n].receive().status, 503);
      EXPECT_EQ(audits[n].receive().status, 503);
    }
    EXPECT_TRUE(comes_true([&] { return !is_ready(); }));
    EXPECT_EQ(status_of(server, "GET /healthz"), 200);
    EXPECT_TRUE(comes_true([&] { return server.log().find("following the database") != std::string::npos; }));
  }
  EXPECT_TRUE(comes_true(is_ready));
  EXPECT_TRUE(takes("during"));
  EXPECT_EQ(Book(postgres.address()).orders().total, 2);

  postgres.crash();
  EXPECT_EQ(status_of(server, "GET /v1/audit"), 503);
  EXPECT_TRUE(comes_true([&] { return !is_ready(); }));
}

using BusyDatabase = OnBothStores;
INSTANTIATE_TEST_SUITE_P(, BusyDatabase, ::testing::Values("PostgreSQL"), [](const auto& own) { return own.param; });

TEST_P(BusyDatabase, AWriterWaitsForAnotherBeyondTheDeadline) {
  const std::string address = new_book(ten_units());
  Book book(address + "&connect_timeout=4");
  const std::unique_ptr<book::Store> other = book::open_store(address, Book::Access::write);
  other->lock();
  auto placed = std::async(std::launch::async, [&] { return place(book, line("O1", 5, 3)); });
  EXPECT_EQ(placed.wait_for(4'200ms), std::future_status::timeout);
  other->unlock();
  EXPECT_EQ(placed.get(), "5@3");
}

}  // namespace
}  // namespace troth::testing
