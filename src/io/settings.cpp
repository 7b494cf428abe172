#include "io/settings.hpp"

#include <array>

#include "io/rows.hpp"

namespace troth::io {
namespace {

constexpr std::string_view kMaxOpen = "max_open_";

/// False for an unknown setting.
bool apply(Settings& settings, const std::string& name, std::string_view value) {
  if (name == "periods") {
    settings.calendar.periods = parse_integer(value, 1, kMostPeriods);
  } else if (name == "period") {
    constexpr std::array kMinutes{60, kMinutesPerDay, 7 * kMinutesPerDay};
    settings.calendar.minutes = kMinutes[parse_choice(value, {"hour", "day", "week"})];
  } else if (name == "start") {
    settings.calendar.start = parse_date(value);
  } else if (name == "lead_times") {
    settings.lead_times = LeadTimeRule(parse_choice(value, {"exact", "proportional", "round_up", "nearest"}));
  } else if (name == "quantities") {
    settings.whole = parse_choice(value, {"whole", "fractional"}) == 0;
  } else if (name == "holding_in_transit") {
    settings.holding_in_transit = parse_yes_no(value);
  } else if (name.starts_with(kMaxOpen) && name.size() > kMaxOpen.size()) {
    settings.max_open[name.substr(kMaxOpen.size())] = parse_integer(value, 0, 1'000'000'000);
  } else {
    return false;
  }
  return true;
}

std::string advice(const std::string& name) {
  const std::vector<std::string> names{
      "periods", "period", "start", "lead_times", "quantities", "holding_in_transit", "max_open_KIND"};
  const std::string close = nearest_name(name, names);
  return close.empty() ? "Remove it; docs/tables.md lists the settings." : "Did you mean " + in_quotes(close) + "?";
}

}  // namespace

Settings read_settings(const Table& table, const LoadOptions& options, std::vector<Finding>& findings) {
  Settings settings;
  settings.calendar.periods = kMostPeriods;
  std::map<std::string, std::string> overrides;
  for (const auto& [name, value] : options.settings) overrides[lowered(name)] = trimmed(value);

  std::map<std::string, std::size_t> seen;
  for (Rows rows(table, schema_of("settings"), findings); rows.next();) {
    const std::string name = lowered(rows.text("setting"));
    if (name.empty() || !rows.is_first(seen, name, "setting", "setting") || overrides.contains(name)) continue;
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
  if (!seen.contains("periods") && !overrides.contains("periods")) {
    findings.push_back({.file = table.file(),
                        .message = "the setting periods is missing",
                        .mend = "Give the horizon's length in a row like periods,30 under the header setting,value."});
  }
  return settings;
}

}  // namespace troth::io
