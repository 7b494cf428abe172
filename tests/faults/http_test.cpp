// Headers: the limit on them, and those that the OpenAPI document and HTTP itself promise.
#include <ctime>
#include <thread>

#include "book/books.hpp"
#include "book/served.hpp"

namespace troth::testing {
namespace {

class ServedDepot {
 public:
  int port() const { return server_.port(); }

 private:
  Scratch data_{depot()};
  Served server_{data_.path()};
};

TEST(Server, HeadersInPiecesThatEndInsideAFieldAreHeldToTheLimit) {
  const ServedDepot server;
  const auto status_for = [&](int kilobytes) {
    Client client(server.port());
    client.send("GET /healthz HTTP/1.1\r\nHost: localhost\r\nX-Filler: ");
    for (int n = 0; n < kilobytes; ++n) {
      client.send(std::string(1'000, 'a') + "\r\nX-Filler: a");
      std::this_thread::sleep_for(std::chrono::milliseconds(2));  // so that each piece is read by itself
    }
    client.send("\r\n\r\n");
    return client.receive().status;
  };
  EXPECT_EQ(status_for(16), 200);
  EXPECT_EQ(status_for(17), 431);
  EXPECT_EQ(status_for(100), 431);
}

TEST(Server, RepliesHaveTheDate) {
  const ServedDepot server;
  for (const std::string line : {"GET /healthz", "GET /nothing"}) {
    const std::time_t before = std::time(nullptr);
    const std::string head = Client(server.port()).ask(line).head;
    std::tm parts{};
    ASSERT_NE(::strptime(head.c_str() + head.find("\nDate: ") + 1, "Date: %a, %d %b %Y %H:%M:%S GMT\r", &parts),
              nullptr);
    const int weekday = parts.tm_wday;
    const std::time_t said = ::timegm(&parts);
    EXPECT_TRUE(before <= said && said <= std::time(nullptr) && weekday == parts.tm_wday) << head;
  }
}

TEST(Server, TheDocumentHasTheHeadersAndTheNullsThatWork) {
  const ServedDepot server;
  Client client(server.port());
  const book::JsonValue document = client.ask("GET /openapi.json").json();
  const auto expect_documented = [&](int status, const std::string& method, const std::string& path,
                                     const std::string& body = "") {
    const Reply reply = client.ask((method == "get" ? "GET " : "POST ") + path, body);
    EXPECT_EQ(reply.status, status) << reply.body;
    const book::JsonValue& headers = document["paths"][path][method]["responses"][std::to_string(status)]["headers"];
    EXPECT_HOLDS(reply.head, "\n" + headers.elements.at(0).key + ": ");
  };
  expect_documented(201, "post", "/v1/orders", order_json("O1", 5));
  expect_documented(200, "post", "/v1/orders", order_json("O1", 5));
  expect_documented(202, "post", "/v1/jobs");
  expect_documented(200, "get", "/v1/backup");

  const book::JsonValue& key = document["paths"]["/v1/orders/{id}/ship"]["post"]["parameters"].elements.back();
  EXPECT_EQ(key["in"].text, "header");
  for (int n = 0; n < 2; ++n)
    EXPECT_EQ(client.ask("POST /v1/orders/O1/ship", R"({"quantity": 1})", key["name"].text + ": k\r\n")["shipped"],
              "1");

  for (const book::JsonValue& member : document["components"]["schemas"]["Amendment"]["properties"].elements) {
    const book::JsonValue& type = member["oneOf"].elements.empty() ? member : member["oneOf"].elements[0];
    const std::string_view more = member.key == "unit" ? R"(, "quantity": 5)" : "";  // a unit never comes alone
    const Reply reply = client.ask("PATCH /v1/orders/O1", fmt::format(R"({{"{}": null{}}})", member.key, more));
    EXPECT_EQ(reply.status == 200, type["nullable"].text == "true") << member.key << ' ' << reply.body;
  }
}

}  // namespace
}  // namespace troth::testing
