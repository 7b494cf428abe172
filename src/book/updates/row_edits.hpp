// Changes to single rows of the book's tables, as a grid makes them.
#pragma once

#include "book/updates/extract.hpp"

namespace troth::book {

/// A row's cells by column; a blank one may be left out. `add[n]` takes the place of `remove[n]`.
struct RowEdits {
  std::vector<Book::Columns> remove;
  std::vector<Book::Columns> add;
};
using TableEdits = std::map<std::string, RowEdits>;

/// The book's tables with these edits. Throws ConflictError where a row to remove is not there. A finding about an
/// added row has the file "TABLE (edited)", and the row's place among those added, from 1.
Extract edited_extract(const TableEdits& edits, const Image& image, Minute now);

}  // namespace troth::book
