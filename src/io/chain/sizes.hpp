// The limits on a factory's size that no single row shows. docs/limits.md states them, and bench/sizes tries them.
#pragma once

#include "io/chain/chain_draft.hpp"

namespace troth::io {

/// Reports each of the factory's tables that has too many rows, and returns whether there is none.
bool check_row_counts(ChainDraft& draft);
/// Reports the first recipe whose moves work too many shifts, or that brings the timings of all to too many.
void check_shifts_worked(const Chain& chain, const Origin& production, std::vector<Finding>& findings);

}  // namespace troth::io
