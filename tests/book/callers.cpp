#include "book/callers.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

namespace troth::testing {
namespace {

constexpr std::size_t kStorySteps = 3;

Reply take_step(Client& client, const std::string& id, std::size_t step) {
  const std::string group = fmt::format(R"(, "group": "{}")", id);
  if (step == 1) return client.ask("POST /v1/orders/" + id + "a/ship", R"({"quantity": 1, "shipment": "S"})");
  if (step == 2) return client.ask("DELETE /v1/orders/" + id + "b");
  return client.ask("POST /v1/orders/batch", fmt::format(R"({{"orders": [{}, {}]}})", order_json(id + "a", 3, group),
                                                         order_json(id + "b", 5, group)));
}

}  // namespace

double available_at_shop(int port) {
  return std::stod(Client(port).ask("GET /v1/atp?site=Shop&item=A").json()["periods"].elements.at(9)["available"].text);
}

void Callers::start(int port) {
  for (int n = 0; n < 4; ++n) threads_.emplace_back([this, port] { call(port); });
}

void Callers::join() {
  for (std::thread& thread : threads_) thread.join();
  threads_.clear();
}

void Callers::await(std::size_t more) const {
  const std::size_t wanted = answered_ + more;
  for (int waited = 0; answered_ < wanted && waited < 100'000; ++waited)
    std::this_thread::sleep_for(std::chrono::microseconds(200));
}

int Callers::check(int port) {
  Client client(port);
  int unanswered = 0;
  for (const Story& story : stories_) {
    const Reply first = client.ask("GET /v1/orders/" + story.id + "a");
    const Reply second = client.ask("GET /v1/orders/" + story.id + "b");
    EXPECT_EQ(first.status, second.status) << story.id << " is half there";
    const std::size_t done = first.status != 200              ? 0
                             : first["shipped"] != "1"        ? 1
                             : second["state"] != "cancelled" ? 2
                                                              : 3;
    EXPECT_GE(done, story.replies.size()) << story.id << " has lost a step";
    unanswered += done > story.replies.size() ? 1 : 0;
    for (std::size_t step = 0; step < kStorySteps; ++step) {
      const Reply again = take_step(client, story.id, step);
      EXPECT_EQ(again.status, 200) << again.body;
      EXPECT_TRUE(step >= story.replies.size() || again.body == story.replies[step]) << again.body;
    }
    if (::testing::Test::HasFailure()) break;
  }
  stories_.clear();
  EXPECT_EQ(available_at_shop(port), available_ - 3 * next_);
  return unanswered;
}

void Callers::call(int port) {
  for (Client client(port);;) {
    std::unique_lock lock(mutex_);
    Story& story = stories_.emplace_back(Story{"O" + std::to_string(next_++)});
    lock.unlock();
    for (std::size_t step = 0; step < kStorySteps; ++step) {
      const Reply reply = take_step(client, story.id, step);
      if (reply.status != 200) return last_status_.store(reply.status);
      story.replies.push_back(reply.body);
      ++answered_;
    }
  }
}

}  // namespace troth::testing
