// Seeded companies beside a book. TROTH_COMPANIES sets how many random histories are tried, TROTH_FIRST_SEED where
// they begin, and TROTH_STEPS how long each is. TROTH_DAYS is the length of a quiet one.
#include <fmt/core.h>

#include "book/places.hpp"
#include "simulation/company.hpp"

namespace troth::testing {
namespace {

int number_from(const char* variable, int usual) {
  const char* asked = std::getenv(variable);
  return asked != nullptr ? std::atoi(asked) : usual;
}

/// Returns the company's counts.
std::map<std::string, int> live(std::uint64_t seed, const std::string& address, MasterData data, int steps,
                                void (Company::*step)()) {
  Company company(seed, address, std::move(data));
  try {
    for (int n = 0; n < steps && !::testing::Test::HasFailure(); ++n) (company.*step)();
    company.audit();
  } catch (const std::exception& error) {
    ADD_FAILURE() << error.what();
  }
  EXPECT_FALSE(::testing::Test::HasFailure()) << "seed " << seed << '\n' << company.diary();
  return company.counts();
}

class Companies : public OnBothStores {
 protected:
  void pass_quiet_days(const MasterData& data, int usual_days) {
    std::map<std::string, int> counts = live(number_from("TROTH_FIRST_SEED", is_shared() ? 1 : 2), new_address(), data,
                                             number_from("TROTH_DAYS", usual_days), &Company::pass_quiet_day);
    EXPECT_EQ(counts["told: slipped"], 0);
    EXPECT_GT(counts["told: shipped"], usual_days / 2);
  }

  void take_any_steps(const MasterData& data, int usual_count) {
    const int first = number_from("TROTH_FIRST_SEED", is_shared() ? 1'000'000 : 0);
    const int count = number_from("TROTH_COMPANIES", is_shared() ? usual_count / 4 : usual_count);
    const int steps = number_from("TROTH_STEPS", 50);
    std::map<std::string, int> counts;
    for (int seed = first; seed < first + count && !HasFailure(); ++seed) {
      for (const auto& [name, times] : live(seed, new_address(), data, steps, &Company::take_any_step))
        counts[name] += times;
    }
    for (const auto& [name, times] : std::getenv("TROTH_COMPANIES") != nullptr ? counts : decltype(counts)())
      fmt::print("{:9} {}\n", times, name);
  }
};
TEST_ON_BOTH_STORES(Companies);

TEST_P(Companies, WhereNothingGoesWrongEveryPromiseIsKept) { pass_quiet_days(MasterData::workshop(), 21); }
TEST_P(Companies, WhateverHappensTheBookStaysTrue) { take_any_steps(MasterData::workshop(), 8); }
TEST_P(Companies, InAFactoryWhereNothingGoesWrongEveryPromiseIsKept) { pass_quiet_days(MasterData::factory(), 11); }
TEST_P(Companies, InAFactoryWhateverHappensTheBookStaysTrue) { take_any_steps(MasterData::factory(), 4); }

}  // namespace
}  // namespace troth::testing
