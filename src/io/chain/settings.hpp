// The `settings` table and its overrides.
#pragma once

#include "io/tables/table.hpp"
#include "model/chain.hpp"
#include "troth/tables.hpp"

namespace troth::io {

inline constexpr Period kMostPeriods = 20'000;

/// Where `periods` is missing or bad, the horizon is the longest allowed, so that the other tables can still be read.
Settings read_settings(const Table& table, const LoadOptions& options, std::vector<Finding>& findings);
/// Whether the table or an override gives the setting.
bool is_set(std::string_view name, const Table& table, const LoadOptions& options);
/// The period in which receipts that were due before the start come; 0 where they are left out.
Period overdue_receipts(const Settings& settings);
bool is_setting_name(const std::string& name);
/// The seconds that a lead time without a unit counts.
std::int32_t lead_time_unit(const Settings& settings);

}  // namespace troth::io
