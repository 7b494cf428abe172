#include "io/files/csv.hpp"

#include <algorithm>
#include <array>

#include "io/files/input_limits.hpp"
#include "io/tables/synonyms.hpp"
#include "io/text/text.hpp"

namespace troth::io {
namespace {

constexpr std::size_t kMostBrokenRows = 1'000;

class CsvScanner {
 public:
  CsvScanner(std::string_view text, char separator) : text_(text), separator_(separator) {}
  bool done() const { return at_ >= text_.size(); }

  /// Reads one record, passing each cell to `take`. False where its quotes are broken.
  template <class Take>
  bool read(Take take) {
    bool sound = true;
    char end = separator_;
    for (std::size_t column = 0; end == separator_; ++column) {
      while (peek() == ' ') ++at_;
      if (peek() == '"') {
        sound &= read_quoted();
        sound &= trimmed(read_plain()).empty();
        take(column, std::string_view(quoted_));
      } else {
        take(column, read_plain());
      }
      end = peek();
      at_ += done() ? 0 : 1;
    }
    if (end == '\r' && peek() == '\n') ++at_;
    return sound;
  }

 private:
  char peek() const { return done() ? '\0' : text_[at_]; }

  std::string_view read_plain() {
    const std::size_t from = at_;
    while (!done() && text_[at_] != separator_ && text_[at_] != '\n' && text_[at_] != '\r') ++at_;
    return text_.substr(from, at_ - from);
  }

  bool read_quoted() {
    quoted_.clear();
    for (++at_; !done(); ++at_) {
      if (text_[at_] == '"') {
        ++at_;
        if (peek() != '"') return true;
      }
      quoted_ += text_[at_];
    }
    return false;
  }

  std::string_view text_;
  char separator_;
  std::size_t at_ = 0;
  std::string quoted_;
};

/// The separator under which some early row has the most known titles; failing that, the one that gives the most cells.
char find_separator(std::string_view text, const Spelling& spelling) {
  constexpr std::size_t kSampleRows = 100;
  constexpr std::size_t kSampleColumns = 200;
  const Synonyms synonyms(spelling);
  char best = ',';
  std::pair<std::size_t, std::size_t> best_score;
  for (const char separator : {',', ';', '\t', '|'}) {
    std::pair<std::size_t, std::size_t> header;  // its known titles, and its cells
    std::size_t all_cells = 0;
    CsvScanner scanner(text.substr(0, 1 << 20), separator);
    for (std::size_t row = 0; row < kSampleRows && !scanner.done() && header.first < 3; ++row) {
      std::pair<std::size_t, std::size_t> counts;
      scanner.read([&](std::size_t column, std::string_view cell) {
        // Titles are compared without punctuation, which must not make "on,hand" or "site;" one title.
        const bool is_whole = cell.find_first_of(";\t|") == std::string_view::npos;
        counts.first += column < kSampleColumns && is_whole && synonyms.find(trimmed(cell)).column != nullptr ? 1 : 0;
        ++counts.second;
      });
      if (counts.first > header.first) header = counts;
      all_cells += counts.second - 1;
    }
    if (header.first == 0) header.second = all_cells;
    if (header > best_score) std::tie(best, best_score) = std::pair(separator, header);
  }
  return best;
}

/// Removes the escapes that make a spreadsheet keep a text as it is: ="0042", or the apostrophe of '=A1.
std::string_view unguarded(std::string_view cell) {
  if (cell.size() >= 3 && cell.starts_with("=\"") && cell.find('"', 2) == cell.size() - 1) {
    return cell.substr(2, cell.size() - 3);
  }
  return cell.substr(cell.starts_with('\'') && looks_like_formula(cell) ? 1 : 0);
}

}  // namespace

Grid read_delimited(const std::string& file, std::string_view text, const Spelling& spelling,
                    std::vector<Finding>& findings) {
  if (text.ends_with('\x1A')) text.remove_suffix(1);  // as DOS ends a file
  const std::string first = lowered(text.substr(0, std::min<std::size_t>(text.find_first_of("\r\n"), 8)));
  const std::size_t quote = first.starts_with('"') ? 1 : 0;
  const bool is_declared = first.size() == 5 + 2 * quote && first.compare(quote, 4, "sep=") == 0 &&
                           std::string_view(",;\t|:~^").find(first[quote + 4]) != std::string_view::npos;
  const char separator = is_declared ? first[quote + 4] : find_separator(text, spelling);
  Grid grid(file, separator == ',' ? Grid::commas : Grid::other_separator);
  CsvScanner scanner(text, separator);
  if (is_declared) scanner.read([](std::size_t, std::string_view) {});
  std::string record;
  std::vector<std::size_t> bounds;
  std::size_t broken = 0;
  for (std::size_t row = is_declared ? 2 : 1; !scanner.done() && broken < kMostBrokenRows; ++row) {
    record.clear();
    bounds.assign(1, 0);
    const bool sound = scanner.read([&](std::size_t column, std::string_view cell) {
      if (column >= kMostColumns) reject_size(file, kMostColumns, "columns");
      bounds.push_back((record += unguarded(trimmed(cell))).size());
    });
    if (!sound || record.find('\0') != std::string::npos) {
      findings.push_back({.file = file,
                          .row = row,
                          .message = sound ? "a cell has a NUL character inside it"
                                           : "a quoted cell is not closed, or has text after its closing quote",
                          .mend = sound ? "Check that the file is text, and save it again as \"CSV UTF-8\"."
                                        : "Put the whole cell in quotes, and double each quote inside it."});
      ++broken;
      continue;
    }
    for (std::size_t column = 0; column + 1 < bounds.size(); ++column) {
      grid.put(row, column, std::string_view(record).substr(bounds[column], bounds[column + 1] - bounds[column]));
    }
    grid.pad(row, bounds.size() - 1);
  }
  return grid;
}

bool looks_like_formula(std::string_view text) {
  const std::size_t first = text.find_first_not_of('\'');
  return first != std::string_view::npos && std::string_view("=+-@\t\r").find(text[first]) != std::string_view::npos;
}

}  // namespace troth::io
