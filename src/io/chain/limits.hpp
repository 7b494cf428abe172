// The `limits` table: rows for every period, a weekday or one period, folded into one timeline a limit.
#pragma once

#include "io/tables/table.hpp"
#include "model/chain.hpp"

namespace troth::io {

/// Fills `data.limits`. Needs the sites, items, stock and lanes.
void read_limits(const Table& table, ChainData& data, std::vector<Finding>& findings);

}  // namespace troth::io
