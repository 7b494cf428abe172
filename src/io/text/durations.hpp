// Lengths of time: 1.4 (periods), 90m, 1.5 days, 4d 3h, 1 day 12:00:00, 36:00, P1DT12H.
#pragma once

#include <string_view>

#include "troth/model.hpp"

namespace troth::io {

/// The length of a unit such as "h", "Days" or "주"; 0 for any other word.
std::int32_t seconds_in(std::string_view unit);
/// Rounded up to a minute. A bare number counts units of `bare_seconds`. Throws BadValue.
Minute parse_duration(std::string_view text, std::int32_t bare_seconds);

}  // namespace troth::io
