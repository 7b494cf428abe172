// The settings that say how files are written: encoding, decimal_mark, date_order, table.* and column.*.
#pragma once

#include <map>
#include <string>
#include <string_view>

namespace troth::io {

/// Those settings, as they apply to one table.
class Spelling {
 public:
  /// `table` is a table's name, or "orders" for a file of orders. Other settings and bad values are ignored.
  Spelling(const std::map<std::string, std::string>& settings, std::string table);

  const std::string& table() const { return table_; }
  /// The value of NAME.TABLE, else of NAME; empty where neither is set.
  std::string_view setting(const std::string& name) const;
  /// The title that column.TABLE.COLUMN or column.COLUMN gives a column.
  std::string_view title_of(const std::string& column) const;
  /// The sheet or file that table.TABLE names.
  std::string_view source() const { return value_of("table." + table_); }

 private:
  std::string_view value_of(const std::string& name) const;

  std::map<std::string, std::string> settings_;
  std::string table_;
};

/// The value in its usual form; empty where the name is not one of these settings. Throws BadValue.
std::string parse_spelling(const std::string& name, std::string_view value);
/// A setting's name as Troth writes it: "Lead times" gives "lead_times".
std::string setting_name(std::string_view text);

}  // namespace troth::io
