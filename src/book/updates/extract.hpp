// Turns the tables that a user gives into the book's supply.
#pragma once

#include <set>

#include "book/state/record.hpp"
#include "io/tables/sources.hpp"

namespace troth::book {

/// Tables as they have been read from files, with what was found on the way.
struct Given {
  io::Tables tables;
  std::vector<Finding> findings;
  bool is_merged = false;  // each holds the book's own rows too, so an update that merges has nothing to add
  std::optional<io::NamedBytes> shipments;  // a file of those that left before the count
};

struct Extract {
  // An update goes on to match these two with the book.
  std::shared_ptr<Supply> supply;
  std::shared_ptr<Chain> chain;            // the supply's
  ChainPtr with_demand;                    // the same chain, with its rows of `demand`
  bool has_demand = false;                 // the user gave that table
  std::optional<io::Table> merged_demand;  // as it was given, where it is merged: only its orders change
  std::optional<Minute> count;             // where `stock` is a new count: when it was taken, on the book's scale
  std::vector<Finding> warnings;
  std::vector<Order> after_horizon;  // further rows of `demand`, which get no date yet
  std::vector<Order> set_aside;      // rows that could not be read, whose orders stay as they are
  bool has_receipts = false;         // the user gave that table
  bool replaces_receipts = false;    // the book's own are gone, but for those that the new table lists
  bool replaces_released = false;
  /// These are the book's own tables again, so no promise need give way to a blocked move or an earlier shipment.
  bool is_refresh = false;
  bool is_first = false;    // it founds the book, so its demand comes before safety stock
  bool is_rebuilt = false;  // for tests: the update builds a new engine, however little has changed
  std::map<std::string, std::size_t> removed_rows;
  std::optional<io::Table> shipments;  // only with a count
};

/// These throw InputError with every finding.
Extract first_extract(Given given, const LoadOptions& options);
Extract next_extract(Given given, const Image& image, Minute now, const UpdateOptions& options);

/// Whether the column is among those that tell a table's rows apart. This and the next are in removed_rows.cpp.
bool is_key_column(std::string_view table, std::string_view column);
/// Counts, by table, the rows that the extract has no row for, and warns where that loosens promises.
void count_removed_rows(const Supply& before, Extract& extract, const std::set<std::string>& replaced);
/// The same for rows that have been counted: so many of those that the table had.
void note_removed_rows(Extract& extract, const std::string& table, std::size_t removed, std::size_t had);

/// Reads DATA. Tables for a `book` that come without settings of their own are taken to be written as its were.
Given read_given(const std::string& data, const LoadOptions& options, const Chain* book = nullptr);
/// The same for one file that is in memory.
Given parse_given(const io::NamedBytes& file, const Chain& book);
/// The same for an upload. `options` gets its settings and the book's mapping, so that both stay in the book.
Given upload_given(const io::Upload& upload, const Chain* book, LoadOptions& options);
/// Makes the given tables the only ones: each other that the book has is given without rows. Its orders stay.
void leave_no_other_tables(Given& given, const Supply& supply);

}  // namespace troth::book
