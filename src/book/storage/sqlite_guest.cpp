#include "book/storage/sqlite_guest.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sqlite3.h>
#include <sys/stat.h>
#include <unistd.h>

#include <cerrno>
#include <filesystem>

namespace troth::book {
namespace {

std::string uri_of(const std::string& path) {
  std::string uri = "file://";
  for (const char c : path) c == '%' || c == '?' || c == '#' ? uri += fmt::format("%{:02X}", int{c}) : uri += c;
  return uri;
}

/// SQLite's own descriptor, as closing another one would drop all the locks that this process has on the book.
sqlite3_file* file_of(sqlite3* database) {
  sqlite3_file* file = nullptr;
  sqlite3_file_control(database, "main", SQLITE_FCNTL_FILE_POINTER, &file);
  return file;
}

}  // namespace

int write_error(const std::string& path) {
  for (const std::string& own : {path, std::filesystem::path(path).parent_path().string()}) {
    if (::faccessat(AT_FDCWD, own.c_str(), W_OK, AT_EACCESS) != 0) return errno;
  }
  return 0;
}

bool is_guest_of(const std::string& path) {
  // Run by root, SQLite gives the files that it makes to the book's owner.
  struct stat book {};
  const bool is_owner = ::geteuid() == 0 || (::stat(path.c_str(), &book) == 0 && book.st_uid == ::geteuid());
  return !is_owner || write_error(path) != 0;
}

bool has_log_files(const std::string& path) {
  struct stat file {};
  if (::stat((path + "-wal").c_str(), &file) != 0) return false;
  return file.st_size > 0 || ::stat((path + "-shm").c_str(), &file) == 0;
}

std::string file_alone_uri(const std::string& path) { return uri_of(path) + "?immutable=1"; }

std::string file_and_log_uri(const std::string& path) { return uri_of(path) + "?readonly_shm=1"; }

int lock_as_guest(sqlite3* database, int most_milliseconds) {
  constexpr int kPause = 5;
  sqlite3_file* file = file_of(database);
  for (int waited = 0;; waited += sqlite3_sleep(kPause)) {
    const int status = file->pMethods->xLock(file, SQLITE_LOCK_SHARED);
    if (status != SQLITE_BUSY || waited >= most_milliseconds) return status;
  }
}

bool uses_log_files(sqlite3* database) {
  constexpr int kReadVersionAt = 19;  // in the file's header
  constexpr char kWalVersion = 2;
  sqlite3_file* file = file_of(database);
  char version = 0;
  return file->pMethods->xRead(file, &version, 1, kReadVersionAt) == SQLITE_OK && version == kWalVersion;
}

}  // namespace troth::book
