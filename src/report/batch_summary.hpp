// What a batch gained over answering in turn, and its bound, by priority.
#pragma once

#include "io/output/json_writer.hpp"
#include "troth/promise.hpp"

namespace troth::report {

void write_batch_summary(io::JsonWriter& json, const BatchAnswers& batch);
std::string batch_summary_text(const BatchAnswers& batch);

}  // namespace troth::report
