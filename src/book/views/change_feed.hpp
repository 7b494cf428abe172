// The change feed: every change to a promise, read from the log.
#pragma once

#include "book/storage/store.hpp"
#include "io/output/json_writer.hpp"

namespace troth::book {

/// How far a book had come, and the tables in whose periods its changes are given.
struct FeedEnd {
  SupplyPtr supply;
  Sequence head = 0;
  Sequence archived = 0;
  Sequence base = 0;
};

/// Those of whole decisions after `after`, until there are `limit`; without `after`, from the oldest that the book has.
/// Throws ConflictError where some have been archived.
ChangePage read_changes(Store& store, const FeedEnd& end, std::optional<Sequence> after, std::size_t limit);

void write_changes(io::JsonWriter& json, const Chain& chain, const ChangePage& page);
std::string feed_text(const Chain& chain, const ChangePage& page);

}  // namespace troth::book
