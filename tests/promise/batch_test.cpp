// Batches, and the dates of `demand`, against brute force and against answering in turn.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "promise/brute_force.hpp"
#include "promise/draw.hpp"
#include "troth/plan.hpp"
#include "troth/promise.hpp"

namespace troth::testing {
namespace {

using Dates = std::vector<std::vector<Line>>;  // by order

/// For priorities 0 and 1: the units unmet, and the unit-periods late.
using Measure = std::array<double, 4>;

Measure measure_of(std::span<const Order> orders, const Dates& dates) {
  Measure measure{};
  for (std::size_t n = 0; n < dates.size(); ++n) {
    const std::size_t at = orders[n].priority == 0 ? 0 : 2;
    Quantity unmet = orders[n].quantity;
    for (const Line& line : dates[n]) {
      unmet -= line.quantity;
      measure[at + 1] += std::max(0, line.period - orders[n].due) * line.quantity.value();
    }
    measure[at] += unmet.value();
  }
  return measure;
}

Dates dates_in(const std::vector<Answer>& answers) {
  Dates dates;
  for (const Answer& answer : answers) dates.push_back(answer.lines);
  return dates;
}

Dates dates_in(const Plan& plan, std::span<const Order> orders) {
  Dates dates(orders.size());
  for (const Delivery& delivery : plan.deliveries) {
    const auto is_for = [&](const Order& order) { return order.id == delivery.order; };
    dates[std::find_if(orders.begin(), orders.end(), is_for) - orders.begin()].push_back(
        {delivery.period, delivery.quantity});
  }
  return dates;
}

/// Tries every promise for every order, beside those that were made before.
class EveryPromise {
 public:
  EveryPromise(const Chain& chain, std::vector<Promise> before, std::span<const Order> orders, bool in_part)
      : chain_(chain), promises_(std::move(before)), orders_(orders), in_part_(in_part) {
    extend();
  }

  Measure best{1e9};

 private:
  void extend() {
    if (measure_of(orders_, dates_) >= best || !is_whole_by_group()) return;
    if (!dates_.empty() && !dates_.back().empty() && !can_be_kept(chain_, promises_)) return;
    if (dates_.size() == orders_.size()) return void(best = measure_of(orders_, dates_));
    for (Order part = orders_[dates_.size()];;
         part.quantity -= in_part_ && part.partial ? Quantity::units(1) : part.quantity) {
      for (const std::vector<Line>& lines : possible_answers(chain_, part)) {
        dates_.push_back(lines);
        promises_.push_back({part, lines});
        extend();
        promises_.pop_back();
        dates_.pop_back();
      }
      if (part.quantity.is_zero()) return;
    }
  }

  bool is_whole_by_group() const {
    for (std::size_t n = 1; n < dates_.size(); ++n) {
      if (!orders_[n].group.empty() && orders_[n].group == orders_[n - 1].group &&
          dates_[n].empty() != dates_[n - 1].empty())
        return false;
    }
    return true;
  }

  const Chain& chain_;
  std::vector<Promise> promises_;
  std::span<const Order> orders_;
  bool in_part_;
  Dates dates_;
};

std::vector<Order> ranked_orders(const Chain& chain, const std::string& csv, std::uint64_t seed) {
  std::vector<Order> orders = orders_from(chain, csv);
  Random random(seed);
  for (Order& order : orders) order.priority = static_cast<int>(random.below(2));
  if (seed % 3 == 0) orders[2].group = orders[3].group = "G";
  return orders;
}

TEST(Batch, EqualsBruteForceOnTinyChains) {
  int gains = 0;
  for (std::uint64_t seed = 1; seed <= seeds_to_try(40); ++seed) {
    SCOPED_TRACE(seed);
    const RandomCase drawn = tiny_case(seed);
    const ChainPtr chain = chain_from(drawn.tables);
    const std::vector<Order> all = ranked_orders(*chain, drawn.orders, seed);
    const std::span<const Order> orders = std::span(all).subspan(seed % 2);
    Promiser promiser(chain);
    if (seed % 2 == 1) promiser.promise(all[0]);
    const Measure best = EveryPromise(*chain, promiser.promises(), orders, false).best;
    const BatchAnswers batch = promiser.promise_batch(orders);
    EXPECT_EQ(measure_of(orders, dates_in(batch.answers)), best);
    EXPECT_TRUE(batch.proven);
    EXPECT_EQ(violations_text(*chain, promiser.plan(), promiser.promises()), "");
    const BatchPriority& first = batch.priorities[0];
    gains += first.batch.accepted > first.in_turn.accepted || first.batch.late < first.in_turn.late ? 1 : 0;
  }
  EXPECT_GT(gains, 2);
}

std::vector<Answer> answers_in_turn(const ChainPtr& chain, std::span<const Order> orders) {
  Promiser promiser(chain);
  std::vector<Answer> answers;
  for (std::size_t n = 0; n < orders.size(); n = answers.size()) {
    for (Answer& answer : promiser.promise_group(orders.subspan(n, orders[n].group.empty() ? 1 : 2)))
      answers.push_back(std::move(answer));
  }
  return answers;
}

void expect_sound_batch(const RandomCase& drawn, std::uint64_t seed, const LoadOptions& options = {}) {
  SCOPED_TRACE(seed);
  const ChainPtr chain = chain_from(drawn.tables, options);
  std::vector<Order> orders = ranked_orders(*chain, drawn.orders, seed);
  orders.resize(std::min<std::size_t>(orders.size(), 6));
  Promiser promiser(chain);
  const Money before = promiser.plan().cost.total();
  const BatchAnswers batch = promiser.promise_batch(orders);
  const Measure measure = measure_of(orders, dates_in(batch.answers));
  const Measure in_turn = measure_of(orders, dates_in(answers_in_turn(chain, orders)));
  const auto is_same = [](double a, double b) { return std::abs(a - b) < 1e-3; };
  const auto [own, other] = std::mismatch(measure.begin(), measure.end(), in_turn.begin(), is_same);
  EXPECT_TRUE(own == measure.end() || *own < *other);
  for (const BatchPriority& level : batch.priorities) {
    const std::size_t at = level.priority == 0 ? 0 : 2;
    EXPECT_NEAR((level.ordered - level.batch.accepted).value(), measure[at], 1e-3);
    EXPECT_NEAR(level.batch.late, measure[at + 1], 1e-3);
    EXPECT_NEAR((level.ordered - level.in_turn.accepted).value(), in_turn[at], 1e-3);
    EXPECT_GE(level.bound.accepted, level.batch.accepted);
    EXPECT_LE(level.bound.late, level.batch.late);
  }
  Money added = 0;
  for (const Answer& answer : batch.answers) {
    EXPECT_EQ(answer.reasons.empty(), answer.outcome == Outcome::on_time) << answer.order;
    EXPECT_EQ(answer.supply.empty(), answer.lines.empty()) << answer.order;
    added += answer.added_cost;
  }
  EXPECT_NEAR(promiser.plan().cost.total(), before + added, 1e-3);
}

TEST(Batch, IsNeverWorseThanAnsweringInTurnAndReportsWhatItDid) {
  for (std::uint64_t seed = 1; seed <= seeds_to_try(2); ++seed) {
    expect_sound_batch(mixed_case(seed), seed);
    expect_sound_batch(mixed_factory(seed, seed % 2 == 0, seed % 3 == 1), seed);
  }
}

TEST(Batch, RefusesASmallOrderForTwoThatUseAllTheStockAndSaysWhy) {
  const ChainPtr chain =
      chain_from({{"settings", "setting,value\nperiods,3\n"}, {"stock", "site,item,on_hand\nW,A,10\n"}});
  const std::vector<Order> orders = orders_from(*chain, "site,item,quantity,due\nW,A,7,1\nW,A,4,1\nW,A,2,1\nW,A,6,1\n");
  Promiser promiser(chain);
  const BatchAnswers batch = promiser.promise_batch(orders);
  EXPECT_EQ(dates_in(batch.answers), (Dates{{}, {{1, Quantity::units(4)}}, {}, {{1, Quantity::units(6)}}}));
  EXPECT_EQ(batch.answers[0].reasons.at(0).kind, "stock");
  EXPECT_EQ(batch.priorities.at(0).in_turn.accepted, Quantity::units(9));
  EXPECT_THROW(promiser.promise_batch(orders), InputError);  // two of the ids are taken
  EXPECT_THROW(promiser.promise_batch({}, {.objective = Objective::cost}), InputError);
  EXPECT_EQ(promiser.promises().size(), 2);
}

constexpr const char* kDemandTitles =
    "site,item,quantity,due,max_early,max_late,partial,priority,backlog_cost,late_cost\n";

TEST(DemandDates, EqualBruteForceOnTinyChains) {
  for (std::uint64_t seed = 1; seed <= seeds_to_try(25); ++seed) {
    SCOPED_TRACE(seed);
    RandomCase drawn = tiny_case(seed);
    const ChainPtr supply = chain_from(drawn.tables);
    drawn.tables["demand"] = kDemandTitles;
    for (const Order& row : ranked_orders(*supply, drawn.orders, seed)) {
      drawn.tables["demand"] +=
          fmt::format("{},{},{},{},{},,{},{},0.01,0\n", site_name(*supply, row.site), item_name(*supply, row.item),
                      row.quantity.text(), row.due, row.max_early, row.partial ? "yes" : "no", row.priority);
    }
    const ChainPtr chain = chain_from(drawn.tables);
    const Measure best = EveryPromise(*supply, {}, chain->demand, true).best;
    const Plan plan = make_plan(*chain, {.objective = PlanObjective::date});
    EXPECT_EQ(measure_of(chain->demand, dates_in(plan, chain->demand)), best);
    EXPECT_EQ(plan.status, PlanStatus::optimal);
    EXPECT_EQ(measure_of(chain->demand, dates_in(Promiser(chain).plan(), chain->demand)), best);
  }
}

/// Every way to hand out one warehouse's stock and receipts that the checker passes, with its cost.
void list_handouts(const Chain& chain, Plan& plan, std::size_t row, std::vector<std::pair<Money, Measure>>& found) {
  if (row == chain.demand.size()) {
    const CheckResult verdict = check_plan(chain, plan);
    if (verdict.passed())
      found.emplace_back(verdict.cost.total(), measure_of(chain.demand, dates_in(plan, chain.demand)));
    return;
  }
  const std::size_t before = plan.deliveries.size();
  for (Order part = chain.demand[row]; part.quantity >= Quantity(); part.quantity -= Quantity::units(1)) {
    for (const std::vector<Line>& lines : possible_answers(chain, part)) {
      for (const Line& line : lines) plan.deliveries.push_back({part.id, line.period, line.quantity});
      list_handouts(chain, plan, row + 1, found);
      plan.deliveries.resize(before);
    }
  }
}

TEST(DemandDates, BreakTiesOfCostAndCostBreaksTiesOfDates) {
  for (std::uint64_t seed = 1; seed <= seeds_to_try(25); ++seed) {
    SCOPED_TRACE(seed);
    Draw draw(seed, {{{"settings", "setting,value\nperiods,3\n"},
                      {"stock", "site,item,on_hand,holding_cost\n"},
                      {"receipts", "site,item,period,quantity\n"},
                      {"demand", kDemandTitles}}});
    draw.row("stock", 1, {"W", "A", draw.number(0, 2), draw.pick({"0", "0", "1"})});
    draw.row("receipts", 1, {"W", "A", draw.number(2, 3), draw.number(2, 3)});
    for (int row = 0; row < 3; ++row) {
      draw.row(
          "demand", 1,
          {"W", "A", draw.number(1, 2), draw.number(1, 2), "0", row == 0 ? draw.pick({"", "2"}) : "",
           draw.pick({"yes", "yes", "no"}), draw.number(0, 1), draw.pick({"0", "1", "1"}), draw.pick({"0", "0", "1"})});
    }
    const ChainPtr chain = chain_from(draw.drawn.tables);
    std::vector<std::pair<Money, Measure>> found;
    Plan empty;
    list_handouts(*chain, empty, 0, found);
    const auto outcome = [&](const Plan& plan) {
      EXPECT_EQ(plan.status, PlanStatus::optimal);
      return std::pair(plan.cost.total(), measure_of(chain->demand, dates_in(plan, chain->demand)));
    };
    const auto by_date = [](const auto& a, const auto& b) {
      return std::tie(a.second, a.first) < std::tie(b.second, b.first);
    };
    const char* method = seed % 2 == 0 ? "auto" : "exact";
    EXPECT_EQ(outcome(make_plan(*chain, {.method = method})), *std::min_element(found.begin(), found.end()));
    EXPECT_EQ(outcome(make_plan(*chain, {.method = method, .objective = PlanObjective::date})),
              *std::min_element(found.begin(), found.end(), by_date));
  }
}

TEST(DemandDates, ARowThatMayBeLateIsNoLaterThanItsGoodsAndTheLowerPriorityComesFirst) {
  const ChainPtr chain = chain_from(
      {{"settings", "setting,value\nperiods,20\n"},
       {"stock", "site,item,on_hand\nShed,Oak,6\n"},
       {"receipts", "site,item,period,quantity\nShed,Oak,7,6\nShed,Elm,5,3\n"},
       {"demand",
        "site,item,quantity,due,max_late,priority\nShed,Oak,6,3,12,5\nShed,Oak,6,3,12,2\nShed,Elm,3,1,15,5\n"}});
  const Dates right{{{7, Quantity::units(6)}}, {{3, Quantity::units(6)}}, {{5, Quantity::units(3)}}};
  for (const Plan& plan : {make_plan(*chain), make_plan(*chain, {.method = "exact"}),
                           make_plan(*chain, {.objective = PlanObjective::date}), Promiser(chain).plan()})
    EXPECT_EQ(dates_in(plan, chain->demand), right);
  EXPECT_THROW(make_plan(*chain, {.method = "tabu", .objective = PlanObjective::date}), InputError);
}

}  // namespace
}  // namespace troth::testing
