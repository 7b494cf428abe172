// Answers and available-to-promise, for programs.
#pragma once

#include "io/output/json_writer.hpp"
#include "troth/promise.hpp"
#include "troth/tables.hpp"

namespace troth::report {

const char* name_of(Outcome outcome);
const char* name_of(SupplyStep::Kind kind);

void write_lines(io::JsonWriter& json, const Chain& chain, const std::vector<Line>& lines);
void write_supply(io::JsonWriter& json, const Chain& chain, const std::vector<SupplyStep>& supply);
/// The members of an answer's object, so that a caller can add its own.
void write_answer_members(io::JsonWriter& json, const Chain& chain, const Answer& answer, bool with_supply);
/// What stands in the place of an answer for a row with errors.
void write_bad_row(io::JsonWriter& json, const OrderRow& row);
void write_availability(io::JsonWriter& json, const Chain& chain, const std::vector<Availability>& periods);

}  // namespace troth::report
