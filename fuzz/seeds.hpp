// Inputs that are made, where those in fuzz/corpus are written.
#pragma once

#include "io/files/files.hpp"
#include "model/random.hpp"

namespace troth::fuzz {

/// For the target "api", one for each route of the server's table. It sends the route what it needs, alone and with
/// each other parameter and member in turn.
std::vector<io::NamedBytes> route_seeds();

/// Changes a value, a line or a byte of the input, or gives it a part of the other. Most results are still well formed.
std::string mutated(std::string input, std::string_view other, Random& random);

}  // namespace troth::fuzz
