// The table `bom`.
#pragma once

#include "io/chain/chain_draft.hpp"

namespace troth::io {

/// Gives each item its components, from its first bill. Needs `production`, from which it drops what has no usable
/// bill.
void read_bom(ChainDraft& draft);

}  // namespace troth::io
