// What HTTP itself and the OpenAPI document promise, the limit on headers, and a server without standard streams.
#include <ctime>
#include <filesystem>
#include <thread>

#include "book/books.hpp"
#include "book/served.hpp"
#include "io/files/files.hpp"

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

TEST(Server, OldClientsMayEndABodyWithALineBreakAndGetNoInterimReply) {
  const ServedDepot server;
  Client client(server.port());
  const std::string body = order_json("", 1);
  for (int n = 0; n < 2; ++n) {
    client.send(
        fmt::format("POST /v1/quotes HTTP/1.0\r\nConnection: keep-alive\r\nExpect: 100-continue\r\nContent-Length: "
                    "{}\r\n\r\n{}\r\n",
                    body.size(), body));
    EXPECT_EQ(client.receive().status, 200);
  }
}

TEST(Server, NoFileOrSocketTakesThePlaceOfAClosedLog) {
  const Scratch data(depot());
  io::write_file(data.file("closed"), fmt::format("#!/bin/sh\nexec '{}' \"$@\" <&- 2>&-\n", program_path()));
  std::filesystem::permissions(data.file("closed"), std::filesystem::perms::owner_all);
  const Served server(data.path(), {}, data.file("closed"));
  for (const int stream : {0, 2})
    EXPECT_EQ(std::filesystem::read_symlink(fmt::format("/proc/{}/fd/{}", server.id(), stream)), "/dev/null");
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

TEST(Server, TheDocumentHasTheRequestHeadersAndTheNullsThatWork) {
  const ServedDepot server;
  Client client(server.port());
  const book::JsonValue document = client.ask("GET /openapi.json").json();
  EXPECT_EQ(client.ask("POST /v1/orders", order_json("O1", 5)).status, 201);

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
