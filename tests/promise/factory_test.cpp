// Quotes and plans on factories: against brute force, the checker and the exact model, and with answers worked out on
// paper.
#include <gtest/gtest.h>

#include "network/network.hpp"
#include "promise/brute_force.hpp"
#include "promise/random_chain.hpp"
#include "troth/plan.hpp"
#include "troth/promise.hpp"

namespace troth::testing {
namespace {

const std::string kTwoWeeks = "setting,value\nperiods,14\nstart,2027-03-01\n";

std::vector<Line> units_by(std::initializer_list<std::pair<Period, int>> parts) {
  std::vector<Line> lines;
  for (const auto& [period, units] : parts) lines.push_back({period, Quantity::units(units)});
  return lines;
}

Order one_order(const Chain& chain, const std::string& row) {
  return orders_from(chain, "order,site,item,quantity,due,use_safety_stock\n" + row + "\n")[0];
}

TEST(FactoryProperty, AnswersEqualBruteForce) {
  int not_on_time = 0;
  for (std::uint64_t seed = 1; seed <= seeds_to_try(24); ++seed) {
    SCOPED_TRACE(seed);
    const RandomCase drawn = tiny_factory(seed);
    const ChainPtr chain = chain_from(drawn.tables);
    const EveryPlan every(*chain, 6);
    Promiser promiser(chain);
    for (const Order& order : orders_from(*chain, drawn.orders)) {
      const auto best = rank_of(order, every.best_answer(promiser.promises(), order));
      const Answer proven = promiser.quote(order, {.effort = Effort::prove});
      EXPECT_EQ(rank_of(order, proven.lines), best) << order.id;
      const Answer quick = promiser.promise(order);
      ASSERT_EQ(rank_of(order, quick.lines), best) << order.id;
      not_on_time += quick.outcome == Outcome::on_time ? 0 : 1;
    }
  }
  EXPECT_GT(not_on_time, 20);
}

/// The checker finds out for itself whether a move may start, and when its goods are there.
TEST(FactoryProperty, TimingAgreesWithTheChecker) {
  for (std::uint64_t seed = 1; seed <= seeds_to_try(4); ++seed) {
    SCOPED_TRACE(seed);
    const ChainPtr chain = chain_from(mixed_factory(seed, true, false).tables);
    const network::Network network(*chain);
    for (const char* site : {"P", "C"}) {
      for (const network::Arc& arc : network.arcs_into(network.place(site_id(*chain, site), item_id(*chain, "A")))) {
        std::vector<Minute> latest(chain->calendar().horizon() + 1);
        for (Minute start = 1; start <= chain->calendar().horizon(); ++start) {
          const bool may_start =
              network.earliest_start(arc, start) == start && network.finish(arc, start) < latest.size();
          if (may_start) latest[network.finish(arc, start)] = start;
          if (start % 60 > 1) continue;
          const std::string faults =
              violations_text(*chain, {.moves = {arc.operation.move(start, Quantity::units(1))}});
          ASSERT_EQ(faults.find(": it ") == faults.npos && faults.find("is closed") == faults.npos, may_start)
              << start << faults;
        }
        for (Minute by = 1; by < latest.size(); ++by) {
          latest[by] = std::max(latest[by], latest[by - 1]);
          ASSERT_EQ(std::max(0, network.latest_start(arc, by)), latest[by]) << by;
        }
      }
    }
  }
}

/// By place: the safety stock that is missing in the first period, and in the last.
std::map<std::pair<SiteId, ItemId>, std::pair<Quantity, Quantity>> missing_in(const Plan& plan) {
  std::map<std::pair<SiteId, ItemId>, std::pair<Quantity, Quantity>> missing;
  for (const SafetyShortfall& own : plan.safety_shortfalls) missing[{own.site, own.item}] = {own.quantity, own.at_end};
  return missing;
}

TEST(FactoryProperty, KeepsPromisesAndSafetyStockAndCountsCostsTruly) {
  for (std::uint64_t seed = 1; seed <= seeds_to_try(10); ++seed) {
    SCOPED_TRACE(seed);
    const RandomCase drawn = mixed_factory(seed, seed % 3 != 0, true);
    const ChainPtr chain = chain_from(drawn.tables);
    Promiser promiser(chain);
    Plan before = promiser.plan();
    for (const Order& order : orders_from(*chain, drawn.orders)) {
      SCOPED_TRACE(order.id);
      const Answer quoted = promiser.quote(order);
      const Answer answer = promiser.promise(order);
      EXPECT_EQ(quoted.lines, answer.lines);
      EXPECT_EQ(answer.reasons.empty(), answer.outcome == Outcome::on_time);
      const Plan plan = promiser.plan();
      ASSERT_EQ(violations_text(*chain, plan, promiser.promises()), "");
      if (!order.use_safety_stock) {
        ASSERT_NEAR(answer.added_cost, plan.cost.total() - before.cost.total(), 1e-2);
        auto were = missing_in(before);
        for (const auto& [place, missing] : missing_in(plan)) {
          EXPECT_LE(missing.first.value(), were[place].first.value() + 1e-3);
          EXPECT_LE(missing.second.value(), were[place].second.value() + 1e-3);
        }
      }
      before = plan;
    }
  }
}

/// Each plan has passed the checker, and the two methods bound each other.
TEST(FactoryProperty, AutoAndExactAgree) {
  for (std::uint64_t seed = 1; seed <= seeds_to_try(8); ++seed) {
    SCOPED_TRACE(seed);
    RandomCase drawn = tiny_factory(seed);
    drawn.tables["demand"] = "site,item,quantity,due,backlog_cost,unmet_cost\nP,A,3,1,2,9\nP,A,2,3,1,5\n";
    const ChainPtr chain = chain_from(drawn.tables);
    const Money least = EveryPlan(*chain, 6).least_cost();
    for (const char* method : {"exact", "auto"})
      EXPECT_NEAR(make_plan(*chain, {.method = method}).cost.total(), least, 1e-6) << method;
  }
}

TEST(Factory, SaysWhichShiftHasRoom) {
  const ChainPtr chain =
      chain_from({{"settings", kTwoWeeks},
                  {"calendars", "calendar,day,hours\ntwo,Mon-Fri,06:00-14:00 14:00-22:00\nlate,Thu-Fri,14:00-22:00\n"},
                  {"sites", "site,calendar\nP,two\n"},
                  {"production", "site,item\nP,A\n"},
                  {"resources", "site,resource,calendar\nP,Saw,late\n"},
                  {"routings", "site,item,resource,time,setup_time\nP,A,Saw,10m,1h\n"}});
  const Answer answer = Promiser(chain).quote(one_order(*chain, "1,P,A,50,2,no"));
  EXPECT_EQ(answer.lines, units_by({{4, 42}, {5, 8}}));
  EXPECT_EQ(answer.reasons[0].message, "Saw at P is full until Thursday's late shift (2027-03-04, 14:00).");
}

TEST(Factory, SaysWhenTheNextTruckLeaves) {
  const ChainPtr chain = chain_from({{"settings", kTwoWeeks},
                                     {"calendars", "calendar,day,hours\ncarrier,Mon-Fri,16:00\n"},
                                     {"receipts", "site,item,period,quantity\nW,A,2027-03-05T16:30,6\n"},
                                     {"lanes", "from,to,lead_time,calendar\nW,Lyon,5h,carrier\n"}});
  const Answer answer = Promiser(chain).quote(one_order(*chain, "1,Lyon,A,6,5,no"));
  EXPECT_EQ(answer.lines, units_by({{8, 6}}));
  EXPECT_EQ(answer.reasons[0].message, "The next truck from W to Lyon leaves on Monday 2027-03-08 at 16:00.");
}

TEST(Factory, SaysThatALotLacksAComponent) {
  const ChainPtr chain = chain_from({{"settings", kTwoWeeks},
                                     {"stock", "site,item,on_hand\nP,Tube,60\n"},
                                     {"bom", "item,component,quantity\nFrame,Tube,2\n"},
                                     {"production", "site,item,min_lot\nP,Frame,50\n"}});
  const Answer answer = Promiser(chain).quote(one_order(*chain, "1,P,Frame,7,1,no"));
  EXPECT_EQ(answer.outcome, Outcome::refused);
  EXPECT_EQ(answer.reasons[0].message, "A lot of Frame is at least 50, and there is Tube for 30.");
}

/// Nine good units take exactly ten blanks in one move, and a millionth more in two.
TEST(Factory, RoundsComponentsUpOnceAMove) {
  const ChainPtr chain = chain_from({{"settings", kTwoWeeks},
                                     {"stock", "site,item,on_hand\nP,R,10\n"},
                                     {"bom", "item,component,quantity\nA,R,1\n"},
                                     {"production", "site,item,yield\nP,A,0.9\n"}});
  EXPECT_EQ(Promiser(chain).quote(one_order(*chain, "1,P,A,9,1,no")).outcome, Outcome::on_time);
  const auto make = [&](Minute start, int units) { return chain->production[0].move(start, Quantity::units(units)); };
  EXPECT_TRUE(check_plan(*chain, {.moves = {make(5, 4), make(5, 5)}}).passed());
  EXPECT_FALSE(check_plan(*chain, {.moves = {make(5, 4), make(6, 5)}}).passed());
}

TEST(Factory, PublishedMethodsRefuseItsRulesByName) {
  const ChainPtr chain = chain_from({{"settings", kTwoWeeks},
                                     {"production", "site,item,min_lot\nP,A,50\n"},
                                     {"demand", "site,item,quantity,due\nP,A,5,3\n"}});
  for (const char* method : {"genetic", "genetic-design", "marginal-cost", "tabu", "myopic"}) {
    try {
      make_plan(*chain, {.method = method});
      ADD_FAILURE() << method;
    } catch (const InputError& error) {
      EXPECT_TRUE(error.findings()[0].message.ends_with("making A at P has a minimum lot")) << error.what();
    }
  }
}

CsvTables safety_tables(int on_hand, bool makes) {
  CsvTables tables{
      {"settings", kTwoWeeks},
      {"stock", "site,item,on_hand,safety_stock,holding_cost\nP,A," + std::to_string(on_hand) + ",10,1\n"}};
  if (makes) tables["production"] = "site,item,lead_time\nP,A,1.5\n";
  return tables;
}

TEST(SafetyStock, IsOnlyForAnOrderThatMayUseIt) {
  for (const Effort effort : {Effort::quick, Effort::prove}) {
    const ChainPtr chain = chain_from(safety_tables(12, false));
    Promiser promiser(chain);
    const Answer refused = promiser.promise(one_order(*chain, "1,P,A,5,1,no"), {effort});
    EXPECT_EQ(refused.outcome, Outcome::refused);
    EXPECT_EQ(refused.available_by_due, Quantity::units(2));
    EXPECT_EQ(refused.reasons[0].message, "P keeps 10 A as safety stock.");
    EXPECT_EQ(promiser.available_to_promise(0, 0, {effort})[3].available, Quantity::units(2));
    EXPECT_EQ(promiser.promise(one_order(*chain, "2,P,A,5,1,yes"), {effort}).outcome, Outcome::on_time);
    EXPECT_EQ(promiser.plan().safety_shortfalls.at(0).at_end, Quantity::units(3));
  }
}

TEST(SafetyStock, LeavesAnOrderToWaitForNewSupply) {
  const ChainPtr chain = chain_from(safety_tables(12, true));
  for (const Effort effort : {Effort::quick, Effort::prove})
    EXPECT_EQ(Promiser(chain).quote(one_order(*chain, "1,P,A,5,1,no"), {effort}).lines, units_by({{1, 2}, {2, 3}}));
}

TEST(SafetyStock, IsNotLentForSomeHours) {
  CsvTables tables = safety_tables(10, false);
  tables["receipts"] = "site,item,period,quantity\nP,A,1,10\n";
  tables["lanes"] = "from,to,lead_time\nP,C,0.5\n";
  const ChainPtr chain = chain_from(tables);
  for (const Effort effort : {Effort::quick, Effort::prove})
    EXPECT_EQ(Promiser(chain).quote(one_order(*chain, "1,C,A,5,1,no"), {effort}).lines, units_by({{2, 5}}));
}

TEST(SafetyStock, IsRebuiltAsEarlyAsSupplyAllows) {
  const auto expect_rebuilt = [](const Plan& plan) {
    std::map<Period, double> made;
    for (const Move& move : plan.moves) made[(move.start + 2160 + 1439) / 1440] += move.quantity.value();
    EXPECT_EQ(made, (std::map<Period, double>{{2, 6}, {8, 5}}));
    EXPECT_EQ(plan.safety_shortfalls.at(0).quantity, Quantity::units(6));
    EXPECT_EQ(plan.safety_shortfalls.at(0).rebuilt, 2);
  };
  CsvTables tables = safety_tables(4, true);
  const ChainPtr chain = chain_from(tables);
  Promiser promiser(chain);
  promiser.promise(one_order(*chain, "1,P,A,5,8,no"));
  expect_rebuilt(promiser.plan());
  tables["demand"] = "site,item,quantity,due\nP,A,5,8\n";
  for (const char* method : {"auto", "exact"}) expect_rebuilt(make_plan(*chain_from(tables), {.method = method}));
}

}  // namespace
}  // namespace troth::testing
