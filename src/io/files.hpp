// Whole files in and out.
#pragma once

#include <string>
#include <string_view>

namespace troth::io {

/// Throws InputError where the file can't be read.
std::string read_file(const std::string& path);
/// The file appears whole or not at all. Throws std::system_error.
void write_file(const std::string& path, std::string_view content);
/// Throws InputError where `write_file` is bound to fail, so that a long run need not end in it.
void require_writable(const std::string& path);

}  // namespace troth::io
