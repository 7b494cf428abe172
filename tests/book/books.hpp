// Short ways to use a book in a test.
#pragma once

#include <fmt/core.h>

#include "book/places.hpp"

namespace troth::testing {

using Columns = Book::Columns;

inline Columns line(const std::string& id, int quantity, int due, Columns more = {}) {
  more.insert({{"order", id},
               {"site", "Shop"},
               {"item", "A"},
               {"quantity", std::to_string(quantity)},
               {"due", std::to_string(due)}});
  return more;
}

/// Its lines; blank for a refusal.
inline std::string place(Book& book, const Columns& columns, std::optional<Minute> hold = {}) {
  return text_of(book.promise({&columns, 1}, {}, hold)[0].lines);
}

inline double available(const Book& book, Period period, const std::string& site = "Shop") {
  return book.available_to_promise(site, "A")[period - 1].available->value();
}

inline UpdateReport update(Book& book, const CsvTables& tables, const UpdateOptions& options = {}) {
  return book.update(Scratch(tables).path(), options);
}

inline std::string changes_text(const UpdateReport& report) {
  std::string text;
  for (const Redating& change : report.changes)
    text += fmt::format("{} {} {}; ", change.order.terms.id, change.change, text_of(change.order.lines));
  return text;
}

inline CsvTables receipts(const std::string& rows) { return {{"receipts", "site,item,period,quantity\n" + rows}}; }

/// Each book that it opens must pass its audit at the end.
class Books : public OnBothStores {
 protected:
  Book& open(const CsvTables& tables = depot()) {
    address_ = new_book(tables);
    return reopen();
  }
  Book& reopen() {
    TearDown();
    return book_.emplace(address_);
  }
  void TearDown() override {
    EXPECT_EQ(book_ ? audit_text(*book_) : "", "");
    book_.reset();
  }

  std::string address_;
  std::optional<Book> book_;
};

}  // namespace troth::testing
