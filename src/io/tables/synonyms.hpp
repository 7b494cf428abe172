// Other systems' words for our tables and columns.
#pragma once

#include <map>

#include "io/tables/schema.hpp"
#include "io/tables/spelling.hpp"

namespace troth::io {

/// The titles that one table's columns go by.
class Synonyms {
 public:
  /// The rank of a line's own title, such as "BoM Lines/Quantity", which is read even beside our own name.
  static constexpr int kNestedRank = -1;

  struct Match {
    const ColumnSchema* column = nullptr;
    int rank = 0;           // where two titles mean one column, the lower is read
    bool is_vague = false;  // such as "Date", which may as well be another date
    std::string note;       // what the title says of its values: "days" in "Lead time (days)"
  };

  explicit Synonyms(const Spelling& spelling);
  /// Without a column where the title is unknown.
  Match find(std::string_view title) const;
  /// The column whose name or synonym an unknown title may be a typing mistake for; else empty.
  std::string nearest(std::string_view title) const;

 private:
  Match find_key(const std::string& key) const;

  const std::map<std::string, Match>& by_key_;
  std::map<std::string, const ColumnSchema*> mapped_;  // by the settings
  std::vector<const ColumnSchema*> left_out_;          // by them too
};

/// Whether one letter is wrong, missing or extra, or two are swapped.
bool is_mistyped(std::string_view typed, std::string_view word);
/// Whether a sheet or file of this name is likely to hold the table.
bool is_table_synonym(std::string_view table, std::string_view name);
/// The same, allowing for a number, a date or a typing mistake in the name.
bool resembles_table(const std::string& table, const std::string& name);

}  // namespace troth::io
