#include "plan/methods.hpp"

#include "plan/exact/exact.hpp"

namespace troth::plan {

const std::vector<Method>& methods() {
  static const std::vector<Method> table{
      {"auto", "picks by the problem's shape", {}, run_exact},
      {"exact", "the whole model as one LP or MIP", {}, run_exact},
  };
  return table;
}

}  // namespace troth::plan
