// The quick search's own proofs, against the exact model. No LP helps the quick answers here.
#include <gtest/gtest.h>

#include "promise/brute_force.hpp"
#include "promise/random_chain.hpp"
#include "prove/answer.hpp"
#include "quote/availability.hpp"

namespace troth::testing {
namespace {

/// The solver need not finish: any better answer that it finds refutes a proof.
prove::Budget brief() { return {.deadline = Deadline(0.3), .proof_nodes = 10, .cost_nodes = 0}; }

struct ProofCounts {
  int not_on_time = 0;
  int proven = 0;
};

/// A stream of orders on a bare ledger.
class QuickStream {
 public:
  QuickStream(const RandomCase& drawn, bool hurries)
      : chain_(chain_from(drawn.tables)), orders_(orders_from(*chain_, drawn.orders)) {
    if (hurries) quoter_.search.always_hurry();
  }

  void run(ProofCounts& counts) {
    for (const Order& order : orders_) {
      SCOPED_TRACE(order.id);
      const Order* const asked = &order;
      const Answer answer = quote::answer_quickly(quoter_, {&asked, 1})[0];
      ledger_.commit();
      if (answer.outcome != Outcome::on_time) judge(order, answer, counts);
      if (answer.lines.empty()) continue;
      problem_.add(promises_.emplace_back(Promise{order, answer.lines}));
      ASSERT_EQ(violations_text(*chain_, ledger_.plan(), promises_), "");
    }
  }

  void expect_true_chart() {
    const Order& order = orders_[0];
    for (const Availability& entry : quote::available_quickly(quoter_, order.site, order.item)) {
      const Availability best = prove::most_available(problem_, order.site, order.item, entry.period, brief());
      if (!best.proven) continue;
      ASSERT_EQ(entry.available.has_value(), best.available.has_value()) << entry.period;
      if (!entry.available) continue;
      EXPECT_LE(entry.available->value(), best.available->value() + 1e-3) << entry.period;
      EXPECT_TRUE(!entry.proven || entry.available->value() > best.available->value() - 1e-3) << entry.period;
    }
  }

 private:
  void judge(const Order& order, const Answer& answer, ProofCounts& counts) const {
    EXPECT_FALSE(answer.reasons.empty());
    ++counts.not_on_time;
    if (!answer.proven) return;
    ++counts.proven;
    const prove::Solved solved = prove::best_answer(problem_, {&order, 1}, Objective::date, brief());
    const auto best = rank_of(order, solved.lines.empty() ? std::vector<Line>() : solved.lines[0]);
    const auto own = rank_of(order, answer.lines);
    const bool is_beaten = best.first < own.first || (best.first == own.first && best.second < own.second - 1e-2);
    EXPECT_FALSE(is_beaten) << own.first << " " << own.second << ", not " << best.first << " " << best.second;
  }

  ChainPtr chain_;
  std::vector<Order> orders_;
  ledger::Ledger ledger_{*chain_};
  quote::Quoter quoter_{ledger_};
  Problem problem_{.chain = chain_.get()};
  std::vector<Promise> promises_;
};

ProofCounts run_streams(std::uint64_t seeds, const std::function<RandomCase(std::uint64_t)>& draw,
                        bool hurries = false) {
  ProofCounts counts;
  for (std::uint64_t seed = 1; seed <= seeds_to_try(seeds); ++seed) {
    SCOPED_TRACE(seed);
    QuickStream stream(draw(seed), hurries);
    stream.run(counts);
    if (seed % 4 == 0) stream.expect_true_chart();
  }
  return counts;
}

TEST(QuickProof, NettingIsExactWhereNoLimitIsShared) {
  const ProofCounts counts = run_streams(20, [](std::uint64_t seed) { return bill_case(seed, false); });
  EXPECT_GT(counts.not_on_time, 50);
  EXPECT_GE(counts.proven,
            counts.not_on_time * 98 / 100);  // whole units of a component with decimals can leave a doubt
}

TEST(QuickProof, NettingIsABoundWhereOneIs) {
  const ProofCounts counts = run_streams(10, [](std::uint64_t seed) { return bill_case(seed, true); });
  EXPECT_GT(counts.proven, counts.not_on_time / 2);
}

TEST(QuickProof, ItemsThatSharePlantsAreOneFlow) {
  const ProofCounts counts = run_streams(10, flow_case);
  EXPECT_GT(counts.not_on_time, 50);
  EXPECT_GE(counts.proven, counts.not_on_time * 9 / 10);  // a full lane can leave a doubt
}

TEST(QuickProof, FullWarehousesAreProvenFull) {
  for (const bool hurries : {false, true}) {
    const ProofCounts counts = run_streams(6, dock_case, hurries);
    EXPECT_GT(counts.not_on_time, 30);
    EXPECT_GT(counts.proven, counts.not_on_time / 10);
  }
}

TEST(QuickProof, HoldsUnderCalendarsAndRecipes) {
  const ProofCounts counts = run_streams(8, [](std::uint64_t seed) { return mixed_factory(seed, false, false); });
  EXPECT_GT(counts.proven, counts.not_on_time / 3);
}

TEST(QuickProof, HoldsBesideResourcesAndLots) {
  for (const bool hurries : {false, true}) {
    const ProofCounts counts = run_streams(
        4, [](std::uint64_t seed) { return mixed_factory(seed, true, false); }, hurries);
    EXPECT_GT(counts.proven, 0);
  }
}

/// An order may leave on its due day or the day before, 10 a day. Those due on days 2 to 5 first take their own days.
TEST(QuickProof, ShipmentsArePassedBackThroughFullDays) {
  const ChainPtr chain = chain_from({{"settings", "setting,value\nperiods,6\n"},
                                     {"sites", "site,kind\nW,dc\nC,customer\n"},
                                     {"stock", "site,item,on_hand\nW,A,99\nW,B,99\nW,D,99\nW,E,99\nW,F,99\n"},
                                     {"lanes", "from,to,lead_time\nW,C,0.5\n"},
                                     {"limits", "activity,site,limit\nship,W,10\n"}});
  const std::vector<Order> orders = orders_from(
      *chain, "site,item,quantity,due,max_late\nC,A,10,2,0\nC,B,10,3,0\nC,D,10,4,0\nC,E,10,5,0\nC,F,12,5,1\n");
  ledger::Ledger ledger(*chain);
  quote::Quoter quoter(ledger);
  quoter.search.always_hurry();
  Answer answer;
  for (const Order& order : orders) answer = quote::answer_quickly(quoter, std::array{&order})[0];
  EXPECT_EQ(answer.lines, (std::vector<Line>{{5, Quantity::units(10)}, {6, Quantity::units(2)}}));
  EXPECT_TRUE(answer.proven);
}

TEST(QuickProof, NoClaimIsFalseOnAnyMix) { EXPECT_GT(run_streams(4, mixed_case).proven, 0); }

}  // namespace
}  // namespace troth::testing
