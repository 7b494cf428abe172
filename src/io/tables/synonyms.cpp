#include "io/tables/synonyms.hpp"

#include <algorithm>
#include <mutex>

#include "io/tables/known_titles.hpp"
#include "io/text/durations.hpp"
#include "io/text/text.hpp"
#include "model/names.hpp"

namespace troth::io {
namespace {

constexpr std::size_t kLongestTitle = 200;
constexpr int kMappedRank = -2;

/// "Lead time (days)" and "lead_time_in_days" both give "lead time" and "days".
std::pair<std::string, std::string> without_note(const std::string& title) {
  const std::size_t open = title.find_first_of("([");
  if (open != std::string::npos && (title.ends_with(')') || title.ends_with(']'))) {
    return {title.substr(0, open), std::string(trimmed(title.substr(open + 1, title.size() - open - 2)))};
  }
  const std::size_t gap = title.find_last_of(" _");
  if (gap == std::string::npos || seconds_in(title.substr(gap + 1)) == 0) return {title, ""};
  const std::string head = title.substr(0, gap);
  return {head.ends_with(" in") || head.ends_with("_in") ? head.substr(0, gap - 3) : head, title.substr(gap + 1)};
}

using Index = std::map<std::string, Synonyms::Match>;

std::vector<const ColumnSchema*> columns_of(const TableSchema& schema) {
  std::vector<const ColumnSchema*> columns;
  for (const ColumnSchema& column : schema.columns) columns.push_back(&column);
  for (const ColumnSchema& column : schema.qualifiers) columns.push_back(&column);
  return columns;
}

void add(Index& index, const ColumnSchema& column, std::string_view synonyms) {
  while (!synonyms.empty()) {
    const std::string_view title = synonyms.substr(0, synonyms.find('|'));
    synonyms.remove_prefix(std::min(title.size() + 1, synonyms.size()));
    const std::size_t unit = title.find('@');
    const int rank = title.starts_with('!') ? Synonyms::kNestedRank : static_cast<int>(index.size()) + 2;
    index.try_emplace(key_of(title.substr(0, unit)),
                      Synonyms::Match{&column, rank, title.starts_with('?'),
                                      std::string(unit == std::string_view::npos ? "" : title.substr(unit + 1))});
  }
}

/// Made once for each table, and never changed after that.
const Index& index_of(const TableSchema& schema) {
  static std::mutex mutex;
  static std::map<std::string, Index> indexes;
  const std::lock_guard lock(mutex);
  Index& index = indexes[schema.name];
  if (!index.empty()) return index;
  const std::vector<const ColumnSchema*> columns = columns_of(schema);
  for (const ColumnSchema* column : columns) index[key_of(column->name)] = {column, 1};
  for (const SynonymList& entry : column_synonyms()) {
    for (const ColumnSchema* column : columns) {
      if (column->name == entry.column && (entry.tables.empty() || is_one_of(schema.name, entry.tables))) {
        add(index, *column, entry.titles);
      }
    }
  }
  return index;
}

}  // namespace

Synonyms::Synonyms(const Spelling& spelling) : by_key_(index_of(schema_of(spelling.table()))) {
  for (const ColumnSchema* column : columns_of(schema_of(spelling.table()))) {
    const std::string_view title = spelling.title_of(column->name);
    if (title == "none") {
      left_out_.push_back(column);
    } else if (!title.empty()) {
      mapped_[folded(title)] = column;
    }
  }
}

Synonyms::Match Synonyms::find_key(const std::string& key) const {
  const auto found = by_key_.find(key);
  const bool is_read =
      found != by_key_.end() && std::count(left_out_.begin(), left_out_.end(), found->second.column) == 0;
  return is_read ? found->second : Match();
}

Synonyms::Match Synonyms::find(std::string_view title) const {
  if (title.empty() || title.size() > kLongestTitle) return {};
  std::string words = folded(title);
  if (const auto found = mapped_.find(words); found != mapped_.end()) {
    return {found->second, kMappedRank, false, without_note(words).second};
  }
  for (const std::string_view prefix : {"order lines/", "order_line/"}) {  // as Odoo names a line's fields
    if (words.starts_with(prefix)) words.erase(0, prefix.size());
  }
  if (Match match = find_key(key_of(words)); match.column != nullptr) {
    if (words == match.column->name) match.rank = 0;
    if (words.find('%') != std::string::npos) match.note = "%";
    return match;
  }
  const auto [head, note] = without_note(words);
  Match match = note.empty() ? Match() : find_key(key_of(head));
  if (match.column == nullptr) return {};
  const bool is_time = match.column->kind == ColumnSchema::duration || match.column->kind == ColumnSchema::span;
  if (!is_time && !words.ends_with(')') && !words.ends_with(']')) return {};  // "Stock days" is not stock
  if (seconds_in(note) > 0 || match.note.empty()) match.note = note;
  return match;
}

std::string Synonyms::nearest(std::string_view title) const {
  const std::string key = key_of(title);
  const Match* best = nullptr;
  for (const auto& [known, match] : by_key_) {
    if (is_mistyped(key, known) && (best == nullptr || match.rank < best->rank)) best = &match;
  }
  return best == nullptr ? "" : best->column->name;
}

bool is_mistyped(std::string_view typed, std::string_view word) {
  if (word.size() < 4 || typed.empty() || typed[0] != word[0]) return false;
  while (!typed.empty() && !word.empty() && (typed.front() == word.front() || typed.back() == word.back())) {
    const std::size_t front = typed.front() == word.front() ? 1 : 0;
    typed = typed.substr(front, typed.size() - 1);
    word = word.substr(front, word.size() - 1);
  }
  const bool is_swap = typed.size() == 2 && word.size() == 2 && typed[0] == word[1] && typed[1] == word[0];
  return is_swap || (typed.size() <= 1 && word.size() <= 1);
}

bool is_table_synonym(std::string_view table, std::string_view name) {
  return is_one_of(key_of(name), table_synonyms(table));
}

bool resembles_table(const std::string& table, const std::string& name) {
  std::string key = key_of(name);
  std::erase_if(key, is_digit);  // "stock (2)", "stock 2027-03-01"
  return key.starts_with(table) || is_table_synonym(table, key) || (table.size() >= 5 && is_mistyped(key, table));
}

}  // namespace troth::io
