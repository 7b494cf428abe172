// The quotes that go to one of the published methods.
#pragma once

#include "promise/solvers/decision.hpp"
#include "troth/promise.hpp"

namespace troth::promise {

/// False for `auto` and `exact`. Throws InputError for a method that is unknown or can't quote.
bool is_by_method(const QuoteOptions& options);
Decision decide_by_method(const PromiseEngine& engine, std::span<const Order> orders, const QuoteOptions& options);

}  // namespace troth::promise
