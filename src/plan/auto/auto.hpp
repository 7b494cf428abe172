// The default method: it looks at the problem's shape and picks the planners that suit it. See docs/auto.md.
#pragma once

#include "plan/search.hpp"

namespace troth::plan {

void run_auto(Search& search);

}  // namespace troth::plan
