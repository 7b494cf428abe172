// The lead-time rules side by side.
#pragma once

#include "compare/compare.hpp"

namespace troth::report {

std::string comparison_text(std::span<const compare::RuleResult> results);
std::string comparison_json(std::span<const compare::RuleResult> results);

}  // namespace troth::report
