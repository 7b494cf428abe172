// The most that Troth reads (see docs/files.md): far above real use, yet too little to exhaust the machine.
#pragma once

#include <cstddef>
#include <string>
#include <string_view>

namespace troth::io {

#ifdef FUZZING_BUILD_MODE_UNSAFE_FOR_PRODUCTION
inline constexpr std::size_t kCeilingUnit = 1'000;  // low enough for a fuzzer to reach each ceiling, and quickly
#else
inline constexpr std::size_t kCeilingUnit = 1'000'000;
#endif

inline constexpr std::size_t kMostFileBytes = 500 * kCeilingUnit;  // also of all the text in a file's cells
inline constexpr std::size_t kMostUnpackedBytes = 1000 * kCeilingUnit;
inline constexpr std::size_t kMostTableRows = 5 * kCeilingUnit;
inline constexpr std::size_t kMostCells = 100 * kCeilingUnit;
inline constexpr std::size_t kMostLimitPeriods = 200 * kCeilingUnit;
inline constexpr std::size_t kMostCalendarShifts = 5 * kCeilingUnit;   // of all calendars, laid out day by day
inline constexpr std::size_t kMostResourceShifts = 20 * kCeilingUnit;  // each resource has those of its site
inline constexpr std::size_t kMostCalendarDates = kCeilingUnit;        // that rows name, alone or in ranges
inline constexpr std::size_t kMostRecipeShifts = 20 * kCeilingUnit;    // each timing of a recipe has those of its site
inline constexpr std::size_t kMostNamedRecipes = kCeilingUnit / 4;
inline constexpr std::size_t kMostMoveShifts = 5'000;  // that one move works, times its resources
inline constexpr std::size_t kMostModes = 1'000;       // between two sites
inline constexpr std::size_t kMostDailyShifts = 48;
inline constexpr std::size_t kMostRecipes = 1'000;  // for one item at one site
inline constexpr std::size_t kMostRecipeResources = 100;
inline constexpr std::size_t kMostColumns = 25'000;
inline constexpr std::size_t kMostSheets = 1'000;
inline constexpr std::size_t kMostNesting = 64;

/// Throws InputError: "FILE: it has more than 5,000,000 rows".
[[noreturn]] void reject_size(const std::string& file, std::size_t most, std::string_view what);

}  // namespace troth::io
