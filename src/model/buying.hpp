// The recipes that buy an item in place of making it.
#pragma once

#include "model/chain.hpp"

namespace troth {

/// `buy`, or one like "buy from Acme". That takes components only from a bill of its own name, as a subcontractor may.
inline bool is_buying(std::string_view recipe) {
  return recipe == kBuy || recipe.starts_with("buy from ") || recipe.starts_with("Buy from ");
}

}  // namespace troth
