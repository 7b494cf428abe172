// Cuts a book down to its open orders, once a copy holds the rest.
//
// The log then starts again at a decision that holds the whole book: its base. Of the decisions that the copy holds,
// only what they say of the remaining orders stays, for their histories and their retries. Those can't be played, and
// each names the base; decision 1 is always among them.
#pragma once

#include "book/storage/store.hpp"

namespace troth::book {

struct Compacted {
  Event base;
  std::vector<Entry> entries;  // in place of those up to `through`; and then the base
  std::size_t archived = 0;    // orders
};

/// The copy holds the decisions up to `through`. The image's moves must be summed.
Compacted compacted(Store& store, const Image& image, Sequence through, std::int64_t time);
/// The decision from which the log can be played.
Sequence base_of(Store& store);
/// Archiving removes and rewrites decisions, so one that has run since the reader saw this base makes a sound log look
/// damaged. Throws UnavailableError if one has.
void require_same_base(Store& store, Sequence base);
/// As read_log, for such a reader.
void read_log_of(Store& store, Sequence base, Sequence first, Sequence last,
                 const std::function<void(const Entry&)>& take);

/// What an order is known by for a while after it has been archived. A row of `demand` may use its id again for
/// another delivery.
std::uint64_t archived_key(const Record& record);
bool is_archived(const Image& image, const Record& record);

}  // namespace troth::book
