// The table `calendars`.
#pragma once

#include "io/chain/chain_draft.hpp"

namespace troth::io {

/// Comes before the tables that name calendars.
void read_calendars(ChainDraft& draft);
/// Reports the table's current row unless lead times are exact. `what` is "calendars" or "resources".
void require_exact_lead_times(Rows& rows, const Settings& settings, std::string_view what);

}  // namespace troth::io
