// Where a book's log and snapshot are kept. A store knows nothing of what they say.
#pragma once

#include <chrono>
#include <functional>

#include "book/state/record.hpp"

namespace troth::book {

struct Entry {
  Sequence sequence = 0;
  std::string text;
  std::int64_t checksum = 0;
};

Entry sealed(Sequence sequence, std::string text);

/// The book could not be read or written just now, which says nothing against what it holds.
class UnavailableError : public StorageError {
 public:
  using StorageError::StorageError;
};

/// Any thread may call any method, but only one at a time may be between `lock` and `append` or `unlock`.
/// Every failure is a StorageError.
class Store {
 public:
  virtual ~Store() = default;

  /// For messages; it holds no password.
  virtual std::string name() const = 0;
  /// Whether other processes may append while this one does.
  virtual bool is_shared() const = 0;
  /// Whether the database could be used when it was last asked for the head. It never waits.
  virtual bool is_reachable() const { return true; }

  /// The last decision.
  virtual Sequence head() = 0;
  /// The same, for a caller that would rather do without than wait for a database that is slow to answer.
  virtual std::optional<Sequence> head_in_a_hurry() { return head(); }
  virtual std::vector<Entry> read(Sequence first, Sequence last) = 0;
  virtual std::optional<Entry> snapshot() = 0;

  /// Waits for the right to append, and returns the head.
  virtual Sequence lock() = 0;
  /// All or none, synced before it returns. Ends the lock either way.
  virtual void append(std::span<const Entry> entries) = 0;
  virtual void unlock() noexcept = 0;
  /// As `append`, but the entries also take the place of the decisions up to `through`, and the snapshot goes.
  virtual void compact(Sequence through, std::span<const Entry> entries) = 0;
  /// Replaces any earlier one.
  virtual void save_snapshot(const Entry& entry) = 0;

  /// Returns when another process may have appended, or the time is up.
  virtual void await_change(std::chrono::milliseconds /*most*/) {}
  /// Whether it is so small that checking all of it adds nothing to the time to open it.
  virtual bool is_small() { return false; }
  /// Has the database check its own structures.
  virtual void verify() {}
  /// Called once the book has been read and found sound. Until then the store writes nothing, not even a checkpoint.
  virtual void trust() {}
};

bool is_postgres(std::string_view address);
/// Whether SOURCE is a book rather than tables.
bool is_book(const std::string& source);

/// Throws InputError where there is no book.
std::unique_ptr<Store> open_store(const std::string& address, Book::Access access);
/// The book appears once `fill` has returned, or not at all. Throws InputError where there is one already.
void create_store(const std::string& address, const std::function<void(Store&)>& fill);
/// An empty one, that is gone with the object.
std::unique_ptr<Store> memory_store();

/// Gives each decision from `first` to `last` in turn, having checked that it is there and whole.
void read_log(Store& store, Sequence first, Sequence last, const std::function<void(const Entry&)>& take);
void require_whole(const Store& store, const Entry& entry, std::string_view what);
[[noreturn]] void throw_damaged(const std::string& name, const std::string& how);
void require_known_format(const std::string& name, std::int64_t format);

std::unique_ptr<Store> open_sqlite(const std::string& file, Book::Access access);
void create_sqlite(const std::string& file, const std::function<void(Store&)>& fill);
std::unique_ptr<Store> open_postgres(const std::string& address, Book::Access access);
void create_postgres(const std::string& address, const std::function<void(Store&)>& fill);

}  // namespace troth::book
