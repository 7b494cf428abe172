// A chain and its orders, for the benchmarks that replay them.
#pragma once

#include "model/problem.hpp"

namespace troth::bench {

struct Stream {
  ChainPtr chain;
  std::vector<Order> orders;
};

/// A folder with tables and orders.csv. Throws InputError for a bad row.
Stream load_stream(const std::string& folder);
Problem problem_of(const Chain& chain, std::span<const Promise> promises);

}  // namespace troth::bench
