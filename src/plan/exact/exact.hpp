// The exact method: the whole model, handed to the solver.
#pragma once

#include "plan/exact/formulation.hpp"
#include "plan/search.hpp"

namespace troth::plan {

/// Starts from the search's best plan, where it has one. Explains a problem that has no plan.
void run_exact(Search& search);
/// Offers a solution's plan. False where the checker rejects it.
bool offer_solution(Search& search, const exact::Formulation& formulation, std::span<const double> values);

/// The exact model as MPS. Throws Abandoned.
std::string model_text(const Problem& problem, const Deadline& deadline = {});

}  // namespace troth::plan
