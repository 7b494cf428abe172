// A short life of a book, with one step of each kind that writes to it.
#pragma once

#include "book/open_book.hpp"
#include "support/program.hpp"

namespace troth::testing {

struct HistoryStep {
  std::string name;
  /// Is safe to do again, as a caller would who got no answer.
  std::function<void(book::OpenBook&)> take;
};

class ScriptedHistory {
 public:
  ScriptedHistory();

  /// The folder of tables from which the book is made.
  const std::string& tables() const { return tables_.path(); }
  const std::vector<HistoryStep>& steps() const { return steps_; }
  /// Fails the test unless each archive that has appeared is whole, and removes them.
  void check_archives();

 private:
  Scratch tables_;
  Scratch news_;
  Scratch archives_;
  int archives_begun_ = 0;
  std::vector<HistoryStep> steps_;
};

/// The orders, the moves and the clock. Fails the test unless the book opens and passes its audit.
std::string audited_state(const std::string& address, Book::Access access = Book::Access::write);

}  // namespace troth::testing
