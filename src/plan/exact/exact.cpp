#include "plan/exact/exact.hpp"

namespace troth::plan {

void run_exact(Search& search) { search.offer({}); }

}  // namespace troth::plan
