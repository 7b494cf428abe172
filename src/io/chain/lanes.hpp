// The table `lanes`.
#pragma once

#include "io/chain/chain_draft.hpp"

namespace troth::io {

/// Gives one lane for each two sites and mode.
void read_lanes(ChainDraft& draft);

}  // namespace troth::io
