// The HTTP API, on the real server: its routes and their document, who may use them, and its limits.
#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <thread>

#include "book/places.hpp"
#include "book/served.hpp"
#include "io/files/files.hpp"
#include "io/text/text.hpp"

namespace troth::testing {
namespace {

using book::JsonValue;

/// A client that asks by the routes of the server's OpenAPI document, and knows which it has tried.
class Documented {
 public:
  explicit Documented(int port) : port_(port), client_(port), document_(client_.ask("GET /openapi.json").json()) {}

  /// `route` is as the document has it; `id` fills its parameter, and may end in a query.
  Reply ask(int status, const std::string& method, const std::string& route, const std::string& id = "",
            const std::string& body = "", const std::string& headers = "") {
    std::string path = route;
    const std::size_t query = std::min(id.find('?'), id.size());
    if (const std::size_t open = path.find("{id}"); open != std::string::npos)
      path.replace(open, 4, id.substr(0, query));
    Reply reply = client_.ask(method + ' ' + path + id.substr(query), body, headers);
    EXPECT_EQ(reply.status, status) << method << ' ' << path << " gave " << reply.body.substr(0, 500);
    if (status < 300) tried_.insert(document_["paths"][route][io::lowered(method)]["operationId"].text);
    return reply;
  }

  /// On a request that waits for a change to the book.
  void try_tasks() {
    Client waiting(port_);
    const std::string after = client_.ask("GET /v1/book")["sequence"];
    waiting.send(Client::request("GET /v1/changes?wait=60&after=" + after, "", "Troth-Task: t\r\n"));
    for (int n = 0; n < 6'000 && client_.ask("GET /v1/tasks/t").status != 200; ++n)
      std::this_thread::sleep_for(std::chrono::milliseconds(10));
    ask(200, "GET", "/v1/tasks/{id}", "t");
    ask(200, "DELETE", "/v1/tasks/{id}", "t");
    EXPECT_EQ(waiting.receive().status, 409);
    ask(404, "DELETE", "/v1/tasks/{id}", "t");
  }

  /// Gets whatever else needs no parameter. Every operation must then have been tried, and no other be taken.
  void check_the_rest() {
    for (const JsonValue& path : document_["paths"].elements) {
      std::string address = path.key;
      if (const std::size_t open = address.find("{id}"); open != std::string::npos) address.replace(open, 4, "x");
      const Reply wrong = client_.ask("PUT " + address);
      EXPECT_EQ(wrong.status, 405) << path.key;
      for (const JsonValue& operation : path.elements) {
        const std::string& name = operation["operationId"].text;
        if (!tried_.contains(name) && operation.key == "get") ask(200, "GET", path.key);
        EXPECT_TRUE(tried_.contains(name)) << name;
        EXPECT_HOLDS(io::lowered(wrong["detail"]), operation.key);
      }
    }
  }

 private:
  int port_;
  Client client_;
  JsonValue document_;
  std::set<std::string> tried_;
};

void take_orders(Documented& api) {
  EXPECT_EQ(api.ask(200, "POST", "/v1/quotes", "", order_json("", 120))["outcome"], "split");
  EXPECT_EQ(api.ask(200, "POST", "/v1/quotes", "", order_json("", 120, R"(, "effort": "prove")"))["proven"], "true");
  EXPECT_HOLDS(
      api.ask(400, "POST", "/v1/quotes", "", R"({"site": "Shoq", "item": "A", "quantity": 1, "due": 1})")["detail"],
      "Shop");
  api.ask(400, "POST", "/v1/quotes", "", order_json("", 1, R"(, "max_lat": 1)"));
  const Reply first = api.ask(201, "POST", "/v1/orders", "", order_json("a/b \\u00e9", 90, R"(, "partial": true)"));
  const std::string id = "a%2Fb%20%C3%A9";
  EXPECT_HOLDS(first.head, "Location: /v1/orders/" + id);
  EXPECT_EQ(api.ask(200, "POST", "/v1/orders", "", order_json("a/b \\u00e9", 90)).body, first.body);
  api.ask(409, "POST", "/v1/orders", "", order_json("a/b \\u00e9", 91));
  api.ask(400, "POST", "/v1/orders", "", order_json("", 1));
  EXPECT_EQ(api.ask(200, "POST", "/v1/orders", "", order_json("huge", 999))["outcome"], "refused");
  EXPECT_EQ(api.ask(200, "PATCH", "/v1/orders/{id}", id, R"({"quantity": 110})")["outcome"], "split");
  api.ask(200, "POST", "/v1/orders/{id}/ship", id, R"({"quantity": 10, "shipment": "DN-1"})");
  EXPECT_EQ(api.ask(200, "GET", "/v1/orders/{id}", id)["shipped"], "10");
  api.ask(404, "GET", "/v1/orders/{id}", "none");

  const std::string group = R"(, "group": "G")";
  const std::string lines = fmt::format(R"("orders": [{}, {}, {}])", order_json("g1", 5, group), order_json("bad", -1),
                                        order_json("g2", 5, group));
  api.ask(200, "POST", "/v1/quotes/batch", "", "{" + lines + "}");
  const JsonValue batch = api.ask(200, "POST", "/v1/orders/batch", "", "{" + lines + R"(, "hold_minutes": 15})").json();
  EXPECT_EQ(batch["answers"].elements.at(1)["outcome"].text, "error");
  EXPECT_EQ(batch["answers"].elements.at(2)["expires"].text, "2027-03-01T00:15");
  api.ask(200, "POST", "/v1/orders/{id}/confirm", "g1");
  EXPECT_EQ(api.ask(200, "GET", "/v1/orders", "?state=promised&search=G&sort=-order")["total"], "2");
  api.ask(400, "GET", "/v1/orders", "?stat=held");
  api.ask(200, "DELETE", "/v1/orders/{id}", "g1");
  api.ask(409, "POST", "/v1/orders/{id}/confirm", "g1");
  api.ask(200, "DELETE", "/v1/groups/{id}", "G");
  EXPECT_EQ(api.ask(200, "GET", "/v1/orders/{id}/history", "g2").json()["events"].elements.size(), 3);
  EXPECT_HOLDS(api.ask(200, "GET", "/v1/atp", "?site=Shop&item=A").body, R"("available": 40)");
}

void work_beside_an_erp(Documented& api) {
  api.ask(201, "POST", "/v1/orders", "", order_json("W", 5));
  EXPECT_EQ(api.ask(200, "PATCH", "/v1/orders/{id}", "W?dry_run", R"({"quantity": 500})")["outcome"], "refused");
  const std::string move =
      api.ask(200, "GET", "/v1/moves", "?activity=ship&limit=1").json()["moves"].elements.at(0)["id"].text;
  EXPECT_EQ(api.ask(200, "POST", "/v1/moves/{id}/release", move, R"({"reference": "TO-1"})")["status"], "released");
  api.ask(409, "POST", "/v1/moves/{id}/release", move, R"({"reference": "TO-2"})");
  EXPECT_EQ(api.ask(200, "GET", "/v1/moves/{id}", "TO-1")["id"], move);
  api.ask(200, "DELETE", "/v1/moves/{id}/release", "TO-1");
  api.ask(404, "GET", "/v1/moves/{id}", "TO-1");

  const std::string seen = api.ask(200, "GET", "/v1/changes")["next"];
  api.ask(200, "POST", "/v1/orders/{id}/ship", "W?dry_run");
  EXPECT_TRUE(api.ask(200, "GET", "/v1/changes", "?wait=0.05&after=" + seen).json()["changes"].elements.empty());
  api.ask(200, "POST", "/v1/orders/{id}/ship", "W", R"({"shipment": "DN-2", "at": "2027-03-01T01:00"})");
  EXPECT_EQ(api.ask(200, "POST", "/v1/orders/{id}/void", "W", R"({"shipment": "DN-2"})")["state"], "promised");
  EXPECT_EQ(api.ask(200, "GET", "/v1/changes", "?after=" + seen).json()["changes"].elements.back()["change"].text,
            "reopened");
}

void work_at_the_bench(Documented& api) {
  api.ask(200, "GET", "/v1/orders/{id}/shipments", "W");
  api.ask(200, "GET", "/v1/workplace", "?site=DC");
  api.ask(200, "GET", "/v1/tables/{id}", "stock");
  api.ask(404, "GET", "/v1/tables/{id}", "stocks");
  api.ask(409, "POST", "/v1/moves/release", "", R"({"moves": [{"id": "none", "quantity": 1}]})");
  api.ask(200, "POST", "/v1/moves/release", "?work=make");
  api.ask(200, "POST", "/v1/mapping", "?guess", form_of(depot()), kFormHeader);
  api.ask(200, "POST", "/v1/book", "?dry_run", form_of(depot()), kFormHeader);
  api.ask(409, "POST", "/v1/book", "", form_of(depot()), kFormHeader);
}

std::string await_end(Documented& api, const std::string& job) {
  for (;; std::this_thread::sleep_for(std::chrono::milliseconds(10))) {
    if (std::string state = api.ask(200, "GET", "/v1/jobs/{id}", job + "?from=0")["state"]; state != "running")
      return state;
  }
}

using Api = OnBothStores;
TEST_ON_BOTH_STORES(Api);

TEST_P(Api, EveryRouteDoesAsItsDocumentSays) {
  const Served server(new_book(depot({{"limits", "activity,site,limit\nship,DC,500\n"}})));
  Documented api(server.port());
  take_orders(api);
  api.ask(200, "POST", "/v1/clock", "", R"({"by": "90m"})");
  api.ask(409, "POST", "/v1/clock", "", R"({"minute": 5})");
  EXPECT_EQ(api.ask(200, "GET", "/v1/clock")["now"], "2027-03-01T01:30");

  const std::string late = R"({"receipts": [{"site": "DC", "item": "A", "period": 8, "quantity": 50}]})";
  EXPECT_EQ(api.ask(200, "POST", "/v1/update", "?dry_run", late)["applied"], "false");
  EXPECT_EQ(api.ask(200, "POST", "/v1/update", "", late).json()["changes"].elements.at(0)["periods_moved"].text, "3");
  const std::string head = "site,item,period,quantity\n";
  const JsonValue bad = api.ask(400, "POST", "/v1/update", "?name=receipts.csv", head + "DC,A,4,many\n")
                            .json()["problems"]
                            .elements.at(0);
  EXPECT_EQ(bad["file"].text + ' ' + bad["row"].text + ' ' + bad["column"].text, "receipts.csv 2 quantity");
  api.ask(200, "POST", "/v1/update", "?name=receipts.csv", head + "DC,A,4,50\n");
  EXPECT_EQ(api.ask(200, "GET", "/v1/improve").json()["changes"].elements.size(), 1);
  const std::string receipt = R"({"site": "DC", "item": "A", "period": "4", "quantity": "50"})";
  const std::string edit = fmt::format(R"({{"receipts": {{"remove": [{0}], "add": [{0}]}}}})", receipt);
  EXPECT_EQ(api.ask(200, "PATCH", "/v1/tables", "?dry_run&offers", edit).json()["offers"].elements.size(), 1);
  api.ask(409, "PATCH", "/v1/tables", "", R"({"stock": {"remove": [{"site": "DC"}]}})");
  api.ask(400, "PATCH", "/v1/tables", "", R"({"stock": [1]})");
  EXPECT_EQ(api.ask(200, "POST", "/v1/improve", "", R"({"dry_run": true})")["applied"], "false");
  api.ask(404, "GET", "/v1/improve", "?order=none&time_limit=5");
  api.try_tasks();
  EXPECT_EQ(api.ask(200, "POST", "/v1/improve").json()["changes"].elements.at(0)["order"]["promised"].text, "5");

  const std::string job = api.ask(202, "POST", "/v1/jobs", "", R"({"scope": "orders"})")["job"];
  EXPECT_EQ(await_end(api, job), "finished");
  EXPECT_EQ(api.ask(200, "GET", "/v1/jobs/{id}/plan", job).json()["cost"]["total"].text, "110");
  api.ask(200, "GET", "/v1/jobs/{id}/picture", job);
  EXPECT_EQ(api.ask(200, "POST", "/v1/jobs/{id}/adopt", job)["applied"], "false");
  api.ask(400, "POST", "/v1/jobs", "", R"({"method": "magic"})");
  api.ask(200, "DELETE", "/v1/jobs/{id}", job);
  api.ask(200, "GET", "/v1/names", "?kind=site&search=sh");
  api.ask(200, "GET", "/v1/stock", "?site=DC&item=A");
  api.ask(200, "GET", "/v1/limits/{id}/orders", "0?period=2");
  EXPECT_EQ(api.ask(200, "GET", "/v1/audit")["passed"], "true");
  const Scratch scratch;
  io::write_file(scratch.file("copy"), api.ask(200, "GET", "/v1/backup").body);
  EXPECT_EQ(Book(scratch.file("copy")).order("g2").state, OrderState::cancelled);
  EXPECT_HOLDS(api.ask(200, "GET", "/metrics").body,
               R"(troth_http_requests_total{method="POST",route="/v1/orders",status="201"} 1)");
  work_beside_an_erp(api);
  work_at_the_bench(api);
  const std::string through = api.ask(200, "GET", "/v1/changes")["next"];
  EXPECT_HOLDS(api.ask(200, "GET", "/v1/backup").head, "Troth-Sequence: " + through);
  EXPECT_EQ(api.ask(200, "POST", "/v1/archive", "", R"({"through": )" + through + "}")["archived"], "3");
  api.ask(404, "GET", "/v1/orders/{id}", "g2");
  api.ask(409, "GET", "/v1/changes", "?after=1");
  api.check_the_rest();
}

TEST(Server, AFactorysAnswersAreAsTheDocumentSays) {
  const Scratch data({{"settings", "setting,value\nperiods,10\nstart,2027-03-01\n"},
                      {"calendars", "calendar,day,hours\nday,Mon-Fri,8-16\ntruck,Mon-Fri,16:00\n"},
                      {"sites", "site,kind,calendar\nDC,plant,day\nShop,customer,\n"},
                      {"resources", "site,resource\nDC,Saw\n"},
                      {"routings", "site,item,recipe,resource,time\nDC,A,sawn,Saw,1h\n"},
                      {"production", "site,item,recipe,lead_time\nDC,A,sawn,8h\n"},
                      {"stock", "site,item,on_hand,safety_stock\nDC,A,5,5\n"},
                      {"lanes", "from,to,mode,calendar,lead_time\nDC,Shop,road,truck,2h\n"}});
  Book::create(data.file("book"), data.path());
  const Served server(data.file("book"));
  Documented api(server.port());
  const Reply split = api.ask(200, "POST", "/v1/quotes", "", order_json("", 29));
  for (const char* part : {R"("resource": "Saw")", R"("recipe": "sawn")", R"("mode": "road")"})
    EXPECT_HOLDS(split.body, part);
  EXPECT_EQ(api.ask(201, "POST", "/v1/orders", "", order_json("O", 29, R"(, "use_safety_stock": true)"))["outcome"],
            "on_time");
  EXPECT_EQ(api.ask(200, "GET", "/v1/orders/{id}", "O")["use_safety_stock"], "true");
  EXPECT_HOLDS(api.ask(200, "GET", "/v1/resources", "?search=saw").body,
               R"("opens_minute": 480, "closes_minute": 960, "minutes": 480, "used": 480)");
  EXPECT_HOLDS(api.ask(200, "GET", "/v1/safety-stock").body, R"("rebuilt": {"period": 4)");
  EXPECT_HOLDS(api.ask(200, "GET", "/v1/plan").body, "safety_stock_short");
  EXPECT_EQ(api.ask(200, "GET", "/v1/stock", "?site=DC&item=A").json()["periods"].elements.back()["stock"].text, "5");
  for (const char* route : {"/v1/moves", "/v1/network", "/v1/book"}) api.ask(200, "GET", route);
  const std::string tables = api.ask(200, "GET", "/v1/tables.xlsx").body;
  EXPECT_EQ(api.ask(200, "POST", "/v1/update", "?name=tables.xlsx", tables)["kept"], "1");
  const std::string job = api.ask(202, "POST", "/v1/jobs", "", R"({"scope": "orders"})")["job"];
  EXPECT_EQ(await_end(api, job), "finished");
  api.ask(200, "GET", "/v1/jobs/{id}/plan", job);
  api.ask(200, "GET", "/v1/jobs/{id}/picture", job);
}

TEST(Server, NothingThatWouldNarrowAChangeIsPassedOver) {
  const Scratch data(depot());
  const Served server(data.path());
  Client client(server.port());
  EXPECT_EQ(client.ask("POST /v1/orders", order_json("O", 5, R"(, "group": "G")")).status, 201);
  const std::string sequence = client.ask("GET /v1/book")["sequence"];
  for (const char* line :
       {"DELETE /v1/orders/O", "DELETE /v1/groups/G", "POST /v1/orders/O/confirm", "DELETE /v1/moves/M/release"})
    EXPECT_HOLDS(client.ask(line, R"({"dry_run": true})")["detail"], "unknown member");
  EXPECT_EQ(client.ask("POST /v1/orders/O/ship?dry_run", R"({"dry_run": false})").status, 200);
  EXPECT_EQ(client.ask("PATCH /v1/orders/O?dry_run=no", R"({"dry_run": true, "quantity": 6})").status, 200);
  EXPECT_EQ(client.ask("POST /v1/moves/release?limit=1").status, 400);
  for (const char* move : {"1", R"({"id": "M"})", R"({"id": "M", "quantity": "5 or so"})"})
    EXPECT_EQ(client.ask("POST /v1/moves/release", fmt::format(R"({{"moves": [{}]}})", move)).status, 400) << move;
  EXPECT_EQ(client.ask("GET /v1/book")["sequence"], sequence);
  EXPECT_EQ(client.ask("DELETE /v1/orders/O", "{}")["state"], "cancelled");
}

TEST(Server, AWaitForChangesEndsWithTheNextOne) {
  const Scratch data(depot());
  const Served server(data.path());
  Client waiting(server.port());
  const std::string seen = waiting.ask("GET /v1/changes")["next"];
  waiting.send(Client::request("GET /v1/changes?wait=200&after=" + seen));
  EXPECT_EQ(Client(server.port()).ask("POST /v1/orders", order_json("O1", 1)).status, 201);
  EXPECT_EQ(waiting.receive().json()["changes"].elements.at(0)["order"]["order"].text, "O1");
  waiting.send(Client::request("GET /v1/changes?wait=200&after=2"));  // which must not keep the server from stopping
}

TEST(Server, APlanningJobHoldsUpNoQuoteAndCanBeCancelled) {
  const Scratch scratch;
  ASSERT_EQ(run_troth({"generate", "lot-sizing", scratch.file("data"), "items=20", "periods=24"}).status, 0);
  const Served server(scratch.file("data"));
  Documented api(server.port());
  EXPECT_EQ(api.ask(200, "GET", "/v1/book")["throwaway"], "true");
  const std::string job = api.ask(202, "POST", "/v1/jobs", "", R"({"method": "exact", "time_limit": 500})")["job"];
  const JsonValue order = api.ask(200, "GET", "/v1/orders").json()["orders"].elements.at(0);
  const std::string quote =
      fmt::format(R"({{"site": "{}", "item": "{}", "quantity": 1, "due": 9}})", order["site"].text, order["item"].text);
  for (int n = 0; n < 20; ++n) api.ask(200, "POST", "/v1/quotes", "", quote);
  api.ask(409, "GET", "/v1/jobs/{id}/plan", job);
  api.ask(200, "DELETE", "/v1/jobs/{id}", job);
  EXPECT_EQ(await_end(api, job), "cancelled");
  EXPECT_HOLDS(api.ask(409, "POST", "/v1/jobs/{id}/adopt", job)["detail"], "demand");
}

/// Each order that is promised in turn gets a set-up of its own.
CsvTables depot_with_setups() {
  return depot({{"stock", "site,item,holding_cost\nDC,A,1\n"},
                {"receipts", "site,item,period,quantity\n"},
                {"production", "site,item,setup_cost\nDC,A,100\n"}});
}

void take_two_orders(Documented& api) {
  api.ask(201, "POST", "/v1/orders", "", order_json("O1", 10));
  api.ask(201, "POST", "/v1/orders", "", R"({"order": "O2", "site": "Shop", "item": "A", "quantity": 10, "due": 4})");
}

TEST(Server, AJobsPlanIsAdoptedOnlyWhileItFits) {
  const Scratch data(depot_with_setups());
  const Served server(data.path());
  Documented api(server.port());
  take_two_orders(api);
  const std::string job = api.ask(202, "POST", "/v1/jobs", "", R"({"scope": "orders"})")["job"];
  EXPECT_EQ(await_end(api, job), "finished");
  EXPECT_EQ(api.ask(200, "POST", "/v1/jobs/{id}/adopt", job, R"({"dry_run": true})")["applied"], "false");
  EXPECT_EQ(api.ask(200, "POST", "/v1/jobs/{id}/adopt", job)["saved"], "90");
  EXPECT_EQ(api.ask(200, "GET", "/v1/audit").json()["cost"]["total"].text, "150");
  EXPECT_HOLDS(api.ask(409, "POST", "/v1/jobs/{id}/adopt", job).body, "has been changed meanwhile");
}

TEST(Server, ReplansInTheBackgroundAndSaysWhatItSaved) {
  const Scratch data(depot_with_setups());
  Served server(data.path(), {"--replan"});
  Documented api(server.port());
  take_two_orders(api);
  const Deadline patience(120);
  while (api.ask(200, "GET", "/metrics").body.find("troth_replan_saved_total 90\n") == std::string::npos) {
    ASSERT_FALSE(patience.passed());
    std::this_thread::sleep_for(std::chrono::milliseconds(10));
  }
  server.stop();
  EXPECT_HOLDS(server.log(), R"("event": "replanned", "saved": 90)");
}

TEST(Server, AForeignPageOrHostCanChangeNothing) {
  const Scratch data(depot());
  const Served server(data.path(), {"--allow-host", "troth.test"});
  const auto status = [&](const std::string& headers) {
    return Client(server.port()).ask("POST /v1/orders", order_json("O1", 1), headers).status;
  };
  for (const char* headers : {"Host: other.test\r\n", "Host: localhost.other.test\r\n", "Origin: http://other.test\r\n",
                              "Origin: null\r\n", "Origin: http://localhost:1\r\n", "Sec-Fetch-Site: cross-site\r\n",
                              "Host: other.test\r\nOrigin: http://other.test\r\n"})
    EXPECT_EQ(status(headers), 403) << headers;
  EXPECT_EQ(status("Host: localhost\r\nHost: other.test\r\n"), 400);
  EXPECT_EQ(status("Host:\r\nHost: other.test\r\n"), 400);
  EXPECT_EQ(Client(server.port()).ask("GET /v1/orders", "", "Host: other.test\r\n").status, 403);
  EXPECT_EQ(status("Host: troth.test:8080\r\nOrigin: https://troth.test:8080\r\n"), 201);
}

TEST(Server, TokensGiveTheRightToReadOrWriteAndAreNeverLogged) {
  const Scratch data(depot());
  const Ran open = run_troth({"serve", data.path(), "--host", "0.0.0.0", "--port", "0"});
  EXPECT_EQ(open.status, 2);
  EXPECT_HOLDS(open.err, "needs bearer tokens");
  io::write_file(data.file("tokens"), "write secret-short\n");
  EXPECT_EQ(run_troth({"serve", data.path(), "--tokens", data.file("tokens")}).err.find("secret"), std::string::npos);

  io::write_file(data.file("tokens"), "# the desk\nread secret-for-reading\nwrite secret-for-writing\n");
  Served server(data.path(), {"--tokens", data.file("tokens"), "--log-requests"});
  const auto status = [&](const std::string& line, const std::string& token) {
    return Client(server.port()).ask(line, order_json("O1", 1), "Authorization: Bearer " + token + "\r\n").status;
  };
  EXPECT_EQ(status("GET /healthz", ""), 200);
  for (const char* token : {"", "secret-for-readin", "secret-for-readingsecret-for-reading"})
    EXPECT_EQ(status("POST /v1/quotes?token=secret-for-writing", token), 401);
  EXPECT_EQ(status("POST /v1/quotes", "secret-for-reading"), 200);
  EXPECT_EQ(status("POST /v1/orders", "secret-for-reading"), 403);
  EXPECT_EQ(status("POST /v1/orders", "secret-for-writing"), 201);
  server.stop();
  EXPECT_EQ(server.log().find("secret"), std::string::npos);
  EXPECT_HOLDS(server.log(), R"("route": "/v1/orders", "id": "O1", "status": 201)");
}

TEST(Server, WhatIsOverALimitIsRefusedAtOnce) {
  const Scratch data(depot());
  const Served server(data.path());
  const auto status = [&](const std::string& bytes) {
    Client client(server.port());
    client.send(bytes);
    const Reply reply = client.receive();
    EXPECT_EQ(reply["status"], std::to_string(reply.status));
    return reply.status;
  };
  const std::string post = "POST /v1/quotes HTTP/1.1\r\nHost: localhost\r\n";
  EXPECT_EQ(status(post + "Content-Length: 2000000\r\n\r\n"), 413);
  EXPECT_EQ(status("GET /healthz HTTP/1.1\r\nHost: localhost\r\nContent-Length: 20000\r\n\r\n"), 413);
  EXPECT_EQ(status(post + "Transfer-Encoding: chunked\r\n\r\n200000\r\n" + std::string(1'100'000, ' ')), 413);
  EXPECT_EQ(status(post + "Transfer-Encoding: chunked\r\n\r\n1;" + std::string(40'000, 'x')), 431);
  EXPECT_EQ(status(post + "Long: " + std::string(40'000, 'x')), 431);
  EXPECT_EQ(status("\x16\x03\x01 hello\r\n\r\n"), 400);
  for (const std::string& body : {std::string(5'000, '['), std::string("{"), std::string("[]"), std::string("\"\xFF\""),
                                  order_json("", 1, R"(, "quantity": 2)"), order_json("", 1, R"(, "priority": [1])")})
    EXPECT_EQ(status(Client::request("POST /v1/quotes", body)), 400) << body;
  std::string many = "{}";
  for (int n = 0; n < 1'000; ++n) many += ",{}";
  EXPECT_EQ(status(Client::request("POST /v1/orders/batch", "{\"orders\": [" + many + "]}")), 413);
  EXPECT_EQ(status(Client::request("GET /v1/orders/%zz")), 400);
  EXPECT_EQ(status(Client::request("GET /v1/nothing")), 404);

  Client client(server.port());
  const std::string body = order_json("", 1);
  client.send(post + "Expect: 100-continue\r\nTransfer-Encoding: chunked\r\n\r\n");
  EXPECT_EQ(client.receive().status, 100);
  client.send(fmt::format("{:x}\r\n{}\r\n0\r\n\r\n{}", body.size(), body, Client::request("GET /healthz")));
  EXPECT_EQ(client.receive()["outcome"], "on_time");
  EXPECT_EQ(client.receive()["status"], "ok");
}

TEST(Server, ConnectionsAreLimitedInNumberAndIdleTime) {
  const Scratch data(depot());
  const Served server(data.path(), {"--max-connections", "2", "--idle-timeout", "1", "--threads", "1"});
  Client idle(server.port());
  Client slow(server.port());
  slow.send("GET /healthz HT");
  EXPECT_EQ(Client(server.port()).ask("GET /healthz").status, 503);
  EXPECT_EQ(slow.receive().status, 408);
  EXPECT_EQ(idle.receive().status, 0);
}

}  // namespace
}  // namespace troth::testing
