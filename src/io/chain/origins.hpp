// Where a chain's rows came from, so that advice on the finished chain can point at them.
#pragma once

#include <string>
#include <vector>

namespace troth::io {

struct Origin {
  std::string file;
  std::vector<std::size_t> rows;  // for each entry of the chain's list, its first row
};

struct Origins {
  Origin calendars;
  Origin production;
  Origin lanes;
  Origin demand;
  std::string stock_file;
  std::string settings_file;
};

}  // namespace troth::io
