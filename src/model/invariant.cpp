#include "model/invariant.hpp"

#include <fmt/core.h>

#include <stdexcept>

namespace troth {

void fail_invariant(const char* condition, const char* file, int line) {
  throw std::logic_error(fmt::format("an invariant is broken at {}:{}: {}", file, line, condition));
}

}  // namespace troth
