// The one plan format.
#pragma once

#include <array>

#include "io/output/json_writer.hpp"
#include "model/chain.hpp"
#include "troth/tables.hpp"

namespace troth::io {

const char* name_of(PlanStatus status);
/// Each part of a cost with its name, the total aside.
std::array<std::pair<const char*, Money>, 8> parts_of(const Cost& cost);

void write_cost(JsonWriter& json, const Cost& cost);
void write_shortfalls(JsonWriter& json, const Chain& chain, std::span<const SafetyShortfall> shortfalls);
/// The members of a plan's object, so that a caller can add its own.
void write_plan_members(JsonWriter& json, const Chain& chain, const Plan& plan);
/// Sets the operation of a move that names a recipe or mode. Throws BadValue where the chain has none of that name.
void set_operation(const Chain& chain, std::string_view recipe_or_mode, Move& move);
/// As `load_plan`; `file` is for the findings.
LoadedPlan parse_plan(const Chain& chain, const std::string& file, std::string_view text);

}  // namespace troth::io
