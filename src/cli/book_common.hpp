// What the commands on a book share.
#pragma once

#include "book/open_book.hpp"
#include "cli/common.hpp"
#include "io/output/json_writer.hpp"

namespace troth::cli {

/// BOOK, then the command's own flags, then --json.
std::vector<Flag> book_flags(std::vector<Flag> own);
/// Opens the book named by the argument. Trouble in the background is reported as a warning.
std::unique_ptr<book::OpenBook> open_book(const Arguments& arguments, Book::Access access,
                                          const std::string& name = "BOOK");
/// For quotes and dry runs: runs `work` on the book named by the argument, as it is at this moment.
void with_state(const Arguments& arguments, const std::string& name,
                const std::function<void(book::State&, book::Store&)>& work);
/// The columns of an order that are given as flags.
book::Columns given_columns(const Arguments& arguments);
/// Has findings name the flag, not the column.
int with_flags_named(const std::function<int()>& run);
/// What amending would answer, or has; as text or JSON.
std::string amended_text(const Chain& chain, const book::Amended& amended, const Arguments& arguments);
/// Prints what `write` gives under --json, and else what `text` gives.
void print_either(const Arguments& arguments, const std::function<void(io::JsonWriter&)>& write,
                  const std::function<std::string()>& text);

/// Runs `work` on SOURCE, be it tables or a book.
void with_engine(const Arguments& arguments, const std::function<void(promise::PromiseEngine&)>& work);
/// As `data_flags`, for SOURCE.
std::vector<Flag> source_flags(std::vector<Flag> own);

}  // namespace troth::cli
