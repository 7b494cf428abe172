// Turns the tables that a user gives into the book's supply.
#pragma once

#include "book/state/record.hpp"
#include "io/files/files.hpp"

namespace troth::book {

/// Tables as they have been read from files, with what was found on the way.
struct Given {
  io::Tables tables;
  std::vector<Finding> findings;
};

struct Extract {
  SupplyPtr supply;
  ChainPtr with_demand;         // the same chain, with its rows of `demand`
  bool has_demand = false;      // the user gave that table
  std::optional<Minute> count;  // where `stock` is a new count: when it was taken, on the book's scale
  std::vector<Finding> warnings;
  std::vector<Order> after_horizon;  // further rows of `demand`, which get no date yet
  std::vector<Order> set_aside;      // rows that could not be read, whose orders stay as they are
};

/// These throw InputError with every finding.
Extract first_extract(Given given, const LoadOptions& options);
Extract next_extract(Given given, const Image& image, Minute now, const UpdateOptions& options);

/// Reads DATA. Tables for a `book` that come without settings of their own are taken to be written as its were.
Given read_given(const std::string& data, const LoadOptions& options, const Chain* book = nullptr);
/// The same for one file that is in memory.
Given parse_given(const io::NamedBytes& file, const Chain& book);

}  // namespace troth::book
