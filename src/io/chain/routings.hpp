// The tables `resources` and `routings`.
#pragma once

#include "io/chain/production.hpp"

namespace troth::io {

/// Reads the resources, and gives each recipe its routing.
void read_routings(ChainDraft& draft, std::vector<Recipe>& recipes, const RecipeIndex& index);

}  // namespace troth::io
