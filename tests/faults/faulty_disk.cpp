#include "faults/faulty_disk.hpp"

#include <filesystem>
#include <fstream>

#include "io/files/files.hpp"

namespace troth::testing {

FaultyDisk::FaultyDisk(const std::string& book, int faulty_operation, bool is_lasting)
    : book_(std::filesystem::canonical(book)), faulty_operation_(faulty_operation), is_lasting_(is_lasting) {
  synced_[book_] = io::read_file(book_);
  current_ = this;
  own_.zName = "faulty";
  own_.xOpen = open;
  sqlite3_vfs_register(&own_, 1);
}

FaultyDisk::~FaultyDisk() {
  sqlite3_vfs_register(real_, 1);
  sqlite3_vfs_unregister(&own_);
}

bool FaultyDisk::has_failed() {
  const std::lock_guard lock(mutex_);
  return has_failed_;
}

void FaultyDisk::mend() {
  const std::lock_guard lock(mutex_);
  is_lasting_ = false;
}

void FaultyDisk::keep_remains() {
  const std::lock_guard lock(mutex_);
  for (const std::string ending : {"", "-wal"}) {
    if (!std::filesystem::exists(book_ + ending)) continue;
    std::ofstream(after_kill() + ending, std::ios::binary) << io::read_file(book_ + ending);
    std::ofstream(after_power_cut() + ending, std::ios::binary) << synced_[book_ + ending];
  }
}

bool FaultyDisk::fails_next() { return ++operations_ == faulty_operation_ || (has_failed_ && is_lasting_); }

int FaultyDisk::failure(int status) {
  if (!has_failed_) keep_remains();
  has_failed_ = true;
  return status;
}

/// The real VFS opens the file, which then gets a copy of its methods with three of them replaced.
int FaultyDisk::open(sqlite3_vfs* /*vfs*/, const char* path, sqlite3_file* file, int flags, int* given_flags) {
  const std::lock_guard lock(current_->mutex_);
  const int status = current_->real_->xOpen(current_->real_, path, file, flags, given_flags);
  if (status != SQLITE_OK) return status;
  OpenFile& opened = current_->files_[file] = {path != nullptr ? path : "", file->pMethods, *file->pMethods};
  opened.own.xWrite = write;
  opened.own.xTruncate = truncate;
  opened.own.xSync = sync;
  file->pMethods = &opened.own;
  return status;
}

int FaultyDisk::write(sqlite3_file* file, const void* bytes, int size, sqlite3_int64 at) {
  const std::lock_guard lock(current_->mutex_);
  const bool fails = current_->fails_next();
  const int status = current_->files_.at(file).real->xWrite(file, bytes, fails ? size / 2 : size, at);
  return fails ? current_->failure(SQLITE_FULL) : status;
}

int FaultyDisk::truncate(sqlite3_file* file, sqlite3_int64 size) {
  const std::lock_guard lock(current_->mutex_);
  if (current_->fails_next()) return current_->failure(SQLITE_IOERR_TRUNCATE);
  return current_->files_.at(file).real->xTruncate(file, size);
}

/// Nothing is really synced, as that would only make the test wait.
int FaultyDisk::sync(sqlite3_file* file, int /*flags*/) {
  const std::lock_guard lock(current_->mutex_);
  if (current_->fails_next()) return current_->failure(SQLITE_IOERR_FSYNC);
  const std::string& path = current_->files_.at(file).path;
  if (path.starts_with(current_->book_)) current_->synced_[path] = io::read_file(path);
  return SQLITE_OK;
}

}  // namespace troth::testing
