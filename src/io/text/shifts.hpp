// A day's hours: 08:00-17:00, 8-17, 8am-5pm, 9시~18시, "06:00-14:00, 14:00-22:00", 22-6, 16:00, closed.
#pragma once

#include <string_view>
#include <vector>

#include "model/hours.hpp"

namespace troth::io {

inline constexpr DailyShift kWholeDay{0, kMinutesPerDay};

/// In the order in which they are written; none for a closed day. Throws BadValue.
std::vector<DailyShift> parse_shifts(std::string_view text);

}  // namespace troth::io
