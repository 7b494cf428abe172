// Why a problem has no plan, in the tables' own names.
#pragma once

#include "plan/exact/formulation.hpp"

namespace troth::plan::exact {

/// The same problem, but any need that is not yet promised may stay unmet.
Problem with_optional_needs(Problem problem);

/// The rules that stock and receipts break whatever is done with them; none where there is a way to keep them all.
/// Throws Abandoned.
std::vector<std::string> unavoidable_faults(const Problem& problem, const Deadline& deadline);

/// For a problem that is known to have no plan: which demand and limits clash. It says less where time runs out.
std::vector<std::string> explain_infeasible(const Problem& problem, const Deadline& deadline);

}  // namespace troth::plan::exact
