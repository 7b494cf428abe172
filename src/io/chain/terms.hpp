// The columns that `production` and `lanes` have in common: the lead time, lots and validity dates.
#pragma once

#include "io/chain/chain_draft.hpp"

namespace troth::io {

/// The row's lead time. Where a calendar applies to it, this also sets which minutes it counts.
Minute read_lead_time(Rows& rows, const Settings& settings, Activity activity, CalendarId calendar, Terms& terms);
void read_lots_and_validity(Rows& rows, const Calendar& calendar, Terms& terms);

}  // namespace troth::io
