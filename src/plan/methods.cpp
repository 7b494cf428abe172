#include "plan/methods.hpp"

#include "plan/auto/auto.hpp"
#include "plan/exact/exact.hpp"
#include "plan/published/published.hpp"

namespace troth::plan {

const std::vector<Method>& methods() {
  static const std::vector<Method> table = with_published_methods({
      {"auto", "picks by the problem's shape", {}, run_auto},
      {"exact", "the whole model as one LP or MIP", {}, run_exact},
  });
  return table;
}

}  // namespace troth::plan
