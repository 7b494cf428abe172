// What a planner should look at first: promises in trouble, and receipts whose time has passed.
#pragma once

#include "book/state/state.hpp"
#include "io/output/json_writer.hpp"

namespace troth::book {

/// The number of orders of each OrderQuery::Concern, and the oldest `most` of the overdue receipts.
void write_attention(io::JsonWriter& json, const State& state, std::size_t most);

}  // namespace troth::book
