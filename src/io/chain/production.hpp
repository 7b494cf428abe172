// The table `production`, joined with `bom` and `routings` into recipes.
#pragma once

#include "io/chain/chain_draft.hpp"

namespace troth::io {

/// One way to make an item at a site, while its terms are still being gathered.
struct Recipe {
  Operation make;
  Terms terms;
  std::size_t row = 0;
  bool is_implied = false;  // its row names no recipe, and stands for each of the item's bills
  bool is_usable = true;
};
/// Indices of recipes, by site and item.
using RecipeIndex = std::unordered_map<std::uint64_t, std::vector<std::size_t>>;

/// Also reads `bom`, `resources` and `routings`. Leaves out what has no usable bill.
void read_production(ChainDraft& draft);

}  // namespace troth::io
