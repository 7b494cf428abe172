// One input as several files, archive parts or requests.
#pragma once

#include <vector>

#include "io/files/files.hpp"

namespace troth::fuzz {

/// Each part follows a line "--- NAME". Empty where the input does not begin with one.
std::vector<io::NamedBytes> parts_of(std::string_view input);

/// A zip archive without compression.
std::string zipped(std::span<const io::NamedBytes> parts);

}  // namespace troth::fuzz
