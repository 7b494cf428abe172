#include "io/tables/spelling.hpp"

#include <algorithm>
#include <array>

#include "io/tables/schema.hpp"
#include "io/text/encoding.hpp"
#include "io/text/values.hpp"
#include "model/names.hpp"

namespace troth::io {
namespace {

const TableSchema* find_table(std::string_view name) {
  for (const TableSchema& schema : schemas()) {
    if (schema.name == (name == "orders" ? "demand" : name)) return &schema;
  }
  return nullptr;
}

/// For "COLUMN" or "TABLE.COLUMN".
bool names_a_column(std::string_view name) {
  const std::size_t dot = name.find('.');
  const std::string_view column = dot == std::string_view::npos ? name : name.substr(dot + 1);
  return std::any_of(schemas().begin(), schemas().end(), [&](const TableSchema& schema) {
    return (dot == std::string_view::npos || &schema == find_table(name.substr(0, dot))) &&
           schema.find(column) != nullptr;
  });
}

}  // namespace

Spelling::Spelling(const std::map<std::string, std::string>& settings, std::string table) : table_(std::move(table)) {
  for (const auto& [name, value] : settings) {
    try {
      settings_[setting_name(name)] = parse_spelling(setting_name(name), trimmed(value));
    } catch (const BadValue&) {
      continue;  // reading the settings table reports it
    }
  }
}

std::string_view Spelling::value_of(const std::string& name) const {
  const auto found = settings_.find(name);
  return found == settings_.end() ? std::string_view() : found->second;
}

std::string_view Spelling::setting(const std::string& name) const {
  const std::string_view own = value_of(name + "." + table_);
  return own.empty() ? value_of(name) : own;
}

std::string_view Spelling::title_of(const std::string& column) const {
  const std::string_view own = value_of("column." + table_ + "." + column);
  return own.empty() ? value_of("column." + column) : own;
}

std::string parse_spelling(const std::string& name, std::string_view value) {
  const std::size_t dot = name.find('.');
  const std::string head = name.substr(0, dot);
  const std::string rest = dot == std::string::npos ? "" : name.substr(dot + 1);
  if (head == "column") return std::string(names_a_column(rest) ? value : "");
  if (dot != std::string::npos && find_table(rest) == nullptr) return {};
  if (head == "table") return std::string(rest.empty() ? "" : value);
  if (head == "date_order") return std::array{"dmy", "mdy", "ymd"}[parse_choice(value, {"dmy", "mdy", "ymd"})];
  if (head == "decimal_mark") {
    if (value == "." || value == ",") return std::string(value);
    return parse_choice(value, {"point", "comma"}) == 0 ? "." : ",";
  }
  if (head != "encoding") return {};
  if (is_known_encoding(std::string(value))) return std::string(value);
  throw BadValue(in_quotes(value) + " is not an encoding", "Write one like cp1252, cp949, cp1251, gbk or cp932.");
}

std::string setting_name(std::string_view text) {
  std::string name = folded(trimmed(text));
  if (name.ends_with(':') || name.ends_with('.')) name.pop_back();
  // The kind after max_open_ is the user's own word, and may hold spaces.
  constexpr std::size_t kBeforeKind = std::string_view("max_open_").size();
  const auto end = name.starts_with("max") ? name.begin() + std::min(name.size(), kBeforeKind) : name.end();
  std::replace_if(
      name.begin(), end, [](char c) { return c == ' ' || c == '-'; }, '_');
  return name;
}

}  // namespace troth::io
