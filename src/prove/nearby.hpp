// Under `proportional`, rounded shares make any plan in whole units hard for Cbc to find from nothing. One that differs
// little from the current plan is easy, if it is rounded from the deliveries back: stock upstream takes up the slack.
#pragma once

#include "plan/exact/formulation.hpp"

namespace troth::prove {

/// Looks for few changes to `current` that do well by `aim`. `model` is the formulation's, perhaps with more rows
/// and columns. Its costs break ties. Finding none proves nothing.
std::optional<std::vector<double>> solve_nearby(const plan::exact::Formulation& form, const solver::LinearModel& model,
                                                std::span<const solver::Term> aim, const Plan& current,
                                                const Deadline& deadline);

}  // namespace troth::prove
