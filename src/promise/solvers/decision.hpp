#pragma once

#include "troth/model.hpp"

namespace troth::promise {

class PromiseEngine;

/// What a solver or a published method says to the lines of one order.
struct Decision {
  bool confirms_quick = false;  // the quick answer stands, and only `proven` below counts
  bool proven = false;
  std::vector<std::vector<Line>> lines;  // for each order; none at all for a refusal
  Plan plan;                             // where accepted: the whole new plan
  bool is_out_of_range = false;          // the sizes of the numbers kept the solver from a proof
};

}  // namespace troth::promise
