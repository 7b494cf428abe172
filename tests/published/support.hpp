// What the tests of the published methods share.
#pragma once

#include <gtest/gtest.h>

#include "generate/generate.hpp"
#include "support/program.hpp"
#include "troth/plan.hpp"

namespace troth::testing {

using Parameters = std::vector<std::pair<std::string, std::string>>;

inline bool has_plan(const Plan& plan) {
  return plan.status == PlanStatus::feasible || plan.status == PlanStatus::optimal;
}

/// The cost of the method's plan, which must exist and pass the checker.
inline Money cost_by(const Chain& chain, const std::string& method, Parameters parameters = {}) {
  const Plan plan = make_plan(chain, {.method = method, .parameters = std::move(parameters)});
  EXPECT_TRUE(has_plan(plan)) << method;
  EXPECT_EQ(violations_text(chain, plan), "") << method;
  return plan.cost.total();
}

/// What the method says of tables or parameters that it can't take.
inline std::string refusal(const Chain& chain, const std::string& method, Parameters parameters = {}) {
  try {
    make_plan(chain, {.method = method, .parameters = std::move(parameters)});
  } catch (const InputError& error) {
    return error.findings().front().text();
  }
  return "no refusal";
}

inline ::testing::AssertionResult says(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "no \"" << part << "\" in: " << text;
}

}  // namespace troth::testing
