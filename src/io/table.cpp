#include "io/table.hpp"

#include <algorithm>
#include <filesystem>

#include "io/csv.hpp"
#include "io/files.hpp"
#include "io/schema.hpp"

namespace troth::io {

void Table::add_row(std::size_t number, const std::vector<std::string>& cells) {
  numbers_.push_back(number);
  for (std::size_t column = 0; column < header_.size(); ++column) {
    if (column < cells.size()) text_ += cells[column];
    bounds_.push_back(text_.size());
  }
}

Table read_table(const std::string& file, std::vector<Finding>& findings) {
  try {
    return parse_csv(file, read_file(file), findings);
  } catch (const InputError& error) {
    findings.insert(findings.end(), error.findings().begin(), error.findings().end());
    return {file, {}};
  }
}

Tables read_tables(const std::string& data, std::vector<Finding>& findings) {
  Tables tables;
  std::error_code error;
  if (!std::filesystem::is_directory(data, error)) {
    findings.push_back({.file = data, .message = "there is no such folder", .mend = "Name a folder of CSV tables."});
    return tables;
  }
  for (const TableSchema& schema : schemas()) {
    const std::filesystem::path file = std::filesystem::path(data) / (schema.name + ".csv");
    if (std::filesystem::exists(std::filesystem::symlink_status(file, error))) {
      tables[schema.name] = read_table(file.string(), findings);
    }
  }
  return tables;
}

bool has_errors(const std::vector<Finding>& findings) {
  return std::any_of(findings.begin(), findings.end(), [](const Finding& finding) { return finding.is_error; });
}

}  // namespace troth::io
