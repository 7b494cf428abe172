// Merges given rows with the book's own.
#pragma once

#include <set>

#include "book/updates/table_draft.hpp"

namespace troth::book {

/// Adds the book's rows whose key no given row has.
void merge_rows(const std::string& name, const io::Tables& own, io::Tables& given, const Chain& book,
                const Calendar& calendar);
/// The same for `demand`.
void merge_demand(const io::Tables& own, io::Tables& given, const Chain& book);

/// The lines that a given table of `demand` speaks of. A line is known by its order and number, or else by its order
/// and item; an order that has one row in our own layout, by its id alone.
class DemandKeys {
 public:
  /// Throws InputError for a row without an id. The chain says how items are spelt.
  DemandKeys(const io::Table& given, const Chain& chain);

  /// `is_alone` says that its order has no other line.
  bool covers(std::string_view order, std::string_view line, std::string_view item, bool is_alone) const;

 private:
  bool has(std::initializer_list<std::string_view> key) const { return keys_.contains(Cells(key.begin(), key.end())); }

  const Names& items_;
  bool goes_by_id_;
  std::set<Cells> keys_;
};

}  // namespace troth::book
