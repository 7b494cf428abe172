// Somewhere to keep a test's book, of either kind.
#pragma once

#include <gtest/gtest.h>

#include "support/program.hpp"
#include "troth/book.hpp"

namespace troth::testing {

/// A PostgreSQL server of its own.
class Postgres {
 public:
  Postgres();
  Postgres(const Postgres&) = delete;
  Postgres& operator=(const Postgres&) = delete;
  ~Postgres() { control("stop"); }

  const std::string& address() const { return address_; }
  void crash() const { control("crash"); }
  void restart() const { control("start"); }

 private:
  std::string control(const std::string& verb) const;

  std::string folder_;
  std::string address_;
};

/// Runs SQL on a book's database, behind Troth's back.
void run_sql(const std::string& address, const std::string& sql);

/// A test that runs once on SQLite and once on PostgreSQL: the server in TROTH_TEST_POSTGRES, or else one of its own.
class OnBothStores : public ::testing::TestWithParam<std::string> {
 protected:
  static bool is_shared() { return GetParam() == "PostgreSQL"; }
  /// Where there is no book yet.
  std::string new_address();
  std::string new_book(const CsvTables& tables);

 private:
  Scratch scratch_;
  int books_ = 0;
};

#define TEST_ON_BOTH_STORES(suite)                                             \
  INSTANTIATE_TEST_SUITE_P(, suite, ::testing::Values("SQLite", "PostgreSQL"), \
                           [](const auto& store) { return store.param; })

#define EXPECT_HOLDS(text, part) EXPECT_PRED_FORMAT2(::testing::IsSubstring, part, text)

/// 100 units of A at DC and 50 more on day 5, with a day's lane to the customer Shop; ten days from Monday 2027-03-01.
CsvTables depot(const CsvTables& changes = {});
/// The violations, one a line; empty for a book that passes.
std::string audit_text(const Book& book);
/// "30@2 10@5".
std::string text_of(const std::vector<Line>& lines);

}  // namespace troth::testing
