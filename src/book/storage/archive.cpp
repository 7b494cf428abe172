#include "book/storage/archive.hpp"

#include <fmt/core.h>

#include <unordered_set>

#include "book/storage/format.hpp"

namespace troth::book {
namespace {

/// For this long on the book's clock, a request or a row that comes again is not taken for a new order.
constexpr Minute kArchivedIdsLast = 30 * kMinutesPerDay;
constexpr Sequence kDecisionsReadAtOnce = 100;

/// Until a count leaves out what it has shipped, a closed order still takes stock.
bool is_done_with(const Record& record, Sequence through) {
  return !record.is_open() && !record.takes_stock() && (record.history.empty() || record.history.back() <= through);
}

}  // namespace

std::uint64_t archived_key(const Record& record) {
  Writer writer;
  writer.cells(record.terms.id);
  if (record.is_demand) writer.cells(record.site, record.item, record.terms.due);
  return hash_of(writer.take());
}

bool is_archived(const Image& image, const Record& record) {
  return image.archived_ids && (image.archived_ids->contains(archived_key(record)) ||
                                image.archived_ids->contains(hash_of(Writer().cells(record.terms.id).take())));
}

Sequence base_of(Store& store) {
  Sequence base = 1;
  read_log(store, 1, 1, [&](const Entry& entry) { base = std::max(base, decode_head(entry.text).base); });
  return base;
}

void require_same_base(Store& store, Sequence base) {
  if (base_of(store) != std::max<Sequence>(1, base))
    throw UnavailableError(fmt::format("the book {} was archived while it was being read. Try again.", store.name()));
}

void read_log_of(Store& store, Sequence base, Sequence first, Sequence last,
                 const std::function<void(const Entry&)>& take) {
  try {
    read_log(store, first, last, take);
  } catch (const UnavailableError&) {
    throw;
  } catch (const StorageError&) {
    require_same_base(store, base);
    throw;
  }
}

Compacted compacted(Store& store, const Image& image, Sequence through, std::int64_t time) {
  if (through < std::max<Sequence>(1, image.archived) || through > image.sequence) {
    throw ConflictError(fmt::format("the book has no backup that ends at decision {}", through), "Take a new one.");
  }
  Compacted result{.base = event_of(image)};
  Event& base = result.base;
  base.sequence = base.base = image.sequence + 1;
  base.kind = "archive";
  base.time = time;
  base.archived = through;
  base.records.clear();
  auto ids = std::make_shared<ArchivedIds>(image.archived_ids ? *image.archived_ids : ArchivedIds());
  std::erase_if(*ids, [&](const auto& id) { return id.second + kArchivedIdsLast < image.clock.now; });
  base.archived_ids = ids;
  std::map<Sequence, std::unordered_set<std::string_view>> remembered{{1, {}}};
  for (const RecordPtr& record : image.records) {
    if (is_done_with(*record, through)) {
      const bool was_withdrawn = record->is_demand && record->terms_hash == 0;
      if (!record->is_internal && !was_withdrawn) (*ids)[archived_key(*record)] = image.clock.now;
      result.archived += record->is_internal ? 0 : 1;
      continue;
    }
    auto kept = std::make_shared<Record>(*record);
    kept->number = base.records.size();
    base.records.push_back(std::move(kept));
    for (const Sequence sequence : record->history) {
      if (sequence <= through) remembered[sequence].insert(record->terms.id);
    }
  }
  // Many are read at once, as other writers are waiting, and each read may cross a network.
  for (auto wanted = remembered.begin(); wanted != remembered.end();) {
    const Sequence last = std::prev(remembered.upper_bound(wanted->first + kDecisionsReadAtOnce))->first;
    for (const Entry& entry : store.read(wanted->first, last)) {
      if (entry.sequence != wanted->first) continue;
      require_whole(store, entry, "decision");
      Event event = decode_orders(entry.text, [&](std::string_view id) { return wanted->second.contains(id); });
      event.base = base.sequence;
      result.entries.push_back(sealed(entry.sequence, encode(event, *image.supply)));
      ++wanted;
    }
    if (wanted != remembered.end() && wanted->first <= last)
      throw_damaged(store.name(), fmt::format("decision {} is missing from its log", wanted->first));
  }
  result.entries.push_back(sealed(base.sequence, encode(base, *image.supply)));
  return result;
}

}  // namespace troth::book
