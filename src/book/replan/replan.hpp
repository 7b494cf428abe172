// Lowers the cost of a book's plan within a time limit. See docs/replanning.md.
#pragma once

#include "book/open_book.hpp"

namespace troth::book {

/// The search holds no copy of the book, so other threads may go on changing it.
ReplanReport replan(OpenBook& open_book, const ReplanOptions& options);

/// The same for a book that is not open yet, with the opening and closing inside the time limit. It is open for writing
/// only to take the result, so other processes may change it meanwhile.
ReplanReport replan(const std::function<std::unique_ptr<OpenBook>(Book::Access)>& open, const ReplanOptions& options);

}  // namespace troth::book
