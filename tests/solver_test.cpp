#include <gtest/gtest.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include <cmath>
#include <csignal>
#include <filesystem>
#include <fstream>
#include <random>
#include <thread>

#include "solver/lp.hpp"
#include "solver/mip.hpp"
#include "solver/range.hpp"
#include "solver/workers.hpp"

namespace troth::solver {
namespace {

using Terms = std::vector<Term>;

LinearModel knapsacks(unsigned seed, int things, int sacks) {
  std::mt19937 random(seed);
  LinearModel model{.constant = 7};
  for (int sack = 0; sack < sacks; ++sack) model.add_row({.upper = 22.0 * things});
  for (int thing = 0; thing < things; ++thing) {
    model.add_column({-100.0 - random() % 40, 0, 1, true});
    for (int sack = 0; sack < sacks; ++sack) model.add(sack, thing, 1 + random() % 99);
  }
  return model;
}

double by_brute_force(const LinearModel& model) {
  double least = kInfinity;
  std::vector<double> values(model.columns.size());
  for (unsigned chosen = 0; chosen < 1U << values.size(); ++chosen) {
    for (std::size_t n = 0; n < values.size(); ++n) values[n] = chosen >> n & 1U;
    if (model.allows(values)) least = std::min(least, model.objective_of(values));
  }
  return least;
}

bool has_child() { return waitpid(-1, nullptr, WNOHANG) >= 0; }

/// The processes that are this one's children and are called as a worker is.
std::vector<pid_t> workers() {
  std::vector<pid_t> ids;
  for (const auto& entry : std::filesystem::directory_iterator("/proc")) {
    pid_t id = 0;
    pid_t parent = 0;
    std::string name;
    char state = 0;
    std::ifstream(entry.path() / "stat") >> id >> name >> state >> parent;
    if (parent == getpid() && name == "(troth-solver)" && state != 'Z') ids.push_back(id);
  }
  return ids;
}

TEST(Lp, FollowsNewRowsColumnsBoundsAndCosts) {
  Lp lp;
  const int need = lp.add_row({10, 10});
  const int dear = lp.add_column({5}, Terms{{need, 1}});
  ASSERT_EQ(lp.solve(), LpStatus::optimal);
  EXPECT_NEAR(lp.objective(), 50, 1e-9);
  const int cheap = lp.add_column({2}, Terms{{need, 1}});
  const int limit = lp.add_row({.upper = 24}, Terms{{cheap, 3}, {dear, 1}});
  ASSERT_EQ(lp.solve(), LpStatus::optimal);
  EXPECT_NEAR(lp.values()[cheap], 7, 1e-9);
  EXPECT_NEAR(lp.duals()[limit], -1.5, 1e-9);
  lp.set_cost(dear, 1);
  lp.set_bounds(dear, 0, 8);
  ASSERT_EQ(lp.solve(), LpStatus::optimal);
  EXPECT_NEAR(lp.objective(), 12, 1e-9);

  lp.set_row_bounds(limit, -kInfinity, 13);
  ASSERT_EQ(lp.solve(), LpStatus::infeasible);
}

TEST(Lp, ACostThatClpCannotTakeNeitherAbortsNorProvesAnything) {
  for (const double cost : {1e16, 1e19, 1e26, kInfinity}) {
    for (const auto algorithm : {Lp::Algorithm::automatic, Lp::Algorithm::primal, Lp::Algorithm::dual}) {
      Lp lp;
      const int need = lp.add_row({10, 10});
      const int limit = lp.add_row({.upper = 50});
      const int dear = lp.add_column({cost}, Terms{{need, 1}, {limit, 1}});
      lp.add_column({2, 0, 3}, Terms{{need, 1}, {limit, 2}});
      lp.add_column({4, 0, 3}, Terms{{need, 1}, {limit, 3}});
      const LpStatus status = lp.solve({}, algorithm);
      EXPECT_TRUE(status == LpStatus::failed || status == LpStatus::optimal) << cost;
      lp.set_cost(dear, 5);
      ASSERT_EQ(lp.solve(), LpStatus::optimal);
      EXPECT_NEAR(lp.objective(), 3 * 2 + 3 * 4 + 4 * 5, 1e-9);
    }
  }
}

TEST(Mip, AWholeColumnIsWholeEvenWhereItsBoundsAreNot) {
  for (const double weight : {1.0, 1e8}) {  // in Cbc's range, and beyond it
    LinearModel model{.columns = {{1, 0, 1.5, true}, {1, 0.25, 1.5, true}}};
    model.add_row({.lower = 3 * weight}, Terms{{0, weight}, {1, weight}});
    EXPECT_EQ(solve_mip(model).status, MipStatus::infeasible);
    model.rows[0] = {.upper = weight};
    const MipResult result = solve_mip(model);
    EXPECT_EQ(result.status, MipStatus::optimal);
    EXPECT_EQ(result.values, (std::vector<double>{0, 1}));
    model.columns[1].upper = 0.75;
    EXPECT_EQ(solve_mip(model).status, MipStatus::infeasible);
  }
}

TEST(Mip, EqualsBruteForceAndEveryBoundOnTheWayIsTrue) {
  for (unsigned seed = 1; seed <= 6; ++seed) {
    const LinearModel model = knapsacks(seed, 12, 3);
    const double least = by_brute_force(model);
    MipOptions options;
    if (seed % 2 == 0) options.start.assign(12, 0);
    options.on_bound = [&](double bound) { EXPECT_LE(bound, least + 1e-6); };
    const MipResult result = solve_mip(model, options);
    EXPECT_EQ(result.status, MipStatus::optimal);
    EXPECT_EQ(result.objective, least);
    EXPECT_NEAR(result.bound, least, 1e-6);
    EXPECT_EQ(solve_mip(model, {.start = result.values}).status, MipStatus::optimal);
    EXPECT_EQ(solve_mip(model, {.cutoff = least - 0.5}).status, MipStatus::infeasible);
  }
}

TEST(Mip, KeepsItsBestSolutionWhenStoppedAndLeavesNoChild) {
  end_idle_workers();
  const LinearModel model = knapsacks(1, 250, 30);
  int solutions = 0;
  MipOptions options{.deadline = Deadline(kInfinity, [&] { return solutions > 0; })};
  options.on_solution = [&](std::span<const double>, double) { ++solutions; };
  const MipResult result = solve_mip(model, options);
  EXPECT_EQ(result.status, MipStatus::stopped);
  EXPECT_TRUE(model.allows(result.values));
  EXPECT_LT(result.bound, result.objective);
  EXPECT_FALSE(has_child());
}

TEST(Worker, IsReusedAndAnswersAsAFreshOneDoes) {
  const auto trace = [] {
    std::vector<double> heard;
    MipOptions options{.node_limit = 30};
    options.on_solution = [&](std::span<const double> values, double) {
      heard.insert(heard.end(), values.begin(), values.end());
    };
    options.on_bound = [&](double bound) { heard.push_back(bound); };
    solve_mip(knapsacks(1, 40, 5), options);
    return heard;
  };
  end_idle_workers();
  const std::vector<double> fresh = trace();
  EXPECT_GT(fresh.size(), 3 * 40);  // several solutions, so that another course of the search would show
  const std::vector<pid_t> before = workers();
  for (const bool with_cuts : {true, false}) {
    solve_mip(knapsacks(2, 30, 3), {.node_limit = 5, .with_cuts = with_cuts, .is_brief = true, .seed = 9});
    EXPECT_EQ(trace(), fresh);
  }
  EXPECT_EQ(before.size(), 1);
  EXPECT_EQ(workers(), before);
}

TEST(Worker, OutlivesItsThreadHoldsNothingOfOursAndHasItsCallersPriority) {
  end_idle_workers();
  const std::ifstream open_here("/proc/self/stat");
  const LinearModel model = knapsacks(1, 8, 2);
  std::thread([&] {
    setpriority(PRIO_PROCESS, gettid(), 19);
    solve_mip(model);
  }).join();
  ASSERT_EQ(workers().size(), 1);
  const pid_t humble = workers()[0];
  EXPECT_EQ(getpriority(PRIO_PROCESS, humble), 19);
  const std::filesystem::directory_iterator files("/proc/" + std::to_string(humble) + "/fd");
  EXPECT_EQ(std::distance(files, {}), kWorkerSocket + 1);
  solve_mip(model);
  EXPECT_EQ(workers().size(), getpriority(PRIO_PROCESS, 0) == 19 ? 1 : 2);
}

TEST(Worker, IsReplacedWhenItDiesIdleOrAtWork) {
  const auto crash = [] {
    for (const pid_t id : workers()) kill(id, SIGKILL);
  };
  const LinearModel model = knapsacks(2, 14, 3);
  const double least = solve_mip(model).objective;
  crash();
  EXPECT_EQ(solve_mip(model).objective, least);
  MipOptions options;
  options.on_bound = [&, is_first = true](double) mutable { std::exchange(is_first, false) ? crash() : void(); };
  const MipResult result = solve_mip(model, options);
  EXPECT_EQ(result.status, MipStatus::optimal);
  EXPECT_EQ(result.objective, least);
}

TEST(Mip, EqualsBruteForceBeyondCbcsRange) {
  for (unsigned seed = 1; seed <= 6; ++seed) {
    LinearModel model = knapsacks(seed, 10, 2);
    for (Entry& entry : model.entries) entry.value = entry.value * 1e8 + entry.column;
    for (Row& row : model.rows) row.upper *= 1e8;
    ASSERT_FALSE(is_in_range(model));
    const double least = by_brute_force(model);
    const MipResult result = solve_mip(model, {.on_bound = [&](double bound) { EXPECT_LE(bound, least + 1e-6); }});
    EXPECT_EQ(result.status, MipStatus::optimal);
    EXPECT_EQ(result.objective, least);
    EXPECT_EQ(solve_mip(model, {.cutoff = least - 0.5}).status, MipStatus::infeasible);
    const MipResult brief = solve_mip(model, {.node_limit = 0});
    EXPECT_EQ(brief.status, MipStatus::out_of_range);
    EXPECT_LE(brief.bound, least);
  }
}

}  // namespace
}  // namespace troth::solver
