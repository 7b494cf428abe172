// Seeded instances of the problems that the published methods were made for. See docs/generate.md.
#pragma once

#include <map>

#include "io/tables/table.hpp"
#include "troth/tables.hpp"

namespace troth::generate {

/// By name: {{"seed", 3}, {"periods", 20}}. What is left out takes the family's default.
using Sizes = std::map<std::string, std::int64_t, std::less<>>;

/// A chain's tables and, for `promising`, `maker` and `factory`, a table "orders".
struct Instance {
  io::Tables tables;

  ChainPtr chain(const LoadOptions& options = {}) const;
  /// Empty where there is no table of orders.
  std::vector<Order> orders(const Chain& chain) const;
  /// One CSV file a table. Throws InputError where the folder already has tables, so that none is lost or mixed in.
  void write(const std::string& folder) const;
};

struct Size {
  std::string name;
  std::int64_t usual = 0;
  std::int64_t least = 1;
  std::int64_t most = 0;
};

struct Family {
  std::string name;
  std::string summary;
  std::vector<Size> sizes;
  Instance (*build)(const Sizes&);  // is given every size
};

const std::vector<Family>& families();
/// The same family and sizes give the same tables on every platform. Throws InputError for an unknown name, or for a
/// size outside its range.
Instance draw(std::string_view family, const Sizes& sizes = {});

}  // namespace troth::generate
