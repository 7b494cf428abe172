// The table `bom`.
#pragma once

#include "io/chain/chain_draft.hpp"

namespace troth::io {

/// The rows of `bom` for one item and recipe.
struct Bill {
  std::string_view recipe;
  std::size_t row = 0;    // the first
  bool is_usable = true;  // else a row's quantity is not known, and nothing may be made by it
};
/// By item, in the order of their first rows.
using Bills = std::unordered_map<ItemId, std::vector<Bill>>;

/// Gives each item its components.
Bills read_bom(ChainDraft& draft);

}  // namespace troth::io
