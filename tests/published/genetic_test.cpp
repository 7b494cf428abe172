// The two genetic methods, against the exact solver on small chains of every odd shape.
#include <fmt/core.h>

#include "model/random.hpp"
#include "plan/methods.hpp"
#include "published/support.hpp"
#include "troth/promise.hpp"

namespace troth::testing {
namespace {

constexpr std::array kRules{"exact", "round_up", "nearest", "proportional"};
const Parameters kBrief{{"population", "6"}, {"generations", "8"}};

class Draws {
 public:
  explicit Draws(int seed) : random_(seed) {}
  bool chance(double probability) { return random_.chance(probability); }

  /// A line of CSV. "a|b" becomes one of its choices, and "3..9" a number in that range.
  std::string row(std::initializer_list<std::string> cells) {
    std::string line;
    for (const std::string& cell : cells) line += drawn(cell) + ",";
    line.back() = '\n';
    return line;
  }

 private:
  std::string drawn(const std::string& cell) {
    std::vector<std::string> choices{""};
    for (const char letter : cell) letter == '|' ? choices.push_back("") : choices.back().push_back(letter);
    const std::string& choice = choices[random_.below(choices.size())];
    const std::size_t dots = choice.find("..");
    if (dots == std::string::npos) return choice;
    return std::to_string(random_.between(std::stoi(choice), std::stoi(choice.substr(dots + 2))));
  }

  Random random_;
};

/// Lanes in circles and of no length, part units in stock, weights, and every kind of limit and window.
CsvTables odd_chain(int seed) {
  Draws draws(seed);
  CsvTables tables{{"settings", fmt::format("setting,value\nperiods,5\nlead_times,{}\n", kRules[seed % 4])},
                   {"sites", "site,kind\nP,plant\nQ,plant\nW,dc\nC,customer\n"},
                   {"items", "item,size\n"},
                   {"stock", "site,item,on_hand,holding_cost\n"},
                   {"receipts", "site,item,period,quantity\n"},
                   {"production", "site,item,lead_time,unit_cost,load\n"},
                   {"lanes", "from,to,lead_time,unit_cost\n"},
                   {"limits", "activity,site,to,item,limit\n"},
                   {"demand", "site,item,quantity,due,max_early,max_late,early_cost,late_cost,backlog_cost\n"}};
  for (const char* item : {"A", "B"}) {
    tables["items"] += draws.row({item, "1|1|2|0.5"});
    tables["receipts"] += draws.row({"P|W", item, "1..5", "0..9"});
    for (const char* site : {"P", "Q", "W"}) tables["stock"] += draws.row({site, item, "0|0..12|2.5", "1|1|2"});
    for (const char* site : {"P", "Q"}) tables["production"] += draws.row({site, item, "0|0.5|1", "1..4", "1|1|1.5"});
    for (int row = 0; row < 3; ++row) {
      tables["demand"] += draws.row({"C|C|W", item, "1..20", "3..5", "0..1", "||1", "0..1", "0..2", "8..20"});
    }
  }
  for (const char* lane : {"P,W", "Q,W", "W,C", "P,Q", "Q,P", "W,P", "Q,C"}) {
    if (lane[2] == 'W' || lane[0] == 'W' || draws.chance(0.5))
      tables["lanes"] += draws.row({lane, "0|0|0.25|0.5|1", "0..2"});
  }
  for (const char* limit : {"make,P,,", "make,Q,,", "make,Q,,A", "ship,P,W,", "ship,W,,", "store,W,,", "store,P,,B"}) {
    if (draws.chance(0.6)) tables["limits"] += draws.row({limit, "6..25"});
  }
  return tables;
}

/// Products of two components, in part units, with stock, caps on open sites and limits that items share.
CsvTables odd_design(int seed) {
  Draws draws(seed);
  CsvTables tables{{"settings", "setting,value\nperiods,1\n" + draws.row({"quantities", "whole|whole|fractional"})},
                   {"sites", "site,kind,fixed_cost\nC,customer,0\nE,customer,0\n"},
                   {"stock", "site,item,on_hand,holding_cost\n"},
                   {"bom", "item,component,quantity\nB,R,1\n"},
                   {"production", "site,item,unit_cost\n"},
                   {"lanes", "from,to,unit_cost\n"},
                   {"limits", "activity,site,item,limit\n"},
                   {"demand", "site,item,quantity,due,backlog_cost\n"}};
  tables["settings"] += draws.row({"max_open_plant", "2..3"});
  tables["bom"] += draws.row({"A", "R", "1|2|0.5"});
  tables["bom"] += draws.row({"A", "T", "0|1"});
  for (const char* supplier : {"S1", "S2"}) {
    tables["sites"] += draws.row({supplier, "supplier", "0..200"});
    for (const char* item : {"R", "T"}) tables["production"] += draws.row({supplier, item, "1..5"});
    tables["limits"] += draws.row({"make|ship", supplier, "|R", "60..150"});
    for (const char* plant : {"P1", "P2", "P3"}) tables["lanes"] += draws.row({supplier, plant, "1..9"});
  }
  for (const char* plant : {"P1", "P2", "P3"}) {
    tables["sites"] += draws.row({plant, "plant", "0..200"});
    tables["stock"] += draws.row({plant, "A|R", "0|0..9", "0..1"});
    for (const char* item : {"A", "B"}) tables["production"] += draws.row({plant, item, "1..5"});
    tables["limits"] += draws.row({"make|ship", plant, "|A", "25..60"});
    for (const char* customer : {"C", "E"}) tables["lanes"] += draws.row({plant, customer, "1..9"});
  }
  for (const char* order : {"C,A", "C,B", "E,A", "E,B"})
    tables["demand"] += draws.row({order, "5..25", "1", "||20..60"});
  return tables;
}

TEST(Genetic, IsNearTheLinearProgrammeOnOddChains) {
  Money ours = 0;
  Money theirs = 0;
  for (int seed = 1; seed <= 32; ++seed) {
    SCOPED_TRACE(seed);
    const CsvTables tables = odd_chain(seed);
    const Plan lp = make_plan(*chain_from(tables, {{{"quantities", "fractional"}}}), {.method = "exact"});
    if (!has_plan(lp)) continue;
    ours += cost_by(*chain_from(tables), "genetic", kBrief);
    theirs += lp.cost.total();
  }
  // Whole units alone cost a few per cent here, as orders are small and some stock is in halves.
  EXPECT_NEAR(ours / theirs, 1, 0.06);
}

TEST(GeneticDesign, IsNearTheOptimumOnOddNetworks) {
  Money ours = 0;
  Money theirs = 0;
  for (int seed = 1; seed <= 10; ++seed) {
    SCOPED_TRACE(seed);
    const ChainPtr chain = chain_from(odd_design(seed));
    const Plan exact = make_plan(*chain, {.method = "exact"});
    const Plan plan = make_plan(*chain, {.method = "genetic-design", .parameters = {{"generations", "40"}}});
    ASSERT_EQ(has_plan(plan), has_plan(exact));
    EXPECT_GE(plan.cost.total(), exact.cost.total() - 1e-3);
    ours += plan.cost.total();
    theirs += exact.cost.total();
  }
  EXPECT_LT(ours / theirs, 1.01);
}

TEST(Genetic, IsWithinOnePerCentOnKimsDemand) {
  // 157.62 and 2,326.68 are the optimum and a bound from an independent integer programme.
  EXPECT_LT(cost_by(*generate::draw("kim2010").chain(), "genetic"), 157.62 * 1.01);
  EXPECT_LT(cost_by(*load_chain(source_path("examples/kim2010")), "genetic", kBrief), 2326.68 * 1.01);
}

TEST(GeneticDesign, FindsThePapersOptimumEvenWithoutImprovement) {
  const ChainPtr chain = load_chain(source_path("examples/lim2003"));
  EXPECT_EQ(cost_by(*chain, "genetic-design", {{"generations", "20"}}), 249'850);
  EXPECT_EQ(cost_by(*chain, "genetic-design", {{"generations", "200"}, {"improve", "0"}}), 249'850);
}

TEST(Evolution, GivesTheSameResultOnAnyNumberOfThreads) {
  for (const auto& [method, family] :
       {std::pair{"genetic", "kim2010"}, std::pair{"genetic-design", "network-design"}}) {
    const ChainPtr chain = generate::draw(family).chain();
    const auto run = [&, name = method](std::uint64_t seed, int threads) {
      std::vector<std::optional<Money>> means;
      const Plan plan =
          make_plan(*chain, {.method = name,
                             .seed = seed,
                             .threads = threads,
                             .parameters = kBrief,
                             .on_progress = [&](const PlanProgress& step) { means.push_back(step.mean); }});
      return std::pair(plan.moves, means);
    };
    EXPECT_TRUE(run(7, 1) == run(7, 2) && run(7, 1) == run(7, 5)) << method;
    EXPECT_FALSE(run(7, 1) == run(8, 1)) << method;
  }
}

TEST(Evolution, NeverLosesItsBestAndStopsWhenAsked) {
  for (const auto& [method, family] :
       {std::pair{"genetic", "kim2010"}, std::pair{"genetic-design", "network-design"}}) {
    std::atomic<bool> stop = false;
    std::vector<Money> bests;
    const auto listen = [&](const PlanProgress& step) {
      if (step.mean) bests.push_back(step.best.value_or(0));
      stop = stop || step.iteration == 5;
    };
    const Plan plan =
        make_plan(*generate::draw(family).chain(), {.method = method, .on_progress = listen, .stop = &stop});
    ASSERT_EQ(bests.size(), 6);
    EXPECT_TRUE(std::is_sorted(bests.rbegin(), bests.rend()));
    EXPECT_NEAR(bests.back(), plan.cost.total(), 1e-6);
  }
}

TEST(Genetic, KeepsMovesThatHaveStarted) {
  const ChainPtr chain = generate::draw("planning", {{"orders", 12}, {"periods", 6}}).chain();
  const Plan optimum = make_plan(*chain, {.method = "exact"});
  Problem problem = planning_problem(*chain);
  problem.now = 2000;
  std::copy_if(optimum.moves.begin(), optimum.moves.end(), std::back_inserter(problem.started),
               [&](const Move& move) { return move.start <= problem.now; });
  Plan plan = plan::solve(problem, {.method = "genetic", .parameters = kBrief});
  ASSERT_TRUE(has_plan(plan));
  EXPECT_LT(plan.cost.total(), optimum.cost.total() * 1.05);
  std::erase_if(plan.moves, [&](const Move& move) { return move.start > problem.now; });
  EXPECT_TRUE(!plan.moves.empty() && plan.moves == problem.started);
}

/// Ten a day can be made, and arrive at once.
ChainPtr one_plant() {
  return chain_from({{"settings", "setting,value\nperiods,6\n"},
                     {"production", "site,item,unit_cost\nP,A,1\nP,B,1\n"},
                     {"stock", "site,item,holding_cost\nP,A,1\nP,B,1\n"},
                     {"limits", "activity,site,limit\nmake,P,10\n"}});
}

TEST(GeneticQuote, GivesEachOutcomeAndMovesEarlierWorkAside) {
  const ChainPtr chain = one_plant();
  Promiser promiser(chain);
  std::vector<Answer> answers;
  for (const Order& order : orders_from(*chain,
                                        "site,item,quantity,due,max_late,partial\n"
                                        "P,A,10,2,0,\nP,B,15,2,,\nP,A,10,2,,no\nP,B,30,3,,\n")) {
    answers.push_back(promiser.promise(order, {.method = "genetic"}));
  }
  const auto line = [](Period period, int units) { return Line{period, Quantity::units(units)}; };
  EXPECT_TRUE(answers[0].outcome == Outcome::on_time && answers[0].proven);
  EXPECT_TRUE(answers[1].lines == (std::vector{line(2, 10), line(3, 5)}) && !answers[1].proven);
  EXPECT_TRUE(answers[2].lines == std::vector{line(4, 10)});
  EXPECT_TRUE(answers[3].outcome == Outcome::refused && !answers[3].proven);
  EXPECT_EQ(violations_text(*chain, promiser.plan(), promiser.promises()), "");
}

TEST(GeneticQuote, WeighsByTheObjective) {
  const ChainPtr chain = one_plant();
  const Order order = orders_from(*chain, "site,item,quantity,due,backlog_cost\nP,A,20,2,0.1\n")[0];
  const auto outcome = [&](Objective objective) {
    return Promiser(chain).quote(order, {.objective = objective, .method = "genetic"}).outcome;
  };
  EXPECT_EQ(outcome(Objective::date), Outcome::on_time);
  EXPECT_EQ(outcome(Objective::service), Outcome::on_time);
  EXPECT_EQ(outcome(Objective::cost), Outcome::split);  // a day late costs less than a day in stock
  EXPECT_THROW(Promiser(chain).quote(order, {.method = "tabu"}), InputError);
}

TEST(GeneticQuote, KeepsEveryPromiseUnderEachRule) {
  const generate::Instance instance = generate::draw("promising", {{"orders", 8}, {"periods", 6}, {"customers", 3}});
  for (const char* rule : kRules) {
    const ChainPtr chain = instance.chain({{{"lead_times", rule}}});
    Promiser promiser(chain);
    for (const Order& order : instance.orders(*chain)) promiser.promise(order, {.method = "genetic"});
    EXPECT_GE(promiser.promises().size(), 3) << rule;
    EXPECT_EQ(violations_text(*chain, promiser.plan(), promiser.promises()), "") << rule;
  }
}

}  // namespace
}  // namespace troth::testing
