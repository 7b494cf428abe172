// Opens a SQLite book for a guest: a reader who does not own it, or may not write to it or to its folder.
//
// To read a book, SQLite makes the files BOOK-wal and BOOK-shm. A guest either can't, or would leave ones that the
// owner may not write to. So a guest uses them only where a writer has made them, and otherwise reads the book's file
// alone. That is safe because a writer makes them before it changes anything, and can't remove them while the guest
// holds a shared lock: if they are still absent after a read, nothing has changed under it.
#pragma once

#include <string>

struct sqlite3;

namespace troth::book {

/// 0 where this process may write to the book and its folder; else the errno.
int write_error(const std::string& path);
bool is_guest_of(const std::string& path);
/// Whether the book's file alone may not be the whole book.
bool has_log_files(const std::string& path);

/// For sqlite3_open_v2. With the first, SQLite takes no locks and ignores the log; with the second, it never makes
/// BOOK-shm.
std::string file_alone_uri(const std::string& path);
std::string file_and_log_uri(const std::string& path);
/// Takes a shared lock, which lasts until the database is closed. Returns SQLite's status.
int lock_as_guest(sqlite3* database, int most_milliseconds);
/// Whether it is in WAL mode, as it is unless another program has made it and Troth has not yet written to it.
bool uses_log_files(sqlite3* database);

}  // namespace troth::book
