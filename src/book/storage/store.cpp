#include "book/storage/store.hpp"

#include <fmt/core.h>
#include <zlib.h>

#include <filesystem>
#include <fstream>

#include "book/storage/format.hpp"

namespace troth::book {
namespace {

std::int64_t checksum_of(std::string_view text) {
  return static_cast<std::int64_t>(crc32_z(0, reinterpret_cast<const Bytef*>(text.data()), text.size()));
}

}  // namespace

Entry sealed(Sequence sequence, std::string text) {
  const std::int64_t checksum = checksum_of(text);
  return {sequence, std::move(text), checksum};
}

bool is_postgres(std::string_view address) {
  return address.starts_with("postgresql://") || address.starts_with("postgres://");
}

bool is_book(const std::string& source) {
  if (is_postgres(source)) return true;
  std::error_code error;
  if (std::filesystem::is_directory(source, error)) return false;
  // A book that is missing, or whose first bytes are damaged, is still best reported as one.
  const std::string ending = std::filesystem::path(source).extension();
  if (ending == ".book" || ending == ".troth" || ending == ".db" || ending == ".sqlite") return true;
  if (!std::filesystem::is_regular_file(source, error)) return false;
  std::string start(15, ' ');
  std::ifstream(source, std::ios::binary).read(start.data(), static_cast<std::streamsize>(start.size()));
  return start == "SQLite format 3";
}

std::unique_ptr<Store> open_store(const std::string& address, Book::Access access) {
  return is_postgres(address) ? open_postgres(address, access) : open_sqlite(address, access);
}

void create_store(const std::string& address, const std::function<void(Store&)>& fill) {
  is_postgres(address) ? create_postgres(address, fill) : create_sqlite(address, fill);
}

void read_log(Store& store, Sequence first, Sequence last, const std::function<void(const Entry&)>& take) {
  constexpr Sequence kAtOnce = 2'000;
  while (first <= last) {
    const Sequence until = std::min(last, first + kAtOnce);
    for (const Entry& entry : store.read(first, until)) {
      if (entry.sequence != first) break;
      require_whole(store, entry, "decision");
      take(entry);
      ++first;
    }
    if (first <= until) throw_damaged(store.name(), fmt::format("decision {} is missing from its log", first));
  }
}

void require_whole(const Store& store, const Entry& entry, std::string_view what) {
  if (entry.checksum != checksum_of(entry.text))
    throw_damaged(store.name(), fmt::format("{} {} does not match its checksum", what, entry.sequence));
}

void throw_damaged(const std::string& name, const std::string& how) {
  throw StorageError(
      fmt::format("the book {} is damaged: {}. It has been left as it is; restore a backup.", name, how));
}

void require_known_format(const std::string& name, std::int64_t format) {
  if (format < 1) throw_damaged(name, "it has no format version");
  if (format <= kFormat) return;
  throw StorageError(
      fmt::format("the book {} has format {}, newer than the {} that this Troth reads. It has been left as it is; "
                  "upgrade Troth.",
                  name, format, kFormat));
}

}  // namespace troth::book
