// How output names a move's recipe or mode. A move without one says nothing of it.
#pragma once

#include <algorithm>

#include "io/output/json_writer.hpp"
#include "model/chain.hpp"

namespace troth::report {

/// "Frame (welded)".
inline std::string with_recipe_or_mode(std::string text, std::string_view name) {
  if (!name.empty()) text.append(" (").append(name) += ')';
  return text;
}

/// The member `recipe`, or for shipping `mode`.
inline void write_recipe_or_mode(io::JsonWriter& json, Activity activity, std::string_view name) {
  if (!name.empty()) json.key(activity == Activity::ship ? "mode" : "recipe").text(name);
}

inline bool names_recipes_or_modes(const Chain& chain) {
  return std::any_of(chain.lanes.begin(), chain.lanes.end(), [](const Lane& lane) { return !lane.mode.empty(); }) ||
         std::any_of(chain.production.begin(), chain.production.end(),
                     [](const Operation& make) { return !make.terms().recipe.empty(); });
}

}  // namespace troth::report
