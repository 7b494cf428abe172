#include <gtest/gtest.h>
#include <sys/wait.h>

#include <cmath>
#include <cstdio>
#include <mutex>
#include <random>
#include <thread>

#include "solver/child.hpp"
#include "solver/lp.hpp"
#include "solver/mip.hpp"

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

TEST(Child, StartsAgainWhereALockWasHeldAtTheFork) {
  std::mutex mutex;
  std::unique_lock held(mutex);
  const auto work = [&](const Message& send) {
    send(0, {});
    const std::lock_guard lock(mutex);
  };
  int starts = 0;
  const Message listen = [&](int, std::span<const double>) {
    if (++starts == 1) held.unlock();
  };
  EXPECT_EQ(run_in_child(work, listen, Deadline(30)), ChildEnd::finished);
  EXPECT_EQ(starts, 2);
}

TEST(Child, ACrashAHangAndNoiseStayInside) {
  std::vector<double> heard;
  const Message listen = [&](int, std::span<const double> numbers) { heard.assign(numbers.begin(), numbers.end()); };
  const auto crash = [](const Message& send) {
    std::fputs("noise\n", stderr);
    send(0, std::vector<double>(100'000, 2.5));
    std::abort();
  };
  ::testing::internal::CaptureStderr();
  EXPECT_EQ(run_in_child(crash, listen, Deadline()), ChildEnd::crashed);
  EXPECT_EQ(::testing::internal::GetCapturedStderr(), "");
  EXPECT_EQ(heard, std::vector<double>(100'000, 2.5));
  const auto hang = [](const Message&) { std::this_thread::sleep_for(std::chrono::hours(1)); };
  EXPECT_EQ(run_in_child(hang, listen, Deadline(0.02)), ChildEnd::stopped);
  EXPECT_FALSE(has_child());
}

}  // namespace
}  // namespace troth::solver
