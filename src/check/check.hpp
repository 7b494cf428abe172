// The checker, for promises that do not lie side by side.
#pragma once

#include "troth/check.hpp"

namespace troth::check {

CheckResult check_plan_for(const Chain& chain, const Plan& plan, std::span<const Promise* const> promises);

}  // namespace troth::check
