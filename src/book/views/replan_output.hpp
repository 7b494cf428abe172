// What a re-plan has saved, for people and programs.
#pragma once

#include "io/output/json_writer.hpp"
#include "troth/book.hpp"

namespace troth::book {

std::string replan_text(const ReplanReport& report);
void write_replan(io::JsonWriter& json, const ReplanReport& report);

}  // namespace troth::book
