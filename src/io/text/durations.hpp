// Lengths of time: 1.4 (periods), 90m, 1.5 days, 4d 3h, 1 day 12:00:00, 36:00, P1DT12H.
#pragma once

#include <string_view>

#include "io/text/values.hpp"

namespace troth::io {

struct SpeltDuration {
  Scaled seconds = 0;
  std::int32_t unit = 0;  // the seconds of the largest unit that it is written in

  /// Rounded up.
  Minute minutes() const;
};

/// The length of a unit such as "h", "Days" or "주"; 0 for any other word.
std::int32_t seconds_in(std::string_view unit);
/// "3 min" for "3 min/pc" or "3 min per unit".
std::string_view without_per_unit(std::string_view text);
/// A bare number counts units of `bare_seconds`. Throws BadValue.
SpeltDuration spelt_duration(std::string_view text, std::int32_t bare_seconds);
inline Minute parse_duration(std::string_view text, std::int32_t bare_seconds) {
  return spelt_duration(text, bare_seconds).minutes();
}

}  // namespace troth::io
