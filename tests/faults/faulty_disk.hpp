// Stands between SQLite and the file system, as this process's default VFS, and fails one write, truncation or sync.
#pragma once

#include <sqlite3.h>

#include <map>
#include <mutex>
#include <string>

#include "support/program.hpp"

namespace troth::testing {

/// Only one may exist at a time, and it must outlive each database that is opened meanwhile.
class FaultyDisk {
 public:
  /// The book's file counts as synced, and its log does not. The operations on all files count from 1; with
  /// `is_lasting`, those after the faulty one fail too, until `mend`.
  FaultyDisk(const std::string& book, int faulty_operation, bool is_lasting);
  FaultyDisk(const FaultyDisk&) = delete;
  FaultyDisk& operator=(const FaultyDisk&) = delete;
  ~FaultyDisk();

  bool has_failed();
  void mend();
  /// The book as a kill at the fault would have left it: with all that had been written, and half of that write.
  std::string after_kill() const { return remains_.file("killed.book"); }
  /// As a power cut would have: with only what had been synced.
  std::string after_power_cut() const { return remains_.file("cut.book"); }
  /// Makes those two now.
  void keep_remains();

 private:
  struct OpenFile {
    std::string path;
    const sqlite3_io_methods* real;
    sqlite3_io_methods own;
  };

  static int open(sqlite3_vfs* vfs, const char* path, sqlite3_file* file, int flags, int* given_flags);
  static int write(sqlite3_file* file, const void* bytes, int size, sqlite3_int64 at);
  static int truncate(sqlite3_file* file, sqlite3_int64 size);
  static int sync(sqlite3_file* file, int flags);
  bool fails_next();
  int failure(int status);

  static inline FaultyDisk* current_ = nullptr;
  std::string book_;
  int faulty_operation_;
  bool is_lasting_;
  sqlite3_vfs* real_ = sqlite3_vfs_find(nullptr);
  sqlite3_vfs own_ = *real_;
  Scratch remains_;
  std::recursive_mutex mutex_;
  int operations_ = 0;
  bool has_failed_ = false;
  std::map<sqlite3_file*, OpenFile> files_;
  std::map<std::string, std::string> synced_;  // by path
};

}  // namespace troth::testing
