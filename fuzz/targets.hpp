// What the fuzzers run, and the tests replay on the corpus. Each target aborts or throws where Troth does anything but
// accept its input or refuse it in words.
#pragma once

#include <string_view>

namespace troth::fuzz {

/// "csv" (encodings, separators, headers and every kind of value), "json" (tables and plans) and "workbook" (xlsx, ods)
/// read the input's parts as DATA and as ORDERS. "book" (new books and their updates) and "api" (every route, on a
/// small factory) send them as requests. Returns how many tables, orders or routes accepted something.
int run_target(std::string_view target, std::string_view input);

}  // namespace troth::fuzz
