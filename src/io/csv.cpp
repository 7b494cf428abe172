#include "io/csv.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/values.hpp"

namespace troth::io {
namespace {

class Scanner {
 public:
  explicit Scanner(std::string_view text) : text_(text) {}
  bool done() const { return at_ >= text_.size(); }

  /// Reads one record. False where its quotes are broken.
  bool read(std::vector<std::string>& cells) {
    cells.clear();
    bool sound = true;
    char separator = ',';
    while (separator == ',') {
      while (peek() == ' ') ++at_;
      if (peek() == '"') {
        sound &= read_quoted(cells.emplace_back());
        sound &= read_plain().empty();
      } else {
        cells.emplace_back(read_plain());
      }
      separator = peek();
      ++at_;
    }
    if (separator == '\r' && peek() == '\n') ++at_;
    return sound;
  }

 private:
  char peek() const { return done() ? '\0' : text_[at_]; }

  std::string_view read_plain() {
    const std::size_t from = at_;
    while (!done() && text_[at_] != ',' && text_[at_] != '\n' && text_[at_] != '\r') ++at_;
    return trimmed(text_.substr(from, at_ - from));
  }

  bool read_quoted(std::string& cell) {
    for (++at_; !done(); ++at_) {
      if (text_[at_] == '"') {
        ++at_;
        if (peek() != '"') {
          cell = std::string(trimmed(cell));
          return true;
        }
      }
      cell += text_[at_];
    }
    return false;
  }

  std::string_view text_;
  std::size_t at_ = 0;
};

}  // namespace

Table parse_csv(const std::string& file, std::string_view text, std::vector<Finding>& findings) {
  if (text.starts_with("\xEF\xBB\xBF")) text.remove_prefix(3);
  if (const std::size_t good = utf8_prefix(text); good < text.size()) {
    findings.push_back({.file = file,
                        .row = static_cast<std::size_t>(std::count(text.begin(), text.begin() + good, '\n')) + 1,
                        .message = "the text is not UTF-8",
                        .mend = "Save the file as \"CSV UTF-8\"."});
    return {file, {}};
  }
  Table table(file, {});
  Scanner scanner(text);
  std::vector<std::string> cells;
  for (std::size_t row = 1; !scanner.done(); ++row) {
    const bool sound = scanner.read(cells);
    while (!cells.empty() && cells.back().empty()) cells.pop_back();
    if (!sound) {
      findings.push_back({.file = file,
                          .row = row,
                          .message = "a quoted cell is not closed, or has text after its closing quote",
                          .mend = "Put the whole cell in quotes, and double each quote inside it."});
    } else if (cells.empty()) {
      continue;
    } else if (table.header().empty()) {
      table = Table(file, cells, row);
    } else if (cells.size() > table.header().size()) {
      findings.push_back(
          {.file = file,
           .row = row,
           .message = fmt::format("the row has {} cells, but the header has {}", cells.size(), table.header().size()),
           .mend = "Put quotes around a cell that holds a comma, and write numbers without one."});
    } else {
      table.add_row(row, cells);
    }
  }
  return table;
}

}  // namespace troth::io
