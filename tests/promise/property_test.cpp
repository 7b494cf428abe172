// Quick quotes on seeded chains, against brute force and the checker.
#include <gtest/gtest.h>

#include "generate/generate.hpp"
#include "promise/brute_force.hpp"
#include "promise/random_chain.hpp"
#include "troth/promise.hpp"

namespace troth::testing {
namespace {

TEST(QuickProperty, MatchesBruteForceOnTinyChains) {
  int orders = 0;
  int not_on_time = 0;
  int beaten = 0;
  for (std::uint64_t seed = 1; seed <= 120; ++seed) {
    SCOPED_TRACE(seed);
    const RandomCase drawn = tiny_case(seed);
    const ChainPtr chain = chain_from(drawn.tables);
    Promiser promiser(chain);
    for (const Order& order : orders_from(*chain, drawn.orders)) {
      const auto best = rank_of(order, best_by_brute_force(*chain, promiser.promises(), order));
      const Answer answer = promiser.promise(order);
      const auto rank = rank_of(order, answer.lines);
      ASSERT_GE(rank, best) << order.id;
      ASSERT_TRUE(rank == best || !answer.proven) << order.id;
      ++orders;
      not_on_time += answer.outcome == Outcome::on_time ? 0 : 1;
      beaten += rank == best ? 0 : 1;
    }
  }
  EXPECT_GT(not_on_time, orders / 5);
  EXPECT_LE(beaten, orders / 100);
}

/// What comes to the order's site, less what passes on through it, is what the order gets.
Quantity supplied(const Order& order, const Answer& answer) {
  Quantity total;
  for (const SupplyStep& step : answer.supply) {
    if (step.item == order.item && step.to == order.site) total += step.quantity;
    if (step.item == order.item && step.site == order.site && step.kind == SupplyStep::Kind::ship)
      total -= step.quantity;
  }
  return total;
}

void expect_sound(const Order& order, const Answer& quoted, const Answer& answer) {
  EXPECT_EQ(quoted.lines, answer.lines);
  EXPECT_EQ(quoted.added_cost, answer.added_cost);
  EXPECT_EQ(answer.reasons.empty(), answer.outcome == Outcome::on_time);
  EXPECT_EQ(supplied(order, answer), answer.lines.empty() ? Quantity() : order.quantity);
}

TEST(QuickProperty, KeepsEveryPromiseAndCountsCostsTruly) {
  for (std::uint64_t seed = 1; seed <= 16; ++seed) {
    SCOPED_TRACE(seed);
    const RandomCase drawn = mixed_case(seed);
    const ChainPtr chain = chain_from(drawn.tables);
    Promiser promiser(chain);
    std::vector<Promise> promises;
    Money cost = promiser.plan().cost.total();
    for (const Order& order : orders_from(*chain, drawn.orders)) {
      SCOPED_TRACE(order.id);
      const Answer quoted = promiser.quote(order);
      const Answer answer = promiser.promise(order);
      expect_sound(order, quoted, answer);
      if (!answer.lines.empty()) promises.push_back({order, answer.lines});
      const Plan plan = promiser.plan();
      ASSERT_EQ(violations_text(*chain, plan, promises), "");
      ASSERT_NEAR(answer.added_cost, plan.cost.total() - cost, 1e-3);
      cost = plan.cost.total();
    }
  }
}

/// Large enough for the search to hurry, and to rely on the dead ends that earlier orders found.
TEST(QuickProperty, QuotingChangesNoLaterAnswerInALargeBook) {
  const generate::Instance instance =
      generate::draw("promising", {{"items", 40}, {"customers", 60}, {"periods", 40}, {"orders", 2500}, {"load", 130}});
  const ChainPtr chain = instance.chain();
  Promiser asked(chain);
  Promiser unasked(chain);
  const std::vector<Order> orders = instance.orders(*chain);
  for (std::size_t n = 0; n < orders.size(); ++n) {
    if (n % 3 == 0) asked.quote(orders[n * 7 % orders.size()]);
    ASSERT_EQ(asked.promise(orders[n]).lines, unasked.promise(orders[n], {.with_supply = false}).lines) << n;
  }
  EXPECT_EQ(asked.plan().moves, unasked.plan().moves);
}

}  // namespace
}  // namespace troth::testing
