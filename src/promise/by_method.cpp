#include "promise/by_method.hpp"

#include "plan/methods.hpp"

namespace troth::promise {

bool is_by_method(const QuoteOptions& options) {
  if (options.method == "auto" || options.method == "exact") return false;
  throw InputError("the method " + plan::method_named(options.method).name + " can't quote", "Use auto or exact.");
}

Decision decide_by_method(const Desk&, std::span<const Order>, const QuoteOptions&) {
  throw std::logic_error("no method quotes");
}

}  // namespace troth::promise
