// Safety stock that is short, for people.
#pragma once

#include <span>

#include "model/chain.hpp"

namespace troth::report {

/// A titled table.
std::string shortfalls_text(const Chain& chain, std::span<const SafetyShortfall> shortfalls, std::size_t most_rows);
/// Adds one warning for them all, if there are any.
void warn_of_shortfalls(const Chain& chain, std::span<const SafetyShortfall> shortfalls,
                        std::vector<Finding>& warnings);

}  // namespace troth::report
