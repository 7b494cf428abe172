#include "io/chain/settings.hpp"

#include <algorithm>
#include <array>

#include "io/chain/rows.hpp"
#include "io/tables/spelling.hpp"
#include "io/text/durations.hpp"

namespace troth::io {
namespace {

constexpr std::string_view kMaxOpen = "max_open_";

/// False for an unknown setting.
bool apply(Settings& settings, const std::string& name, std::string_view value) {
  if (name == "periods") {
    settings.calendar.periods = parse_integer(value, 1, kMostPeriods);
  } else if (name == "period") {
    constexpr std::array kMinutes{60, kMinutesPerDay, 7 * kMinutesPerDay};
    settings.calendar.minutes =
        kMinutes[parse_choice(value, {"hour|hours|hourly|시간", "day|days|daily|일", "week|weeks|weekly|주"})];
  } else if (name == "start") {
    settings.calendar.start = parse_date(value);
  } else if (name == "lead_times") {
    settings.lead_times = LeadTimeRule(parse_choice(value, {"exact", "proportional", "round_up", "nearest"}));
  } else if (name == "quantities") {
    settings.whole = parse_choice(value, {"whole", "fractional"}) == 0;
  } else if (name == "holding_in_transit") {
    settings.holding_in_transit = parse_yes_no(value);
  } else if (name == "rolling") {
    settings.rolling = parse_yes_no(value);
  } else if (name == "frozen") {
    settings.frozen = parse_duration(value, settings.calendar.minutes * 60);
  } else if (name.starts_with(kMaxOpen) && name.size() > kMaxOpen.size()) {
    settings.max_open[name.substr(kMaxOpen.size())] = parse_integer(value, 0, 1'000'000'000);
  } else if (name == "lead_time_unit") {
    constexpr std::array kUnits{"periods", "seconds", "minutes", "hours", "days", "weeks"};
    settings.spelling[name] = kUnits[parse_choice(value, {"periods|period", "seconds|second|s", "minutes|minute|m",
                                                          "hours|hour|h", "days|day|d", "weeks|week|w"})];
  } else if (name == "overdue_receipts") {
    settings.spelling[name] =
        is_one_of(folded(value), "no|none|0") ? "0" : std::to_string(parse_integer(value, 1, kMostPeriods));
  } else if (std::string spelling = parse_spelling(name, value); !spelling.empty()) {
    settings.spelling[name] = std::move(spelling);
  } else {
    return false;
  }
  return true;
}

std::string advice(const std::string& name) {
  const std::vector<std::string> names{
      "periods",       "period",         "start",    "lead_times",   "quantities", "holding_in_transit",
      "max_open_KIND", "lead_time_unit", "encoding", "decimal_mark", "date_order", "overdue_receipts",
      "rolling",       "frozen"};
  if (name.starts_with("column.") || name.starts_with("table.")) {
    return "Write column.TABLE.COLUMN, column.COLUMN or table.TABLE, with Troth's own names; the value is your title.";
  }
  const std::string close = nearest_name(name, names);
  return close.empty() ? "Remove it; docs/tables.md lists the settings." : "Did you mean " + in_quotes(close) + "?";
}

}  // namespace

Settings read_settings(const Table& table, const LoadOptions& options, std::vector<Finding>& findings) {
  Settings settings;
  settings.calendar.periods = kMostPeriods;
  std::map<std::string, std::string> overrides;
  for (const auto& [name, value] : options.settings) overrides[setting_name(name)] = trimmed(value);

  std::string frozen = overrides.contains("frozen") ? overrides["frozen"] : "";
  std::map<std::string, std::size_t> seen;
  for (Rows rows(table, schema_of("settings"), findings); rows.next();) {
    const std::string name = setting_name(rows.text("setting"));
    if (name.empty() || !rows.is_first(seen, name, "setting", "setting") || overrides.contains(name)) continue;
    if (name == "frozen") frozen = rows.text("value");
    if (!rows.read("value", [&](std::string_view value) { return apply(settings, name, value); }).value_or(true)) {
      rows.error("setting", "unknown setting " + in_quotes(name), advice(name));
    }
  }
  for (const auto& [name, value] : overrides) {
    try {
      if (!apply(settings, name, value)) throw BadValue("unknown setting " + in_quotes(name), advice(name));
    } catch (const BadValue& bad) {
      findings.push_back({.file = "--set " + name, .message = bad.what(), .mend = bad.mend()});
    }
  }
  if (settings.frozen > 0)
    apply(settings, "frozen", frozen);  // a bare number counts periods, whose length is known now
  if (!seen.contains("periods") && !overrides.contains("periods")) {
    findings.push_back({.file = table.file(),
                        .message = "the setting periods is missing",
                        .mend = "Give the horizon's length in a row like periods,30 under the header setting,value."});
  }
  return settings;
}

bool is_set(std::string_view name, const Table& table, const LoadOptions& options) {
  std::vector<Finding> ignored;
  for (Rows rows(table, schema_of("settings"), ignored); rows.next();) {
    if (setting_name(rows.text("setting")) == name) return true;
  }
  return std::any_of(options.settings.begin(), options.settings.end(),
                     [&](const auto& setting) { return setting_name(setting.first) == name; });
}

Period overdue_receipts(const Settings& settings) {
  const auto period = settings.spelling.find("overdue_receipts");
  return period == settings.spelling.end() ? 0 : std::stoi(period->second);
}

bool is_setting_name(const std::string& name) {
  Settings scratch;
  try {
    return apply(scratch, name, "?");
  } catch (const BadValue&) {
    return true;
  }
}

std::int32_t lead_time_unit(const Settings& settings) {
  const auto unit = settings.spelling.find("lead_time_unit");
  const std::int32_t seconds = unit == settings.spelling.end() ? 0 : seconds_in(unit->second);
  return seconds > 0 ? seconds : settings.calendar.minutes * 60;
}

}  // namespace troth::io
