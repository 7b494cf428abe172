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
/// Prints what `write` gives under --json, and else what `text` gives.
void print_either(const Arguments& arguments, const std::function<void(io::JsonWriter&)>& write,
                  const std::function<std::string()>& text);

/// Runs `work` on SOURCE, be it tables or a book.
void with_engine(const Arguments& arguments, const std::function<void(promise::PromiseEngine&)>& work);
/// As `data_flags`, for SOURCE.
std::vector<Flag> source_flags(std::vector<Flag> own);

}  // namespace troth::cli
