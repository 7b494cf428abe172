// One pass of local search over a formulation. The tiers of choices are made whole one after another, as in
// relax-and-fix, so that the large choices are searched while the LP can still adapt all the small ones.
#pragma once

#include "plan/improve/workspace.hpp"

namespace troth::plan {

/// How much of a known solution a pass starts with.
enum class From : std::uint8_t { scratch, its_charges, all_of_it };

struct Pass {
  From from = From::scratch;
  std::span<const double> known;  // by column; needed unless it starts from scratch
  double work = 0;                // as `Deadline` counts it; about a nanosecond each
  std::uint64_t seed = 1;
};

/// The same pass gives the same result, unless the deadline is near enough to hurry it. That may be dearer than the
/// known solution, or none; and it has yet to pass the checker.
Solution search_locally(const exact::Formulation& form, const Pass& pass, const Deadline& deadline);

}  // namespace troth::plan
