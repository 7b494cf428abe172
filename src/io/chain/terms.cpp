#include "io/chain/terms.hpp"

#include <fmt/core.h>

#include "io/chain/settings.hpp"
#include "io/text/durations.hpp"

namespace troth::io {

Minute read_lead_time(Rows& rows, const Settings& settings, Activity activity, CalendarId calendar, Terms& terms) {
  const auto parse = [&](std::string_view text) { return spelt_duration(text, lead_time_unit(settings)); };
  const SpeltDuration lead = rows.read("lead_time", parse).value_or(SpeltDuration{0, lead_time_unit(settings)});
  if (lead.minutes() >= settings.calendar.horizon()) {
    rows.warn("lead_time",
              fmt::format("the lead time {} does not fit in the horizon, so this row can't be used",
                          in_quotes(rows.text("lead_time"))),
              "A bare number counts periods. Add a unit (90m, 10h), set lead_time_unit (frePPLe writes seconds), or "
              "raise the setting periods.");
  }
  constexpr std::int32_t kSecondsPerDay = kMinutesPerDay * 60;
  if (calendar != kNone && lead.unit == kSecondsPerDay) terms.counting = Counting::days;
  if (calendar != kNone && lead.unit < kSecondsPerDay && activity == Activity::make) terms.counting = Counting::hours;
  return lead.minutes();
}

void read_lots_and_validity(Rows& rows, const Calendar& calendar, Terms& terms) {
  terms.min_lot = rows.quantity("min_lot");
  terms.lot_multiple = rows.quantity("lot_multiple", {}, kLargestFactor);
  const auto first = [&](std::string_view text) { return parse_periods(text, calendar).first; };
  const auto last = [&](std::string_view text) { return last_period(text, calendar); };
  const std::optional<Period> from = rows.read("valid_from", first);
  terms.valid_from = std::max(from.value_or(1), 1);
  terms.valid_to = rows.read("valid_to", last).value_or(terms.valid_to);
  if (from && terms.valid_to < *from)
    rows.error("valid_to", "it is before valid_from", "Swap the two, or correct one.");
}

}  // namespace troth::io
