// What was read, as text that a test can compare.
#pragma once

#include <gtest/gtest.h>

#include "io/tables/sources.hpp"
#include "support/tables.hpp"

namespace troth::testing {

using SettingMap = std::map<std::string, std::string>;

inline std::string said(const std::vector<Finding>& findings) {
  std::string text;
  for (const Finding& finding : findings) text += (finding.is_error ? "error: " : "warning: ") + finding.text() + "\n";
  return text;
}

/// Two weeks from Monday 2027-03-01.
inline CsvTables with_settings(CsvTables tables, const std::string& more = "") {
  tables["settings"] = "setting,value\nstart,2027-03-01\nperiods,14\n" + more;
  return tables;
}

inline std::string problems(const CsvTables& tables) { return said(read_csv_tables(with_settings(tables)).findings); }

inline ::testing::AssertionResult says(const std::string& text, const std::string& part) {
  if (text.find(part) != std::string::npos) return ::testing::AssertionSuccess();
  return ::testing::AssertionFailure() << "\"" << part << "\" is not in:\n" << text;
}

/// The header and the rows: "site,item|Lyon,Tourer".
inline std::string text_of(const io::Table& table) {
  std::string text;
  for (const std::string& title : table.header()) text += (text.empty() ? "" : ",") + title;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    for (std::size_t at = 0; at < table.header().size(); ++at)
      text.append(at == 0 ? "|" : ",").append(table.cell(row, at));
  }
  return text;
}

struct Settled {
  std::string table;
  std::string findings;
};

inline Settled settled(const std::string& table, std::string_view bytes, const SettingMap& settings = {}) {
  std::vector<Finding> findings;
  const io::Table read = io::parse_table("f", bytes, io::Spelling(settings, table), findings);
  return {text_of(read), said(findings)};
}

}  // namespace troth::testing
