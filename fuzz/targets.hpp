// What the fuzzers run, and the tests replay on the corpus. Each target reads bytes as DATA and as ORDERS, and aborts
// or throws where Troth does anything but accept them or refuse them in words.
#pragma once

#include <span>
#include <string>
#include <string_view>

#include "io/files/files.hpp"

namespace troth::fuzz {

/// "csv" (encodings, separators, headers and every kind of value), "json" (tables and plans) or "workbook" (xlsx, ods).
/// The input is several files or archive parts, each after a line "--- NAME". Returns the tables and orders accepted.
int run_target(std::string_view target, std::string_view input);

/// A zip archive without compression.
std::string zipped(std::span<const io::NamedBytes> parts);

}  // namespace troth::fuzz
