// Bytes to UTF-8.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "troth/model.hpp"

namespace troth::io {

/// Unicode is detected. Other text is in `encoding` where that is given; else it is read as Windows-1252 or CP949,
/// with a warning, if it looks like just one of them. Throws InputError. The result lies in `bytes` or in `storage`.
std::string_view decode(const std::string& file, std::string_view bytes, std::string_view encoding,
                        std::string& storage, std::vector<Finding>& findings);
bool is_known_encoding(const std::string& name);

}  // namespace troth::io
