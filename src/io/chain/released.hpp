// The table `released`.
#pragma once

#include "io/chain/chain_draft.hpp"

namespace troth::io {

/// Comes after `production` and `lanes`, whose operations it names.
void read_released(ChainDraft& draft);

}  // namespace troth::io
