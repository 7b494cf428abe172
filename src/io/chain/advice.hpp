// Warnings about tables that are valid but unlikely to mean what they say.
#pragma once

#include "model/chain.hpp"

namespace troth::io {

/// Where the chain's rows came from.
struct Origins {
  std::string demand_file;
  std::vector<std::size_t> demand_rows;
  std::string stock_file;
  std::string settings_file;
  std::string production_file;
};

void advise(const Chain& chain, const Origins& origins, std::vector<Finding>& findings);

}  // namespace troth::io
