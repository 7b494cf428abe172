// Answers a list of orders as a whole. See docs/promising.md.
#pragma once

#include "promise/engine.hpp"

namespace troth::promise {

/// As `Promiser::promise_batch`. An edited engine is left with the changes uncommitted. An exception leaves the
/// promises as they were.
BatchAnswers promise_batch(PromiseEngine& engine, std::span<const Order> orders, const QuoteOptions& options);

/// Throws InputError for an objective or a method that a batch can't have.
void require_batch_options(const QuoteOptions& options);

}  // namespace troth::promise
